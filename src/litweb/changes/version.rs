//! A version of a web, as lines.

use std::ops::Range;
use std::sync::Arc;

use tangle_core::internal::change_file::lines;
use tangle_core::internal::{File, PlaceExt, Source, Span, language_of};
use tangle_core::{Language, Place};

/// The lines of one file, or of a web with its changes applied. Each can be traced to its place.
pub struct Version<'a> {
    text: &'a [u8],
    lines: Vec<Range<usize>>,
    language: Language,
    place: Box<dyn Fn(Range<usize>) -> Place + 'a>,
}

impl<'a> Version<'a> {
    /// One file as it stands.
    pub fn of(file: &'a Arc<File>) -> Version<'a> {
        Version::new(&file.text, |range| Place::new(file, range))
    }

    pub fn merged(source: &'a Source) -> Version<'a> {
        Version::new(source.text(), |range| source.place(Span::new(range.start, range.end)))
    }

    fn new(text: &'a [u8], place: impl Fn(Range<usize>) -> Place + 'a) -> Version<'a> {
        let lines = lines(text, 0..text.len()).collect();
        Version { text, lines, language: language_of(text), place: Box::new(place) }
    }

    /// The significant part of every line.
    pub fn text(&self) -> Vec<u8> {
        self.lines().flat_map(|line| [self.significant(line), b"\n"]).collect::<Vec<_>>().concat()
    }

    /// A line without the blanks at its end, which WEB ignores and TIE drops. In a web of Rust
    /// they stay, since they count in a string and in Markdown.
    pub fn significant<'l>(&self, line: &'l [u8]) -> &'l [u8] {
        if self.language == Language::Rust {
            return line;
        }
        let last = line.iter().rposition(|byte| !matches!(byte, b' ' | b'\t'));
        &line[..last.map_or(0, |last| last + 1)]
    }

    pub fn line(&self, index: usize) -> &'a [u8] {
        &self.text[self.lines[index].clone()]
    }

    pub fn lines(&self) -> impl ExactSizeIterator<Item = &'a [u8]> {
        (0..self.lines.len()).map(|index| self.line(index))
    }

    pub fn line_starts(&self) -> impl Iterator<Item = usize> {
        self.lines.iter().map(|line| line.start)
    }

    pub fn place(&self, index: usize) -> Place {
        (self.place)(self.lines.get(index).cloned().unwrap_or_default())
    }
}
