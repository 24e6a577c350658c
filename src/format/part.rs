//! A code part as it was typed: its tokens, and the white space between them.

use std::ops::Range;

use tangle_core::internal::{
    Boundary, CodePart, Hint, Kind, Lexer, Mode, ParsedWeb, Span, Symbols, Token,
};

use crate::map::rust_tokens;

/// The width of a tab, as the tangler counts it.
const TAB: usize = 4;

/// The tokens of a code part, with nothing but white space between them.
///
/// The parser's own tokens would not do. They leave out what is in error, and they have the code of
/// an `@(` file as plain text.
#[derive(Default)]
pub struct Part {
    /// A module's use has the kind [`Boundary::ModuleName`]. `@!` is one token with its name.
    pub tokens: Vec<Token>,
    /// From the end of the `@p` or the `=` to the end of the section.
    pub span: Span,
}

impl Part {
    /// The part of each section. One that has no code gets an empty part.
    pub fn all(web: &ParsedWeb) -> Vec<Part> {
        let mut symbols = Symbols::default();
        let codes = web.syntax.sections.iter().map(|section| section.code.as_ref());
        codes
            .map(|it| it.map_or_else(Part::default, |it| Part::of(web, it, &mut symbols)))
            .collect()
    }

    fn of(web: &ParsedWeb, code: &CodePart, symbols: &mut Symbols) -> Part {
        let mut lexer = Lexer::quiet(&web.source.text()[..code.span.end as usize], symbols);
        lexer.position = code.span.start as usize;
        let mut tokens: Vec<Token> = Vec::new();
        loop {
            let Token { kind, mut span } = lexer.next(Mode::Rust);
            if kind == Kind::Boundary(Boundary::End) {
                return Part { tokens, span: code.span };
            }
            span.end = span.start + web.source.bytes(span).trim_ascii_end().len() as u32;
            if let Some(hint) = tokens.pop_if(|it| it.kind == Kind::Hint(Hint::Underline)) {
                span.start = hint.span.start;
            }
            tokens.push(Token { kind, span });
        }
    }

    /// The index of the token that holds an offset.
    pub fn token_at(&self, offset: u32) -> Option<usize> {
        let index = self.tokens.partition_point(|it| it.span.end <= offset);
        self.tokens.get(index).filter(|it| it.span.start <= offset).map(|_| index)
    }

    /// The white space before a token, or with the number of tokens as the index, after the last.
    pub fn gap(&self, index: usize) -> Span {
        let start = index.checked_sub(1).map_or(self.span.start, |it| self.tokens[it].span.end);
        Span { start, end: self.tokens.get(index).map_or(self.span.end, |it| it.span.start) }
    }

    /// Whether it has a `=>` outside all brackets.
    pub fn has_arms(&self) -> bool {
        let is_arrow =
            |pair: &[Token]| (pair[0].kind, pair[1].kind) == (Kind::Punct(b'='), Kind::Punct(b'>'));
        self.tokens.windows(2).zip(self.depths()).any(|(pair, depth)| depth == 0 && is_arrow(pair))
    }

    /// How many brackets are open after each token.
    pub fn depths(&self) -> impl Iterator<Item = isize> {
        self.tokens.iter().scan(0, |depth, token| {
            *depth += match token.kind {
                Kind::Punct(byte) => nesting(&[byte]),
                _ => 0,
            };
            Some(*depth)
        })
    }
}

/// 1 for an opening bracket, -1 for a closing one, and 0 for any other token.
pub fn nesting(token: &[u8]) -> isize {
    match token {
        b"(" | b"[" | b"{" => 1,
        b")" | b"]" | b"}" => -1,
        _ => 0,
    }
}

/// The indentation with which some white space ends, if it has a line break.
pub fn indentation(gap: &str) -> Option<&str> {
    gap.rsplit_once('\n').map(|(_, indent)| indent)
}

/// Code with the margin `from` of its later lines replaced by `to`. Strings keep their insides.
pub fn moved(code: &str, from: &str, to: &str) -> String {
    if !code.contains('\n') {
        return code.to_owned();
    }
    let is_string = |it: &Range<usize>| !code[it.clone()].starts_with("/*");
    let tokens = if code.contains('"') { rust_tokens(code) } else { Vec::new() };
    let strings: Vec<_> = tokens.into_iter().filter(is_string).collect();
    let (mut text, mut offset) = (String::new(), 0);
    for line in code.split_inclusive('\n') {
        let string = strings.get(strings.partition_point(|it| it.end <= offset));
        let is_fixed = offset == 0 || line == "\n" || string.is_some_and(|it| it.start < offset);
        text +=
            &if is_fixed { line.to_owned() } else { to.to_owned() + &without_margin(line, from) };
        offset += line.len();
    }
    text + if code.ends_with('\n') { to } else { "" }
}

/// A line that rustfmt has left alone may have other blanks than its margin. Then columns count.
fn without_margin(line: &str, margin: &str) -> String {
    if let Some(rest) = line.strip_prefix(margin) {
        return rest.to_owned();
    }
    let width = |blanks: &str| blanks.len() + (TAB - 1) * blanks.matches('\t').count();
    let (blanks, code) = line.split_at(line.len() - line.trim_start_matches([' ', '\t']).len());
    let columns = width(blanks).saturating_sub(width(margin));
    let tabs = if blanks.contains('\t') { columns / TAB } else { 0 };
    "\t".repeat(tabs) + &" ".repeat(columns - tabs * TAB) + code
}
