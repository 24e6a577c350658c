//! Trying carried edits out before anyone applies them.
//!
//! New text may mean something else in a web than in the tangled text: a name may be a macro's, `@<`
//! begins a module's name, and a change file may match the old line. No list of such cases would be
//! complete, so the edited web is tangled, in memory, and compared.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::mem::replace;
use std::ops::Range;
use std::path::Path;

use tangle_core::internal::{DiagnosticExt, ParsedWeb, Span, abridge};
use tangle_core::{Diagnostic, Input, Web};

use super::diff::{is_mark, rust_tokens};
use super::{Entry, Map, Role, Syntax};
use crate::system::edit::apply_edits;

impl Map {
    /// Checks that the text `made`, which an edited web gives in place of this one, is as `wanted`.
    pub fn compare(&self, edited: &ParsedWeb, made: &Map, wanted: &str) -> Result<(), Diagnostic> {
        let difference = match self.syntax {
            Syntax::Rust => self.different_token(made, wanted),
            Syntax::Text => different_line(&made.text, wanted),
        };
        difference.map_or(Ok(()), |(a, b)| Err(made.mismatch(edited, b, &wanted[a])))
    }

    /// Marks are not compared, since they follow from the layout.
    fn different_token(&self, made: &Map, wanted: &str) -> Option<(Range<usize>, Range<usize>)> {
        let code = |text: &str| {
            let mut tokens = rust_tokens(text);
            tokens.retain(|it| !is_mark(&text[it.clone()]));
            tokens.push(text.len()..text.len());
            tokens
        };
        // The lines of a block comment may be indented anew.
        let is_same = |a: &str, b: &str| {
            a == b || a.starts_with("/*") && a.split_whitespace().eq(b.split_whitespace())
        };
        let mut pairs = code(wanted).into_iter().zip(code(&made.text));
        pairs.find(|(a, b)| !is_same(&wanted[a.clone()], &made.text[b.clone()]))
    }

    fn mismatch(&self, edited: &ParsedWeb, found: Range<usize>, wanted: &str) -> Diagnostic {
        let quoted = |text: &str| match text {
            "" => "nothing".to_owned(),
            _ => format!("`{}`", abridge(text.as_bytes())),
        };
        let (wanted, made) = (quoted(wanted), quoted(&self.text[found.clone()]));
        let message = format!("with the edit, the web would give {made} here, and not {wanted}");
        let error = edited.source.error(self.to_web(found.clone()), message);
        let is_from_macro = |it: &Entry| matches!(it.role, Role::Supplied | Role::Computed);
        match self.entries[self.overlapping(&found)].iter().any(is_from_macro) {
            true => error.with_help("a macro replaces its name everywhere in the code"),
            false => error,
        }
    }
}

/// The first lines that differ, of `wanted` and of `made`. A line of blanks is like an empty one,
/// and those at the end do not count: a module indents no empty line, and no file ends in one.
fn different_line(made: &str, wanted: &str) -> Option<(Range<usize>, Range<usize>)> {
    let lines = |text: &str| {
        let ends = text.match_indices('\n').map(|(at, _)| at).chain([text.len()]);
        let mut lines: Vec<_> =
            ends.scan(0, |start, end| Some(replace(start, end + 1)..end)).collect();
        while lines.pop_if(|it| text[it.clone()].trim_ascii().is_empty()).is_some() {}
        lines.into_iter().chain(std::iter::once(text.len()..text.len()))
    };
    let is_same =
        |a: &str, b: &str| a == b || a.trim_ascii().is_empty() && b.trim_ascii().is_empty();
    let is_end = |text: &str, line: &Range<usize>| line.start == text.len();
    lines(wanted).zip(lines(made)).find(|(a, b)| {
        !is_same(&wanted[a.clone()], &made[b.clone()]) || is_end(wanted, a) != is_end(made, b)
    })
}

/// The web as it would be after some edits. It is refused if it has an error that the web has not.
pub fn edited_web(
    web: &ParsedWeb,
    input: &Input,
    edits: &[(Span, String)],
) -> Result<Web, Vec<Diagnostic>> {
    let (files, edits) = (web.source.files(), by_file(web, edits));
    let mut load = |path: &Path| {
        let index = files.iter().position(|it| it.path == path).ok_or(ErrorKind::NotFound)?;
        Ok(apply_edits(&files[index].text, edits.get(&index).map_or(&[], Vec::as_slice)))
    };
    let edited = Web::read(input, &mut load).map_err(|it| vec![it])?;
    let is_old =
        |new: &Diagnostic| web.diagnostics().iter().any(|it| it.message() == new.message());
    let errors = edited.diagnostics().iter().filter(|it| it.is_error() && !is_old(it));
    let explained =
        |it: &Diagnostic| it.clone().with_help("this is what the edit would make of the web");
    let errors: Vec<_> = errors.map(explained).collect();
    if errors.is_empty() { Ok(edited) } else { Err(errors) }
}

/// Edits of the merged text as edits of the files, in order, under each file's index.
pub fn by_file(
    web: &ParsedWeb,
    edits: &[(Span, String)],
) -> BTreeMap<usize, Vec<(Range<usize>, String)>> {
    let mut files = BTreeMap::<_, Vec<_>>::new();
    for (span, text) in edits {
        let (file, start) = web.source.locate(span.start);
        files.entry(file).or_default().push((start..start + span.range().len(), text.clone()));
    }
    for edits in files.values_mut() {
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        // A file may be included twice.
        edits.dedup();
    }
    files
}
