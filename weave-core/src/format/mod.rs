//! Lays out code as [`Piece`]s, for any writer.
//!
//! Pascal is laid out by a grammar, whatever its author's lines. Rust and the text of output files
//! keep their lines.

mod breaks;
mod grammar;
mod medium;
mod pascal;
mod piece;
mod production;
mod reduce;
mod row;
mod scraps;
mod trace;
mod typist;

use tangle_core::Language;
use tangle_core::internal::{Definition, Mode, TokenRange};

pub(crate) use medium::Medium;
pub(crate) use pascal::PascalFormatter;
pub(crate) use piece::{Break, Group, Piece, Sign};
pub(crate) use trace::trace;

use crate::document::Document;
use medium::Pieces;
use typist::Typist;

/// Formats one piece of code after another, in any language, in the same buffers.
pub(crate) struct Formatter<'d> {
    document: &'d Document<'d>,
    pascal: PascalFormatter<'d, Pieces>,
    pieces: Vec<Piece>,
}

impl<'d> Formatter<'d> {
    pub fn new(document: &'d Document<'d>) -> Formatter<'d> {
        Formatter { document, pascal: PascalFormatter::new(document, Pieces), pieces: Vec::new() }
    }

    /// Code in prose or in a module's name. It has no breaks or indents.
    pub fn inline(&mut self, code: TokenRange) -> &[Piece] {
        self.pieces.clear();
        match self.document.web.language() {
            Language::Pascal => self.pascal.inline(code, &mut self.pieces),
            _ => Typist::new(self.document, &mut self.pieces).inline(self.document.tokens(code)),
        }
        &self.pieces
    }

    /// An `@d` or an `@f`. The first name in it is the one that is defined.
    pub fn definition(&mut self, definition: &Definition) -> &[Piece] {
        self.pieces.clear();
        if self.document.web.language() == Language::Pascal {
            let last = self.pascal.definition(definition, &mut self.pieces);
            self.pieces.extend(last.map(Piece::Break));
        } else {
            Typist::new(self.document, &mut self.pieces).definition(definition);
        }
        &self.pieces
    }

    /// The code part of a section, if it has one. A named one begins with `MathStart` and then
    /// its `Module`, and ends its heading with `Sign::Equivalence` and `MathEnd`.
    pub fn code_part(&mut self, section: usize) -> &[Piece] {
        self.pieces.clear();
        let Some(code) = &self.document.web.syntax.sections[section].code else { return &[] };
        let is_addition = self.document.adds_to_module(section);
        if code.mode == Mode::Pascal {
            let heading = Heading { is_addition, stands_out: false };
            let last = self.pascal.code_part(code, heading, &mut self.pieces);
            self.pieces.extend(last.map(Piece::Break));
        } else {
            Typist::new(self.document, &mut self.pieces).code_part(code, is_addition);
        }
        &self.pieces
    }
}

/// How the name that begins a code part is set.
#[derive(Clone, Copy)]
pub(crate) struct Heading {
    /// An earlier section has begun the module.
    pub is_addition: bool,
    /// It begins in the margin.
    pub stands_out: bool,
}
