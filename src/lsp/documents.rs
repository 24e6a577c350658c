//! The files that the editor has open, which take the place of those on the disk.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use lsp_types::{Position, TextDocumentContentChangeEvent, Uri};
use tangle_core::internal::normalize_path;

use super::position::{Encoding, PositionFinder};
use super::uri;
use crate::system::disk;

/// The open files, by the paths in their URIs.
///
/// Through symbolic links one file has many paths, and `link/../a.web` need not be `a.web`. So any
/// path from a web must go through [`Documents::get`] or [`Documents::uri_of`],
/// and two paths are the same file only if their [`identity`] is the same.
#[derive(Default)]
pub struct Documents {
    pub open: BTreeMap<PathBuf, Document>,
    pub encoding: Encoding,
}

pub struct Document {
    /// As the editor spells it.
    pub uri: Uri,
    pub identity: PathBuf,
    pub version: i32,
    pub text: String,
}

/// What all the paths of one file have in common: its real path. A buffer with no file has a name
/// that is not absolute, which stands for itself.
pub fn identity(path: &Path) -> PathBuf {
    if path.is_absolute() { disk::real_path(path) } else { normalize_path(path) }
}

impl Documents {
    pub fn load(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.get(path) {
            Some(document) => Ok(document.text.clone().into_bytes()),
            // Reading a pipe or a terminal could block, or consume the editor's messages.
            None if path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) => {
                Err(io::Error::other("it is not an ordinary file"))
            }
            None => disk::read(path),
        }
    }

    /// The buffer of a file, if it is open under any path.
    pub fn get(&self, path: &Path) -> Option<&Document> {
        self.open.get(&self.editor_path(path))
    }

    pub fn positions(&self, path: &Path) -> PositionFinder {
        PositionFinder::new(self.encoding, self.get(path).map(|document| document.text.as_str()))
    }

    pub fn uri_of(&self, path: &Path) -> Option<Uri> {
        let path = self.editor_path(path);
        self.open.get(&path).map(|document| document.uri.clone()).or_else(|| uri::from_path(&path))
    }

    /// The path under which a file is open, or else one for the editor to open it by. That has no
    /// `..`, and keeps the links in `path` where it can, since the user knows the file by them.
    fn editor_path(&self, path: &Path) -> PathBuf {
        let (normal, real) = (normalize_path(path), identity(path));
        let is_same = normal == path || identity(&normal) == real;
        if is_same && self.open.contains_key(&normal) {
            return normal;
        }
        match self.open.iter().find(|(_, document)| document.identity == real) {
            Some((open, _)) => open.clone(),
            None if is_same => normal,
            None => real,
        }
    }
}

impl Document {
    pub fn edit(&mut self, edit: TextDocumentContentChangeEvent, encoding: Encoding) {
        let Some(range) = edit.range else { return self.text = edit.text };
        let (start, end) = (self.offset(range.start, encoding), self.offset(range.end, encoding));
        self.text.replace_range(start..end.max(start), &edit.text);
    }

    /// The editor's text is not normalized as the engine's is: a line may end in LF, CR LF or CR.
    fn offset(&self, position: Position, encoding: Encoding) -> usize {
        let text = self.text.as_bytes();
        let line_end = |from: usize| {
            memchr::memchr2(b'\n', b'\r', &text[from..]).map_or(text.len(), |length| from + length)
        };
        let mut start = 0;
        for _ in 0..position.line {
            let end = line_end(start);
            match text[end..] {
                [] => return end,
                [b'\r', b'\n', ..] => start = end + 2,
                _ => start = end + 1,
            }
        }
        start + encoding.offset_in(&text[start..line_end(start)], position.character)
    }
}
