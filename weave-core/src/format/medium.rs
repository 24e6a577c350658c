//! What formatted code is made of.

use std::ops::Range;

use super::piece::Piece;

/// A way to write pieces down. Names and signs are written as soon as they are read, and the
/// grammar then only decides what goes between stretches of that text, so a writer that is its
/// own medium looks at each token once.
pub(crate) trait Medium {
    type Text: Default;

    fn put(&self, text: &mut Self::Text, piece: Piece);

    fn length(text: &Self::Text) -> u32;

    fn copy(from: &Self::Text, part: Range<u32>, to: &mut Self::Text);

    fn clear(text: &mut Self::Text);
}

/// Pieces as they are.
pub(super) struct Pieces;

impl Medium for Pieces {
    type Text = Vec<Piece>;

    fn put(&self, text: &mut Vec<Piece>, piece: Piece) {
        text.push(piece);
    }

    fn length(text: &Vec<Piece>) -> u32 {
        text.len() as u32
    }

    fn copy(from: &Vec<Piece>, part: Range<u32>, to: &mut Vec<Piece>) {
        to.extend_from_slice(&from[part.start as usize..part.end as usize]);
    }

    fn clear(text: &mut Vec<Piece>) {
        text.clear();
    }
}
