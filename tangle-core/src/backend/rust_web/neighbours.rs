//! Syntax errors that a few neighbouring tokens prove, such as two names side by side.
//!
//! The macro has no parser of Rust, and leaves syntax errors to rustc. But rustc knows nothing of
//! webs, so these errors serve as evidence that what looks like a slip is one. They need not be
//! all the errors there are, but valid code must never have one.

use super::PieceKind::{Close, DocComment, Lifetime, Literal, Open, Punct, Word};
use super::{Piece, RustProgram};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// What a pair of brackets holds.
#[derive(Clone, Copy)]
enum Contents {
    /// The input of a macro or an attribute, where any tokens are valid.
    Tokens,
    Fields,
    Variants,
    Code,
}

/// The errors in a program whose brackets pair up.
pub(super) fn errors(program: &RustProgram<'_>, tokens: &[&Piece<'_>]) -> Vec<Diagnostic> {
    let (mut errors, mut outer) = (Diagnostics::default(), Vec::new());
    // `declared` is what the next braces hold, to judge by the keyword before them.
    let (mut contents, mut declared) = (Contents::Code, Contents::Code);
    for (at, &token) in tokens.iter().enumerate() {
        let problem = match (token.kind, contents) {
            (Open(bracket), _) => {
                outer.push(contents);
                contents = contents_after(&tokens[..at], bracket, contents, declared);
                declared = Contents::Code;
                continue;
            }
            (Close(_), _) => {
                contents = outer.pop().unwrap_or(Contents::Code);
                continue;
            }
            (_, Contents::Tokens) => continue,
            (Punct(b';'), _) => {
                declared = Contents::Code;
                problem(tokens, at, contents)
            }
            (Word, _) => {
                match token.text.as_bytes() {
                    b"struct" => declared = Contents::Fields,
                    b"enum" => declared = Contents::Variants,
                    // The syntax of these definitions is not settled.
                    b"macro" => break,
                    _ => {}
                }
                problem(tokens, at, contents)
            }
            _ => problem(tokens, at, contents),
        };
        if let Some((offender, problem)) = problem
            && !errors.is_full()
        {
            errors.push(program.error(offender, format!("this is not Rust: {problem}")));
        }
    }
    errors.into_vec()
}

fn contents_after(
    before: &[&Piece<'_>],
    bracket: u8,
    outer: Contents,
    declared: Contents,
) -> Contents {
    let kind = |back: usize| before.len().checked_sub(back).map(|at| before[at].kind);
    match (outer, kind(3), kind(2), kind(1)) {
        (Contents::Tokens, ..)
        | (.., Some(Punct(b'#')))
        | (.., Some(Word | Punct(b'#')), Some(Punct(b'!'))) => Contents::Tokens,
        (_, Some(Word), Some(Punct(b'!')), Some(Word))
            if before[before.len() - 3].text == "macro_rules" =>
        {
            Contents::Tokens
        }
        _ if bracket != b'{' => Contents::Code,
        (Contents::Variants, _, Some(Open(_) | Punct(b',') | DocComment), _) => Contents::Fields,
        _ => declared,
    }
}

/// What is wrong with the token at an index or with those just after it, and which is to blame.
fn problem<'p>(
    tokens: &[&'p Piece<'p>],
    at: usize,
    contents: Contents,
) -> Option<(&'p Piece<'p>, &'static str)> {
    const NO_NAME: &str = "expected identifier";
    let (token, next) = (tokens[at], tokens[if at + 1 < tokens.len() { at + 1 } else { at }]);
    let kind = |ahead: usize| tokens.get(at + ahead).map(|it| it.kind);
    let previous = || at.checked_sub(1).map(|at| tokens[at]);
    match (token.kind, next.kind) {
        (Punct(b'@'), _)
            if !previous().is_some_and(|it| it.kind == Word)
                || matches!(next.text.as_ref(), "*" | ">") =>
        {
            Some((token, "unexpected `@`"))
        }
        (Punct(b'.'), _)
            if previous().is_some_and(|it| matches!(it.kind, Punct(b'.') | Literal)) =>
        {
            None
        }
        (Punct(b'.'), _) if kind(1).is_none() => Some((token, NO_NAME)),
        _ if at + 1 == tokens.len() => None,
        (Punct(b'.'), Punct(b'.') | Literal) => None,
        (Punct(b'.'), Word) if !is_item_keyword(next) && next.text != "let" => None,
        (Punct(b'.'), _) => Some((token, "expected a field or a method")),
        (Punct(b'#'), Word | Literal) => Some((token, "expected an attribute")),
        (Punct(b';'), Punct(b'=' | b'+')) => Some((next, "expected a statement")),
        (Punct(b'<'), Punct(b'<')) => {
            let is_bracketed =
                [kind(2), kind(3), kind(4)] == [Word, Punct(b'>'), Punct(b'>')].map(Some);
            let lacks_operand = || {
                !previous().is_some_and(Piece::ends_operand)
                    || matches!(kind(5), None | Some(Punct(b';' | b',') | Close(_)))
            };
            (is_bracketed && lacks_operand()).then_some((token, "expected an operand"))
        }
        (Literal, Punct(b':')) => {
            let is_path = kind(2) == Some(Punct(b':')) && tokens[at + 2].continues_operator();
            (is_path || matches!(contents, Contents::Fields)).then_some((token, NO_NAME))
        }
        (Lifetime, Punct(b':' | b'+')) => None,
        (Lifetime, _) => {
            let is_value = matches!(previous()?.kind, Open(_) | Punct(b'=' | b'|'));
            is_value.then_some((token, "expected an expression"))
        }
        (Word | Literal, Punct(b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'?'))
            if previous().is_some_and(|it| it.text == "let") =>
        {
            Some((next, "expected `=`"))
        }
        (Word, _) if is_item_keyword(token) => match (next.kind, kind(2)) {
            (Open(b'('), _) if token.text == "fn" => None,
            (Word, Some(Open(_) | Word | Punct(b'<' | b';' | b':' | b'='))) => None,
            _ => Some((next, NO_NAME)),
        },
        (Word | Literal, Word | Literal) if is_operand(token) && is_operand(next) => {
            Some((next, "expected an operator"))
        }
        _ => None,
    }
}

/// Whether it is a keyword that the name of a new item follows.
fn is_item_keyword(word: &Piece<'_>) -> bool {
    matches!(word.text.as_bytes(), b"fn" | b"struct" | b"enum" | b"trait" | b"mod" | b"type")
}

/// Whether a word or a literal is surely no keyword, not even one that is so only in some places.
fn is_operand(token: &Piece<'_>) -> bool {
    !matches!(
        token.text.as_bytes(),
        b"as"
            | b"async"
            | b"auto"
            | b"become"
            | b"box"
            | b"break"
            | b"const"
            | b"continue"
            | b"crate"
            | b"default"
            | b"do"
            | b"dyn"
            | b"else"
            | b"enum"
            | b"extern"
            | b"fn"
            | b"for"
            | b"gen"
            | b"if"
            | b"impl"
            | b"in"
            | b"let"
            | b"loop"
            | b"macro"
            | b"match"
            | b"mod"
            | b"move"
            | b"mut"
            | b"pub"
            | b"raw"
            | b"ref"
            | b"return"
            | b"safe"
            | b"static"
            | b"struct"
            | b"trait"
            | b"try"
            | b"type"
            | b"union"
            | b"unsafe"
            | b"use"
            | b"where"
            | b"while"
            | b"yeet"
            | b"yield"
    )
}
