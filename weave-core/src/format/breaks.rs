//! Settles which of the breaks that the grammar asks for are made.

use std::ops::Range;

use super::medium::Medium;
use super::piece::{Break, Piece};

/// A piece of code, or an instruction about the pieces around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Item {
    Piece(Piece),
    /// Removes the breaks on both sides, and any `Backup` after it.
    Cancel,
    /// Also removes the spaces after it.
    CancelSpace,
}

/// What is being done to the items that come next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Copying,
    Cancelling,
    CancellingSpaces,
    /// Breaks and spaces in a row make one break, the strongest of them.
    Breaking(Break),
}

/// Takes text and layout in order, and writes what is left of them.
pub(super) struct Settler<'a, M: Medium> {
    medium: &'a M,
    out: &'a mut M::Text,
    /// Code in prose or in a comment keeps no layout: its breaks become spaces.
    is_inline: bool,
    state: State,
}

impl<'a, M: Medium> Settler<'a, M> {
    pub fn new(medium: &'a M, out: &'a mut M::Text, is_inline: bool) -> Settler<'a, M> {
        Settler { medium, out, is_inline, state: State::Copying }
    }

    #[inline(always)]
    pub fn text(&mut self, from: &M::Text, part: Range<u32>) {
        if !part.is_empty() {
            self.resume();
            M::copy(from, part, self.out);
        }
    }

    #[inline(always)]
    pub fn item(&mut self, item: Item) {
        use State::*;
        match item {
            Item::Cancel => self.state = Cancelling,
            Item::CancelSpace => self.state = CancellingSpaces,
            Item::Piece(Piece::Break(new)) => match self.state {
                Copying => self.state = Breaking(new),
                Breaking(old) => self.state = Breaking(old.max(new)),
                _ => {}
            },
            Item::Piece(Piece::Backup) if matches!(self.state, Cancelling | CancellingSpaces) => {}
            Item::Piece(Piece::Space) if self.absorbs_spaces() => {}
            Item::Piece(piece) => {
                self.resume();
                if !(self.is_inline && piece.is_layout()) {
                    self.medium.put(self.out, piece);
                }
            }
        }
    }

    pub fn absorbs_spaces(&self) -> bool {
        matches!(self.state, State::Breaking(_) | State::CancellingSpaces)
    }

    /// Writes a piece that is not code, and so forgets any break that the code has left waiting.
    pub fn interrupt(&mut self, piece: Piece) {
        self.state = State::Copying;
        self.put_unnoticed(piece);
    }

    pub fn put_unnoticed(&mut self, piece: Piece) {
        self.medium.put(self.out, piece);
    }

    /// The break that the code ends with, which has not been written.
    pub fn finish(self) -> Option<Break> {
        match self.state {
            State::Breaking(last) if !self.is_inline => Some(last),
            _ => None,
        }
    }

    #[inline(always)]
    fn resume(&mut self) {
        if let State::Breaking(strongest) = std::mem::replace(&mut self.state, State::Copying) {
            match self.is_inline {
                true => self.medium.put(self.out, Piece::Space),
                false => self.medium.put(self.out, Piece::Break(strongest)),
            }
        }
    }
}
