//! Files of any type but `char`, and random access to them.

use std::fmt;
use std::marker::PhantomData;

use super::{Component, Fault, Handle, Host, Result, Value};

/// A variable of type `file of T`.
pub struct File<T>(u32, PhantomData<fn() -> T>);

impl<T: Component> Handle for File<T> {
    type Item = T;
    const IS_TEXT: bool = false;

    fn from_slot(slot: u32) -> Self {
        Self(slot, PhantomData)
    }

    #[inline(always)]
    fn slot(self) -> usize {
        self.0 as usize
    }
}

impl<T> Value for File<T> {
    #[inline]
    fn zero() -> Self {
        Self::default()
    }

    #[inline]
    fn duplicate(&self) -> Self {
        *self
    }
}

impl Host {
    /// Moves to a component, counting from 0. Where there is none, it moves to the end.
    pub(crate) fn set_pos<F: Handle>(&mut self, file: F, index: i32, line: u32) -> Result {
        let slot = file.slot();
        let position = u64::try_from(index).map_or(u64::MAX, |index| index * F::STRIDE as u64);
        self.slots[slot].buffer_is_current = false;
        let moved = self.fill(slot, 0, line)?.seek(position);
        moved.map_err(|error| Fault::io("move in", &self.describe(slot), &error, line))
    }

    /// The number of components before the current one.
    pub(crate) fn cur_pos<F: Handle>(&mut self, file: F, line: u32) -> Result<i32> {
        let slot = file.slot();
        let position = match self.writer(slot) {
            Some(writer) => writer.position(),
            None => self.fill(slot, 0, line)?.position(),
        };
        i32::try_from(position / F::STRIDE as u64).map_err(|_| {
            Fault::new(format!("the position in {} exceeds maxint", self.describe(slot)), line)
        })
    }
}

// Deriving these would demand the same of `T`.
impl<T> Copy for File<T> {}

impl<T> Clone for File<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Default for File<T> {
    fn default() -> Self {
        Self(0, PhantomData)
    }
}

impl<T> fmt::Debug for File<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "File({})", self.0)
    }
}
