//! A Rust file as rust-analyzer is shown it, with the code of webs in place.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use lsp_types::Uri;
use tangle_core::internal::File;

use super::tangled::{Tangled, Text};
use crate::lsp::position::{Encoding, PositionFinder};

/// An unsaved version of a Rust file, which only rust-analyzer sees.
///
/// Its text is a sequence of parts. Each is a stretch of the real file, a stretch of one of a web's
/// tangled texts, or a few tokens of ours. A file that calls `web_include!` has the web's program in
/// place of the call. A tangled file is all program, and a plain file that is open is all its own.
pub struct Overlay {
    pub uri: Uri,
    pub file: Arc<File>,
    /// The file as the user has it, if any of it is kept.
    pub real: Option<Arc<File>>,
    /// In order, with no gaps.
    pub parts: Vec<Part>,
    pub encoding: Encoding,
}

/// A range of an overlay that is a copy of a range of some other text.
pub struct Part {
    pub range: Range<usize>,
    pub origin: Origin,
    /// Where it starts in that text.
    pub start: usize,
}

pub enum Origin {
    Real,
    Web(Rc<Tangled>, Text),
    Ours,
}

impl Overlay {
    /// The parts that come from webs.
    pub fn webs(&self) -> impl Iterator<Item = (&Part, &Rc<Tangled>, Text)> {
        self.parts.iter().filter_map(|part| match &part.origin {
            Origin::Web(tangled, text) => Some((part, tangled, *text)),
            _ => None,
        })
    }

    /// The part that holds all of a range. An empty range between two parts is the web's.
    pub fn part_with(&self, range: &Range<usize>) -> Option<&Part> {
        let holds = |part: &&Part| part.range.start <= range.start && range.end <= part.range.end;
        self.parts.iter().filter(holds).max_by_key(|part| matches!(part.origin, Origin::Web(..)))
    }

    pub fn offsets(&self, range: lsp_types::Range) -> Range<usize> {
        let offset = |position| self.positions().offset(&self.file, position);
        let start = offset(range.start);
        start..offset(range.end).max(start)
    }

    pub fn range(&self, offsets: Range<usize>) -> lsp_types::Range {
        self.positions().range(&self.file, offsets)
    }

    fn positions(&self) -> PositionFinder {
        PositionFinder::new(self.encoding, None)
    }
}

impl Part {
    /// A range of the overlay, within this part, as a range of the text that was copied.
    pub fn to_origin(&self, range: &Range<usize>) -> Range<usize> {
        let start = self.start + range.start - self.range.start;
        start..start + range.len()
    }

    /// What this part has of a range of the text that was copied, as a range of the overlay.
    pub fn to_overlay(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let start = range.start.max(self.start) - self.start;
        let end = range.end.checked_sub(self.start)?.min(self.range.len());
        (start <= end).then(|| self.range.start + start..self.range.start + end)
    }
}
