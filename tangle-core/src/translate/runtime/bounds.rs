//! Indexing and subrange checks that fault instead of panicking.

use std::ops::Range;

use super::{Fault, Result};

/// The least and the greatest value of an index or a subrange.
#[derive(Clone, Copy)]
pub struct Bounds(pub i32, pub i32);

impl Bounds {
    /// The position of an element. One comparison checks both bounds, and lets the optimiser drop
    /// Rust's own check.
    #[inline(always)]
    pub fn at(self, index: i32, line: u32) -> Result<usize> {
        let position = index.wrapping_sub(self.0) as u32;
        if position > self.1.wrapping_sub(self.0) as u32 {
            return Err(bad_index(position, self.0, self.1, line));
        }
        Ok(position as usize)
    }

    /// The position of an element whose index is known to be in range.
    #[inline(always)]
    pub const fn of(self, index: i32) -> usize {
        (index - self.0) as usize
    }

    /// `value`, if it belongs to the subrange.
    #[inline]
    pub fn check(self, value: i32, line: u32) -> Result<i32> {
        self.check_as("value", value, line)
    }

    /// The positions of the elements from one index to another, of which there may be none.
    #[inline]
    pub fn between(self, first: i32, last: i32, line: u32) -> Result<Range<usize>> {
        if first > last {
            return Ok(0..0);
        }
        Ok(self.at(first, line)?..self.at(last, line)? + 1)
    }

    /// The positions of the `length` elements that `pack` or `unpack` copies.
    pub fn positions(self, start: i32, length: usize, line: u32) -> Result<Range<usize>> {
        let first = self.at(start, line)?;
        self.at(start.saturating_add(length as i32 - 1), line)?;
        Ok(first..first + length)
    }

    #[inline]
    pub(super) fn check_as(self, what: &str, value: i32, line: u32) -> Result<i32> {
        if value < self.0 || value > self.1 {
            return Err(out_of_range(what, value, self.0, self.1, line));
        }
        Ok(value)
    }
}

/// Takes the position, not the index, so that the caller has one value fewer to keep.
#[cold]
#[inline(never)]
fn bad_index(position: u32, low: i32, high: i32, line: u32) -> Fault {
    out_of_range("index", low.wrapping_add(position as i32), low, high, line)
}

#[cold]
#[inline(never)]
fn out_of_range(what: &str, value: i32, low: i32, high: i32, line: u32) -> Fault {
    Fault::new(format!("{what} {value} is out of the range {low}..{high}"), line)
}

/// Pascal's `in` for a set constructor with ranges, without building the set.
#[inline]
pub fn is_among<T: PartialOrd, const N: usize>(value: T, ranges: [(T, T); N]) -> bool {
    ranges.iter().any(|(first, last)| *first <= value && value <= *last)
}
