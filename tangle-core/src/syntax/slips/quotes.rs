//! Strings, characters and comments that are left open. A later quote often closes one by
//! accident, and then the lexer blames the last quote and not the first.

use super::slip::Slip;
use super::view::{Run, View};
use crate::source::Span;
use crate::syntax::{Kind, Token};
use crate::text::first_char;

const OPEN_STRING: &str = "this string is never closed";
const OPEN_CHARACTER: &str = "this character is never closed";
const OPEN_COMMENT: &str = "this comment is never closed";
const ACCIDENT: &str = "this closes it, by accident";

pub(super) fn find(view: View<'_>) -> impl Iterator<Item = Slip> {
    view.runs().flat_map(move |run| {
        run.tokens.iter().enumerate().filter_map(move |(index, &token)| {
            let first = view.byte(token.span.start as usize);
            match token.kind {
                Kind::String | Kind::PoolString(_) => pascal_string(view, run, index),
                _ if !view.is_rust() => None,
                Kind::Comment | Kind::DocComment if first == b'/' => comment(view, run, token),
                Kind::Literal | Kind::Comment => string(view, run, token),
                Kind::Lifetime | Kind::Stray if first == b'\'' => character(view, run, token),
                Kind::Stray => curly_quote(view, token),
                _ => None,
            }
        })
    })
}

/// The first Rust string that is left open for certain. Only one that holds a section can be.
pub(super) fn first_certain(view: View<'_>) -> Option<Slip> {
    for run in view.runs().filter(|run| view.has(run.span, b'@')) {
        for &token in run.tokens {
            if let Kind::Literal = token.kind
                && view.has(token.span, b'@')
                && let Some(slip) = string(view, run, token).filter(|slip| slip.is_certain)
            {
                return Some(slip);
            }
        }
    }
    None
}

/// A Rust string that runs to the end of the web, or to a quote that seems to open another.
fn string(view: View<'_>, run: Run<'_>, token: Token) -> Option<Slip> {
    let (text, start) = (view.source.bytes(token.span), token.span.start as usize);
    let quote = text.iter().position(|byte| !b"bcr#".contains(byte))?;
    if text[quote] != b'"' {
        return None;
    }
    let help = match text[..quote].contains(&b'r') {
        true => "end it with `\"` and as many `#` as it began with",
        false => "end it with `\"`",
    };
    let slip = Slip::new(Span::new(start, start + quote + 1), OPEN_STRING, help);
    let rest_of_web = Span { start: token.span.start, end: view.source.web_span().end };
    if token.kind == Kind::Comment {
        return Some(Slip { misread: rest_of_web, ..slip });
    }

    let last = text.iter().rposition(|&byte| byte == b'"')?;
    let closing = Span::new(start + last, start + last + 1);
    let has_suffix = text[last + 1..].iter().any(|&byte| byte != b'#');
    let seems_to_open = has_suffix
        || b"([".contains(&text[last - 1])
        || !may_follow_string(view.rest_of_line(token.span.end as usize));
    let holds_own_opening = text[..quote].ends_with(b"#")
        && memchr::memmem::find(&text[quote..], &text[..=quote]).is_some();
    let is_long = |token: &Token| view.source.bytes(token.span).contains(&b'\n');
    let is_left_open = match is_long(&token) {
        true => seems_to_open || holds_own_opening,
        // On one line, as in `f("a, "b");`, the quote that is left over runs on.
        false => {
            let line_end = token.span.end + view.rest_of_line(token.span.end as usize).len() as u32;
            let after = run.tokens.partition_point(|it| it.span.start < token.span.end);
            let mut on_line = run.tokens[after..].iter().take_while(|it| it.span.start < line_end);
            seems_to_open
                && on_line.any(|it| view.byte(it.span.start as usize) == b'"' && is_long(it))
        }
    };
    let slip = slip.related(closing, ACCIDENT);
    if is_left_open {
        let is_certain = has_suffix && holds_section(text);
        return Some(Slip { misread: rest_of_web, code_start: run.span.start, is_certain, ..slip });
    }
    // A string may well hold a section. It is suspect only if a missing module is defined in it.
    holds_section(text).then_some(Slip { misread: token.span, may_cause: |_| false, ..slip })
}

/// Whether the rest of a line is what may come after a string in Rust.
fn may_follow_string(rest: &[u8]) -> bool {
    match rest {
        [] | [b';' | b',' | b')' | b']' | b'}' | b'.', ..] => true,
        [b' ' | b'\t', ..] => {
            let rest = rest.trim_ascii_start();
            let length = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
            matches!(&rest[..length], b"" | b"as" | b"else" | b"if") && !rest.starts_with(b"\"")
        }
        _ => false,
    }
}

