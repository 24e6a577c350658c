//! The folder's fast path. A glyph is a token whose text in the program is short and known
//! beforehand, so that a run of them can be copied from a table with no folding.
//!
//! A run must give exactly the text and the line breaks that its tokens would give as items.

use super::tail::Tail;
use crate::expand::RawStep;

/// The text of one token, with what the folder needs to know of it.
#[derive(Clone, Copy)]
pub struct Glyph {
    text: [u8; Glyph::COPIED],
    length: u8,
    pub(super) is_word: bool,
    pub(crate) is_semicolon: bool,
    pub(super) kind: GlyphKind,
    pub(super) tail: Tail,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GlyphKind {
    Plain,
    /// This and the next two need the general code if a neighbour could fold or join with them.
    Number,
    Sign,
    Dot,
    /// The token has no glyph: it is a string, say, or is very long.
    None,
}

impl Glyph {
    /// The longest text. All of these bytes are copied each time, which is quicker than a copy of
    /// varying length.
    pub(crate) const COPIED: usize = 16;

    pub(super) const NONE: Glyph = Glyph {
        text: [0; Glyph::COPIED],
        length: 0,
        is_word: false,
        is_semicolon: false,
        kind: GlyphKind::None,
        tail: Tail::LONG,
    };

    pub(super) fn of(text: &[u8]) -> Glyph {
        let mut padded = Glyph::NONE.text;
        let (Some(slot), Some(first)) = (padded.get_mut(..text.len()), text.first()) else {
            return Glyph::NONE;
        };
        slot.copy_from_slice(text);
        let is_semicolon = text == b";";
        Glyph {
            text: padded,
            length: text.len() as u8,
            is_word: first.is_ascii_alphanumeric(),
            is_semicolon,
            kind: match text {
                [b'0'..=b'9', ..] => GlyphKind::Number,
                b"+" | b"-" => GlyphKind::Sign,
                b"." => GlyphKind::Dot,
                _ => GlyphKind::Plain,
            },
            tail: if is_semicolon { Tail::EMPTY } else { Tail::of(text) },
        }
    }

    /// Overwrites the start of `slot`, and returns how much of it is the glyph.
    #[inline(always)]
    pub(crate) fn copy_to(&self, slot: &mut [u8]) -> usize {
        slot[..Glyph::COPIED].copy_from_slice(&self.text);
        self.length.into()
    }

    pub(super) fn append_to(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.text[..self.length.into()]);
    }

    #[inline]
    pub(super) fn is_punctuation(&self) -> bool {
        self.kind == GlyphKind::Plain && !self.is_word
    }

    /// Whether a number before it is whole. An `e` may be its exponent.
    #[inline]
    fn ends_number(&self) -> bool {
        self.kind == GlyphKind::Plain && self.tail != Tail::of(b"e") && self.tail != Tail::of(b"E")
    }
}

/// The glyphs at the start of a batch of steps, up to the first step that needs the general code.
#[derive(Clone)]
pub struct GlyphRun<'a> {
    pub(super) table: &'a [Glyph],
    pub(super) steps: &'a [RawStep],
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
    fn stands_alone(&self, kind: GlyphKind, next: &Glyph) -> bool {
        match kind {
            GlyphKind::Number => {
                next.ends_number()
                    && !self.last_read().is_some_and(|last| last.tail.is_multiplying_sign())
            }
            _ => kind != GlyphKind::None && next.kind == GlyphKind::Plain,
        }
    }
}

impl<'a> Iterator for GlyphRun<'a> {
    /// A glyph, and before it a space, a number's sign, or else zero.
    type Item = (u8, &'a Glyph);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let glyph = self.at(self.read)?;
        if glyph.kind != GlyphKind::Plain {
            let next = self.at(self.read + 1)?;
            if (glyph.kind, next.kind) == (GlyphKind::Sign, GlyphKind::Number) {
                self.at(self.read + 2).filter(|after| after.ends_number())?;
                (self.read, self.after_word) = (self.read + 2, true);
                return Some((glyph.text[0], next));
            }
            if !self.stands_alone(glyph.kind, next) {
                return None;
            }
        }
        let lead = b' ' * u8::from(self.after_word & glyph.is_word);
        (self.read, self.after_word) = (self.read + 1, glyph.is_word);
        Some((lead, glyph))
    }
}
