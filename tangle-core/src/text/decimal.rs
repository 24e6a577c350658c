//! Writing a number without the cost of `fmt`.

/// Appends a number in decimal. It makes four digits at a time and drops the leading zeros, which
/// is quicker than a loop whose length the processor cannot predict.
#[inline]
pub fn write_decimal(number: u32, text: &mut Vec<u8>) {
    let (high, low) = (number / 10_000, number % 10_000);
    let digits = u32::from_le_bytes(
        [low / 1000, low / 100 % 10, low / 10 % 10, low % 10].map(|it| it as u8),
    );
    let zeros = if high > 0 { 0 } else { (digits.trailing_zeros() / 8).min(3) };
    if high > 0 {
        write_decimal(high, text);
    }
    text.extend(((digits | u32::from_le_bytes(*b"0000")) >> (8 * zeros)).to_le_bytes());
    text.truncate(text.len() - zeros as usize);
}
