//! The lexer of Pascal with WEB's control codes.

use super::lexer::{FORM_FEED, Lexer, Mode};
use super::{Boundary, Hint, Kind, Operator, Token};
use crate::source::{Span, first_char, line_end};

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn pascal(&mut self) -> Token {
        let text = self.text;
        let mut start = self.position;
        while start < text.len() && matches!(text[start], b' ' | b'\n' | b'\t' | FORM_FEED) {
            start += 1;
        }
        if start >= text.len() {
            return self.end();
        }
        let (kind, length) = match text[start] {
            b'e' | b'E' if start > 0 && text[start - 1].is_ascii_digit() => (Kind::Exponent, 1),
            b'a'..=b'z' | b'A'..=b'Z' => {
                let mut end = start + 1;
                while end < text.len() && CONTINUES_NAME[text[end] as usize] {
                    end += 1;
                }
                (
                    Kind::Identifier(self.symbols.intern_prefix(&text[start..], end - start)),
                    end - start,
                )
            }
            b'0'..=b'9' => (Kind::Digits, self.skip(start, |byte| byte.is_ascii_digit()) - start),
            first @ (b':' | b'<' | b'>' | b'=' | b'.' | b'(' | b'*') => {
                match (first, self.byte(start + 1)) {
                    (b':', b'=') => (Kind::Operator(Operator::Assign), 2),
                    (b'<', b'>') => (Kind::Operator(Operator::NotEqual), 2),
                    (b'<', b'=') => (Kind::Operator(Operator::LessEqual), 2),
                    (b'>', b'=') => (Kind::Operator(Operator::GreaterEqual), 2),
                    (b'=', b'=') => (Kind::Operator(Operator::Equivalence), 2),
                    (b'.', b'.') => (Kind::Operator(Operator::Range), 2),
                    (b'(', b'.') => (Kind::Punct(b'['), 2),
                    (b'.', b')') => (Kind::Punct(b']'), 2),
                    (b'(', b'*') => (Kind::MetaOpen, 2),
                    (b'*', b')') => (Kind::MetaClose, 2),
                    _ => (Kind::Punct(first), 1),
                }
            }
            b'@' => return self.control_code(start),
            b'{' => return self.pascal_comment(start),
            b'\'' | b'"' => return self.pascal_string(start),
            byte @ b'!'..=b'|' => (Kind::Punct(byte), 1),
            _ => return self.unusual_character(start),
        };
        self.token(kind, start, start + length)
    }

    fn control_code(&mut self, start: usize) -> Token {
        let kind = match self.byte(start + 1) {
            b' ' | b'\t' | b'\n' | b'*' | FORM_FEED => return self.section(start),
            b'<' => return self.name(start, Mode::Pascal),
            b'\'' => {
                return self.token(
                    Kind::Octal,
                    start,
                    self.skip(start + 2, |byte| matches!(byte, b'0'..=b'7')),
                );
            }
            b'"' => {
                let end = self.skip(start + 2, |byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F'));
                return self.token(Kind::Hex, start, end);
            }
            b'^' => return self.control_text(start, Hint::IndexRoman),
            b'.' => return self.control_text(start, Hint::IndexTypewriter),
            b':' => return self.control_text(start, Hint::IndexCustom),
            b't' | b'T' => return self.control_text(start, Hint::TexBox),
            b'=' => return self.verbatim(start),
            b'(' if self.starts_file(start) => return self.name(start, Mode::Pascal),
            b'd' | b'D' => Kind::Boundary(Boundary::Definition),
            b'f' | b'F' => Kind::Boundary(Boundary::Format),
            b'p' | b'P' => Kind::Boundary(Boundary::Program),
            b'@' => Kind::Punct(b'@'),
            b'$' => Kind::Checksum,
            b'{' => Kind::MetaOpen,
            b'}' => Kind::MetaClose,
            b'&' => Kind::Join,
            b'\\' => Kind::ForceLine,
            b'!' => Kind::Hint(Hint::Underline),
            b'?' => Kind::Hint(Hint::NoUnderline),
            b',' => Kind::Hint(Hint::ThinSpace),
            b'/' => Kind::Hint(Hint::LineBreak),
            b'#' => Kind::Hint(Hint::BigLineBreak),
            b'|' => Kind::Hint(Hint::OptionalBreak),
            b'+' => Kind::Hint(Hint::NoBreak),
            b';' => Kind::Hint(Hint::PseudoSemicolon),
            level @ b'0'..=b'2' => Kind::Hint(Hint::Trace(level - b'0')),
            _ => {
                let length = first_char(&self.text[start + 1..]).map_or(1, |(_, length)| length);
                return self.token(Kind::Hint(Hint::Unknown), start, start + 1 + length);
            }
        };
        self.token(kind, start, start + 2)
    }

    /// TANGLE lets a control text run over several lines and hold other control codes. WEAVE
    /// does not, and says so itself.
    fn control_text(&mut self, start: usize, hint: Hint) -> Token {
        let mut from = start + 2;
        while let Some(at) =
            self.find_control(from).filter(|&at| !self.starts_section(at, Mode::Pascal))
        {
            from = at + 2;
            match self.byte(at + 1) {
                b'>' => return self.token(Kind::Hint(hint), start, from),
                b'<' | b'd' | b'D' | b'f' | b'F' | b'p' | b'P' => break,
                _ => {}
            }
        }
        self.error(
            start,
            start + 2,
            "this control text is never closed",
            "end it with `@>` on the same line",
        );
        self.token(Kind::Comment, start, line_end(self.text, start))
    }

    fn verbatim(&mut self, start: usize) -> Token {
        if let Some(end) = self.closing_on_line(start + 2) {
            return self.token(Kind::Verbatim, start, end);
        }
        let help = "end it with `@>` on the same line, and double each `@` inside it";
        self.error(start, start + 2, "this verbatim text is never closed", help);
        self.token(Kind::Comment, start, line_end(self.text, start))
    }

    fn pascal_comment(&mut self, start: usize) -> Token {
        let (mut at, mut depth) = (start, 0_usize);
        loop {
            at = self.skip(at, |byte| !matches!(byte, b'{' | b'}' | b'\\' | b'@'));
            match self.byte(at) {
                b'{' => depth += 1,
                b'}' if depth == 1 => return self.token(Kind::Comment, start, at + 1),
                b'}' => depth -= 1,
                b'\\' if self.byte(at + 1) == b'@' => {}
                b'\\' => at += 1,
                b'@' if !self.starts_section(at, Mode::Pascal) => at += 1,
                _ => break,
            }
            at += 1;
        }
        let help = "a comment ends with `}` in the section where it begins, and the braces inside it must pair up";
        self.error(start, start + 1, "this comment is never closed", help);
        self.token(Kind::Comment, start, at.min(self.text.len()))
    }

    fn pascal_string(&mut self, start: usize) -> Token {
        let quote = self.text[start];
        let mut at = start + 1;
        loop {
            at = self.skip(at, |byte| byte != quote && byte != b'@' && byte != b'\n');
            match self.byte(at) {
                b'\n' => {
                    self.error(
                        start,
                        at,
                        "this string is never closed",
                        "a string ends on the line where it begins",
                    );
                    return self.token(Kind::Comment, start, at);
                }
                byte if self.byte(at + 1) == byte => at += 2,
                b'@' => {
                    self.error(at, at + 1, "a single `@` in a string", "write `@@` for `@`");
                    at += 1;
                }
                _ => break,
            }
        }
        let kind = match quote {
            b'"' => Kind::PoolString(self.symbols.intern(&self.text[start..=at])),
            _ => Kind::String,
        };
        self.token(kind, start, at + 1)
    }

    #[cold]
    fn unusual_character(&mut self, start: usize) -> Token {
        let (character, length) = first_char(&self.text[start..]).unwrap_or(('\0', 1));
        let operator = match character {
            '\x04' => Operator::And,
            '\x05' => Operator::Not,
            '\x06' => Operator::In,
            '\x18' => Operator::Assign,
            '\x1a' => Operator::NotEqual,
            '\x1c' => Operator::LessEqual,
            '\x1d' => Operator::GreaterEqual,
            '\x1e' => Operator::Equivalence,
            '\x1f' => Operator::Or,
            _ => {
                let span = Span::new(start, start + length);
                if character == '}' {
                    self.report(|source| source.error(span, "this `}` closes no comment"));
                } else if !character.is_ascii() {
                    let message = format!("{} is not Pascal, and is left out", describe(character));
                    self.report(|source| source.warning(span, message));
                }
                return self.token(Kind::Stray, start, start + length);
            }
        };
        self.token(Kind::Operator(operator), start, start + 1)
    }
}

