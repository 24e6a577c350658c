//! One input file, and places in it.

use std::borrow::Cow;
use std::fmt;
use std::iter::successors;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::encoding::decode;

/// Why a file was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileRole {
    /// It is the web itself.
    Web,
    /// An `@i` line names it.
    Included,
    /// It is a change file.
    Change,
    /// Not a file at all, but the text of a `--define`.
    Define,
}

/// One input file, [normalised](super::normalize) so that every line ends in one line feed.
///
/// It never changes, and each [`Place`] in it keeps it alive. Lines are counted only when someone
/// first asks for one, since a web without errors seldom needs them.
pub struct File {
    /// The path that the loader was given.
    pub path: PathBuf,
    /// Why it was read.
    pub role: FileRole,
    /// The normalised bytes, which need not be UTF-8.
    pub text: Vec<u8>,
    line_starts: OnceLock<Vec<u32>>,
    /// Offsets about a [`STRIDE`] apart, each with the number of characters before it.
    checkpoints: OnceLock<Vec<(usize, usize)>>,
}

/// The distance between checkpoints. One line may hold megabytes and many errors, and counting each
/// error's column from the start of the line would take quadratic time.
const STRIDE: usize = 4096;

impl File {
    /// A file whose text is normalised already.
    pub fn new(path: PathBuf, role: FileRole, text: Vec<u8>) -> Arc<File> {
        let (line_starts, checkpoints) = Default::default();
        Arc::new(File { path, role, text, line_starts, checkpoints })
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
        let next = self.line_starts().get(self.line_at(offset).0 + 1);
        next.map_or(self.text.len(), |&start| start as usize - 1)
    }

    /// The column of an offset, counted in characters from one.
    fn column_at(&self, offset: usize) -> usize {
        match self.line_at(offset).1 {
            start if offset - start <= STRIDE => self.characters_in(start..offset) + 1,
            start => self.characters_before(offset) - self.characters_before(start) + 1,
        }
    }

    fn characters_in(&self, range: Range<usize>) -> usize {
        decode(&self.text[range]).chars().count()
    }

    fn characters_before(&self, offset: usize) -> usize {
        let next = |&(from, count): &(usize, usize)| {
            // No character has more than three bytes that continue it.
            let ahead = self.text.get(from + STRIDE..)?.iter().take(3);
            let to = from + STRIDE + ahead.take_while(|&&byte| byte & 0xc0 == 0x80).count();
            Some((to, count + self.characters_in(from..to)))
        };
        let checkpoints = self.checkpoints.get_or_init(|| successors(Some((0, 0)), next).collect());
        let (from, count) = checkpoints[checkpoints.partition_point(|it| it.0 <= offset) - 1];
        count + self.characters_in(from..offset)
    }
}

/// A stretch of one file. It shows as `file:line:column`.
#[derive(Clone)]
pub struct Place {
    file: Arc<File>,
    range: Range<usize>,
}

impl Place {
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
        self.file.column_at(self.range.start)
    }

    /// The line and column just after the place.
    pub fn end(&self) -> (usize, usize) {
        (self.file.line_at(self.range.end).0 + 1, self.file.column_at(self.range.end))
    }

    /// The text at the place.
    pub fn text(&self) -> Cow<'_, str> {
        decode(&self.file.text[self.range.clone()])
    }
}

/// What our own crates may ask of a [`Place`], beyond what users may.
pub trait PlaceExt {
    /// A range of bytes in a file, cut to fit it.
    fn new(file: &Arc<File>, range: Range<usize>) -> Self;

    /// The file that holds the place.
    fn file(&self) -> &Arc<File>;

    /// Offsets into [`File::text`].
    fn range(&self) -> Range<usize>;
}

impl PlaceExt for Place {
    fn new(file: &Arc<File>, range: Range<usize>) -> Place {
        // The end of the text belongs to the last line, not to an empty one after it.
        let start = range.start.min(file.text.len().saturating_sub(1));
        let end = range.end.clamp(start, file.text.len());
        Place { file: Arc::clone(file), range: start..end }
    }

    fn file(&self) -> &Arc<File> {
        &self.file
    }

    fn range(&self) -> Range<usize> {
        self.range.clone()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_of_a_long_line_count_characters() {
        let mixture = ["aé€𝄞".as_bytes(), b"\xe9\x80 \x80\x80\x80\x80\x80"].concat();
        let line = mixture.repeat(STRIDE / 2);
        let file =
            File::new("a.web".into(), FileRole::Web, ["é\n".as_bytes(), &line, b"\n"].concat());
        for offset in (0..=line.len()).step_by(61) {
            assert_eq!(file.column_at(3 + offset), decode(&line[..offset]).chars().count() + 1);
            assert_eq!(file.line_end(3 + offset), 3 + line.len());
        }
    }
}
