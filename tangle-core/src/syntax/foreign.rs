//! Guessing that a web which is read as Pascal is in another language. A guess may be wrong, so it
//! never causes an error or hides one: it only adds help.

use super::{Kind, Language, Mode, Syntax, Token};
use crate::diagnostic::{Diagnostic, DiagnosticExt};
use crate::source::{Source, Span};

/// The language that a web seems to be in, and the text that shows it.
pub(super) enum Guess {
    Rust(Span),
    C(Span),
}

impl Guess {
    pub fn of(source: &Source, syntax: &Syntax) -> Option<Guess> {
        if syntax.language != Language::Pascal {
            return None;
        }
        let first =
            syntax.program.first().and_then(|&it| syntax.sections[it as usize].code.as_ref());
        let first = first.map_or(&[][..], |code| &syntax.tokens[code.body.range()]);
        // A variable of Rust's may be named `begin`, but Pascal cannot start as Rust does.
        if syntax.has_begin() {
            let start = first.iter().position(|token| !token.kind.is_trivia())?;
            return rust_phrase(source, first.get(start..start + 3)?).map(Guess::Rust);
        }
        let parts =
            syntax.sections.iter().flat_map(|it| &it.code).filter(|it| it.mode != Mode::Text);
        let mut phrases = parts.flat_map(|code| syntax.tokens[code.body.range()].windows(3));
        let rust = || phrases.find_map(|phrase| rust_phrase(source, phrase)).map(Guess::Rust);
        find_c(source, syntax).map(Guess::C).or_else(rust)
    }

    /// Rust's braces are Pascal's comments, so a Rust web may tangle to nonsense with no error.
    /// A valid Pascal program never gets this warning, since it has a `begin`.
    pub fn warning(&self, source: &Source, syntax: &Syntax) -> Option<Diagnostic> {
        let Guess::Rust(span) = *self else { return None };
        let message = "the web is read as Pascal, but its code has no `begin`";
        (!syntax.has_begin()).then(|| source.warning(span, message).with_help(self.help()))
    }

    /// Adds the guess to a diagnostic, unless it is there already.
    pub fn add_to(&self, source: &Source, diagnostic: &mut Diagnostic) {
        if diagnostic.help().iter().any(|help| help == self.help()) {
            return;
        }
        let (span, label) = match *self {
            Guess::Rust(span) => (span, "this looks like Rust"),
            Guess::C(span) => (span, "this looks like CWEB"),
        };
        let (place, helped) = (source.place(span), diagnostic.clone().with_help(self.help()));
        let is_there = diagnostic
            .primary()
            .is_some_and(|it| (it.place.path(), it.place.line()) == (place.path(), place.line()));
        *diagnostic = if is_there { helped } else { helped.with_label(place, label) };
    }

    fn help(&self) -> &'static str {
        match self {
            Guess::Rust(_) => {
                "if the code is Rust, add the line `@l rust` before the first section"
            }
            Guess::C(_) => {
                "if this is a CWEB file, use `ctangle` and `cweave`: litweb reads Pascal and Rust"
            }
        }
    }
}

/// `#include` outside the text of an output file, or `@c` in a file that is named as CWEB's are.
fn find_c(source: &Source, syntax: &Syntax) -> Option<Span> {
    let is_named_w = source.files()[0].path.extension().is_some_and(|extension| extension == "w");
    let is_in_output_file = |at: usize| {
        let code = syntax.section_at(at as u32).and_then(|it| syntax.sections[it].code.as_ref());
        code.is_some_and(|code| code.mode == Mode::Text)
    };
    let find = |mark: &[u8]| {
        let mut found = memchr::memmem::find_iter(source.text(), mark);
        let start = found.find(|&at| is_named_w || !is_in_output_file(at))?;
        Some(Span::new(start, start + mark.len()))
    };
    find(b"#include").or_else(|| is_named_w.then(|| find(b"@c")).flatten())
}

/// The span of three tokens' first two, if they are common in Rust and impossible in Pascal.
fn rust_phrase(source: &Source, phrase: &[Token]) -> Option<Span> {
    let [first, name, next] = *phrase else { return None };
    let is_name = matches!(name.kind, Kind::Identifier(_));
    let is_rust = match (source.bytes(first.span), source.bytes(name.span), next.kind) {
        (b"#", b"[", Kind::Identifier(_)) | (b"#", b"!", Kind::Punct(b'[')) => true,
        (b"println" | b"print" | b"assert" | b"assert_eq", b"!", Kind::Punct(b'(')) => true,
        (b"pub", _, Kind::Identifier(_)) | (b"let", b"mut", _) => is_name,
        (b"fn", _, Kind::Punct(b'(' | b'<'))
        | (b"use", _, Kind::Punct(b':'))
        | (b"let", _, Kind::Punct(b'='))
        | (b"struct" | b"enum" | b"impl" | b"trait" | b"mod", _, Kind::Comment) => is_name,
        _ => false,
    };
    is_rust.then(|| first.span.to(name.span))
}
