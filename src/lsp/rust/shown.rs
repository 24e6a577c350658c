//! The documents that rust-analyzer has open.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_server::Notification;
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
};
use serde_json::json;
use tangle_core::internal::{File, FileRole, decode, load};

use super::plan::Plan;
use crate::lsp::documents::identity;
use crate::lsp::position::Encoding;
use crate::lsp::uri;
use crate::system::disk;

/// What rust-analyzer has been told: the overlays, and a stand-in for each file of a web.
///
/// rust-analyzer drops cargo's diagnostics for a file that it has not been told of, but reads as
/// Rust any that it has. So a stand-in has the lines and columns of the saved file, all blank.
#[derive(Default)]
pub struct Shown {
    texts: BTreeMap<PathBuf, Arc<File>>,
    /// For each file of a web, by its identity: the file as saved, and its stand-in.
    stand_ins: BTreeMap<PathBuf, (Arc<File>, Arc<File>)>,
    version: i32,
}

impl Shown {
    /// The notifications that bring rust-analyzer up to a plan.
    pub fn update(&mut self, plan: &Plan, encoding: Encoding) -> Vec<Notification> {
        let mut wanted = BTreeMap::new();
        for path in plan.webs.iter().flat_map(|it| it.parsed().paths()).map(identity) {
            if !self.stand_ins.contains_key(&path) {
                self.stand_ins.extend(stand_in(&path, encoding).map(|it| (path.clone(), it)));
            }
            wanted.extend(self.stand_ins.get(&path).map(|(_, blank)| (path, Arc::clone(blank))));
        }
        wanted.extend(plan.overlays.iter().map(|it| (it.file.path.clone(), Arc::clone(&it.file))));

        self.version += 1;
        let mut notifications = Vec::new();
        for path in self.texts.keys().filter(|path| !wanted.contains_key(*path)) {
            let params = json!({ "textDocument": { "uri": uri::from_path(path) } });
            notifications.push(Notification::new(DidCloseTextDocument::METHOD.to_owned(), params));
        }
        for (path, file) in &wanted {
            let (uri, version) = (uri::from_path(path), self.version);
            let (method, params) = match self.texts.get(path) {
                Some(old) if old.text == file.text => continue,
                Some(_) => (
                    DidChangeTextDocument::METHOD,
                    json!({
                        "textDocument": { "uri": uri, "version": version },
                        "contentChanges": [{ "text": decode(&file.text) }],
                    }),
                ),
                None => (
                    DidOpenTextDocument::METHOD,
                    json!({ "textDocument": {
                        "uri": uri, "version": version, "languageId": "rust", "text": decode(&file.text),
                    } }),
                ),
            };
            notifications.push(Notification::new(method.to_owned(), params));
        }
        self.texts = wanted;
        notifications
    }

    /// A file of a web, given by its identity, as it was last saved.
    pub fn saved(&self, identity: &Path) -> Option<&Arc<File>> {
        self.stand_ins.get(identity).map(|(saved, _)| saved)
    }

    /// Whether a file of a web has no unsaved edits.
    pub fn is_saved(&self, file: &File) -> bool {
        let saved = self.saved(&identity(&file.path));
        file.role == FileRole::Define || saved.is_some_and(|saved| saved.text == file.text)
    }

    /// Whether a file of a web, given by its identity, has another text on the disk than it had.
    pub fn was_saved_anew(&self, identity: &Path) -> bool {
        self.saved(identity)
            .is_some_and(|old| read(identity).is_none_or(|new| new.text != old.text))
    }

    /// Has the next update read the saved files again.
    pub fn forget_saved(&mut self) {
        self.stand_ins.clear();
    }
}

/// A buffer that was never saved has a name that is not absolute.
fn read(path: &Path) -> Option<Arc<File>> {
    (path.is_absolute() && path.is_file())
        .then(|| load(path, FileRole::Web, &mut disk::read).ok())?
}

fn stand_in(path: &Path, encoding: Encoding) -> Option<(Arc<File>, Arc<File>)> {
    let saved = read(path)?;
    let blank = |line: &[u8]| " ".repeat(encoding.width(line) as usize);
    let lines: Vec<_> = saved.text.split(|&byte| byte == b'\n').map(blank).collect();
    let blank = File::new(path.to_owned(), FileRole::Web, lines.join("\n").into_bytes());
    Some((saved, blank))
}
