//! What an edit does to a web's other variants: the web with other change files, or with none.
//!
//! rust-analyzer sees one variant. It knows nothing of the lines that a change replaces, nor of a
//! change file that is not applied.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tangle_core::internal::change_file::{self, trim};
use tangle_core::internal::{
    DiagnosticExt, Diagnostics, File, FileRole, Includes, Kind, ParsedWeb, PlaceExt, Span, decode,
    parsed, read_source,
};
use tangle_core::{Diagnostic, Input, Place, Web};

use super::edits::{Carried, FileEdits, reason};
use super::places::Places;
use super::tangled::Tangled;
use crate::lsp::documents::identity;
use crate::map::{self, Edit};

/// Renames by its spelling a name in the code that only other variants have. That is safe only if
/// the name has one meaning, as is taken to be so if rust-analyzer renamed it wherever it saw it.
pub fn rename_unseen(
    carried: &mut Carried,
    old: &[u8],
    new: &str,
    places: &Places<'_>,
) -> Result<(), String> {
    for tangled in edited_webs(carried, places) {
        let key = |place: &Place| (identity(place.path()), place.range().start);
        let seen = mentions(tangled.parsed(), old);
        let is_renamed = |place: &Place| {
            let (file, range) = (carried.files.get(&key(place).0), place.range());
            let touches =
                |edit: &Edit| edit.range.start <= range.end && range.start <= edit.range.end;
            file.is_some_and(|it| it.edits.iter().any(touches))
        };
        let has_one_meaning = seen.iter().all(is_renamed);
        let mut unseen: BTreeMap<_, Place> = BTreeMap::new();
        for (_, web) in variants(tangled, places) {
            unseen.extend(mentions(parsed(&web), old).into_iter().map(|it| (key(&it), it)));
        }
        seen.iter().for_each(|place| _ = unseen.remove(&key(place)));
        for place in unseen.into_values() {
            if !has_one_meaning {
                let message = format!(
                    "`{}` has several meanings, and rust-analyzer cannot see which one it has in \
                     lines that a change file replaces or adds",
                    decode(old)
                );
                return Err(reason(vec![Diagnostic::error(message).at(place)]));
            }
            carried.add(place.file(), place.range(), new);
        }
    }
    Ok(())
}

/// Edits the old lines of each change as the lines that they quote are edited, and refuses if a
/// change would stop matching all the same.
pub fn keep_changes_matching(carried: &mut Carried, places: &Places<'_>) -> Result<(), String> {
    for tangled in edited_webs(carried, places) {
        for (input, web) in variants(tangled, places) {
            let files = parsed(&web).source.files();
            let lines: HashMap<_, _> = carried.files.values().flat_map(edited_lines).collect();
            for file in files.iter().filter(|it| it.role == FileRole::Change) {
                let changes = change_file::parse(file, &mut Diagnostics::default());
                for line in
                    changes.into_iter().flat_map(|it| change_file::lines(&file.text, it.old))
                {
                    if let Some(new) = lines.get(trim(&file.text[line.clone()])) {
                        carried.add(file, line, new);
                    }
                }
            }
            let edited = carried.files.iter().filter_map(|(path, it)| {
                Some((path.clone(), map::apply(&decode(&it.file.text), &it.edits)?))
            });
            let errors = merge_errors(&input, &edited.collect(), places);
            if errors.len() > merge_errors(&input, &HashMap::new(), places).len() {
                return Err(reason(errors));
            }
        }
    }
    Ok(())
}

fn edited_webs<'a>(carried: &Carried, places: &Places<'a>) -> Vec<&'a Tangled> {
    let is_edited =
        |it: &&Tangled| it.web.identities.iter().any(|it| carried.files.contains_key(it));
    places.plan.webs.iter().map(|it| &**it).filter(is_edited).collect()
}

/// The known variants of a web, its own among them. There are none if it has no change file.
fn variants(tangled: &Tangled, places: &Places<'_>) -> Vec<(Input, Web)> {
    let inputs = places.workspace.variant_inputs(tangled.web.input.clone());
    if inputs.iter().all(|input| input.changes.is_empty()) {
        return Vec::new();
    }
    let mut load = |path: &Path| places.workspace.documents.load(path);
    inputs
        .into_iter()
        .filter_map(|it| Some((it.clone(), Web::read(&it, &mut load).ok()?)))
        .collect()
}

/// Each place where code has a name, also as `{name}` in a format string.
fn mentions(web: &ParsedWeb, name: &[u8]) -> Vec<Place> {
    let mut spans = Vec::new();
    for token in &web.syntax.tokens[..] {
        let text = web.source.bytes(token.span);
        match token.kind {
            Kind::Identifier(_) if text == name => spans.push(token.span),
            Kind::Literal if !name.is_empty() => {
                let is_captured = |&at: &usize| {
                    let braces = text[..at].iter().rev().take_while(|&&it| it == b'{').count();
                    braces % 2 == 1 && matches!(text.get(at + name.len()), Some(b'}' | b':'))
                };
                let starts = memchr::memmem::find_iter(text, name).filter(is_captured);
                let starts = starts.map(|at| token.span.start as usize + at);
                spans.extend(starts.map(|start| Span::new(start, start + name.len())));
            }
            _ => {}
        }
    }
    spans.into_iter().map(|span| web.source.place(span)).collect()
}

/// The old and the new text of each line that has edits within it.
fn edited_lines(FileEdits { file, edits }: &FileEdits) -> Vec<(Vec<u8>, String)> {
    let line_of = |edit: &Edit| line_around(file, edit.range.start);
    let line = |edits: &[Edit]| {
        let line = line_of(&edits[0]);
        let within = edits.iter().map(|Edit { range, text }| Edit {
            range: range.start - line.start..range.end - line.start,
            text: text.clone(),
        });
        let old = &file.text[line.clone()];
        Some((trim(old).to_owned(), map::apply(&decode(old), &within.collect::<Vec<_>>())?))
    };
    edits.chunk_by(|a, b| line_of(a) == line_of(b)).filter_map(line).collect()
}

fn line_around(file: &Arc<File>, offset: usize) -> Range<usize> {
    file.line_at(offset).1..file.line_end(offset)
}

/// What goes wrong in applying a variant's changes, if some files have other texts.
fn merge_errors(
    input: &Input,
    texts: &HashMap<PathBuf, String>,
    places: &Places<'_>,
) -> Vec<Diagnostic> {
    let mut load = |path: &Path| match texts.get(&identity(path)) {
        Some(text) => Ok(text.clone().into_bytes()),
        None => places.workspace.documents.load(path),
    };
    let mut found = Diagnostics::default();
    let fatal = read_source(input, &mut load, Includes::Expand, &mut found).err();
    found.into_vec().into_iter().chain(fatal).filter(Diagnostic::is_error).collect()
}
