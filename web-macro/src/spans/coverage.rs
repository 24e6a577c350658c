//! Letting `-C instrument-coverage` count the lines of modules.
//!
//! The compiler counts only code whose span lies inside that of its function's body, and a module's
//! code lies elsewhere in the file. So such a body is given a span that covers the whole file.

use std::collections::HashSet;

use tangle_core::internal::{Piece, PieceKind, RustProgram};

use super::plan::{Kind, Plan};
use crate::shadow::Shadows;

/// Gives the span of its whole file to the body of each function that uses modules.
///
/// A function is left alone if an expression may start on one side of a module's edge and end on
/// the other, as in `1 + @<Rest@>`. Its span, and so its count, would take in every line between.
pub fn widen_bodies(program: &RustProgram<'_>, shadows: &Shadows, plan: &mut Plan) {
    let (mut braces, mut rest) = (HashSet::new(), &program.pieces[..]);
    while let Some(body) = next_body(&mut rest) {
        if edges(body).is_some_and(|count| count > 0) {
            braces.insert(program.web.source.locate(body[0].origin.span.start));
        }
    }
    for token in plan.tokens.iter_mut().filter(|it| matches!(it.kind, Kind::Open(b'{'))) {
        if braces.contains(&(token.file, token.offset)) {
            let whole_file = shadows.contents[token.file].as_ref().and_then(|it| it.whole_file);
            token.offset = whole_file.unwrap_or(token.offset);
        }
    }
}

/// The next body of a function, with its braces. Functions inside it are passed over: the compiler
/// cuts their spans out of the outer one's, which would leave nothing.
fn next_body<'p, 'w>(rest: &mut &'p [Piece<'w>]) -> Option<&'p [Piece<'w>]> {
    let (mut depth, mut signature, mut start) = (0, None, None);
    for (index, piece) in rest.iter().enumerate() {
        match piece.kind {
            PieceKind::Open(bracket) => {
                if bracket == b'{' && signature == Some(depth) {
                    start.get_or_insert(index);
                }
                depth += 1;
            }
            PieceKind::Close(_) => depth -= 1,
            _ if start.is_some() => {}
            // In a type, `fn` has no name after it.
            PieceKind::Word if index > 0 && rest[index - 1].text == "fn" => signature = Some(depth),
            PieceKind::Punct(b';') if signature == Some(depth) => signature = None,
            _ => {}
        }
        if let Some(start) = start.filter(|_| signature == Some(depth)) {
            let body = &rest[start..=index];
            *rest = &rest[index + 1..];
            return Some(body);
        }
    }
    None
}

/// How often a body passes into or out of a module, or `None` if an expression may do so too.
fn edges(body: &[Piece<'_>]) -> Option<usize> {
    let (mut count, mut left, mut is_at_edge) = (0, &body[0], false);
    // Whether an expression must start after `left`, and whether a `let` still waits for its `=`.
    let (mut is_start, mut is_in_let) = (true, false);
    for piece in &body[1..] {
        is_at_edge |= matches!(piece.kind, PieceKind::Begin(_) | PieceKind::End(_));
        if !piece.is_token() {
            continue;
        }
        let is_end = matches!(
            piece.kind,
            PieceKind::Close(_) | PieceKind::Open(b'{') | PieceKind::Punct(b';' | b',')
        );
        if std::mem::take(&mut is_at_edge) {
            count += (is_start || is_end || left.ends_statement(piece)).then_some(1)?;
        }
        is_start = match (piece.kind, &*piece.text) {
            (PieceKind::Open(_), _) | (_, ";" | "," | "if" | "in" | "match" | "while") => true,
            (_, ">") => left.text == "=" && piece.continues_operator(),
            (_, "=") => std::mem::take(&mut is_in_let),
            _ => false,
        };
        is_in_let = piece.text == "let" || is_in_let && piece.text != ";";
        left = piece;
    }
    Some(count)
}
