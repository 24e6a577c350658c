//! The forms in which formatted code can be held.

use std::ops::Range;

use super::element::Element;

/// Writes elements into a buffer, in some output format.
///
/// The text of a token does not depend on the grammar, so it is encoded as soon as it is read. The
/// grammar then only decides what goes between stretches of the buffer, which are copied whole. The
/// TeX writer is an encoder, and so never needs a list of elements.
pub(crate) trait Encoder {
    type Buffer: Default;

    fn put(&self, text: &mut Self::Buffer, element: Element);

    fn length(text: &Self::Buffer) -> u32;

    fn copy(from: &Self::Buffer, part: Range<u32>, to: &mut Self::Buffer);

    fn clear(text: &mut Self::Buffer);
}

/// Keeps elements as a list.
pub(super) struct Unencoded;

impl Encoder for Unencoded {
    type Buffer = Vec<Element>;

    fn put(&self, text: &mut Vec<Element>, element: Element) {
        text.push(element);
    }

    fn length(text: &Vec<Element>) -> u32 {
        text.len() as u32
    }

    fn copy(from: &Vec<Element>, part: Range<u32>, to: &mut Vec<Element>) {
        to.extend_from_slice(&from[part.start as usize..part.end as usize]);
    }

    fn clear(text: &mut Vec<Element>) {
        text.clear();
    }
}