fn holds_section(text: &[u8]) -> bool {
    memchr::memmem::find_iter(text, b"\n@")
        .any(|at| matches!(text.get(at + 2), Some(b' ' | b'\t' | b'\n' | b'*')))
}

/// A block comment that runs to the end of the web, or into another section.
fn comment(view: View<'_>, run: Run<'_>, token: Token) -> Option<Slip> {
    let (text, Span { start, end }) = (view.source.bytes(token.span), token.span);
    if !text.starts_with(b"/*") {
        return None;
    }
    let slip = Slip::new(Span { start, end: start + 2 }, OPEN_COMMENT, "end it with `*/`");
    if end == view.source.web_span().end {
        return Some(slip.up_to(end));
    }
    // To leave sections out on purpose, one puts the `*/` at the end of a line.
    let ends_line = view.rest_of_line(end as usize).trim_ascii().is_empty();
    let slip = slip.related(Span { start: end - 2, end }, ACCIDENT);
    holds_section(text).then(|| match ends_line {
        true => Slip { misread: token.span, may_cause: |_| false, ..slip },
        false => Slip { code_start: run.span.start, ..slip.up_to(run.span.end) },
    })
}

/// A quote that the lexer refused, or took for a lifetime where an expression begins.
fn character(view: View<'_>, run: Run<'_>, token: Token) -> Option<Slip> {
    let Span { start, end } = token.span;
    let rest = view.rest_of_line(start as usize + 1);
    if token.kind == Kind::Lifetime {
        let mut before = run.before(start);
        let begins_expression = match before.next()?.kind {
            Kind::Punct(b'=' | b'(' | b'[' | b'{' | b'|' | b'>') => true,
            // In `<'a, 'b>` a lifetime follows a comma, but also another lifetime.
            Kind::Punct(b',') => before.next()?.kind != Kind::Lifetime,
            _ => false,
        };
        let next = run.after(end).next().map(|it| it.kind);
        if !begins_expression || matches!(next, Some(Kind::Punct(b':' | b'>' | b'+'))) {
            return None;
        }
    }
    let help = match end - start > 2 || rest.get(1) == Some(&b' ') && rest.contains(&b'\'') {
        true => {
            "a character is one letter between `'` and `'`; write a string between `\"` and `\"`"
        }
        false => "end it with `'`",
    };
    let slip = Slip::new(Span { start, end: start + 1 }, OPEN_CHARACTER, help);
    // What was meant as `'"'` opens a string.
    let line_end = start + 1 + rest.len() as u32;
    Some(slip.up_to(if rest.starts_with(b"\"") { view.source.web_span().end } else { line_end }))
}

/// A quote as a word processor types it. If its partner is straight, that opens a string.
fn curly_quote(view: View<'_>, token: Token) -> Option<Slip> {
    let (character, _) = first_char(view.source.bytes(token.span))?;
    let straight = match character {
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        _ => return None,
    };
    let message =
        format!("the character `{character}` (U+{:04X}) is not Rust", u32::from(character));
    let slip = Slip::new(token.span, message, format!("write `{straight}`"));
    let rest = view.rest_of_line(token.span.end as usize);
    let opens_string = rest.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
    Some(slip.up_to(match opens_string {
        true => view.source.web_span().end,
        false => token.span.end + rest.len() as u32,
    }))
}

/// A Pascal string that a word follows, on a line whose last string is never closed.
fn pascal_string(view: View<'_>, run: Run<'_>, index: usize) -> Option<Slip> {
    let Span { start, end } = run.tokens[index].span;
    let (quote, rest) = (view.byte(start as usize), view.rest_of_line(end as usize));
    let line_end = end + rest.len() as u32;
    let mut on_line = run.tokens[index..].iter().take_while(|it| it.span.start < line_end);
    let is_open =
        |it: &Token| it.kind == Kind::Comment && view.byte(it.span.start as usize) == quote;
    let is_followed_well =
        rest.trim_ascii_start().first().is_none_or(|it| b",):;=<>].".contains(it))
            || [&b"then "[..], b"do ", b"and ", b"or ", b"else "]
                .iter()
                .any(|it| rest.trim_ascii_start().starts_with(it));
    if is_followed_well || !on_line.any(is_open) {
        return None;
    }
    let quote = char::from(quote);
    let help = format!("end it with `{quote}`, and write `{quote}{quote}` for a quote inside it");
    let slip = Slip::new(Span { start, end: start + 1 }, OPEN_STRING, help);
    Some(slip.related(Span { start: end - 1, end }, ACCIDENT).up_to(line_end))
}
