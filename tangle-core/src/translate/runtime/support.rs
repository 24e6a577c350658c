//! What the shape of a program calls for: frames of recursive routines, files inside other
//! variables, and routines written in Rust.

use std::mem;

use super::{Handle, Host, Result, Text};

/// The frames of a recursive routine. The present one is not here but in a field of the program,
/// where it is quick to reach; each method takes it as `live`.
pub struct Activations<T> {
    frames: Vec<Option<T>>,
    present: usize,
}

impl<T> Activations<T> {
    /// The number of the present activation.
    #[inline]
    pub fn present(&self) -> usize {
        self.present
    }

    /// Begins an activation, and returns the number of the one before.
    #[inline]
    pub fn enter(&mut self, live: &mut T, fresh: T) -> usize {
        self.frames[self.present] = Some(mem::replace(live, fresh));
        self.frames.push(None);
        mem::replace(&mut self.present, self.frames.len() - 1)
    }

    #[inline]
    pub fn leave(&mut self, live: &mut T, previous: usize) {
        if let Some(frame) = self.frames[previous].take() {
            *live = frame;
        }
        self.frames.pop();
        self.present = previous;
    }

    /// Makes another activation the present one, and returns the number of the one before.
    pub fn switch(&mut self, live: &mut T, to: usize) -> usize {
        if let Some(frame) = self.frames[to].take() {
            self.frames[self.present] = Some(mem::replace(live, frame));
        }
        mem::replace(&mut self.present, to)
    }

    #[inline]
    pub fn frame<'a>(&'a self, live: &'a T, number: usize) -> &'a T {
        self.frames[number].as_ref().unwrap_or(live)
    }

    #[inline]
    pub fn frame_mut<'a>(&'a mut self, live: &'a mut T, number: usize) -> &'a mut T {
        self.frames[number].as_mut().unwrap_or(live)
    }
}

impl<T> Default for Activations<T> {
    fn default() -> Self {
        Self { frames: vec![None], present: 0 }
    }
}

/// A variable that is a file, or has files among its parts.
pub trait Files {
    /// Replaces the slot of each file.
    fn each_file(&mut self, replace: &mut dyn FnMut(u32) -> u32);
}

impl<F: Handle> Files for F {
    fn each_file(&mut self, replace: &mut dyn FnMut(u32) -> u32) {
        *self = F::from_slot(replace(self.slot() as u32));
    }
}

impl<T: Files, const N: usize> Files for [T; N] {
    fn each_file(&mut self, replace: &mut dyn FnMut(u32) -> u32) {
        self.iter_mut().for_each(|element| element.each_file(replace));
    }
}

impl<T: Files, const N: usize> Files for Box<[T; N]> {
    fn each_file(&mut self, replace: &mut dyn FnMut(u32) -> u32) {
        (**self).each_file(replace);
    }
}

impl Host {
    /// Begins the life of the files in a variable.
    pub(crate) fn attach_all(&mut self, variable: &mut impl Files) {
        variable.each_file(&mut |_| self.new_file::<Text>().slot() as u32);
    }

    pub(crate) fn release_all(&mut self, variable: &mut impl Files) {
        variable.each_file(&mut |slot| {
            self.release(Text::from_slot(slot));
            0
        });
    }
}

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

/// Pascal's `in`, for a set that is written on the spot.
#[inline]
pub fn is_among<T: PartialOrd, const N: usize>(value: T, ranges: [(T, T); N]) -> bool {
    ranges.iter().any(|(first, last)| *first <= value && value <= *last)
}
