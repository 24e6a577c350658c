//! Lays out Pascal: cuts it into scraps, joins them by the grammar, and settles the breaks.

use tangle_core::internal::{CodePart, Definition, Kind, Token, TokenRange};

use super::Heading;
use super::breaks::Settler;
use super::medium::Medium;
use super::piece::{Break, Piece};
use super::row::Row;
use super::scraps::Cutter;
use super::trace::Trace;
use crate::document::{Document, Role};

pub(crate) struct PascalFormatter<'d, M: Medium> {
    document: &'d Document<'d>,
    medium: M,
    row: Row<M>,
    /// For the code in a comment.
    inner_row: Row<M>,
    pub(super) trace: Trace,
}

impl<'d, M: Medium> PascalFormatter<'d, M> {
    pub fn new(document: &'d Document<'d>, medium: M) -> Self {
        let (row, inner_row, trace) = (Row::new(), Row::new(), Trace::default());
        PascalFormatter { document, medium, row, inner_row, trace }
    }

    pub fn inline(&mut self, code: TokenRange, out: &mut M::Text) {
        match *self.document.tokens(code) {
            // Much of it is one name, which leaves the grammar nothing to do.
            [Token { kind: Kind::Identifier(name), .. }]
                if self.document.role(name) == Role::Plain =>
            {
                self.medium.put(out, Piece::Identifier(name));
            }
            ref tokens => drop(self.format(true, out, |cutter| cutter.inline(tokens))),
        }
    }

    /// Writes a definition but for the break that it ends with, which is returned.
    pub fn definition(&mut self, definition: &Definition, out: &mut M::Text) -> Option<Break> {
        self.format(false, out, |cutter| cutter.definition(definition))
    }

    /// Writes a code part but for the break that it ends with, which is returned.
    pub fn code_part(
        &mut self,
        code: &CodePart,
        heading: Heading,
        out: &mut M::Text,
    ) -> Option<Break> {
        self.format(false, out, |cutter| cutter.code_part(code, heading))
    }

    fn format(
        &mut self,
        is_inline: bool,
        out: &mut M::Text,
        cut: impl FnOnce(&mut Cutter<'_, M>),
    ) -> Option<Break> {
        let PascalFormatter { document, medium, row, inner_row, trace } = self;
        row.begin(is_inline, trace);
        cut(&mut Cutter { document, medium, row, inner_row: Some(inner_row), trace });
        let mut settler = Settler::new(medium, out, is_inline);
        row.finish(trace, &mut settler);
        settler.finish()
    }
}
