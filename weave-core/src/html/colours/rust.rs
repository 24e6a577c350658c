//! Colours Rust by its tokens and its conventions for names, so a fragment is coloured as well as a
//! whole program.

use std::collections::HashSet;

use tangle_core::Language;
use tangle_core::internal::{Boundary, Kind, Lexer, Mode, Span, Symbols, Token, first_char};

use super::colour::Colour;
use crate::document::reserved_words;

const PRIMITIVES: [&str; 17] = [
    "bool", "char", "str", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
    "u32", "u64", "u128", "usize",
];

/// The colour of each byte of Rust that is not part of a web.
pub(super) fn of_text(text: &str) -> Vec<Colour> {
    // The lexer would take an `@` for a control code.
    let (text, mut symbols) = (text.replace('@', "~").into_bytes(), Symbols::default());
    let mut lexer = Lexer::quiet(&text, &mut symbols);
    let tokens = std::iter::repeat_with(|| lexer.next(Mode::Rust));
    let tokens: Vec<_> = tokens.take_while(|it| it.kind != Kind::Boundary(Boundary::End)).collect();

    let keywords: HashSet<_> = reserved_words(Language::Rust).map(str::as_bytes).collect();
    let is_keyword = |token: Token| keywords.contains(&text[token.span.range()]);
    let mut colours = vec![Colour::Plain; text.len()];
    for (span, colour) in of_tokens(&tokens, |span| &text[span.range()], is_keyword) {
        colours[span.range()].fill(colour);
    }
    colours
}

pub(super) fn of_tokens<'t>(
    tokens: &[Token],
    text_of: impl Fn(Span) -> &'t [u8],
    is_keyword: impl Fn(Token) -> bool,
) -> Vec<(Span, Colour)> {
    let tokens: Vec<_> = tokens.iter().filter(|it| !matches!(it.kind, Kind::Hint(_))).collect();
    let texts: Vec<_> = tokens.iter().map(|token| text_of(token.span)).collect();
    let mut colours: Vec<(Span, Colour)> = Vec::with_capacity(tokens.len());
    // In an attribute, how many square brackets are open.
    let mut attribute = None;
    for (at, &&token) in tokens.iter().enumerate() {
        let (before, text, after) = (&texts[..at], texts[at], &texts[at + 1..]);
        if attribute.is_none() && text == b"#" && matches!(after, [b"[", ..] | [b"!", b"[", ..]) {
            attribute = Some(0);
        }
        let colour = match token.kind {
            Kind::Comment => Colour::Comment,
            Kind::DocComment => Colour::DocComment,
            Kind::Digits | Kind::Literal if text[0].is_ascii_digit() => Colour::Number,
            Kind::Literal => Colour::String,
            _ if attribute.is_some() => Colour::Attribute,
            Kind::Lifetime => Colour::Lifetime,
            Kind::Identifier(_) if is_keyword(token) => Colour::Keyword,
            Kind::Identifier(_) => of_name(before, text, after),
            Kind::Punct(b'!') if matches!(colours.last(), Some((_, Colour::Macro))) => {
                Colour::Macro
            }
            _ => Colour::Plain,
        };
        colours.push((token.span, colour));
        attribute = match (attribute, text) {
            (Some(open), b"[") => Some(open + 1),
            (Some(1), b"]") => None,
            (Some(open), b"]") => Some(open - 1),
            _ => attribute,
        };
    }
    colours
}

fn of_name(before: &[&[u8]], name: &[u8], after: &[&[u8]]) -> Colour {
    let is_capital = first_char(name).is_some_and(|(first, _)| first.is_uppercase());
    // `T`, `T1` and `Io` are types, and `PI` is a constant.
    let is_all_capitals = name.iter().filter(|it| it.is_ascii_uppercase()).count() > 1
        && !name.iter().any(u8::is_ascii_lowercase);
    match (before, after) {
        ([.., b"macro_rules", b"!"], _) => Colour::Macro,
        (_, [b"!", rest @ ..]) if !matches!(rest, [b"=", ..]) => Colour::Macro,
        ([.., b"$"], _) => Colour::Plain,
        ([.., b"fn"], _) => Colour::Function,
        ([.., b"struct" | b"enum" | b"trait" | b"type"], _) => Colour::Type,
        _ if is_all_capitals => Colour::Constant,
        _ if is_capital || PRIMITIVES.iter().any(|it| it.as_bytes() == name) => Colour::Type,
        (_, [b"(", ..] | [b":", b":", b"<", ..]) => Colour::Function,
        _ => Colour::Plain,
    }
}
