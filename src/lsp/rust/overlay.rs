//! A Rust file as rust-analyzer is shown it, with the code of webs in place.

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use lsp_types::Uri;
use tangle_core::internal::{File, FileRole};

use super::tangled::{Tangled, Text};
use crate::lsp::position::{Encoding, PositionFinder};
use crate::lsp::uri;
use crate::map::Map;

/// An unsaved version of a Rust file, which only rust-analyzer sees.
///
/// Its text is a sequence of parts. Each is a stretch of the real file, one of a web's tangled
/// texts, or a few tokens of ours. A file that calls `web_include!` has the web's program in place of
/// the call. A tangled file is all program, and a plain file that is open is all its own.
pub struct Overlay {
    pub uri: Uri,
    pub file: Arc<File>,
    /// The file as the user has it, if any of it is kept.
    pub real: Option<Arc<File>>,
    /// In order. The first starts at zero.
    pub parts: Vec<Part>,
    encoding: Encoding,
}

pub struct Part {
    pub range: Range<usize>,
    pub origin: Origin,
}

pub enum Origin {
    /// The real file, from this offset on.
    Real(usize),
    Web(Rc<Tangled>, Text),
    /// What we put round an unused module.
    Ours,
}

impl Overlay {
    /// A real file, with programs in place of some ranges of it, which are in order.
    pub fn of_caller(
        path: PathBuf,
        real: Arc<File>,
        calls: &[(Range<usize>, Rc<Tangled>)],
        encoding: Encoding,
    ) -> Option<Overlay> {
        let (mut builder, mut copied) = (Builder::default(), 0);
        for (call, tangled) in calls {
            builder.push(&real.text[copied..call.start], Origin::Real(copied));
            builder.program(tangled);
            copied = call.end;
        }
        builder.push(&real.text[copied..], Origin::Real(copied));
        builder.finish(path, Some(real), encoding)
    }

    /// A file that is one of a web's texts.
    pub fn of_web(
        path: PathBuf,
        tangled: &Rc<Tangled>,
        text: Text,
        encoding: Encoding,
    ) -> Option<Overlay> {
        let mut builder = Builder::default();
        match text {
            Text::Program => builder.program(tangled),
            _ => builder.tangled(tangled, text),
        }
        builder.finish(path, None, encoding)
    }

    /// The parts that come from webs.
    pub fn webs(&self) -> impl Iterator<Item = (&Part, &Rc<Tangled>, &Map)> {
        self.parts.iter().filter_map(|part| match &part.origin {
            Origin::Web(tangled, text) => Some((part, tangled, tangled.map(*text))),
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
    /// A range of the overlay, counted from the start of this part.
    pub fn relative(&self, range: &Range<usize>) -> Range<usize> {
        range.start - self.range.start..range.end - self.range.start
    }
}

#[derive(Default)]
struct Builder {
    text: Vec<u8>,
    parts: Vec<Part>,
}

impl Builder {
    /// An unused module goes in a closure of its own, where both items and statements may stand.
    fn program(&mut self, tangled: &Rc<Tangled>) {
        self.tangled(tangled, Text::Program);
        for index in 0..tangled.unused.len() {
            self.push(b"const _: fn() = || {\n", Origin::Ours);
            self.tangled(tangled, Text::Unused(index));
            self.push(b"};\n", Origin::Ours);
        }
    }

    fn tangled(&mut self, tangled: &Rc<Tangled>, text: Text) {
        self.push(tangled.map(text).text.as_bytes(), Origin::Web(Rc::clone(tangled), text));
    }

    fn push(&mut self, text: &[u8], origin: Origin) {
        let start = self.text.len();
        self.text.extend(text);
        self.parts.push(Part { range: start..self.text.len(), origin });
    }

    /// `None` if the path is not absolute.
    fn finish(self, path: PathBuf, real: Option<Arc<File>>, encoding: Encoding) -> Option<Overlay> {
        let uri = uri::from_path(&path)?;
        let file = File::new(path, FileRole::Included, self.text);
        Some(Overlay { uri, file, real, parts: self.parts, encoding })
    }
}
