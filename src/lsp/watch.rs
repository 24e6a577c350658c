//! Asking the editor to report changes on the disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use lsp_server::Request;
use lsp_types::notification::{DidChangeWatchedFiles, Notification as _};
use lsp_types::request::{RegisterCapability, Request as _};
use serde_json::{Value, json};

use super::uri;
use crate::system::disk::real_path;

/// What the editor has been asked to watch.
///
/// An included file may have any name, so the first request is for the whole workspace, and
/// `Workspace::disk_changed` picks out the changes that matter. Each folder outside the workspace
/// is added when a web first reads from it, and stays.
pub struct Watches {
    /// The real path of the workspace's root.
    root: Option<PathBuf>,
    takes_relative_patterns: bool,
    folders: BTreeSet<PathBuf>,
    requests: i32,
}

impl Watches {
    pub fn new(root: Option<&Path>, takes_relative_patterns: bool) -> Watches {
        let root = root.map(real_path);
        Watches { root, takes_relative_patterns, folders: BTreeSet::new(), requests: 0 }
    }

    /// The request that makes the editor watch these files too, unless it does already. They are
    /// given by their real paths.
    pub fn extend<'p>(&mut self, files: impl Iterator<Item = &'p Path>) -> Option<Request> {
        let mut patterns = Vec::from_iter((self.requests == 0).then(|| json!("**/*")));
        for folder in files.filter_map(Path::parent) {
            let is_inside = self.root.as_ref().is_some_and(|root| folder.starts_with(root));
            if !is_inside && self.folders.insert(folder.to_owned()) {
                patterns.extend(self.pattern_for(folder));
            }
        }
        if patterns.is_empty() {
            return None;
        }
        self.requests += 1;
        let watchers: Vec<_> = patterns.iter().map(|it| json!({ "globPattern": it })).collect();
        let registration = json!({
            "id": format!("watch-{}", self.requests),
            "method": DidChangeWatchedFiles::METHOD,
            "registerOptions": { "watchers": watchers },
        });
        let params = json!({ "registrations": [registration] });
        Some(Request::new(self.requests.into(), RegisterCapability::METHOD.to_owned(), params))
    }

    /// The pattern for every file in a folder.
    fn pattern_for(&self, folder: &Path) -> Option<Value> {
        let base = uri::from_path(folder)?;
        if self.takes_relative_patterns {
            return Some(json!({ "baseUri": base, "pattern": "*" }));
        }
        // Patterns have no escapes, but `?` matches any character, and so also a special one.
        let folder = uri::to_path(base.as_str());
        let folder = folder.to_str()?.replace(['*', '[', ']', '{', '}'], "?");
        let folder = folder.replace(std::path::is_separator, "/");
        Some(json!(format!("{}/*", folder.trim_end_matches('/'))))
    }
}
