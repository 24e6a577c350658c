//! Sets, as one bit for each possible member.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, Mul, Sub};

use super::{Bounds, Component, Result, Value};

/// A set whose members lie in `LOW..LOW + 64 * WORDS`. It is ordered by inclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Set<const LOW: i32 = 0, const WORDS: usize = 4>([u64; WORDS]);

impl<const LOW: i32, const WORDS: usize> Set<LOW, WORDS> {
    /// The set `[]`.
    pub const EMPTY: Self = Self([0; WORDS]);

    const HIGH: i32 = LOW.saturating_add(64 * WORDS as i32 - 1);

    /// The union of inclusive ranges, which must lie within the bounds of the type.
    pub const fn of(ranges: &[(i32, i32)]) -> Self {
        let mut set = Self::EMPTY;
        let mut range = 0;
        while range < ranges.len() {
            let (mut member, last) = (ranges[range].0 as i64, ranges[range].1 as i64);
            while member <= last {
                let bit = (member - LOW as i64) as usize;
                set.0[bit / 64] |= 1 << (bit % 64);
                member += 1;
            }
            range += 1;
        }
        set
    }

    /// Pascal's `in`.
    #[inline]
    pub fn contains(&self, member: impl Into<i32>) -> bool {
        let bit = member.into().wrapping_sub(LOW) as u32 as usize;
        self.0.get(bit / 64).is_some_and(|word| (word >> (bit % 64)) & 1 == 1)
    }

    #[inline]
    pub(crate) fn with(mut self, member: impl Into<i32>, line: u32) -> Result<Self> {
        let bit = Self::check_as(member.into(), line)?.abs_diff(LOW) as usize;
        self.0[bit / 64] |= 1 << (bit % 64);
        Ok(self)
    }

    pub(crate) fn with_range(
        self,
        first: impl Into<i32>,
        last: impl Into<i32>,
        line: u32,
    ) -> Result<Self> {
        let (first, last) = (first.into(), last.into());
        if first > last {
            return Ok(self);
        }
        Ok(self + Self::of(&[(Self::check_as(first, line)?, Self::check_as(last, line)?)]))
    }

    /// The set, if all its members belong to the subrange.
    pub(crate) fn within(self, low: i32, high: i32, line: u32) -> Result<Self> {
        for member in (LOW..=Self::HIGH).filter(|&member| self.contains(member)) {
            Bounds(low, high).check_as("set member", member, line)?;
        }
        Ok(self)
    }

    #[inline]
    fn check_as(member: i32, line: u32) -> Result<i32> {
        Bounds(LOW, Self::HIGH).check_as("set member", member, line)
    }

    #[inline]
    fn combine(self, other: Self, words: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|at| words(self.0[at], other.0[at])))
    }
}

impl<const LOW: i32, const WORDS: usize> Add for Set<LOW, WORDS> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.combine(other, u64::bitor)
    }
}

impl<const LOW: i32, const WORDS: usize> Sub for Set<LOW, WORDS> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.combine(other, |own, other| own & !other)
    }
}

impl<const LOW: i32, const WORDS: usize> Mul for Set<LOW, WORDS> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.combine(other, u64::bitand)
    }
}

impl<const LOW: i32, const WORDS: usize> PartialOrd for Set<LOW, WORDS> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let common = *self * *other;
        match (common == *self, common == *other) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }
}

impl<const LOW: i32, const WORDS: usize> Default for Set<LOW, WORDS> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const LOW: i32, const WORDS: usize> Value for Set<LOW, WORDS> {
    #[inline]
    fn zero() -> Self {
        Self::EMPTY
    }

    #[inline]
    fn duplicate(&self) -> Self {
        *self
    }
}

/// The member `LOW + n` is bit `n % 8` of byte `n / 8`.
impl<const LOW: i32, const WORDS: usize> Component for Set<LOW, WORDS> {
    const SIZE: usize = 8 * WORDS;

    fn store(&self, bytes: &mut [u8]) {
        for (word, bytes) in self.0.iter().zip(bytes.chunks_exact_mut(8)) {
            bytes.copy_from_slice(&word.to_le_bytes());
        }
    }

    fn load(bytes: &[u8]) -> Self {
        Self(std::array::from_fn(|at| u64::from_le_bytes(bytes.as_chunks().0[at])))
    }
}
