//! The order of the index: a space, other signs, `_`, letters of either case, digits.

use std::cmp::{Ordering, Reverse};

use tangle_core::internal::Symbol;

/// WEAVE compares no more bytes than this.
const SIGNIFICANT: usize = 255;

pub(super) struct Key<'t> {
    /// The weights of the first bytes, which settle most comparisons.
    head: u128,
    text: &'t [u8],
    /// Where the name first occurs.
    met_at: u32,
    symbol: Symbol,
}

impl<'t> Key<'t> {
    pub fn new(symbol: Symbol, text: &'t [u8], met_at: u32) -> Key<'t> {
        let head = std::array::from_fn(|at| text.get(at).map_or(0, |&byte| weight(byte)));
        Key { head: u128::from_be_bytes(head), text, met_at, symbol }
    }

    fn weights(&self) -> impl Iterator<Item = u8> {
        self.text.iter().take(SIGNIFICANT).map(|&byte| weight(byte))
    }

    /// `Box`, `box` and `@.box@>` weigh the same. WEAVE leaves them in the order of its hash
    /// table, turned round once by each pass of its radix sort, and TeX Live's table has 8501 lists.
    fn break_tie(&self, other: &Key<'_>) -> Ordering {
        let place = |key: &Key<'_>| {
            let list = key.text.iter().fold(0, |hash, &byte| (2 * hash + u32::from(byte)) % 8501);
            (list, Reverse(key.met_at))
        };
        let passes = SIGNIFICANT.min(self.text.len() + 1);
        let order = place(self).cmp(&place(other));
        if passes.is_multiple_of(2) { order } else { order.reverse() }
    }
}

pub(super) fn sorted(mut keys: Vec<Key<'_>>) -> impl Iterator<Item = Symbol> {
    keys.sort_unstable_by(|a, b| {
        a.head.cmp(&b.head).then_with(|| a.weights().cmp(b.weights()).then_with(|| a.break_tie(b)))
    });
    keys.into_iter().map(|key| key.symbol)
}

/// Never zero, so that the end of a text comes before all else.
#[inline]
fn weight(byte: u8) -> u8 {
    match byte {
        b'a'..=b'z' => 194 + (byte - b'a'),
        b'A'..=b'Z' => 194 + (byte - b'A'),
        b'0'..=b'9' => 220 + (byte - b'0'),
        b'_' => 193,
        b' ' => 1,
        ..b' ' => 2 + byte.saturating_sub(1),
        b'!'..=b'/' => byte,
        b':'..=b'@' => byte - 10,
        b'['..=b'^' => byte - 36,
        b'`' => 59,
        b'{'.. => byte - 63,
    }
}
