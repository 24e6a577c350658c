//! Pascal numerals. TANGLE reads them digit by digit, so one may run on over several tokens.

use super::token::Kind;
use crate::options::Rules;
use crate::source::Span;

/// The warning at digits that continue a number across a gap, and its help.
pub const RUN_TOGETHER: (&str, &str) = (
    "these digits run together with the number before them",
    "TANGLE reads `10 20` as 1020; add the missing comma or operator, or close the gap",
);

/// Whether two runs of digits are plainly one number, spaced for the reader as in `1@,000` or
/// `1@t\,@>000`.
pub fn groups_digits(text: &[u8], before: Span, after: Span) -> bool {
    match text.get(before.end as usize..after.start as usize) {
        Some(b"@,") => true,
        Some([b'@', b't' | b'T', inside @ .., b'@', b'>']) => !inside.contains(&b'@'),
        _ => false,
    }
}

pub struct Numeral {
    radix: u32,
    /// The value so far. It stops growing well before it could overflow.
    pub value: u64,
}

impl Numeral {
    /// Starts with a decimal, octal or hexadecimal token.
    #[inline]
    pub fn new(kind: Kind, text: &[u8]) -> Numeral {
        let (radix, digits) = match kind {
            Kind::Octal => (8, &text[2..]),
            Kind::Hex => (16, &text[2..]),
            _ => (10, text),
        };
        let mut numeral = Numeral { radix, value: 0 };
        numeral.append(digits);
        numeral
    }

    /// Takes in the next token if it is more digits.
    #[inline]
    pub fn extend(&mut self, kind: Kind, text: &[u8]) -> bool {
        let is_digits = match kind {
            Kind::Digits => text.iter().all(|&byte| char::from(byte).is_digit(self.radix)),
            Kind::Exponent => self.radix == 16,
            Kind::Identifier(_) => self.radix == 16 && matches!(text, [b'A'..=b'F']),
            _ => false,
        };
        if is_digits {
            self.append(text);
        }
        is_digits
    }

    /// Whether TANGLE would take the last digit. The value may still be too large for its 32 bits.
    pub fn suits_tangle(&self, rules: &Rules) -> bool {
        let ceiling = match self.radix {
            8 => rules.octal_ceiling,
            16 => rules.hex_ceiling,
            _ => i32::MAX as u64 / 10,
        };
        self.value < ceiling * u64::from(self.radix)
    }

    #[inline]
    fn append(&mut self, digits: &[u8]) {
        const HUGE: u64 = 1 << 58;
        for &digit in digits {
            let digit = char::from(digit).to_digit(16).unwrap_or(0);
            self.value = HUGE.min(self.value * u64::from(self.radix) + u64::from(digit));
        }
    }
}
