//! Reals: the operations that can fail, and their decimal forms.

use super::{Fault, Host, Result, Text};

/// The default width, which shows every significant digit.
pub const REAL_WIDTH: i32 = 24;

/// Enough digits to tell any two reals apart.
const DIGITS: usize = 17;

/// The sign or blank, the first digit, the point and the exponent of the floating form.
const FLOATING_FRAME: i32 = 8;

#[inline]
pub fn trunc(value: f64, line: u32) -> Result<i32> {
    if value > f64::from(i32::MIN) - 1.0 && value < f64::from(i32::MAX) + 1.0 {
        Ok(value as i32)
    } else {
        Err(undefined("no integer is near", value, line))
    }
}

/// Halves go away from zero, by the very formula of ISO 7185.
#[inline]
pub fn round(value: f64, line: u32) -> Result<i32> {
    trunc(value + 0.5_f64.copysign(value), line)
}

#[inline]
pub fn divide(dividend: f64, divisor: f64, line: u32) -> Result<f64> {
    if divisor == 0.0 { Err(Fault::new("division by zero", line)) } else { Ok(dividend / divisor) }
}

#[inline]
pub fn sqrt(value: f64, line: u32) -> Result<f64> {
    if value < 0.0 { Err(undefined("square root of", value, line)) } else { Ok(value.sqrt()) }
}

#[inline]
pub fn ln(value: f64, line: u32) -> Result<f64> {
    if value <= 0.0 { Err(undefined("logarithm of", value, line)) } else { Ok(value.ln()) }
}

#[cold]
#[inline(never)]
fn undefined(what: &str, value: f64, line: u32) -> Fault {
    Fault::new(format!("{what} {value:?}"), line)
}

impl Host {
    pub(crate) fn read_real(&mut self, file: Text, line: u32) -> Result<f64> {
        let mut numeral = String::from(if self.begin_number(file, line)? { "-" } else { "" });
        self.read_digits(file, line, |digit| numeral.push(digit.into()))?;
        if self.read_one_of(file, b".", line)?.is_some() {
            numeral.push('.');
            if self.buffer(file, line)?.is_ascii_digit() {
                self.read_digits(file, line, |digit| numeral.push(digit.into()))?;
            }
        }
        if self.read_one_of(file, b"eE", line)?.is_some() {
            numeral.push('e');
            numeral.extend(self.read_one_of(file, b"+-", line)?.map(char::from));
            self.read_digits(file, line, |digit| numeral.push(digit.into()))?;
        }
        let value = numeral.parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| self.number_too_large(file, line))
    }

    /// The floating form, `write(value:width)`.
    pub(crate) fn write_real(&mut self, file: Text, value: f64, width: i32, line: u32) -> Result {
        if !value.is_finite() {
            return self.write_field(file, name_of(value), width, line);
        }
        let places = width.saturating_sub(FLOATING_FRAME).clamp(1, DIGITS as i32 - 1);
        let mut decimal = Decimal::new(value);
        decimal.round_at(decimal.exponent - places);
        let top = decimal.exponent;
        let mut numeral = vec![if value.is_sign_negative() { b'-' } else { b' ' }];
        numeral.extend([decimal.digit(top), b'.']);
        numeral.extend((1..=places).map(|place| decimal.digit(top - place)));
        numeral.extend(format!("e{top:+04}").bytes());
        self.write_field(file, &numeral, width, line)
    }

    /// The fixed form, `write(value:width:places)`.
    pub(crate) fn write_fixed(
        &mut self,
        file: Text,
        value: f64,
        width: i32,
        places: i32,
        line: u32,
    ) -> Result {
        if places < 0 || !value.is_finite() {
            return self.write_real(file, value, width, line);
        }
        // Beyond the smallest real's last digit there are only zeros.
        let zeros = places - places.min(f64::MAX_10_EXP + 2 * DIGITS as i32);
        let mut decimal = Decimal::new(value);
        decimal.round_at(zeros - places);
        let mut numeral = if value.is_sign_negative() { vec![b'-'] } else { Vec::new() };
        numeral.extend((0..=decimal.exponent.max(0)).rev().map(|power| decimal.digit(power)));
        numeral.extend((places > 0).then_some(b'.'));
        numeral.extend((1..=places - zeros).map(|place| decimal.digit(-place)));
        self.write_field(file, &numeral, width.saturating_sub(zeros), line)?;
        self.write_repeated(file, b'0', zeros as usize, line)
    }
}

fn name_of(value: f64) -> &'static [u8] {
    match value {
        f64::INFINITY => b"+Inf",
        f64::NEG_INFINITY => b"-Inf",
        _ => b"Nan",
    }
}

/// A magnitude as its significant digits.
struct Decimal {
    digits: Vec<u8>,
    /// The power of ten that the first digit counts.
    exponent: i32,
}

impl Decimal {
    fn new(value: f64) -> Self {
        let numeral = format!("{:.*e}", DIGITS - 1, value.abs());
        let (mantissa, exponent) = numeral.split_once('e').unwrap_or_default();
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).collect();
        Self { digits, exponent: exponent.parse().unwrap_or_default() }
    }

    fn digit(&self, power: i32) -> u8 {
        let at = usize::try_from(self.exponent - power).ok();
        *at.and_then(|at| self.digits.get(at)).unwrap_or(&b'0')
    }

    /// Drops the digits that count less than ten to the `power`. Halves go up.
    fn round_at(&mut self, power: i32) {
        let Ok(kept) = usize::try_from(self.exponent - power + 1) else {
            return self.digits.clear();
        };
        let goes_up = match self.digits.get(kept..).unwrap_or_default() {
            // As in Free Pascal, a value that misses a half only by its binary rounding counts as a
            // half: 2.675 is stored as 2.6749999999999998, and written as 2.68.
            [b'4', nines @ .., b'8' | b'9', _] if !nines.is_empty() => {
                nines.iter().all(|&digit| digit == b'9')
            }
            dropped => dropped.first() >= Some(&b'5'),
        };
        self.digits.truncate(kept);
        if goes_up {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(digit) => *digit += 1,
                None => *self = Self { digits: vec![b'1'], exponent: self.exponent + 1 },
            }
        }
    }
}
