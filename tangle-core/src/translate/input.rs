//! The tangled tokens as Pascal sees them.

use super::token::{Key, Token};
use crate::code::{Code, Integer, Lexeme};
use crate::diagnostic::abridge;
use crate::syntax::{Symbol, Symbols};

/// A place in the program: an index into [`Code::tokens`].
pub type At = u32;

pub struct Input<'a> {
    pub code: &'a Code<'a>,
    tokens: Vec<Token>,
    keys: Symbols,
}

impl<'a> Input<'a> {
    pub fn new(code: &'a Code<'a>) -> Self {
        let mut keys = Symbols::default();
        let mut words: Vec<Option<Token>> = vec![None; code.symbols.count()];
        let mut tokens = Vec::with_capacity(code.tokens.len());
        for token in &code.tokens {
            tokens.push(match token.lexeme {
                Lexeme::Word(symbol) => match &mut words[symbol.index()] {
                    Some(token) => *token,
                    unseen => *unseen.insert(word(code.symbols.name(symbol), &mut keys)),
                },
                Lexeme::Punct(character) => Token::punctuation(character),
                Lexeme::Integer(_) => Token::Integer,
                Lexeme::Real(_) => Token::Real,
                Lexeme::String(_) => Token::String,
                Lexeme::Assign => Token::Becomes,
                Lexeme::NotEqual => Token::NotEqual,
                Lexeme::LessEqual => Token::LessEqual,
                Lexeme::GreaterEqual => Token::GreaterEqual,
                Lexeme::Range => Token::DotDot,
                Lexeme::End => Token::EndOfProgram,
            });
        }
        Self { code, tokens, keys }
    }

    pub fn token(&self, at: At) -> Token {
        if (at as usize) < self.tokens.len() {
            self.tokens[at as usize]
        } else {
            Token::EndOfProgram
        }
    }

    pub fn key_count(&self) -> usize {
        self.keys.count()
    }

    /// The key of a name, if the program has a use for it.
    pub fn key(&self, name: &str) -> Option<Key> {
        self.keys.find(&fold(name.as_bytes())).map(|symbol| Key(symbol.0))
    }

    /// A name in lower case, without underscores.
    pub fn folded(&self, key: Key) -> &str {
        std::str::from_utf8(self.keys.name(Symbol(key.0))).unwrap_or_default()
    }

    /// The name at a place, as it was typed.
    pub fn spelling(&self, at: At) -> &'a str {
        match self.lexeme(at) {
            Lexeme::Word(symbol) => self.symbol(symbol),
            _ => "",
        }
    }

    pub fn symbol(&self, symbol: Symbol) -> &'a str {
        std::str::from_utf8(self.code.symbols.name(symbol)).unwrap_or_default()
    }

    /// The name or the character at a place, cut to suit a message.
    pub fn quote(&self, at: At) -> String {
        match self.lexeme(at) {
            Lexeme::Punct(character) => character.escape_ascii().to_string(),
            _ => abridge(self.spelling(at).as_bytes()),
        }
    }

    /// The number at a place that holds [`Token::Integer`].
    pub fn integer(&self, at: At) -> &'a Integer {
        match self.lexeme(at) {
            Lexeme::Integer(index) => &self.code.integers[index as usize],
            _ => &Integer { value: 0, terms: 0..0 },
        }
    }

    /// The value of a real number, which is not finite if it is malformed or too large.
    pub fn real(&self, at: At) -> f64 {
        String::from_utf8_lossy(self.text(at)).parse().unwrap_or(f64::NAN)
    }

    /// The characters of a string, or the text of a real number.
    pub fn text(&self, at: At) -> &'a [u8] {
        match self.lexeme(at) {
            Lexeme::String(index) | Lexeme::Real(index) => &self.code.texts[index as usize],
            _ => &[],
        }
    }

    fn lexeme(&self, at: At) -> Lexeme {
        self.code.tokens[at as usize].lexeme
    }
}

fn word(spelling: &[u8], keys: &mut Symbols) -> Token {
    let folded = fold(spelling);
    let reserved = std::str::from_utf8(&folded).ok().and_then(Token::reserved);
    reserved.unwrap_or_else(|| Token::Name(Key(keys.intern(&folded).0)))
}

fn fold(spelling: &[u8]) -> Vec<u8> {
    spelling.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase).collect()
}
