//! How identifiers are spelt in the Pascal program.

use crate::TangleOptions;
use crate::syntax::{Symbol, Symbols};

/// The spelling of every symbol, worked out once.
pub struct Spellings {
    /// End to end, and then [`CHUNK`] bytes more.
    bytes: Vec<u8>,
    entries: Vec<Entry>,
}

struct Entry {
    start: u32,
    length: u32,
    tail: Tail,
}

/// Copying a fixed number of bytes is quicker than copying the right number.
const CHUNK: usize = 16;

impl Spellings {
    pub fn new(symbols: &Symbols, options: &TangleOptions) -> Spellings {
        let longest = options.dialect.rules().identifier_length;
        let mut bytes = Vec::new();
        let spell = |symbol: Symbol| {
            let start = bytes.len();
            let name = Some(symbols.name(symbol)).filter(|name| !name.starts_with(b"\""));
            let kept = name.into_iter().flatten().filter(|&&it| it != b'_' || options.underlines);
            bytes.extend(kept.take(longest).map(|&byte| options.case.apply(byte)));
            let text = &bytes[start..];
            Entry { start: start as u32, length: text.len() as u32, tail: Tail::of(text) }
        };
        let entries = symbols.all().map(spell).collect();
        bytes.extend([0; CHUNK]);
        Spellings { bytes, entries }
    }

    #[inline(always)]
    pub fn write(&self, symbol: Symbol, out: &mut Vec<u8>) {
        let Entry { start, length, .. } = self.entries[symbol.index()];
        let (text, length) = (&self.bytes[start as usize..], length as usize);
        match text.first_chunk::<CHUNK>() {
            Some(chunk) if length <= CHUNK => {
                let end = out.len() + length;
                out.extend_from_slice(chunk);
                out.truncate(end);
            }
            _ => out.extend_from_slice(&text[..length]),
        }
    }

    #[inline(always)]
    pub(super) fn tail(&self, symbol: Symbol) -> Tail {
        self.entries[symbol.index()].tail
    }
}

/// A piece of the output, if it is short enough to be `*`, `/`, `div` or `mod`. TANGLE knows these
/// by their text alone, even when `@&` has put it together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tail(u32);

impl Tail {
    pub const EMPTY: Tail = Tail(0);
    pub const LONG: Tail = Tail(u32::MAX);

    #[inline(always)]
    pub fn of(text: &[u8]) -> Tail {
        match text.len() {
            ..=3 => Tail(text.iter().fold(0, |packed, &byte| packed << 8 | u32::from(byte))),
            _ => Tail::LONG,
        }
    }

    pub fn then(self, next: Tail) -> Tail {
        let shift = (u32::BITS - next.0.leading_zeros()).next_multiple_of(8);
        let packed = u64::from(self.0) << shift | u64::from(next.0);
        if packed < 1 << 24 { Tail(packed as u32) } else { Tail::LONG }
    }

    #[inline]
    pub fn is_multiplying_word(self) -> bool {
        [b"div", b"mod", b"DIV", b"MOD"].iter().any(|word| self == Tail::of(*word))
    }

    #[inline]
    pub fn is_multiplying_sign(self) -> bool {
        self == Tail::of(b"*") || self == Tail::of(b"/")
    }
}
