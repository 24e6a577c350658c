//! Tokens whose text in the program is known beforehand. Most of a program is runs of them.

use super::tail::Tail;
use crate::expand::Brief;

#[derive(Clone, Copy)]
pub struct Glyph {
    text: [u8; Glyph::COPIED],
    length: u8,
    pub(super) is_word: bool,
    pub is_semicolon: bool,
    pub(super) role: GlyphRole,
    pub(super) tail: Tail,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GlyphRole {
    Plain,
    /// These three are their glyphs only when there is nothing to fold or join them with.
    Number,
    Sign,
    Dot,
    /// The token has no glyph: it is a string, say, or is very long.
    None,
}

impl Glyph {
    /// Copying a fixed number of bytes is quicker than copying the right one.
    pub const COPIED: usize = 16;

    pub(super) const NONE: Glyph = Glyph {
        text: [0; Glyph::COPIED],
        length: 0,
        is_word: false,
        is_semicolon: false,
        role: GlyphRole::None,
        tail: Tail::LONG,
    };

    pub(super) fn of(text: &[u8]) -> Glyph {
        let mut padded = Glyph::NONE.text;
        let (Some(room), Some(first)) = (padded.get_mut(..text.len()), text.first()) else {
            return Glyph::NONE;
        };
        room.copy_from_slice(text);
        let is_semicolon = text == b";";
        Glyph {
            text: padded,
            length: text.len() as u8,
            is_word: first.is_ascii_alphanumeric(),
            is_semicolon,
            role: match text {
                [b'0'..=b'9', ..] => GlyphRole::Number,
                b"+" | b"-" => GlyphRole::Sign,
                b"." => GlyphRole::Dot,
                _ => GlyphRole::Plain,
            },
            tail: if is_semicolon { Tail::EMPTY } else { Tail::of(text) },
        }
    }

    /// Overwrites the start of `room`, and returns how much of it is the glyph.
    #[inline(always)]
    pub fn copy_to(&self, room: &mut [u8]) -> usize {
        room[..Glyph::COPIED].copy_from_slice(&self.text);
        self.length.into()
    }

    pub(super) fn append_to(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.text[..self.length.into()]);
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

/// The glyphs of some steps, up to the first that is more than its glyph.
#[derive(Clone)]
pub struct GlyphRun<'a> {
    pub(super) table: &'a [Glyph],
    pub(super) steps: &'a [Brief],
    pub(super) read: usize,
    pub(super) after_word: bool,
}

impl<'a> GlyphRun<'a> {
    #[inline(always)]
    pub(super) fn last_read(&self) -> Option<&'a Glyph> {
        self.at(self.read.wrapping_sub(1))
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Option<&'a Glyph> {
        self.table.get(self.steps.get(index)?.key.index())
    }

    /// Whether what follows the next glyph leaves it as it is.
    #[inline(always)]
    fn stands_alone(&self, role: GlyphRole, next: &Glyph) -> bool {
        match role {
            GlyphRole::Number => {
                next.ends_number()
                    && !self.last_read().is_some_and(|last| last.tail.is_multiplying_sign())
            }
            _ => role != GlyphRole::None && next.role == GlyphRole::Plain,
        }
    }
}

impl<'a> Iterator for GlyphRun<'a> {
    /// A glyph, and before it a space, a number's sign, or else zero.
    type Item = (u8, &'a Glyph);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let glyph = self.at(self.read)?;
        if glyph.role != GlyphRole::Plain {
            let next = self.at(self.read + 1)?;
            if (glyph.role, next.role) == (GlyphRole::Sign, GlyphRole::Number) {
                self.at(self.read + 2).filter(|after| after.ends_number())?;
                (self.read, self.after_word) = (self.read + 2, true);
                return Some((glyph.text[0], next));
            }
            if !self.stands_alone(glyph.role, next) {
                return None;
            }
        }
        let lead = b' ' * u8::from(self.after_word & glyph.is_word);
        (self.read, self.after_word) = (self.read + 1, glyph.is_word);
        Some((lead, glyph))
    }
}
