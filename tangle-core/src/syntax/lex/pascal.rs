//! The lexer of Pascal with WEB's control codes.

use super::{FORM_FEED, Lexer, Mode};
use crate::diagnostic::DiagnosticExt;
use crate::source::Span;
use crate::syntax::scan::find;
use crate::syntax::{Boundary, Hint, Kind, Operator, Token, TokenList};
use crate::text::{first_char, line_end};

impl Lexer<'_> {
    pub(super) fn pascal(&mut self) -> Token {
        let start = self.skip(self.position, |byte| CLASSES[byte as usize] == BLANK);
        let Some(&first) = self.text.get(start) else { return self.end() };
        let (kind, length) = match (first, CLASSES[first as usize]) {
            (b'@', _) => return self.control_code(start),
            (b'{', _) => return self.pascal_comment(start),
            (b'\'' | b'"', _) => return self.pascal_string(start),
            (b'0'..=b'9', _) => {
                (Kind::Digits, self.skip(start, |byte| byte.is_ascii_digit()) - start)
            }
            (b'e' | b'E', _) if self.byte(start.wrapping_sub(1)).is_ascii_digit() => {
                (Kind::Exponent, 1)
            }
            (_, LETTER) => {
                let length = name_length(&self.text[start..]);
                (Kind::Identifier(self.symbols.intern_typed(&self.text[start..], length)), length)
            }
            (_, PUNCT) => punctuation(first, self.byte(start + 1)),
            _ => return self.unusual_character(start),
        };
        self.token(kind, start, start + length)
    }

    /// The fast path: reads on while the tokens are short names, single digits and punctuation,
    /// which about 90% are. It must give exactly what [`Lexer::pascal`] would, and stops before
    /// anything else. It looks at a fixed window of bytes, so that it has few branches to
    /// mispredict.
    #[inline(never)]
    pub(super) fn common_tokens(&mut self, tokens: &mut TokenList) {
        let (text, mut at) = (self.text, self.position);
        // What follows a digit may be an exponent.
        if self.byte(at.wrapping_sub(1)).is_ascii_digit() && self.byte(at).is_ascii_alphabetic() {
            return;
        }
        while let Some(window) = text.get(at..).and_then(<[u8]>::first_chunk::<17>) {
            let blank = usize::from((window[0] == b' ') | (window[0] == b'\n'));
            let (start, Some(chunk)) = (at + blank, window[blank..].first_chunk::<16>()) else {
                break;
            };
            let token =
                |kind: Kind, length: usize| Token { kind, span: Span::new(start, start + length) };
            if chunk[0].is_ascii_alphabetic() {
                let length @ ..16 = name_length(chunk) else { break };
                let name = self.symbols.intern_typed(chunk, length);
                tokens.push(token(Kind::Identifier(name), length), text);
                at = start + length;
            } else if CLASSES[chunk[0] as usize] & PUNCT != 0 {
                match punctuation(chunk[0], chunk[1]) {
                    (_, 1) => {
                        tokens.push(token(Kind::Punct(chunk[0]), 1), text);
                        at = start + 1;
                    }
                    (Kind::Operator(it), _) => {
                        tokens.push(token(Kind::Operator(it), 2), text);
                        at = start + 2;
                    }
                    _ => break,
                }
            } else if chunk[0] == b' ' {
                at = start + 1 + find(&chunk[1..9], |bytes| !bytes.equal_to(b' '));
            } else if chunk[0].is_ascii_digit() && !chunk[1].is_ascii_alphanumeric() {
                tokens.push(token(Kind::Digits, 1), text);
                at = start + 1;
            } else {
                at = start;
                break;
            }
        }
        self.position = at;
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
            at += find(self.text.get(at..).unwrap_or_default(), |bytes| {
                bytes.equal_to(b'{')
                    | bytes.equal_to(b'}')
                    | bytes.equal_to(b'\\')
                    | bytes.equal_to(b'@')
            });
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
            at += find(&self.text[at..], |bytes| {
                bytes.equal_to(quote) | bytes.equal_to(b'@') | bytes.equal_to(b'\n')
            });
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
                    self.report(|source| {
                        let error = source.error(Span::new(at, at + 1), "a single `@` in a string");
                        error.with_help("write `@@` for `@`").leaving_code_whole()
                    });
                    at += 1;
                }
                _ => break,
            }
        }
        let kind = match quote {
            b'"' => {
                Kind::PoolString(self.symbols.intern_typed(&self.text[start..], at + 1 - start))
            }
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
    let mut after_first_of_pair = false;
    token[1..token.len() - 1].iter().copied().filter(move |&byte| {
        let is_doubled = (byte == quote) | (byte == b'@');
        let is_second = is_doubled & after_first_of_pair;
        after_first_of_pair = is_doubled & !is_second;
        !is_second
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

#[inline(always)]
fn name_length(text: &[u8]) -> usize {
    find(text, |bytes| !(bytes.letters() | bytes.within(b'0', b'9') | bytes.equal_to(b'_')))
}

/// The token that starts with these bytes, and its length.
#[inline(always)]
fn punctuation(first: u8, second: u8) -> (Kind, usize) {
    match DIGRAPHS_BY_BYTE[0][first as usize] & DIGRAPHS_BY_BYTE[1][second as usize] {
        0 => (Kind::Punct(first), 1),
        bit => (DIGRAPHS[bit.trailing_zeros() as usize].1, 2),
    }
}

const BLANK: u8 = 1;
const LETTER: u8 = 2;
const PUNCT: u8 = 4;

/// The class of token that each byte begins. The classes are bits so that the compiler tests them
/// one by one: a jump table would be mispredicted more often.
static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        classes[byte as usize] = match byte {
            b' ' | b'\n' | b'\t' | FORM_FEED => BLANK,
            b'a'..=b'z' | b'A'..=b'Z' => LETTER,
            b'0'..=b'9' | b'@' | b'{' | b'\'' | b'"' => 0,
            b'!'..=b'|' => PUNCT,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

static DIGRAPHS: [(&[u8; 2], Kind); 10] = [
    (b":=", Kind::Operator(Operator::Assign)),
    (b"<>", Kind::Operator(Operator::NotEqual)),
    (b"<=", Kind::Operator(Operator::LessEqual)),
    (b">=", Kind::Operator(Operator::GreaterEqual)),
    (b"==", Kind::Operator(Operator::Equivalence)),
    (b"..", Kind::Operator(Operator::Range)),
    (b"(.", Kind::Punct(b'[')),
    (b".)", Kind::Punct(b']')),
    (b"(*", Kind::MetaOpen),
    (b"*)", Kind::MetaClose),
];

/// For each byte, a bit for each digraph that starts with it; and the same for those that end so.
static DIGRAPHS_BY_BYTE: [[u16; 256]; 2] = {
    let mut sets = [[0; 256]; 2];
    let mut index = 0;
    while index < DIGRAPHS.len() {
        let [first, second] = *DIGRAPHS[index].0;
        sets[0][first as usize] |= 1 << index;
        sets[1][second as usize] |= 1 << index;
        index += 1;
    }
    sets
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator;
    use crate::syntax::symbol::Symbols;

    /// Lexes all of a text, prose too, with the fast path and without it.
    fn assert_paths_agree(text: &[u8]) {
        let (mut fast_symbols, mut symbols) = (Symbols::default(), Symbols::default());
        let mut fast = Lexer::quiet(text, &mut fast_symbols);
        let mut general = Lexer::quiet(text, &mut symbols);
        loop {
            let mut tokens = TokenList::default();
            let boundary = fast.read_to_boundary(Mode::Pascal, &mut tokens);
            for &token in tokens.iter().chain([&boundary]) {
                assert_eq!(token, general.pascal(), "{}", text.escape_ascii());
            }
            if boundary.kind == Kind::Boundary(Boundary::End) {
                return;
            }
        }
    }

    #[test]
    fn the_fast_path_agrees_with_the_general_code() {
        let pieces: Vec<_> =
            "a|e|E|_|x1|fifteen_letters|sixteen__letters|0|7|42| |         |\n|\t|\
                              :|=|<|>|.|(|)|*|;|-|~|{}|}|'|\"|@|@ |@!|@'|@\"|é|\x18"
                .split('|')
                .collect();
        for seed in 0..500 {
            assert_paths_agree(generator::web(seed).as_bytes());
            let mut rng = fastrand::Rng::with_seed(seed);
            let soup: String = (0..400).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            assert_paths_agree(soup.as_bytes());
        }
    }
}
