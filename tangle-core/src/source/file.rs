//! One input file, and places in it.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::encoding::decode;

/// Why a file was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Web,
    Included,
    Change,
    /// Not a file at all, but the text of a `--define`.
    Define,
}

/// A file's text, with every line ended by one line feed.
pub struct File {
    pub path: PathBuf,
    pub role: Role,
    pub text: Vec<u8>,
    line_starts: OnceLock<Vec<u32>>,
}

impl File {
    pub fn new(path: PathBuf, role: Role, text: Vec<u8>) -> Arc<File> {
        Arc::new(File { path, role, text, line_starts: OnceLock::new() })
    }

    /// The line that holds an offset, counted from zero, and where that line starts.
    pub fn line_at(&self, offset: usize) -> (usize, usize) {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start as usize <= offset) - 1;
        (line, starts[line] as usize)
    }

    /// The offset of each line, and last the length of the text.
    pub fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', &self.text).map(|at| at as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    /// The offset of the line feed that ends the line at `offset`.
    pub fn line_end(&self, offset: usize) -> usize {
        super::line_end(&self.text, offset)
    }
}

/// A stretch of one file. It shows as `file:line:column`.
#[derive(Clone)]
pub struct Place {
    file: Arc<File>,
    range: Range<usize>,
}

impl Place {
    #[doc(hidden)]
    pub fn new(file: &Arc<File>, range: Range<usize>) -> Place {
        // The end of the text belongs to the last line, not to an empty one after it.
        let start = range.start.min(file.text.len().saturating_sub(1));
        let end = range.end.clamp(start, file.text.len());
        Place { file: Arc::clone(file), range: start..end }
    }

    /// The file, named as it was when it was loaded.
    pub fn path(&self) -> &Path {
        &self.file.path
    }

    /// The first line, counted from one.
    pub fn line(&self) -> usize {
        self.file.line_at(self.range.start).0 + 1
    }

    /// The first column, counted in characters from one.
    pub fn column(&self) -> usize {
        self.column_at(self.range.start)
    }

    /// The line and column just after the place.
    pub fn end(&self) -> (usize, usize) {
        (self.file.line_at(self.range.end).0 + 1, self.column_at(self.range.end))
    }

    /// The text at the place.
    pub fn text(&self) -> Cow<'_, str> {
        decode(&self.file.text[self.range.clone()])
    }

    #[doc(hidden)]
    pub fn file(&self) -> &Arc<File> {
        &self.file
    }

    /// Byte offsets into the file's normalised text.
    #[doc(hidden)]
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    fn column_at(&self, offset: usize) -> usize {
        let (_, line_start) = self.file.line_at(offset);
        decode(&self.file.text[line_start..offset]).chars().count() + 1
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Place) -> bool {
        self.range == other.range && self.file.path == other.file.path
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path().display(), self.line(), self.column())
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
