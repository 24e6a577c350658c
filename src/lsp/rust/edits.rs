//! rust-analyzer's edits as edits of the user's files: all of them, or a reason for none.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use lsp_types::{
    DocumentChangeOperation, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier,
    ResourceOp, TextDocumentEdit, TextEdit, Uri, WorkspaceEdit,
};
use tangle_core::Diagnostic;
use tangle_core::internal::{File, RustProgram, parsed};

use super::overlay::{Origin, Overlay, Part};
use super::places::Places;
use super::plan::Plan;
use super::tangled::{self, Tangled, Text};
use crate::lsp::documents::{Documents, identity};
use crate::lsp::edits::{FileEdit, workspace_edit};
use crate::map::{self, Edit, Map, WebEdits, edited_web};

/// An edit on its way to the editor.
#[derive(Default)]
pub struct Carried {
    /// The files of webs, and the files that call them, by their identities.
    pub files: BTreeMap<PathBuf, FileEdits>,
    /// What was asked of each tangled text, and what that became in its web.
    texts: Vec<(TextEdits, WebEdits)>,
    /// The edits of files that have no overlay.
    others: Vec<(Uri, Vec<TextEdit>)>,
    operations: Vec<ResourceOp>,
}

pub struct FileEdits {
    pub file: Arc<File>,
    /// In order, and no two alike.
    pub edits: Vec<Edit>,
}

struct TextEdits {
    tangled: Rc<Tangled>,
    text: Text,
    edits: Vec<Edit>,
}

/// `asked` is the part that the user is working in. If that is a web's, the web gets any new `use`,
/// though rust-analyzer puts one among those of the calling file.
pub fn carry_back(
    edit: WorkspaceEdit,
    asked: Option<&Part>,
    places: &Places<'_>,
) -> Result<Carried, String> {
    let (by_file, mut operations) = split(edit);
    // A long inline module is shown as a file that is not on the disk. Renaming the module must
    // not try to rename that file.
    operations.retain(|operation| match operation {
        ResourceOp::Rename(it) => {
            places.overlay(&it.old_uri).is_none_or(|it| it.file.path.exists())
        }
        _ => true,
    });
    let mut carried = Carried { operations, ..Carried::default() };
    for (uri, edits) in by_file {
        let Some(overlay) = places.overlay(&uri) else {
            carried.others.push((places.uri(&uri), edits));
            continue;
        };
        for wanted in carried.add_real_edits(overlay, edits, asked)? {
            let web = wanted.tangled.parsed();
            let moved =
                wanted.tangled.map(wanted.text).carry_back(web, &wanted.edits).map_err(reason)?;
            for (file, edits) in map::by_file(web, &moved) {
                for (range, text) in edits {
                    carried.add(&web.source.files()[file], range, &text);
                }
            }
            carried.texts.push((wanted, moved));
        }
    }
    Ok(carried)
}

/// The edits of each file, and the files to make, move or delete.
pub fn split(edit: WorkspaceEdit) -> (Vec<(Uri, Vec<TextEdit>)>, Vec<ResourceOp>) {
    let (mut edits, mut operations) =
        (Vec::from_iter(edit.changes.into_iter().flatten()), Vec::new());
    let changes = match edit.document_changes {
        Some(DocumentChanges::Operations(changes)) => changes,
        Some(DocumentChanges::Edits(all)) => {
            all.into_iter().map(DocumentChangeOperation::Edit).collect()
        }
        None => Vec::new(),
    };
    for change in changes {
        match change {
            DocumentChangeOperation::Op(operation) => operations.push(operation),
            DocumentChangeOperation::Edit(TextDocumentEdit { text_document, edits: all }) => {
                let plain = all.into_iter().map(|edit| match edit {
                    OneOf::Left(edit) => edit,
                    OneOf::Right(annotated) => annotated.text_edit,
                });
                edits.push((text_document.uri, plain.collect()));
            }
        }
    }
    (edits, operations)
}

/// Refusals as one message for the user.
pub fn reason(refusals: Vec<Diagnostic>) -> String {
    let Some(first) = refusals.first() else { return String::new() };
    let place = first.primary().map(|label| {
        let name = label.place.path().file_name().unwrap_or_default();
        format!(" ({}:{})", name.display(), label.place.line())
    });
    let help: String = first.help().iter().map(|help| format!("; {help}")).collect();
    format!(
        "this cannot be done in the web: {}{}{help}",
        first.message(),
        place.unwrap_or_default()
    )
}

impl Carried {
    /// A file may be reached through several overlays, which then give it the same edits.
    pub fn add(&mut self, file: &Arc<File>, range: Range<usize>, text: &str) {
        let new = || FileEdits { file: Arc::clone(file), edits: Vec::new() };
        let edits = &mut self.files.entry(identity(&file.path)).or_insert_with(new).edits;
        let edit = Edit { range, text: text.to_owned() };
        let key = |it: &Edit| (it.range.start, it.range.end);
        let at = edits.partition_point(|it| key(it) <= key(&edit));
        if edits[..at].last() != Some(&edit) {
            edits.insert(at, edit);
        }
    }

    pub fn moves_files(&self) -> bool {
        !self.operations.is_empty()
    }

