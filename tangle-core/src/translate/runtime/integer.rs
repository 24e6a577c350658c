//! The operations on integers that can fail.

use super::{Fault, Result};

/// Pascal's `div`.
#[inline(always)]
pub fn div(dividend: i32, divisor: i32, line: u32) -> Result<i32> {
    if divisor == 0 {
        return Err(Fault::new("division by zero", line));
    }
    Ok(dividend.wrapping_div(divisor))
}

/// ISO's `mod`, whose result is never negative.
#[inline(always)]
pub fn modulo(dividend: i32, divisor: i32, line: u32) -> Result<i32> {
    if divisor <= 0 {
        return Err(bad_modulus(divisor, line));
    }
    Ok(dividend.rem_euclid(divisor))
}

#[inline]
pub fn add(left: i32, right: i32, line: u32) -> Result<i32> {
    left.checked_add(right).ok_or_else(|| overflow(line))
}

#[inline]
pub fn sub(left: i32, right: i32, line: u32) -> Result<i32> {
    left.checked_sub(right).ok_or_else(|| overflow(line))
}

#[inline]
pub fn mul(left: i32, right: i32, line: u32) -> Result<i32> {
    left.checked_mul(right).ok_or_else(|| overflow(line))
}

#[inline]
pub fn neg(value: i32, line: u32) -> Result<i32> {
    sub(0, value, line)
}

#[inline]
pub fn abs(value: i32, line: u32) -> Result<i32> {
    value.checked_abs().ok_or_else(|| overflow(line))
}

#[inline]
pub fn sqr(value: i32, line: u32) -> Result<i32> {
    mul(value, value, line)
}

#[cold]
#[inline(never)]
fn overflow(line: u32) -> Fault {
    Fault::new("integer overflow", line)
}

#[cold]
#[inline(never)]
fn bad_modulus(divisor: i32, line: u32) -> Fault {
    match divisor {
        0 => Fault::new("division by zero", line),
        _ => Fault::new(format!("mod by the negative number {divisor}"), line),
    }
}
