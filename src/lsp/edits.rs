//! Edits to a web's files: trying them on a copy, and putting them in the protocol's form.

use std::collections::HashMap;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use lsp_types::{TextEdit, WorkspaceEdit};
use tangle_core::Web;
use tangle_core::internal::{File, decode, normalize};

use super::documents::Documents;
use super::view::View;

/// New text for a range of a file. Like the engine's text, it ends its lines with line feeds.
#[derive(Clone)]
pub struct FileEdit {
    pub file: Arc<File>,
    pub range: Range<usize>,
    pub text: Vec<u8>,
}

/// The web of a view, read from its files as they were and with some edits made. Edits of one file
/// must be in order.
pub fn read_edited(view: &View<'_>, edits: &[FileEdit]) -> Option<Web> {
    let files = view.web.source.files();
    let mut texts: HashMap<_, _> =
        files.iter().map(|it| (it.path.as_path(), it.text.clone())).collect();
    for edit in edits.iter().rev() {
        if let Some(index) = view.file_at(&edit.file.path) {
            if files[index].text != edit.file.text {
                return None;
            }
            let text = texts.get_mut(files[index].path.as_path())?;
            text.splice(edit.range.clone(), edit.text.iter().copied());
        }
    }
    let mut load = |path: &Path| texts.get(path).cloned().ok_or(io::ErrorKind::NotFound.into());
    Web::read(view.input, &mut load).ok()
}

/// The edits with each file's own line ends. `None` if a file that is not open has changed on the
/// disk since it was read, as they would then damage it.
pub fn workspace_edit(documents: &Documents, edits: &[FileEdit]) -> Option<WorkspaceEdit> {
    let mut changes: HashMap<_, Vec<_>> = HashMap::new();
    // Formatting makes thousands of edits, and the file is read once for all of them.
    for edits in edits.chunk_by(|a, b| Arc::ptr_eq(&a.file, &b.file)) {
        let file = &edits[0].file;
        let bytes = documents.load(&file.path).ok()?;
        let line_end = match memchr::memchr2(b'\r', b'\n', &bytes).map(|at| &bytes[at..]) {
            Some([b'\r', b'\n', ..] | [b'\r', 0, b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        if documents.get(&file.path).is_none() && normalize(bytes)? != file.text {
            return None;
        }
        let positions = documents.positions(&file.path);
        let edits = edits.iter().map(|FileEdit { range, text, .. }| {
            TextEdit::new(
                positions.range(file, range.clone()),
                decode(text).replace('\n', line_end),
            )
        });
        changes.entry(documents.uri_of(&file.path)?).or_default().extend(edits);
    }
    Some(WorkspaceEdit::new(changes))
}