    /// Tangles each edited web, and refuses unless it gives the code that rust-analyzer meant. A
    /// module may be in several outputs, so those that were not edited are compared too.
    pub fn verify(&self, plan: &Plan) -> Result<(), String> {
        for tangled in &plan.webs {
            let texts = || self.texts.iter().filter(|(it, _)| Rc::ptr_eq(&it.tangled, tangled));
            let moved: Vec<_> = texts().flat_map(|(_, moved)| moved.iter().cloned()).collect();
            if moved.is_empty() {
                continue;
            }
            let edited =
                edited_web(tangled.parsed(), &tangled.web.input, &moved).map_err(reason)?;
            let program = Map::of_program(&RustProgram::unchecked(parsed(&edited)));
            let files = tangled::rust_files(parsed(&edited)).into_iter().take(tangled.files.len());
            let files = files.enumerate().map(|(index, (_, made))| (Text::File(index), made));
            for (text, made) in files.chain([(Text::Program, program)]) {
                let map = tangled.map(text);
                let edits =
                    texts().find(|(it, _)| it.text == text).map_or(&[][..], |(it, _)| &it.edits);
                let wanted = map::apply(&map.text, edits).unwrap_or_default();
                map.compare(parsed(&edited), &made, &wanted).map_err(|it| reason(vec![it]))?;
            }
        }
        Ok(())
    }

    /// The edit for the editor. Files are made before they are edited, and moved after.
    pub fn into_edit(self, documents: &Documents) -> Result<WorkspaceEdit, String> {
        let mut all = Vec::new();
        for FileEdits { file, edits } in self.files.into_values() {
            if edits.windows(2).any(|pair| pair[0].range.end > pair[1].range.start) {
                let name = file.path.display();
                return Err(format!(
                    "the code of `{name}` is used twice, and is edited differently"
                ));
            }
            let edit = |Edit { range, text }| FileEdit {
                file: Arc::clone(&file),
                range,
                text: text.into(),
            };
            all.extend(edits.into_iter().map(edit));
        }
        let edit =
            workspace_edit(documents, &all).ok_or("a file has changed on the disk; try again")?;
        let mut changes = edit.changes.unwrap_or_default();
        for (uri, edits) in self.others {
            changes.entry(uri).or_default().extend(edits);
        }
        if self.operations.is_empty() {
            return Ok(WorkspaceEdit::new(changes));
        }
        let is_creation = |it: &ResourceOp| matches!(it, ResourceOp::Create(_));
        let (creations, rest): (Vec<_>, _) = self.operations.into_iter().partition(is_creation);
        let edits = changes.into_iter().map(|(uri, edits)| {
            let text_document = OptionalVersionedTextDocumentIdentifier { uri, version: None };
            let edits = edits.into_iter().map(OneOf::Left).collect();
            DocumentChangeOperation::Edit(TextDocumentEdit { text_document, edits })
        });
        let [creations, rest] =
            [creations, rest].map(|it| it.into_iter().map(DocumentChangeOperation::Op));
        let all = DocumentChanges::Operations(creations.chain(edits).chain(rest).collect());
        Ok(WorkspaceEdit { document_changes: Some(all), ..WorkspaceEdit::default() })
    }

    /// Adds the edits that fall in the overlay's real file. Returns those that fall in webs, grouped
    /// by tangled text.
    fn add_real_edits(
        &mut self,
        overlay: &Overlay,
        edits: Vec<TextEdit>,
        asked: Option<&Part>,
    ) -> Result<Vec<TextEdits>, String> {
        let home =
            overlay.webs().find(|(part, ..)| asked.is_some_and(|it| std::ptr::eq(it, *part)));
        let mut texts: Vec<TextEdits> = Vec::new();
        for TextEdit { range, new_text: text } in edits {
            let range = overlay.offsets(range);
            let (part, at_top) = (overlay.part_with(&range), range.start == 0);
            let part = part.ok_or("this edit lies partly in the web and partly outside it")?;
            let (range, trimmed) = (part.to_origin(&range), text.trim());
            let is_import =
                range.is_empty() && trimmed.starts_with("use ") && trimmed.ends_with(';');
            let (tangled, which, edit) = match (&part.origin, home, &overlay.real) {
                // In the overlay of an inline module, offset 0 is just after the `{`. The import
                // goes on the module's first line of code.
                (Origin::Web(tangled, which), ..) if is_import && at_top => {
                    let rest = &tangled.map(*which).text[range.start..];
                    let blanks = &rest[..rest.len() - rest.trim_start().len()];
                    let (at, indent) = (range.start + blanks.len(), blanks.rsplit('\n').next());
                    (tangled, *which, Edit { range: at..at, text: text + indent.unwrap_or("") })
                }
                (Origin::Web(tangled, which), ..) => (tangled, *which, Edit { range, text }),
                (Origin::Real, Some((_, tangled, _)), _) if is_import => {
                    let range = tangled.first_item..tangled.first_item;
                    (tangled, Text::Program, Edit { range, text: format!("{trimmed}\n\n") })
                }
                (Origin::Real, _, Some(real)) => {
                    self.add(real, range, &text);
                    continue;
                }
                _ => return Err("this edit is outside the web's code".to_owned()),
            };
            match texts.iter_mut().find(|it| Rc::ptr_eq(&it.tangled, tangled) && it.text == which) {
                // A file may call one web twice.
                Some(known) if known.edits.contains(&edit) => {}
                Some(known) => known.edits.push(edit),
                None => texts.push(TextEdits {
                    tangled: Rc::clone(tangled),
                    text: which,
                    edits: vec![edit],
                }),
            }
        }
        Ok(texts)
    }
}