/// The characters that a quoted string stands for.
pub fn unquote(token: &[u8]) -> impl Iterator<Item = u8> {
    let quote = token[0];
    let mut bytes = token[1..token.len() - 1].iter().copied().peekable();
    std::iter::from_fn(move || {
        let byte = bytes.next()?;
        bytes.next_if(|&next| next == byte && (byte == quote || byte == b'@'));
        Some(byte)
    })
}

/// Names a character that may be hard to see or to tell from another.
fn describe(character: char) -> String {
    let code = u32::from(character);
    let name = match character {
        '\u{a0}' | '\u{202f}' => return format!("a no-break space (U+{code:04X})"),
        '\u{ad}' => return format!("a soft hyphen (U+{code:04X})"),
        '\u{200b}'..='\u{200f}' | '\u{feff}' => {
            return format!("an invisible character (U+{code:04X})");
        }
        _ if character.is_whitespace() => return format!("an unusual space (U+{code:04X})"),
        '\u{2018}'..='\u{201f}' => "the curly quote",
        '\u{2010}'..='\u{2015}' | '\u{2212}' => "the dash",
        _ if character.is_alphabetic() => "the letter",
        _ => "the character",
    };
    format!("{name} `{character}` (U+{code:04X})")
}

static CONTINUES_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};
