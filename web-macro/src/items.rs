//! Fitting a Rust web's program to be a macro's output.
//!
//! A file can begin with `//!` and `#![...]`, but a macro's output cannot.

use tangle_core::Diagnostic;
use tangle_core::internal::{DiagnosticExt, Piece, PieceKind, RustProgram, limits};

/// Copying attributes to each item multiplies tokens, so the engine's limit does not bound them.
const MAX_TOKENS: usize = 2 * limits::PROGRAM_TOKENS;

pub type Tokens<'t, 'w> = &'t [&'t Piece<'w>];

/// The program's tokens, without the file's documentation, and with its `#![allow(...)]`,
/// `#![cfg(...)]` and the like moved to each item. The program must have been checked.
pub fn of<'w>(program: &RustProgram<'w>) -> Result<Vec<Piece<'w>>, Diagnostic> {
    let tokens: Vec<_> = program.tokens().collect();
    let (header, mut rest) = split_header(&tokens);
    let mut attributes = Vec::new();
    for inner in header {
        // A doc comment is one token.
        let [hash, _bang, body @ ..] = inner else { continue };
        let Some(attribute) = outer_attribute(hash, body) else {
            let message = "a macro cannot set this attribute of a module or crate";
            let help = "move it to the file that calls `web_include!`";
            return Err(program.error(hash, message).with_help(help));
        };
        attributes.extend(attribute);
    }
    let mut items = Vec::with_capacity(rest.len());
    while !rest.is_empty() {
        let (item, after) = rest.split_at(item_length(rest));
        // The compiler would warn that a lint level does nothing for the call of a macro.
        if !is_macro_call(item) {
            items.extend(attributes.iter().map(|piece| placed_at(piece, item[0])));
        }
        items.extend(item.iter().copied().cloned());
        if items.len() > MAX_TOKENS {
            let message = "these attributes are too long to put on each item";
            return Err(program.error(&attributes[0], message));
        }
        rest = after;
    }
    Ok(items)
}

/// The tokens of each `//!` and `#![...]` that starts a program, and the tokens after them.
pub fn split_header<'t, 'w>(mut rest: Tokens<'t, 'w>) -> (Vec<Tokens<'t, 'w>>, Tokens<'t, 'w>) {
    let mut header = Vec::new();
    loop {
        let length = match rest {
            [doc, ..] if doc.kind == PieceKind::DocComment && doc.documentation().0 => 1,
            [hash, bang, body @ ..] if hash.text == "#" && bang.text == "!" => {
                2 + tree_length(body)
            }
            _ => return (header, rest),
        };
        header.push(&rest[..length]);
        rest = &rest[length..];
    }
}

/// What to put on each item for the inner attribute `#! body`. It may be empty. `None` if the
/// attribute has no meaning on an item.
fn outer_attribute<'w>(hash: &Piece<'w>, body: &[&Piece<'w>]) -> Option<Vec<Piece<'w>>> {
    let mut attribute: Vec<_> = [hash].iter().chain(body).copied().cloned().collect();
    match body.get(1).map(|name| &*name.text) {
        Some("doc") => attribute.clear(),
        // The lint is expected somewhere in the file, not in every item.
        Some("expect") => attribute[2].text = "allow".into(),
        Some("allow" | "warn" | "deny" | "forbid" | "cfg") => {}
        _ => return None,
    }
    Some(attribute)
}

/// A copied attribute's `#` and square brackets take the place of the item's first token. Otherwise
/// lints would take all from the program's start to the item for a part of that item.
fn placed_at<'w>(piece: &Piece<'w>, first: &Piece<'w>) -> Piece<'w> {
    let mut piece = piece.clone();
    if matches!(&*piece.text, "#" | "[" | "]") {
        piece.origin = first.origin;
    }
    piece
}

/// The length of the first token tree: one token, or a pair of brackets and all between them.
fn tree_length(tokens: &[&Piece<'_>]) -> usize {
    let mut depth = 0;
    let last = tokens.iter().position(|token| {
        depth += i32::from(matches!(token.kind, PieceKind::Open(_)));
        depth -= i32::from(matches!(token.kind, PieceKind::Close(_)));
        depth <= 0
    });
    last.map_or(tokens.len(), |last| last + 1)
}

fn item_length(tokens: &[&Piece<'_>]) -> usize {
    let mut length = tree_length(tokens);
    while length < tokens.len() && !tokens[length - 1].ends_statement(tokens[length]) {
        length += tree_length(&tokens[length..]);
    }
    length
}

/// Whether an item starts, after its attributes, with `name!` or `name::`.
fn is_macro_call(mut item: &[&Piece<'_>]) -> bool {
    loop {
        item = match item {
            [doc, rest @ ..] if doc.kind == PieceKind::DocComment => rest,
            [hash, rest @ ..] if hash.text == "#" => &rest[tree_length(rest)..],
            [name, next, ..] => {
                let is_path = next.text == "!" || next.continues_operator() && next.text == ":";
                return is_path && !matches!(&*name.text, "macro_rules" | "impl");
            }
            _ => return false,
        };
    }
}
