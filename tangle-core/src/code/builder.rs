//! From folded items to tokens. Where items run together in the Pascal text, they do so here.

use super::{Code, CodeToken, Integer, Lexeme, Term, Trivia, TriviaKind};
use crate::expand::Origin;
use crate::fold::{Gap, Item, Sign, Sink, SinkError};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Boundary, Kind, Lexer, Mode, Operator, Symbols, unquote};

pub(super) struct Builder<'w> {
    code: Code<'w>,
    /// Text that joins, fractions and verbatim text have made, which must be lexed again.
    loose: Vec<u8>,
    loose_origin: Origin,
    /// Whether a word or numeral that comes next, with no space, is part of the loose text.
    is_open: bool,
    /// Whether the last token ends the text so far, with no comment after it.
    touches: bool,
    /// How many meta-comments are open.
    depth: usize,
}

const TOO_LARGE: &SinkError = {
    assert!(limits::PROGRAM_TOKENS == 4_000_000, "the message names the limit");
    &SinkError { message: "the program has more tokens than the limit of 4000000", help: "" }
};

impl Sink for Builder<'_> {
    fn put(&mut self, gap: Gap, item: Item<'_>, origin: Origin) -> Result<(), &'static SinkError> {
        if self.is_full() {
            return Ok(());
        }
        let runs_on = std::mem::take(&mut self.is_open) && gap != Gap::Space;
        match item {
            Item::Begin(section) => self.mark(Some(TriviaKind::Begin(section)), 0),
            Item::End(section) => self.mark(Some(TriviaKind::End(section)), 0),
            Item::MetaOpen => self.mark(None, 1),
            Item::MetaClose => self.mark(None, -1),
            Item::ForceLine => self.mark(None, 0),
            _ if self.depth > 0 => {}
            Item::Join => self.append(b"", true, origin),
            Item::Verbatim(text) => self.append(text, true, origin),
            Item::Fraction(text) => self.append(text, false, origin),
            Item::Word(name) if runs_on => self.loose.extend(self.code.symbols.name(name)),
            Item::Synthetic(word) if runs_on => self.loose.extend(word),
            Item::Number { sign: Sign::None, magnitude, .. } if runs_on => {
                self.loose.extend(magnitude.to_string().bytes());
            }
            _ => {
                self.lex_loose_text();
                self.token(item, origin);
            }
        }
        if self.is_full() { Err(TOO_LARGE) } else { Ok(()) }
    }

    fn comment(&mut self, span: Span) {
        if self.depth == 0 && !self.is_full() {
            self.trivia(TriviaKind::Comment(span));
        }
    }
}

impl<'w> Builder<'w> {
    pub fn new(code: Code<'w>) -> Builder<'w> {
        let (loose, loose_origin) = Default::default();
        Builder { code, loose, loose_origin, is_open: false, touches: false, depth: 0 }
    }

    pub fn finish(mut self) -> Code<'w> {
        self.lex_loose_text();
        let end = self.code.tokens.len() as u32;
        self.code.trivia.iter_mut().for_each(|trivia| trivia.before = trivia.before.min(end));
        self.code
    }

    fn is_full(&self) -> bool {
        self.code.tokens.len() + self.code.trivia.len() > limits::PROGRAM_TOKENS
    }

    fn token(&mut self, item: Item<'_>, origin: Origin) {
        match item {
            Item::Word(name) => self.push(Lexeme::Word(name), origin),
            Item::Synthetic(word) => {
                let name = self.code.symbols.intern(word);
                self.push(Lexeme::Word(name), origin);
            }
            Item::Punct(byte) => self.punct(byte, origin),
            Item::Operator(Operator::Assign) => self.push(Lexeme::Assign, origin),
            Item::Operator(Operator::Range) => self.push(Lexeme::Range, origin),
            Item::Operator(other) => other.text().bytes().for_each(|byte| self.punct(byte, origin)),
            Item::Number { sign, magnitude, terms } => self.number(sign, magnitude, terms, origin),
            Item::String(quoted) => self.string(quoted, origin),
            _ => {}
        }
    }

    fn punct(&mut self, byte: u8, origin: Origin) {
        let last = self.code.tokens.last_mut().filter(|_| self.touches);
        let pair = match (last.as_ref().map(|last| last.lexeme), byte) {
            (Some(Lexeme::Punct(b':')), b'=') => Lexeme::Assign,
            (Some(Lexeme::Punct(b'<')), b'>') => Lexeme::NotEqual,
            (Some(Lexeme::Punct(b'<')), b'=') => Lexeme::LessEqual,
            (Some(Lexeme::Punct(b'>')), b'=') => Lexeme::GreaterEqual,
            (_, b'@') => return self.push(Lexeme::Punct(b'^'), origin),
            _ => return self.push(Lexeme::Punct(byte), origin),
        };
        if let Some(last) = last {
            last.lexeme = pair;
        }
    }

