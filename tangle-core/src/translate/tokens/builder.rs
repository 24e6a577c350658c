//! From folded items to tokens. Items that would run together in the Pascal text are joined here.

use super::token::canonical;
use super::{Integer, Key, Term, Token, Tokens, Trivia, TriviaKind};
use crate::expand::Origin;
use crate::fold::{Gap, Item, Sign, Sink, SinkError};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Boundary, Kind, Lexer, Mode, Operator, Symbol, Symbols, unquote};

/// The sink that collects [`Tokens`].
///
/// Most items are one token each. But `@&`, verbatim text and the fraction of a real number make
/// text whose tokens are not known until it ends, as in `x@&1` or `1.5E-3`. Such text is gathered
/// in `pending`, together with the word or numeral before it, and lexed afresh when an item comes
/// that does not continue it.
pub(super) struct Builder<'w> {
    tokens: Tokens<'w>,
    /// Joined text that has not been lexed yet.
    pending: Vec<u8>,
    pending_origin: Origin,
    /// Whether a word or numeral that comes next, with no space, belongs to the pending text.
    awaits_join: bool,
    /// Whether the next item would directly follow the last token, with no comment between.
    is_adjacent: bool,
    /// The last token as it was typed, if it is a name or a reserved word.
    last_word: Option<Symbol>,
    /// By symbol: its token, once it has been met.
    words: Vec<Option<Token>>,
    /// How many meta-comments are open.
    depth: usize,
}

/// A string of this length takes no further strings into itself. Each join copies it, so without
/// a cap the time would be quadratic.
const JOINED_STRING_BYTES: usize = u16::MAX as usize;

const TOO_LARGE: &SinkError = {
    assert!(limits::PROGRAM_TOKENS == 4_000_000, "the message names the limit");
    &SinkError { message: "the program has more tokens than the limit of 4000000", help: "" }
};

impl Sink for Builder<'_> {
    fn put(&mut self, gap: Gap, item: Item<'_>, origin: Origin) -> Result<(), &'static SinkError> {
        if self.is_full() {
            return Ok(());
        }
        let is_joined = std::mem::take(&mut self.awaits_join) && gap != Gap::Space;
        match item {
            Item::Begin(section) => self.separate(Some(TriviaKind::Begin(section)), 0),
            Item::End(section) => self.separate(Some(TriviaKind::End(section)), 0),
            Item::MetaOpen => self.separate(None, 1),
            Item::MetaClose => self.separate(Some(TriviaKind::MetaComment), -1),
            Item::ForceLine => self.separate(None, 0),
            _ if self.depth > 0 => {}
            Item::Join => self.append(b"", true, origin),
            Item::Verbatim(text) => self.append(text, true, origin),
            Item::Fraction(text) => self.append(text, false, origin),
            Item::Word(name) if is_joined => self.pending.extend(self.tokens.symbols.name(name)),
            Item::Synthetic(word) if is_joined => self.pending.extend(word),
            Item::Number { sign: Sign::None, magnitude, .. } if is_joined => {
                self.pending.extend(magnitude.to_string().bytes());
            }
            _ => {
                self.lex_pending();
                self.token(item, origin);
            }
        }
        if self.is_full() { Err(TOO_LARGE) } else { Ok(()) }
    }

    fn ends_in_operand(&mut self) -> bool {
        use Token::{Caret, Integer, Name, Real, RightBracket, RightParen};
        self.lex_pending();
        matches!(
            self.tokens.list.last(),
            Some(Name(..) | Integer(_) | Real(_) | RightParen | RightBracket | Caret)
        )
    }

    fn comment(&mut self, span: Span) {
        if self.depth == 0 && !self.is_full() {
            self.trivia(TriviaKind::Comment(span));
        }
    }
}

impl<'w> Builder<'w> {
    pub(crate) fn new(tokens: Tokens<'w>) -> Builder<'w> {
        let (pending, pending_origin, last_word, words) = Default::default();
        Builder {
            tokens,
            pending,
            pending_origin,
            awaits_join: false,
            is_adjacent: false,
            last_word,
            words,
            depth: 0,
        }
    }

    pub(crate) fn finish(mut self) -> Tokens<'w> {
        self.lex_pending();
        let end = self.tokens.list.len() as u32;
        self.tokens.trivia.iter_mut().for_each(|trivia| trivia.before = trivia.before.min(end));
        self.tokens
    }

    fn is_full(&self) -> bool {
        self.tokens.list.len() + self.tokens.trivia.len() > limits::PROGRAM_TOKENS
    }

    fn token(&mut self, item: Item<'_>, origin: Origin) {
        match item {
            Item::Word(name) => self.word(name, origin),
            Item::Synthetic(word) => {
                let name = self.tokens.symbols.intern(word);
                self.word(name, origin);
            }
            Item::Punct(byte) => self.punct(byte, origin),
            Item::Operator(Operator::Assign) => self.push(Token::Assign, origin),
            Item::Operator(Operator::Range) => self.push(Token::DotDot, origin),
            Item::Operator(other) => other.text().bytes().for_each(|byte| self.punct(byte, origin)),
            Item::Number { sign, magnitude, terms } => self.number(sign, magnitude, terms, origin),
            Item::String(quoted) => self.string(quoted, origin),
            _ => {}
        }
    }

