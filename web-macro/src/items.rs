//! A program as the items that a macro may expand to.
//!
//! A file can begin with `//!` and `#![...]`, but a macro's output cannot.

use std::collections::BTreeSet;

use tangle_core::Diagnostic;
use tangle_core::internal::{DiagnosticExt, Kind, Piece, PieceKind, RustProgram, decode, limits};

/// The tokens, without the documentation of the whole file, and with its lint levels and
/// conditions put on each item. The program must have been checked.
pub fn items<'w>(program: &RustProgram<'w>) -> Result<Vec<Piece<'w>>, Diagnostic> {
    let tokens: Vec<_> = program.tokens().collect();
    let (mut rest, mut shared) = (&tokens[..], Vec::new());
    loop {
        rest = match rest {
            [doc, rest @ ..] if doc.kind == PieceKind::DocComment && doc.documentation().0 => rest,
            [hash, bang, body @ ..] if hash.text == "#" && bang.text == "!" => {
                let (body, rest) = body.split_at(group_length(body));
                shared.extend(outer_attribute(program, hash, body)?);
                rest
            }
            _ => break,
        };
    }
    let mut items = Vec::with_capacity(rest.len());
    while !rest.is_empty() {
        let (item, after) = rest.split_at(item_length(rest));
        // The compiler would warn that a lint level does nothing for the call of a macro.
        if !is_macro_call(item) {
            items.extend(shared.iter().cloned());
        }
        items.extend(item.iter().copied().cloned());
        if items.len() > 2 * limits::PROGRAM_TOKENS {
            return Err(
                program.error(&shared[0], "these attributes are too long to put on each item")
            );
        }
        rest = after;
    }
    Ok(items)
}

/// The names that the web seems to give to items, however wrong its code is.
pub fn item_names(program: &RustProgram<'_>) -> Vec<String> {
    let (source, tokens) = (&program.web.source, &program.web.syntax.tokens);
    let words = tokens.iter().filter(|token| matches!(token.kind, Kind::Identifier(_)));
    let words: Vec<_> = words.map(|token| source.bytes(token.span)).collect();
    let declares = |word: &[u8]| {
        matches!(
            word,
            b"fn"
                | b"struct"
                | b"enum"
                | b"union"
                | b"trait"
                | b"type"
                | b"const"
                | b"static"
                | b"mod"
                | b"macro_rules"
        )
    };
    let names = words.windows(2).filter(|pair| declares(pair[0])).map(|pair| decode(pair[1]));
    names
        .filter(|name| syn::parse_str::<syn::Ident>(name).is_ok())
        .map(String::from)
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect()
}

fn outer_attribute<'w>(
    program: &RustProgram<'w>,
    hash: &Piece<'w>,
    body: &[&Piece<'w>],
) -> Result<Vec<Piece<'w>>, Diagnostic> {
    let mut attribute: Vec<_> = [hash].iter().chain(body).copied().cloned().collect();
    match body.get(1).map(|name| &*name.text) {
        Some("doc") => attribute.clear(),
        // Not every item will give the lint that is expected.
        Some("expect") => attribute[2].text = "allow".into(),
        Some("allow" | "warn" | "deny" | "forbid" | "cfg") => {}
        _ => {
            let error =
                program.error(hash, "a macro cannot set this attribute of a module or crate");
            return Err(error.with_help("move it to the file that calls `web_include!`"));
        }
    }
    Ok(attribute)
}

/// How many tokens make up the first token, or the first brackets with all that is in them.
fn group_length(tokens: &[&Piece<'_>]) -> usize {
    let mut depth = 0;
    let last = tokens.iter().position(|token| {
        depth += i32::from(matches!(token.kind, PieceKind::Open(_)));
        depth -= i32::from(matches!(token.kind, PieceKind::Close(_)));
        depth <= 0
    });
    last.map_or(tokens.len(), |last| last + 1)
}

fn item_length(tokens: &[&Piece<'_>]) -> usize {
    let mut length = group_length(tokens);
    while length < tokens.len() && !tokens[length - 1].ends_statement(tokens[length]) {
        length += group_length(&tokens[length..]);
    }
    length
}

fn is_macro_call(mut item: &[&Piece<'_>]) -> bool {
    loop {
        item = match item {
            [doc, rest @ ..] if doc.kind == PieceKind::DocComment => rest,
            [hash, rest @ ..] if hash.text == "#" => &rest[group_length(rest)..],
            [name, next, ..] => {
                let is_path = next.text == "!" || next.continues_operator() && next.text == ":";
                return is_path && !matches!(&*name.text, "macro_rules" | "impl");
            }
            _ => return false,
        };
    }
}
