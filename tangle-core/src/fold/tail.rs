//! Telling whether the output ends in an operator that multiplies.

/// A piece of the output, if it is short enough to be `*`, `/`, `div` or `mod`. TANGLE knows these
/// by their text alone, even when `@&` has put it together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tail(u32);

impl Tail {
    pub const EMPTY: Tail = Tail(0);
    pub const LONG: Tail = Tail(u32::MAX);
    pub const DIV: Tail = Tail(u32::from_be_bytes(*b"\0div"));
    pub const MOD: Tail = Tail(u32::from_be_bytes(*b"\0mod"));

    #[inline(always)]
    pub fn of(text: &[u8]) -> Tail {
        match text.len() {
            ..=3 => Tail(text.iter().fold(0, |packed, &byte| packed << 8 | u32::from(byte))),
            _ => Tail::LONG,
        }
    }

    pub fn without_underscores(name: &[u8]) -> Tail {
        let letters = name.iter().filter(|&&byte| byte != b'_');
        letters.fold(Tail::EMPTY, |tail, &byte| tail.then(Tail::of(&[byte])))
    }

    #[inline]
    pub fn to_lowercase(self) -> Tail {
        Tail(u32::from_be_bytes(self.0.to_be_bytes().map(|byte| byte.to_ascii_lowercase())))
    }

    pub fn then(self, next: Tail) -> Tail {
        let shift = (u32::BITS - next.0.leading_zeros()).next_multiple_of(8);
        let packed = u64::from(self.0) << shift | u64::from(next.0);
        if packed < 1 << 24 { Tail(packed as u32) } else { Tail::LONG }
    }

    #[inline]
    pub fn is_multiplying(self) -> bool {
        self.is_multiplying_sign() | self.is_multiplying_word()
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
