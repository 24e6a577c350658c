//! Tokens as small numbers, for the fast paths.

use super::{Kind, Operator, Symbol, Token};

/// A token as one small number that indexes a table.
///
/// Each name, punctuation mark, operator and number below 100 has a key of its own. All other
/// tokens share [`Key::OTHER`] or [`Key::TRIVIA`]. The fast paths of expansion and folding look a
/// key up in a table, where a `match` on the token's kind would often be mispredicted.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Key(u32);

const OPERATORS: u32 = 128;
const NUMBERS: u32 = OPERATORS + 16;
const NAMES: u32 = NUMBERS + Key::SMALL_NUMBERS;

impl Key {
    pub const OTHER: Key = Key(0);
    /// Comments and hints.
    pub const TRIVIA: Key = Key(1);
    /// Not tokens: a section's code begins, or ends.
    pub const BEGIN: Key = Key(2);
    pub const END: Key = Key(3);
    /// `#` in the text of a macro, or the first of its named parameters.
    pub const FIRST_PARAMETER: Key = Key(4);
    pub const SMALL_NUMBERS: u32 = 100;

    #[inline(always)]
    pub(super) fn of(token: Token, text: &[u8]) -> Key {
        match token.kind {
            Kind::Identifier(name) | Kind::PoolString(name) => Key::name(name),
            Kind::Punct(byte) => Key::punct(byte),
            Kind::Operator(operator) => Key::operator(operator),
            Kind::Digits => Key::of_digits(&text[token.span.range()]),
            Kind::Comment | Kind::Hint(_) => Key::TRIVIA,
            Kind::Parameter(0) => Key::FIRST_PARAMETER,
            _ => Key::OTHER,
        }
    }

    fn of_digits(digits: &[u8]) -> Key {
        let digit = |byte: u8| u32::from(byte - b'0');
        match *digits {
            [units] => Key::number(digit(units)),
            [tens, units @ b'0'..=b'9'] => Key::number(10 * digit(tens) + digit(units)),
            _ => Key::OTHER,
        }
    }

    /// The length of a table with a place for every key, if there are so many names.
    pub fn count(names: usize) -> usize {
        NAMES as usize + names
    }

    #[inline]
    pub fn name(name: Symbol) -> Key {
        Key(NAMES + name.0)
    }

    #[inline]
    pub fn symbol(self) -> Option<Symbol> {
        self.0.checked_sub(NAMES).map(Symbol)
    }

    #[inline]
    pub fn punct(byte: u8) -> Key {
        Key(byte.into())
    }

    pub fn operator(operator: Operator) -> Key {
        Key(OPERATORS + operator as u32)
    }

    pub fn number(small: u32) -> Key {
        Key(NUMBERS + small)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
