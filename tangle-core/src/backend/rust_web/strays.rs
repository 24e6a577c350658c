//! Code that stands where an item should, such as a `let` outside any function.
//!
//! In a macro's output rustc stops at such code, says only that it ignores the rest, and then
//! reports each use of a later item. In a module's braces it gives its usual error and fix.

use std::ops::Range;

use super::spacing::Spacing;
use super::{Piece, PieceKind};

/// The pieces of each statement at the top level that is surely no item. Brackets must pair up.
pub(super) fn find(pieces: &[Piece<'_>]) -> Vec<Range<usize>> {
    let outermost = outermost_tokens(pieces);
    let tokens: Vec<_> = outermost.iter().map(|&at| &pieces[at]).collect();
    let (mut strays, mut start) = (Vec::new(), 0);
    loop {
        start += attributes_length(&tokens[start..]);
        if start == tokens.len() {
            return strays;
        }
        let end = start + statement_length(&tokens[start..]);
        if !may_begin_item(&tokens[start..]) {
            strays.push(outermost[start]..outermost[end - 1] + 1);
        }
        start = end;
    }
}

/// Puts each of the ranges that [`find`] gave in a module of its own.
pub(super) fn enclose<'w>(pieces: &[Piece<'w>], strays: &[Range<usize>]) -> Vec<Piece<'w>> {
    let (mut enclosed, mut end) = (Vec::new(), 0);
    for stray in strays {
        let origin = pieces[stray.start].origin;
        let made = |kind, text: &str| Piece {
            kind,
            text: text.to_owned().into(),
            origin,
            spacing: Spacing::Space,
        };
        enclosed.extend_from_slice(&pieces[end..stray.start]);
        enclosed.push(made(PieceKind::Word, "mod"));
        enclosed.push(made(PieceKind::Word, &format!("__web_stray_{}", stray.start)));
        enclosed.push(made(PieceKind::Open(b'{'), "{"));
        enclosed.extend_from_slice(&pieces[stray.clone()]);
        enclosed.push(made(PieceKind::Close(b'}'), "}"));
        end = stray.end;
    }
    enclosed.extend_from_slice(&pieces[end..]);
    enclosed
}

/// The indices of the tokens that are in no brackets. The outermost brackets are among them.
fn outermost_tokens(pieces: &[Piece<'_>]) -> Vec<usize> {
    let (mut outermost, mut depth) = (Vec::new(), 0);
    for (at, piece) in pieces.iter().enumerate() {
        if let PieceKind::Close(_) = piece.kind {
            depth -= 1;
        }
        if depth == 0 && piece.is_token() {
            outermost.push(at);
        }
        if let PieceKind::Open(_) = piece.kind {
            depth += 1;
        }
    }
    outermost
}

fn attributes_length(tokens: &[&Piece<'_>]) -> usize {
    let mut rest = tokens;
    loop {
        rest = match rest {
            [doc, rest @ ..] if doc.kind == PieceKind::DocComment => rest,
            [hash, open, _, rest @ ..] if hash.text == "#" && open.text == "[" => rest,
            [hash, _, open, _, rest @ ..] if hash.text == "#" && open.text == "[" => rest,
            _ => return tokens.len() - rest.len(),
        }
    }
}

/// Where there is doubt, the statement runs on to the next `;`.
fn statement_length(tokens: &[&Piece<'_>]) -> usize {
    // The first of the words that tell decides: `const F: fn() = ...;` but `const fn f() {}`.
    let mut ends_at_brace = None;
    for (at, token) in tokens.iter().enumerate() {
        let text = |at: usize| tokens.get(at).map_or("", |it| &*it.text);
        match &*token.text {
            ";" => return at + 1,
            "fn" | "struct" | "enum" | "trait" | "impl" | "mod" => {
                _ = ends_at_brace.get_or_insert(true)
            }
            "static" | "type" | "use" | "let" => _ = ends_at_brace.get_or_insert(false),
            ":" if at >= 2 && text(at - 2) == "const" => _ = ends_at_brace.get_or_insert(false),
            "}" if ends_at_brace != Some(false) => {
                // Braces may be part of a type, as in `A<{ N }>` and `-> name! {}`.
                let is_type_macro =
                    ends_at_brace.is_some_and(|_| text(at - 2) == "!" && text(at - 3) != ">");
                if !is_type_macro && !matches!(text(at + 1), ">" | "," | ":" | "else") {
                    return at + 1;
                }
            }
            _ => {}
        }
    }
    tokens.len()
}

fn may_begin_item(tokens: &[&Piece<'_>]) -> bool {
    match &*tokens[0].text {
        "_" | "as" | "break" | "continue" | "else" | "false" | "for" | "if" | "in" | "let"
        | "loop" | "match" | "move" | "mut" | "ref" | "return" | "true" | "where" | "while" => {
            false
        }
        "async" | "const" | "unsafe" => tokens.get(1).is_some_and(|it| it.text != "{"),
        ":" => tokens.get(1).is_some_and(|it| it.text == ":"),
        _ => tokens[0].kind == PieceKind::Word,
    }
}
