//! How identifiers and punctuation are spelt in the Pascal program.

use std::hint::select_unpredictable;

use crate::TangleOptions;
use crate::macros::Macros;
use crate::syntax::{Kind, Operator, Symbol, Symbols};

pub struct Spellings<'a> {
    symbols: &'a Symbols,
    options: &'a TangleOptions,
    /// One for each byte, then for each operator, then for each symbol.
    glyphs: Vec<Glyph>,
}

const OPERATORS: usize = 256;
const SYMBOLS: usize = OPERATORS + 16;

/// The text of a token that is no macro, has no part in folding and is not very long.
#[derive(Clone, Copy)]
pub struct Glyph {
    /// A space and the text. Copying a fixed number of bytes is quicker than copying the right one.
    pub spaced: [u8; Glyph::COPIED + 1],
    /// Zero in the table where a token has no glyph.
    pub length: u8,
    pub is_word: bool,
    pub is_semicolon: bool,
    pub(super) tail: Tail,
}

impl Glyph {
    /// How many bytes of `spaced`, from its first or its second, are sure to hold the text.
    pub const COPIED: usize = 24;

    const NONE: Glyph = Glyph {
        spaced: [b' '; Glyph::COPIED + 1],
        length: 0,
        is_word: false,
        is_semicolon: false,
        tail: Tail::LONG,
    };

    fn of(text: &[u8]) -> Glyph {
        let mut spaced = Glyph::NONE.spaced;
        let Some(room) = spaced[..Glyph::COPIED].get_mut(1..=text.len()) else {
            return Glyph::NONE;
        };
        room.copy_from_slice(text);
        let is_word = text.first().is_some_and(u8::is_ascii_alphabetic);
        let is_semicolon = text == b";";
        let tail = if is_semicolon { Tail::EMPTY } else { Tail::of(text) };
        Glyph { spaced, length: text.len() as u8, is_word, is_semicolon, tail }
    }
}

impl<'a> Spellings<'a> {
    pub fn new(macros: &Macros<'a>, options: &'a TangleOptions) -> Spellings<'a> {
        use Operator::*;
        let symbols = &macros.web.syntax.symbols;
        let glyphs = vec![Glyph::NONE; SYMBOLS + symbols.count()];
        let mut spellings = Spellings { symbols, options, glyphs };
        for byte in (b'!'..=b'~').filter(|byte| !b"+-.".contains(byte)) {
            spellings.glyphs[byte as usize] = Glyph::of(&[byte]);
        }
        for operator in [Assign, NotEqual, LessEqual, GreaterEqual, Equivalence, Range] {
            spellings.glyphs[OPERATORS + operator as usize] = Glyph::of(operator.text().as_bytes());
        }
        let mut text = Vec::new();
        for name in symbols.all().filter(|&name| !macros.is_macro(name)) {
            text.clear();
            spellings.write(name, &mut text);
            spellings.glyphs[SYMBOLS + name.index()] = Glyph::of(&text);
        }
        spellings
    }

    #[inline(always)]
    pub fn glyph(&self, kind: Kind) -> Option<&Glyph> {
        // Kinds follow one another in no order that a processor could guess.
        let name = if let Kind::Identifier(name) = kind { SYMBOLS + name.index() } else { 0 };
        let punct = if let Kind::Punct(byte) = kind { byte as usize } else { 0 };
        let operator = if let Kind::Operator(it) = kind { OPERATORS + it as usize } else { 0 };
        let index = select_unpredictable(name > 0, name, punct | operator);
        Some(&self.glyphs[index]).filter(|glyph| glyph.length > 0)
    }

    pub fn write(&self, name: Symbol, out: &mut Vec<u8>) {
        let TangleOptions { dialect, case, underlines, .. } = *self.options;
        let kept = self.symbols.name(name).iter().filter(|&&byte| byte != b'_' || underlines);
        out.extend(kept.take(dialect.rules().identifier_length).map(|&byte| case.apply(byte)));
    }

    pub(super) fn tail(&self, name: Symbol) -> Tail {
        self.glyphs[SYMBOLS + name.index()].tail
    }
}

/// A piece of the output, if it is short enough to be `*`, `/`, `div` or `mod`. TANGLE knows these
/// by their text alone, even when `@&` has put it together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tail(u32);

impl Tail {
    pub const EMPTY: Tail = Tail(0);
    pub const LONG: Tail = Tail(u32::MAX);

    #[inline(always)]
    pub fn of(text: &[u8]) -> Tail {
        match text.len() {
            ..=3 => Tail(text.iter().fold(0, |packed, &byte| packed << 8 | u32::from(byte))),
            _ => Tail::LONG,
        }
    }

    pub fn then(self, next: Tail) -> Tail {
        let shift = (u32::BITS - next.0.leading_zeros()).next_multiple_of(8);
        let packed = u64::from(self.0) << shift | u64::from(next.0);
        if packed < 1 << 24 { Tail(packed as u32) } else { Tail::LONG }
    }

    #[inline]
    pub fn is_multiplying_word(self) -> bool {
        [b"div", b"mod", b"DIV", b"MOD"].iter().any(|word| self == Tail::of(*word))
    }

    #[inline]
    pub fn is_multiplying_sign(self) -> bool {
        self == Tail::of(b"*") || self == Tail::of(b"/")
    }
}
