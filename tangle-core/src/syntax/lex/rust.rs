//! The lexer of Rust with the few control codes that cannot be taken for Rust.

use super::{Lexer, Mode};
use crate::source::Span;
use crate::syntax::{Boundary, Hint, Kind, Token};
use crate::text::{first_char, line_end};

impl Lexer<'_> {
    pub(super) fn rust(&mut self) -> Token {
        let start = self.skip(self.position, |byte| matches!(byte, b' ' | b'\t'..=b'\r'));
        if start >= self.text.len() {
            return self.end();
        }
        match (self.text[start], self.byte(start + 1)) {
            (b'@', _) => self.at_sign(start),
            (b'/', b'/') => self.rust_comment(start, line_end(self.text, start)),
            (b'/', b'*') => self.block_comment(start),
            (b'"', _) => self.quoted(start, start),
            (b'\'', _) => self.character_or_lifetime(start, start),
            (b'0'..=b'9', _) => self.number(start),
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => self.word(start),
            (0x80.., _) if self.word_end(start) > start => self.word(start),
            (byte @ b'!'..=b'~', _) if byte != b'\\' && byte != b'`' => {
                self.token(Kind::Punct(byte), start, start + 1)
            }
            _ => {
                let (character, length) = first_char(&self.text[start..]).unwrap_or(('\0', 1));
                let span = Span::new(start, start + length);
                let message = format!(
                    "the character `{character}` (U+{:04X}) is not Rust",
                    u32::from(character)
                );
                self.report(|source| source.error(span, message));
                self.token(Kind::Stray, start, start + length)
            }
        }
    }

    fn at_sign(&mut self, start: usize) -> Token {
        let starts_line = self.starts_line(start);
        let hint = match self.byte(start + 1) {
            _ if self.starts_section(start, Mode::Rust) => return self.section(start),
            b'<' if self.is_module_name(start) => return self.name(start, Mode::Rust),
            b'(' if starts_line && self.starts_file(start) => return self.name(start, Mode::Rust),
            b'&' => return self.token(Kind::Join, start, start + 2),
            b'@' if starts_line => return self.token(Kind::Punct(b'@'), start, start + 2),
            b'!' if self.word_end(start + 2) > start + 2 => Some((Hint::Underline, start + 2)),
            b';' if self.text[..start].ends_with(b"@>") => Some((Hint::PseudoSemicolon, start + 2)),
            b'^' => self.closing_on_line(start + 2).map(|end| (Hint::IndexRoman, end)),
            b'.' => self.closing_on_line(start + 2).map(|end| (Hint::IndexTypewriter, end)),
            b':' => self.closing_on_line(start + 2).map(|end| (Hint::IndexCustom, end)),
            _ => None,
        };
        match (hint, self.keyword(start).filter(|_| starts_line)) {
            (Some((hint, end)), _) => self.token(Kind::Hint(hint), start, end),
            (_, Some(boundary)) => self.boundary(boundary, start, start + 2),
            _ => self.token(Kind::Punct(b'@'), start, start + 1),
        }
    }

    /// `@d`, `@f` or `@p`, when it is a word by itself.
    pub(super) fn keyword(&self, at: usize) -> Option<Boundary> {
        let boundary = match self.byte(at + 1).to_ascii_lowercase() {
            b'd' => Boundary::Definition,
            b'f' => Boundary::Format,
            b'p' => Boundary::Program,
            _ => return None,
        };
        self.byte(at + 2).is_ascii_whitespace().then_some(boundary)
    }

    fn rust_comment(&mut self, start: usize, end: usize) -> Token {
        let is_doc = match &self.text[start..end] {
            [_, _, b'!', ..] => true,
            [_, b'/', b'/', rest @ ..] => !rest.starts_with(b"/"),
            [_, b'*', b'*', next, ..] => !matches!(next, b'*' | b'/'),
            _ => false,
        };
        self.token(if is_doc { Kind::DocComment } else { Kind::Comment }, start, end)
    }

    fn block_comment(&mut self, start: usize) -> Token {
        let (mut at, mut depth) = (start + 2, 1_usize);
        while at < self.text.len() {
            match (self.text[at], self.byte(at + 1)) {
                (b'*', b'/') if depth == 1 => return self.rust_comment(start, at + 2),
                (b'*', b'/') => (at, depth) = (at + 2, depth - 1),
                (b'/', b'*') => (at, depth) = (at + 2, depth + 1),
                _ => at += 1,
            }
        }
        self.unclosed(start, start + 2, "this comment is never closed", "end it with `*/`")
    }

    /// An identifier, or a literal with a prefix.
    fn word(&mut self, start: usize) -> Token {
        let mut end = self.word_end(start);
        let after_hashes = self.skip(end, |byte| byte == b'#');
        match (&self.text[start..end], self.byte(end)) {
            (b"b" | b"c", b'"') => return self.quoted(start, end),
            (b"b", b'\'') => return self.character_or_lifetime(start, end),
            (b"r" | b"br" | b"cr", _) if self.byte(after_hashes) == b'"' => {
                return self.raw_string(start, end, after_hashes);
            }
            (b"r", b'#') if self.word_end(end + 1) > end + 1 => end = self.word_end(end + 1),
            _ => {}
        }
        let symbol = self.symbols.intern_typed(&self.text[start..], end - start);
        self.token(Kind::Identifier(symbol), start, end)
    }

    fn word_end(&self, mut at: usize) -> usize {
        loop {
            while let b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' = self.byte(at) {
                at += 1;
            }
            if self.byte(at) < 0x80 {
                return at;
            }
            match first_char(&self.text[at..]) {
                Some((character, length)) if unicode_ident::is_xid_continue(character) => {
                    at += length
                }
                _ => return at,
            }
        }
    }

    fn quoted(&mut self, start: usize, quote: usize) -> Token {
        let mut at = quote + 1;
        while at < self.text.len() {
            match self.text[at] {
                b'"' => return self.token(Kind::Literal, start, self.word_end(at + 1)),
                b'\\' => at += 2,
                _ => at += 1,
            }
        }
        self.unclosed(start, quote + 1, "this string is never closed", "end it with `\"`")
    }

    fn raw_string(&mut self, start: usize, hashes: usize, quote: usize) -> Token {
        let closing = [b"\"", &self.text[hashes..quote]].concat();
        match memchr::memmem::find(&self.text[quote + 1..], &closing) {
            Some(length) => {
                self.token(Kind::Literal, start, self.word_end(quote + 1 + length + closing.len()))
            }
            None => self.unclosed(
                start,
                quote + 1,
                "this string is never closed",
                "end it with `\"` and as many `#` as it began with",
            ),
        }
    }

    /// No section can begin inside a string or comment, so an open one takes all that is left.
    fn unclosed(&mut self, start: usize, end: usize, message: &str, help: &str) -> Token {
        self.error(start, end, message, help);
        self.token(Kind::Comment, start, self.text.len())
    }

    fn character_or_lifetime(&mut self, start: usize, quote: usize) -> Token {
        let first = quote + 1;
        let closing = match self.byte(first) {
            b'\\' => {
                self.skip(first + 2, |byte| byte.is_ascii_alphanumeric() || b"{_}".contains(&byte))
            }
            b'\n' => first,
            _ => first + first_char(&self.text[first..]).map_or(0, |(_, length)| length),
        };
        if self.byte(closing) == b'\'' {
            return self.token(Kind::Literal, start, self.word_end(closing + 1));
        }
        let name = if self.text[first..].starts_with(b"r#") { first + 2 } else { first };
        if start == quote && self.word_end(name) > name {
            return self.token(Kind::Lifetime, start, self.word_end(name));
        }
        self.error(start, first, "this character is never closed", "end it with `'`");
        self.token(Kind::Stray, start, first)
    }

    fn number(&mut self, start: usize) -> Token {
        let decimal = |byte: u8| byte.is_ascii_digit() || byte == b'_';
        let integer_end = match (self.text[start], self.byte(start + 1)) {
            (b'0', b'x') => self.skip(start + 2, |byte| byte.is_ascii_hexdigit() || byte == b'_'),
            (b'0', b'o' | b'b') => self.skip(start + 2, decimal),
            _ => self.skip(start, decimal),
        };
        let mut end = integer_end;
        // `1..2` is a range and `1.max(2)` a call, but `1.` is a number.
        let next = self.byte(end + 1);
        if self.byte(end) == b'.'
            && next != b'.'
            && (next.is_ascii_digit() || self.word_end(end + 1) == end + 1)
        {
            end = self.skip(end + 1, decimal);
        }
        if matches!((self.byte(end), self.byte(end + 1)), (b'e' | b'E', b'+' | b'-')) {
            end += 2;
        }
        end = self.word_end(end);
        self.token(if end == integer_end { Kind::Digits } else { Kind::Literal }, start, end)
    }
}
