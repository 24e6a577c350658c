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
    pub(super) kind: GlyphKind,
    /// The kinds of glyph before which this one is just its text. Before any other, the two may fold
    /// or join, as in `1+`, `*2` and `.5`, and the general code must decide.
    followers: u8,
    pub(super) tail: Tail,
}

/// Each kind is one bit, so that a set of them is a mask.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GlyphKind {
    Plain = 1,
    /// The word `e` or `E`, which after a number is an exponent.
    Exponent = 2,
    Number = 4,
    /// `+` or `-`
    Sign = 8,
    Dot = 16,
    /// The token has no glyph: it is a string, say, or is very long.
    None = 32,
}

impl Glyph {
    /// The longest text. All of these bytes are copied each time, which is quicker than a copy of
    /// varying length.
    pub(crate) const COPIED: usize = 16;

    pub(super) const NONE: Glyph = Glyph {
        text: [0; Glyph::COPIED],
        length: 0,
        is_word: false,
        kind: GlyphKind::None,
        followers: 0,
        tail: Tail::LONG,
    };

    pub(super) fn of(text: &[u8]) -> Glyph {
        let mut padded = Glyph::NONE.text;
        let (Some(slot), Some(first)) = (padded.get_mut(..text.len()), text.first()) else {
            return Glyph::NONE;
        };
        slot.copy_from_slice(text);
        let (plain, exponent) = (GlyphKind::Plain as u8, GlyphKind::Exponent as u8);
        let (kind, followers) = match text {
            [b'0'..=b'9', ..] => (GlyphKind::Number, plain),
            b"+" | b"-" => (GlyphKind::Sign, plain | exponent),
            b"." => (GlyphKind::Dot, plain | exponent),
            b"*" | b"/" => (GlyphKind::Plain, !(GlyphKind::Number as u8)),
            b"e" | b"E" => (GlyphKind::Exponent, u8::MAX),
            _ => (GlyphKind::Plain, u8::MAX),
        };
        Glyph {
            text: padded,
            length: text.len() as u8,
            is_word: first.is_ascii_alphanumeric(),
            kind,
            followers,
            tail: if text == b";" { Tail::EMPTY } else { Tail::of(text) },
        }
    }

    /// Overwrites the start of `slot`, and returns how much of it is the glyph.
    #[inline(always)]
    pub(crate) fn copy_to(&self, slot: &mut [u8]) -> usize {
        slot[..Glyph::COPIED].copy_from_slice(&self.text);
        self.length.into()
    }

    /// Only `;` leaves an empty tail, because it ends whatever could be folded.
    #[inline(always)]
    pub(crate) fn is_semicolon(&self) -> bool {
        self.tail == Tail::EMPTY
    }

    pub(super) fn append_to(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.text[..self.length.into()]);
    }

    #[inline]
    pub(super) fn is_punctuation(&self) -> bool {
        self.kind == GlyphKind::Plain && !self.is_word
    }

    #[inline(always)]
    fn may_precede(&self, next: &Glyph) -> bool {
        self.followers & next.kind as u8 != 0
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
}

impl<'a> Iterator for GlyphRun<'a> {
    /// A glyph, and before it a space, a number's sign, or else zero.
    type Item = (u8, &'a Glyph);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (glyph, next) = (self.at(self.read)?, self.at(self.read + 1)?);
        if !glyph.may_precede(next) {
            // One such pair is common enough to take here: a sign, and a number that ends the sum.
            let is_signed_number = (glyph.kind, next.kind) == (GlyphKind::Sign, GlyphKind::Number);
            self.at(self.read + 2).filter(|after| is_signed_number && next.may_precede(after))?;
            (self.read, self.after_word) = (self.read + 2, true);
            return Some((glyph.text[0], next));
        }
        let lead = b' ' * u8::from(self.after_word & glyph.is_word);
        (self.read, self.after_word) = (self.read + 1, glyph.is_word);
        Some((lead, glyph))
    }
}
