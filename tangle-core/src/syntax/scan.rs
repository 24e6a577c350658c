//! Testing eight bytes at once. The processor mispredicts the end of a loop over the bytes of a
//! name, and that costs more than all the rest of reading it.

/// Chunk bytes of text. A test sets the top bit of each byte that passes; other bits mean nothing.
#[derive(Clone, Copy)]
pub(super) struct Chunk(u64);

const ONES: u64 = u64::MAX / 0xff;

impl Chunk {
    /// The ASCII bytes from `first` to `last`.
    #[inline(always)]
    pub fn within(self, first: u8, last: u8) -> u64 {
        let at_least = |byte: u8| (self.0 & (0x7f * ONES)) + u64::from(0x80 - byte) * ONES;
        at_least(first) & !at_least(last + 1) & !self.0
    }

    #[inline(always)]
    pub fn equal_to(self, byte: u8) -> u64 {
        !((((self.0 & (0x7f * ONES)) ^ (u64::from(byte) * ONES)) + 0x7f * ONES) | self.0)
    }

    #[inline(always)]
    pub fn letters(self) -> u64 {
        Chunk(self.0 | (0x20 * ONES)).within(b'a', b'z')
    }
}

/// The offset of the first byte that `test` passes, or else the length of the text.
#[inline(always)]
pub(super) fn find(text: &[u8], test: impl Fn(Chunk) -> u64) -> usize {
    let first_in = |bytes: [u8; 8]| {
        let passed = test(Chunk(u64::from_le_bytes(bytes))) & (0x80 * ONES);
        (passed != 0).then(|| passed.trailing_zeros() as usize / 8)
    };
    let (chunks, rest) = text.as_chunks();
    for (index, &chunk) in chunks.iter().enumerate() {
        if let Some(offset) = first_in(chunk) {
            return 8 * index + offset;
        }
    }
    if rest.is_empty() {
        return text.len();
    }
    text.len().min(8 * chunks.len() + first_in(padded(rest)).unwrap_or(8))
}

/// A text that is shorter than `N` bytes, and then zeros.
#[inline(never)]
pub(super) fn padded<const N: usize>(text: &[u8]) -> [u8; N] {
    let mut chunk = [0; N];
    chunk[..text.len()].copy_from_slice(text);
    chunk
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_in_every_place() {
        for (byte, place) in (0..=255_u8).flat_map(|byte| (0..11).map(move |at| (byte, at))) {
            let mut text = [0xff; 11];
            text[place] = byte;
            let expected = |passes: bool| if passes { place } else { text.len() };
            assert_eq!(find(&text, Chunk::letters), expected(byte.is_ascii_alphabetic()));
            assert_eq!(find(&text, |it| it.within(b'0', b'9')), expected(byte.is_ascii_digit()));
            assert_eq!(find(&text, |it| it.equal_to(b'@')), expected(byte == b'@'));
        }
    }
}
