//! Recognising a file that is no Pascal web, for which one clear error is better than many.

use super::{DefinitionKind, Kind, Language, Syntax, Token};
use crate::diagnostic::{Diagnostic, DiagnosticExt};
use crate::source::{Source, Span};

/// How much of a web is searched for Rust: its first code parts, and the start of each. A Rust web
/// gives itself away at once, and every Pascal web pays for the search.
const PARTS_SEARCHED: usize = 8;
const TOKENS_SEARCHED: usize = 200;

pub(super) fn recognize(source: &Source, syntax: &Syntax, has_errors: bool) -> Option<Diagnostic> {
    if syntax.sections.is_empty() {
        let help = "a section begins with `@` and a space, or with `@*`; is this file a web?";
        return Some(source.error(Span::default(), "this file has no sections").with_help(help));
    }
    if syntax.language != Language::Pascal {
        return None;
    }
    if let Some(span) = find_c(source, syntax, has_errors) {
        let help = "litweb reads webs of Pascal or Rust; webs of C need `ctangle` and `cweave`";
        return Some(source.error(span, "this is a CWEB file").with_help(help));
    }
    let help = "add the line `@l rust` before the first section";
    find_rust(source, syntax).map(|span| {
        source.error(span, "this is Rust, but the web is read as Pascal").with_help(help)
    })
}

/// CWEB's `@c` where there is no `@p`, or C's `#include` where the text is not good as Pascal.
fn find_c(source: &Source, syntax: &Syntax, has_errors: bool) -> Option<Span> {
    let has_files = syntax.modules.iter().any(|(_, module)| module.is_file);
    let is_named_w = source.files()[0].path.extension().is_some_and(|extension| extension == "w");
    let marks: &[&[u8]] = match () {
        () if syntax.program.is_empty() && (!has_files || is_named_w) => {
            &[b"\n@c\n", b"\n@c ", b" @c\n", b" @c "]
        }
        () if is_named_w || (has_errors && !has_files) => &[b"\n#include", b" #include"],
        () => &[],
    };
    let found = |mark: &&[u8]| {
        memchr::memmem::find(source.text(), mark)
            .map(|at| Span::new(at + 1, at + mark.trim_ascii_end().len()))
    };
    marks.iter().find_map(found)
}

/// A phrase near the start of a code part that is common in Rust and impossible in Pascal. Rust's
/// braces read as comments, so without this a Rust web would tangle to nonsense in silence.
fn find_rust(source: &Source, syntax: &Syntax) -> Option<Span> {
    const OPERATORS: [&[u8]; 12] = [
        b"and", b"or", b"not", b"div", b"mod", b"in", b"then", b"else", b"do", b"of", b"to",
        b"until",
    ];
    let is_macro = |token: &Token| {
        syntax.definitions.iter().any(|definition| matches!(&definition.kind, DefinitionKind::Macro(it) if Kind::Identifier(it.name) == token.kind))
    };
    let is_rust = |phrase: &&[Token]| {
        let [first, name, next] = **phrase else { return false };
        let is_name = matches!(name.kind, Kind::Identifier(_));
        let looks_like_rust = match (source.bytes(first.span), source.bytes(name.span), next.kind) {
            (b"#", b"[", Kind::Identifier(_)) | (b"#", b"!", Kind::Punct(b'[')) => {
                (first.span.end, name.span.end) == (name.span.start, next.span.start)
            }
            (b"println" | b"print" | b"assert" | b"assert_eq", b"!", Kind::Punct(b'(')) => true,
            (
                b"pub",
                b"fn" | b"struct" | b"enum" | b"const" | b"mod" | b"use" | b"trait" | b"static"
                | b"type",
                _,
            ) => true,
            (b"let", b"mut", _) => true,
            (b"fn", _, Kind::Punct(b'(' | b'<'))
            | (b"use", _, Kind::Punct(b':'))
            | (b"let", _, Kind::Punct(b'=')) => is_name,
            (b"struct" | b"enum" | b"impl" | b"trait", _, Kind::Comment) => is_name,
            _ => false,
        };
        looks_like_rust && !OPERATORS.contains(&source.bytes(name.span))
    };
    let bodies =
        syntax.sections.iter().filter_map(|section| section.code.as_ref()).take(PARTS_SEARCHED);
    let phrases = bodies.flat_map(|code| {
        syntax.tokens[code.body.range()]
            .windows(3)
            .take(TOKENS_SEARCHED)
            .take_while(|phrase| phrase[0].kind != Kind::MetaOpen)
    });
    let phrase =
        phrases.filter(is_rust).find(|phrase| !is_macro(&phrase[0]) && !is_macro(&phrase[1]))?;
    Some(phrase[0].span.to(phrase[1].span))
}
