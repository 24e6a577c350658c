//! Lays out code as [`Piece`]s, for any writer.
//!
//! Pascal is laid out by a grammar, whatever its author's lines. Rust and the text of output files
//! keep their lines.

mod breaks;
mod grammar;
mod pascal;
mod piece;
mod production;
mod scraps;
mod trace;
mod typist;

use tangle_core::Language;
use tangle_core::syntax::{Definition, Kind, Mode, Token, Tokens};

pub(crate) use piece::{Break, Group, Piece, Sign};
pub(crate) use trace::trace;

use crate::document::{Document, Role};
use pascal::Row;
use scraps::Scraps;
use trace::Trace;
use typist::Typist;

/// Formats one piece of code after another, in the same buffers.
pub(crate) struct Formatter<'d> {
    document: &'d Document<'d>,
    is_pascal: bool,
    scraps: Scraps,
    /// For the code in a comment.
    inner_scraps: Scraps,
    trace: Trace,
    pieces: Vec<Piece>,
}

impl<'d> Formatter<'d> {
    pub fn new(document: &'d Document<'d>) -> Formatter<'d> {
        let is_pascal = document.web.language() == Language::Pascal;
        let (scraps, inner_scraps, trace, pieces) = Default::default();
        Formatter { document, is_pascal, scraps, inner_scraps, trace, pieces }
    }

    /// Code in prose or in a module's name. It has no breaks or indents.
    pub fn inline(&mut self, code: Tokens) -> &[Piece] {
        let tokens = self.document.tokens(code);
        // Most of it is one name, which leaves the grammar nothing to do.
        if let [Token { kind: Kind::Identifier(name), .. }] = *tokens
            && self.document.role(name) == Role::Plain
            && self.is_pascal
        {
            self.pieces.clear();
            self.pieces.push(Piece::Identifier(name));
            &self.pieces
        } else if self.is_pascal {
            self.by_grammar(true, |row| row.inline(tokens))
        } else {
            self.as_typed(|typist| typist.inline(tokens))
        }
    }

    /// An `@d` or an `@f`. The first name in it is the one that is defined.
    pub fn definition(&mut self, definition: &Definition) -> &[Piece] {
        if self.is_pascal {
            self.by_grammar(false, |row| row.definition(definition))
        } else {
            self.as_typed(|typist| typist.definition(definition))
        }
    }

    /// The code part of a section, if it has one. A named one begins with `MathStart` and then
    /// its `Module`, and ends its heading with `Sign::Equivalence` and `MathEnd`.
    pub fn code_part(&mut self, section: usize) -> &[Piece] {
        let syntax = &self.document.web.syntax;
        let Some(code) = &syntax.sections[section].code else { return &[] };
        let continues = |module| syntax.modules[module].sections[0] as usize != section;
        let is_addition = code.module.is_some_and(continues);
        if code.mode == Mode::Pascal {
            self.by_grammar(false, |row| row.code_part(code, is_addition))
        } else {
            self.as_typed(|typist| typist.code_part(code, is_addition))
        }
    }

    fn by_grammar(&mut self, is_inline: bool, fill: impl FnOnce(&mut Row<'_>)) -> &[Piece] {
        let Formatter { document, scraps, inner_scraps, trace, pieces, .. } = self;
        scraps.clear(trace);
        fill(&mut Row { document, scraps, inner: Some(inner_scraps), trace });
        pieces.clear();
        breaks::settle(scraps.reduce(trace), is_inline, document, pieces);
        pieces
    }

    fn as_typed(&mut self, fill: impl FnOnce(&mut Typist<'_>)) -> &[Piece] {
        self.pieces.clear();
        fill(&mut Typist::new(self.document, &mut self.pieces));
        &self.pieces
    }
}