    fn word(&mut self, symbol: Symbol, origin: Origin) {
        if self.words.len() <= symbol.index() {
            self.words.resize(self.tokens.symbols.count(), None);
        }
        let token = *self.words[symbol.index()].get_or_insert_with(|| {
            let name = canonical(self.tokens.symbols.name(symbol));
            let reserved = std::str::from_utf8(&name).ok().and_then(Token::reserved);
            reserved.unwrap_or_else(|| Token::Name(Key(self.tokens.keys.intern(&name).0), symbol))
        });
        self.push(token, origin);
        self.last_word = Some(symbol);
    }

    /// A character may complete a pair, such as `:=`, with the one before it.
    fn punct(&mut self, byte: u8, origin: Origin) {
        match (self.tokens.list.last_mut().filter(|_| self.is_adjacent), byte) {
            (Some(last @ Token::Colon), b'=') => *last = Token::Assign,
            (Some(last @ Token::Less), b'>') => *last = Token::NotEqual,
            (Some(last @ Token::Less), b'=') => *last = Token::LessEqual,
            (Some(last @ Token::Greater), b'=') => *last = Token::GreaterEqual,
            _ => self.push(Token::punctuation(byte), origin),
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
        let start = self.tokens.terms.len() as u32;
        // If the value wrapped around, the terms do not add up to the value, and are dropped.
        if terms.clone().map(|term| term.signed()).sum::<i64>() == value.into() {
            self.tokens.terms.extend(terms);
        }
        self.tokens.integers.push(Integer { value, terms: start..self.tokens.terms.len() as u32 });
        before.iter().for_each(|&byte| self.push(Token::punctuation(byte), origin));
        self.push(Token::Integer(self.tokens.integers.len() as u32 - 1), origin);
        after.iter().for_each(|&byte| self.push(Token::punctuation(byte), origin));
    }

    /// Two strings side by side are one, with a quote between them.
    fn string(&mut self, quoted: &[u8], origin: Origin) {
        if let Some(&Token::String(index)) = self.tokens.list.last()
            && self.is_adjacent
            && self.tokens.texts[index as usize].len() < JOINED_STRING_BYTES
        {
            let text = &mut self.tokens.texts[index as usize];
            *text = text.iter().copied().chain([b'\'']).chain(unquote(quoted)).collect();
        } else {
            self.tokens.texts.push(unquote(quoted).collect());
            self.push(Token::String(self.tokens.texts.len() as u32 - 1), origin);
        }
    }

    fn push(&mut self, token: Token, origin: Origin) {
        self.tokens.list.push(token);
        self.tokens.origins.push(origin);
        self.last_word = None;
        self.is_adjacent = true;
    }

    /// Handles an item that separates tokens. `nesting` is 1 or -1 if it opens or closes a
    /// meta-comment.
    fn separate(&mut self, trivia: Option<TriviaKind>, nesting: isize) {
        self.lex_pending();
        self.depth = self.depth.saturating_add_signed(nesting);
        self.is_adjacent = false;
        if let Some(kind) = trivia {
            self.trivia(kind);
        }
    }

    fn trivia(&mut self, kind: TriviaKind) {
        let earliest = self.tokens.trivia.last().map_or(0, |last| last.before);
        let before = earliest.max(self.tokens.list.len() as u32);
        self.tokens.trivia.push(Trivia { before, kind });
    }

    /// Adds to the pending text. New pending text begins by taking back the last token, if that is
    /// an adjacent word or numeral.
    fn append(&mut self, text: &[u8], awaits_join: bool, origin: Origin) {
        if self.pending.is_empty() {
            let last = self.tokens.list.last().filter(|_| self.is_adjacent);
            match (last, self.last_word.take()) {
                (Some(_), Some(word)) => self.pending.extend(self.tokens.symbols.name(word)),
                (Some(&Token::Integer(index)), _) => {
                    let value = self.tokens.integers[index as usize].value;
                    self.pending.extend(value.to_string().bytes());
                }
                _ => {}
            }
            let taken = self.tokens.list.pop_if(|_| !self.pending.is_empty());
            self.pending_origin = taken.and_then(|_| self.tokens.origins.pop()).unwrap_or(origin);
        }
        self.pending.extend(text);
        self.awaits_join = awaits_join;
    }

    #[inline]
    fn lex_pending(&mut self) {
        if !self.pending.is_empty() {
            let text = std::mem::take(&mut self.pending);
            self.lex(&text, self.pending_origin);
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
                Kind::Comment => self.is_adjacent = false,
                Kind::Identifier(_) | Kind::Exponent => self.token(Item::Synthetic(bytes), origin),
                Kind::Operator(operator) => self.token(Item::Operator(operator), origin),
                Kind::String => self.string(bytes, origin),
                Kind::Punct(byte) => self.punct(byte, origin),
                Kind::Digits => {
                    let numeral = &rest[..numeral_length(rest)];
                    lexer.position += numeral.len() - bytes.len();
                    self.numeral(numeral, origin);
                }
                _ => self.push(Token::punctuation(bytes[0]), origin),
            }
        }
    }

    fn numeral(&mut self, text: &[u8], origin: Origin) {
        if text.iter().all(u8::is_ascii_digit) {
            let value = String::from_utf8_lossy(text).parse().unwrap_or(u32::MAX);
            self.number(Sign::None, value, &[], origin);
        } else {
            self.tokens.texts.push(text.into());
            self.push(Token::Real(self.tokens.texts.len() as u32 - 1), origin);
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
