//! Calls of routines that are written in Rust.

use super::Result;

/// What an `external` routine may return: its value, or a `Result` of it.
pub trait Supplied<T> {
    fn into_result(self) -> Result<T>;
}

impl<T> Supplied<T> for T {
    fn into_result(self) -> Result<T> {
        Ok(self)
    }
}

impl<T> Supplied<T> for Result<T> {
    fn into_result(self) -> Result<T> {
        self
    }
}

#[inline]
pub fn supplied<T>(outcome: impl Supplied<T>, line: u32) -> Result<T> {
    outcome.into_result().map_err(|fault| fault.or_at(line))
}
