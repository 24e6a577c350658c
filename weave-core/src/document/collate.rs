//! The order of the index: a space, other signs, `_`, letters of either case, digits.

use std::cmp::{Ordering, Reverse};

use tangle_core::internal::Symbol;

/// WEAVE compares no more bytes than this.
const COMPARED_BYTES: usize = 255;

/// The number of lists in the hash table of TeX Live's WEAVE.
const HASH_SIZE: u32 = 8501;

pub(super) struct SortKey<'t> {
    /// The weights of the first 16 bytes, which decide most comparisons.
    head: u128,
    text: &'t [u8],
    /// The offset of the name's first occurrence.
    first_seen: u32,
    symbol: Symbol,
}

impl<'t> SortKey<'t> {
    pub fn new(symbol: Symbol, text: &'t [u8], first_seen: u32) -> SortKey<'t> {
        let mut head = [0; 16];
        head.iter_mut().zip(text).for_each(|(slot, &byte)| *slot = weight(byte));
        SortKey { head: u128::from_be_bytes(head), text, first_seen, symbol }
    }

    fn weights(&self) -> impl Iterator<Item = u8> {
        self.text.iter().take(COMPARED_BYTES).map(|&byte| weight(byte))
    }

    /// Orders names of equal weight, such as `Box`, `box` and `@.box@>`, as WEAVE happens to. It
    /// leaves them in the order of its hash table, reversed once by each pass of its radix sort.
    fn break_tie(&self, other: &SortKey<'_>) -> Ordering {
        let place = |key: &SortKey<'_>| {
            let list =
                key.text.iter().fold(0, |hash, &byte| (2 * hash + u32::from(byte)) % HASH_SIZE);
            (list, Reverse(key.first_seen))
        };
        let passes = COMPARED_BYTES.min(self.text.len() + 1);
        let order = place(self).cmp(&place(other));
        if passes.is_multiple_of(2) { order } else { order.reverse() }
    }
}

pub(super) fn sorted(mut keys: Vec<SortKey<'_>>) -> impl Iterator<Item = Symbol> {
    keys.sort_unstable_by(|a, b| {
        a.head.cmp(&b.head).then_with(|| a.weights().cmp(b.weights()).then_with(|| a.break_tie(b)))
    });
    keys.into_iter().map(|key| key.symbol)
}

/// A byte's rank in the index. It is never zero, so a name sorts before those that extend it.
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

#[test]
fn heads_order_names_as_their_full_weights_do() {
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..5000 {
        // Two names that share a prefix, which may be longer than a head.
        let a: Vec<u8> = (0..rng.usize(..24)).map(|_| rng.u8(..)).collect();
        let mut b = a[..rng.usize(..=a.len())].to_vec();
        b.extend((0..rng.usize(..3)).map(|_| rng.u8(..)));
        let [x, y] = [&a, &b].map(|text| SortKey::new(Symbol(0), text, 0));
        let order = x.weights().cmp(y.weights());
        assert_eq!(x.head.cmp(&y.head).then(order), order, "{a:?} {b:?}");
    }
}
