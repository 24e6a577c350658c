//! Tokens whose text in the program is known beforehand. Most of a program is runs of them.

use super::tail::Tail;
use crate::macros::Key;

#[derive(Clone, Copy)]
pub struct Glyph {
    /// A space and the text. Copying a fixed number of bytes is quicker than copying the right one.
    spaced: [u8; COPIED + 1],
    length: u8,
    pub is_word: bool,
    pub is_semicolon: bool,
    pub(super) role: GlyphRole,
    pub(super) tail: Tail,
}

const COPIED: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GlyphRole {
    /// The token has no glyph: it is a macro, or has a part in folding, or is very long.
    None,
    Plain,
    /// It is its glyph only when there is nothing to fold it with.
    Number,
}

impl Glyph {
    pub(super) const NONE: Glyph = Glyph {
        spaced: [b' '; COPIED + 1],
        length: 0,
        is_word: false,
        is_semicolon: false,
        role: GlyphRole::None,
        tail: Tail::LONG,
    };

    pub(super) fn of(text: &[u8]) -> Glyph {
        let mut spaced = Glyph::NONE.spaced;
        let (Some(room), Some(first)) = (spaced[..COPIED].get_mut(1..=text.len()), text.first())
        else {
            return Glyph::NONE;
        };
        room.copy_from_slice(text);
        let is_semicolon = text == b";";
        Glyph {
            spaced,
            length: text.len() as u8,
            is_word: first.is_ascii_alphanumeric(),
            is_semicolon,
            role: if first.is_ascii_digit() { GlyphRole::Number } else { GlyphRole::Plain },
            tail: if is_semicolon { Tail::EMPTY } else { Tail::of(text) },
        }
    }

    #[inline(always)]
    pub fn write(&self, is_spaced: bool, out: &mut Vec<u8>) {
        let end = out.len() + usize::from(is_spaced) + usize::from(self.length);
        out.extend_from_slice(&self.spaced[usize::from(!is_spaced)..][..COPIED]);
        out.truncate(end);
    }

    #[inline]
    pub(super) fn is_punctuation(&self) -> bool {
        self.role == GlyphRole::Plain && !self.is_word
    }

    /// Whether a number before it is whole. An `e` may be its exponent.
    #[inline]
    fn ends_number(&self) -> bool {
        self.role == GlyphRole::Plain && self.tail != Tail::of(b"e") && self.tail != Tail::of(b"E")
    }
}

/// The glyphs of some keys, up to the first token that is more than its glyph.
pub(super) struct Run<'a> {
    pub table: &'a [Glyph],
    pub keys: &'a [Key],
    pub read: usize,
}

impl<'a> Run<'a> {
    #[inline(always)]
    pub fn last_read(&self) -> Option<&'a Glyph> {
        self.at(self.read.wrapping_sub(1))
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Option<&'a Glyph> {
        self.table.get(self.keys.get(index)?.index())
    }
}

impl<'a> Iterator for Run<'a> {
    type Item = &'a Glyph;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a Glyph> {
        let glyph = self.at(self.read)?;
        let stands_alone = || {
            self.at(self.read + 1).is_some_and(Glyph::ends_number)
                && !self.last_read().is_some_and(|last| last.tail.is_multiplying_sign())
        };
        if glyph.role != GlyphRole::Plain && !(glyph.role == GlyphRole::Number && stands_alone()) {
            return None;
        }
        self.read += 1;
        Some(glyph)
    }
}
