//! Finding the statements in which the compiler's spans cannot be trusted.
//!
//! An expression's span runs from the earlier of its two ends to the later. If the module in
//! `@<List@>.len()` is defined after its use, the span starts at the `)`, and a fix that means to
//! insert something before the expression would insert it there.

use tangle_core::internal::{Piece, PieceKind, RustProgram, Span};

/// The tokens of each statement that goes on across the edge of a module or a file. What is inside
/// brackets is a statement of its own.
pub fn tokens_of_split_statements(program: &RustProgram<'_>) -> Vec<Span> {
    let file = |piece: &Piece<'_>| program.web.source.locate(program.site(piece).start).0;
    let (mut found, mut outer, mut current) = (Vec::new(), Vec::new(), Statement::default());
    let (mut previous, mut is_at_edge) = (None::<&Piece<'_>>, false);
    for piece in &program.pieces {
        is_at_edge |= matches!(piece.kind, PieceKind::Begin(_) | PieceKind::End(_));
        if !piece.is_token() {
            continue;
        }
        match previous {
            Some(left) if left.ends_statement(piece) => current.end(&mut found),
            Some(left) if is_at_edge || file(left) != file(piece) => {
                current.is_split |= !matches!(left.kind, PieceKind::Open(_) | COMMA)
                    && !matches!(piece.kind, PieceKind::Close(_) | COMMA);
            }
            _ => {}
        }
        if let PieceKind::Close(_) = piece.kind {
            current.end(&mut found);
            current = outer.pop().unwrap_or_default();
        }
        current.tokens.push(program.site(piece));
        if let PieceKind::Open(_) = piece.kind {
            outer.push(std::mem::take(&mut current));
        }
        (previous, is_at_edge) = (Some(piece), false);
    }
    current.end(&mut found);
    found
}

const COMMA: PieceKind = PieceKind::Punct(b',');

#[derive(Default)]
struct Statement {
    tokens: Vec<Span>,
    is_split: bool,
}

impl Statement {
    fn end(&mut self, found: &mut Vec<Span>) {
        let Statement { tokens, is_split } = std::mem::take(self);
        if is_split {
            found.extend(tokens);
        }
    }
}
