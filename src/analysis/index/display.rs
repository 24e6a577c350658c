//! Tokens and places as short texts, for tables and traces.

use tangle_core::internal::{ParsedWeb, Span, Token, abridge};

/// [`one_line`] stops reading at this length, which is more than `abridge` keeps.
const MAX_LINE_BYTES: usize = 500;

/// Tokens as they were typed, on one line and cut to a length that suits a table.
pub fn one_line(web: &ParsedWeb, tokens: &[Token]) -> String {
    let is_alphanumeric = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    let mut line = Vec::new();
    for token in tokens.iter().filter(|token| !token.kind.is_trivia()) {
        if line.len() > MAX_LINE_BYTES {
            break;
        }
        let (before, text) =
            (&web.source.text()[..token.span.start as usize], web.source.bytes(token.span));
        let is_spaced = before.last().is_some_and(u8::is_ascii_whitespace);
        let would_fuse = is_alphanumeric(line.last())
            && is_alphanumeric(text.first())
            && !is_alphanumeric(before.last());
        line.extend((!line.is_empty() && (is_spaced || would_fuse)).then_some(b' '));
        line.extend(text.iter().take(MAX_LINE_BYTES).map(|&it| if it < b' ' { b' ' } else { it }));
    }
    abridge(&line)
}

/// `file:line`. Finding a column takes time in proportion to the line, too long for every use.
pub fn file_and_line(web: &ParsedWeb, span: Span) -> String {
    let place = web.source.place(span);
    format!("{}:{}", place.path().display(), place.line())
}
