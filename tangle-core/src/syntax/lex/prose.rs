//! The `@l` line of limbo, and where the prose of a Pascal web ends. Only the weaver reads what
//! they say.

use super::{Lexer, Mode};
use crate::source::Span;
use crate::syntax::{Kind, Language, Markup, Symbols, Token};
use crate::text::line_end;

/// The language that a text's `@l` line names, or Pascal.
pub fn language_of(text: &[u8]) -> Language {
    Lexer::quiet(text, &mut Symbols::default()).language().0
}

impl Lexer<'_> {
    /// Reads the `@l` line of limbo, if there is one, without moving.
    pub(in crate::syntax) fn language(&mut self) -> (Language, Markup, Option<Span>) {
        let limbo = &self.text[..self.find_section(0, Mode::Rust)];
        let is_line = |&at: &usize| {
            matches!(limbo[at + 1..], [b'l' | b'L', b' ' | b'\t' | b'\n', ..])
                && self.starts_line(at)
        };
        let Some(start) = memchr::memchr_iter(b'@', limbo).find(is_line) else {
            return (Language::Pascal, Markup::Tex, None);
        };
        let end = line_end(limbo, start);
        let line = limbo[start + 2..end].to_ascii_lowercase();
        let words: Vec<_> =
            line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect();
        let (language, markup) = match words[..] {
            [b"rust"] | [b"rust", b"markdown"] => (Language::Rust, Markup::Markdown),
            [b"rust", b"tex"] => (Language::Rust, Markup::Tex),
            [b"pascal"] | [b"pascal", b"tex"] => (Language::Pascal, Markup::Tex),
            _ => {
                self.error(
                    start,
                    end,
                    "unknown language",
                    "write `@l rust`, or `@l rust tex` for prose in TeX",
                );
                (Language::Rust, Markup::Markdown)
            }
        };
        (language, markup, Some(Span::new(start, (end + 1).min(limbo.len()))))
    }

    /// Moves to the first boundary. As in TANGLE, it may stand anywhere, even between bars.
    pub(in crate::syntax) fn pascal_prose(&mut self) -> Token {
        while let Some(at) = self.find_control(self.position) {
            self.position = at + 2;
            let may_end =
                matches!(self.byte(at + 1), b'd' | b'D' | b'f' | b'F' | b'p' | b'P' | b'<' | b'(');
            if may_end || self.starts_section(at, Mode::Pascal) {
                self.position = at;
                let token = self.pascal();
                if let Kind::Boundary(_) = token.kind {
                    return token;
                }
            }
        }
        self.end()
    }
}