    fn number(&mut self, sign: Sign, value: u32, terms: &[Term], origin: Origin) {
        let (before, after): (&[u8], &[u8]) = match sign {
            Sign::None => (b"", b""),
            Sign::Plus => (b"+", b""),
            Sign::Minus => (b"-", b""),
            Sign::Bracketed => (b"(-", b")"),
        };
        let is_negative = before.ends_with(b"-");
        let terms = terms.iter().map(|&term| Term { negated: term.negated ^ is_negative, ..term });
        let signed = |term: Term| i64::from(term.value) * if term.negated { -1 } else { 1 };
        let start = self.code.terms.len() as u32;
        // A sum that wrapped round is not what its terms say.
        if terms.clone().map(signed).sum::<i64>() == value.into() {
            self.code.terms.extend(terms);
        }
        self.code.integers.push(Integer { value, terms: start..self.code.terms.len() as u32 });
        before.iter().for_each(|&byte| self.push(Lexeme::Punct(byte), origin));
        self.push(Lexeme::Integer(self.code.integers.len() as u32 - 1), origin);
        after.iter().for_each(|&byte| self.push(Lexeme::Punct(byte), origin));
    }

    /// Two strings side by side are one, with a quote between them.
    fn string(&mut self, quoted: &[u8], origin: Origin) {
        if let Some(&CodeToken { lexeme: Lexeme::String(index), .. }) = self.code.tokens.last()
            && self.touches
            && self.code.texts[index as usize].len() < u16::MAX.into()
        {
            let text = &mut self.code.texts[index as usize];
            *text = text.iter().copied().chain([b'\'']).chain(unquote(quoted)).collect();
        } else {
            self.code.texts.push(unquote(quoted).collect());
            self.push(Lexeme::String(self.code.texts.len() as u32 - 1), origin);
        }
    }

    fn push(&mut self, lexeme: Lexeme, origin: Origin) {
        self.code.tokens.push(CodeToken { lexeme, origin });
        self.touches = true;
    }

    /// Something that parts tokens, and may open or close a meta-comment.
    fn mark(&mut self, trivia: Option<TriviaKind>, nesting: isize) {
        self.lex_loose_text();
        self.depth = self.depth.saturating_add_signed(nesting);
        self.touches = false;
        if let Some(kind) = trivia {
            self.trivia(kind);
        }
    }

    fn trivia(&mut self, kind: TriviaKind) {
        let earliest = self.code.trivia.last().map_or(0, |last| last.before);
        self.code.trivia.push(Trivia { before: earliest.max(self.code.tokens.len() as u32), kind });
    }

    /// Adds to the loose text, which starts with the last token if that is a word or a numeral.
    fn append(&mut self, text: &[u8], is_open: bool, origin: Origin) {
        if self.loose.is_empty() {
            let last = self.code.tokens.last().filter(|_| self.touches);
            match last.map(|last| last.lexeme) {
                Some(Lexeme::Word(name)) => self.loose.extend(self.code.symbols.name(name)),
                Some(Lexeme::Integer(index)) => {
                    self.loose.extend(self.code.integers[index as usize].value.to_string().bytes());
                }
                _ => {}
            }
            let taken = self.code.tokens.pop_if(|_| !self.loose.is_empty());
            self.loose_origin = taken.map_or(origin, |token| token.origin);
        }
        self.loose.extend(text);
        self.is_open = is_open;
    }

    #[inline]
    fn lex_loose_text(&mut self) {
        if !self.loose.is_empty() {
            let text = std::mem::take(&mut self.loose);
            self.lex(&text, self.loose_origin);
        }
    }

    fn lex(&mut self, text: &[u8], origin: Origin) {
        let mut names = Symbols::default();
        let mut lexer = Lexer::quiet(text, &mut names);
        while !self.is_full() {
            let token = lexer.next(Mode::Pascal);
            let (bytes, rest) = (&text[token.span.range()], &text[token.span.start as usize..]);
            match token.kind {
                Kind::Boundary(Boundary::End) => return,
                Kind::MetaOpen => self.depth += 1,
                Kind::MetaClose => self.depth = self.depth.saturating_sub(1),
                _ if self.depth > 0 => {}
                Kind::Comment => self.touches = false,
                Kind::Identifier(_) | Kind::Exponent => self.token(Item::Synthetic(bytes), origin),
                Kind::Operator(operator) => self.token(Item::Operator(operator), origin),
                Kind::String => self.string(bytes, origin),
                Kind::Punct(byte) => self.punct(byte, origin),
                Kind::Digits => {
                    let numeral = &rest[..numeral_length(rest)];
                    lexer.position += numeral.len() - bytes.len();
                    self.numeral(numeral, origin);
                }
                _ => self.push(Lexeme::Punct(bytes[0]), origin),
            }
        }
    }

    fn numeral(&mut self, text: &[u8], origin: Origin) {
        if text.iter().all(u8::is_ascii_digit) {
            let value = String::from_utf8_lossy(text).parse().unwrap_or(u32::MAX);
            self.number(Sign::None, value, &[], origin);
        } else {
            self.code.texts.push(text.into());
            self.push(Lexeme::Real(self.code.texts.len() as u32 - 1), origin);
        }
    }
}

/// The length of the integer or real number at the start of a text.
fn numeral_length(text: &[u8]) -> usize {
    let digits =
        |from: usize| from + text[from..].iter().take_while(|it| it.is_ascii_digit()).count();
    let mut end = digits(0);
    if let [b'.', b'0'..=b'9', ..] = text[end..] {
        end = digits(end + 1);
    }
    match text[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}
