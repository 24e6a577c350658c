//! Merges and cancels the breaks that the grammar asks for.

use std::ops::Range;

use super::element::{Break, Element};
use super::encoder::Encoder;

/// What a scrap is made of: an element, or an instruction about the elements around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ScrapItem {
    Element(Element),
    /// Removes the breaks on both sides, and any `Backup` after it.
    Cancel,
    /// Also removes the spaces after it.
    CancelSpace,
}

/// What the items so far mean for the next one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pending {
    Nothing,
    Cancel,
    CancelSpace,
    /// A break is pending. Adjacent breaks and spaces merge into the strongest of those breaks.
    Breaking(Break),
}

/// Takes the text and the layout of some code in order, and writes what survives.
///
/// A break is held back until something visible follows it, since a later item may strengthen or
/// cancel it. So the output never has two breaks in a row, and does not end with one.
pub(super) struct BreakResolver<'a, E: Encoder> {
    encoder: &'a E,
    out: &'a mut E::Buffer,
    /// Code in prose or in a comment keeps no layout: its breaks become spaces.
    is_inline: bool,
    pending: Pending,
}

impl<'a, E: Encoder> BreakResolver<'a, E> {
    pub fn new(encoder: &'a E, out: &'a mut E::Buffer, is_inline: bool) -> BreakResolver<'a, E> {
        BreakResolver { encoder, out, is_inline, pending: Pending::Nothing }
    }

    #[inline(always)]
    pub fn text(&mut self, from: &E::Buffer, part: Range<u32>) {
        if !part.is_empty() {
            self.flush();
            E::copy(from, part, self.out);
        }
    }

    #[inline(always)]
    pub fn item(&mut self, item: ScrapItem) {
        use Pending::*;
        match item {
            ScrapItem::Cancel => self.pending = Cancel,
            ScrapItem::CancelSpace => self.pending = CancelSpace,
            ScrapItem::Element(Element::Break(new)) => match self.pending {
                Nothing => self.pending = Breaking(new),
                Breaking(old) => self.pending = Breaking(old.max(new)),
                _ => {}
            },
            ScrapItem::Element(Element::Backup) if matches!(self.pending, Cancel | CancelSpace) => {
            }
            ScrapItem::Element(Element::Space) if self.absorbs_spaces() => {}
            ScrapItem::Element(element) => {
                self.flush();
                if !(self.is_inline && element.is_layout()) {
                    self.encoder.put(self.out, element);
                }
            }
        }
    }

    pub fn absorbs_spaces(&self) -> bool {
        matches!(self.pending, Pending::Breaking(_) | Pending::CancelSpace)
    }

    /// Writes a part of a comment that is not code, and drops any pending break.
    pub fn put_comment(&mut self, element: Element) {
        self.pending = Pending::Nothing;
        self.put_marker(element);
    }

    /// Writes a marker, and leaves any break pending.
    pub fn put_marker(&mut self, element: Element) {
        self.encoder.put(self.out, element);
    }

    /// The break that the code ends with, which has not been written.
    pub fn finish(self) -> Option<Break> {
        match self.pending {
            Pending::Breaking(last) if !self.is_inline => Some(last),
            _ => None,
        }
    }

    /// Writes the pending break, since something visible is about to follow.
    #[inline(always)]
    fn flush(&mut self) {
        if let Pending::Breaking(strongest) = std::mem::replace(&mut self.pending, Pending::Nothing)
        {
            match self.is_inline {
                true => self.encoder.put(self.out, Element::Space),
                false => self.encoder.put(self.out, Element::Break(strongest)),
            }
        }
    }
}
