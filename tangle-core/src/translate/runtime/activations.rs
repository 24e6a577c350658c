//! The frames of recursive routines.

use std::mem;

/// The frames of a recursive routine, numbered in the order of their calls.
///
/// The current frame is kept in a field of the program, where it is quick to reach, and each method
/// takes it as `live`. Its entry in `frames` is `None`.
#[derive(Clone)]
pub struct Activations<T> {
    frames: Vec<Option<T>>,
    current: usize,
}

impl<T> Activations<T> {
    /// The number of the current activation.
    #[inline]
    pub fn current(&self) -> usize {
        self.current
    }

    /// Begins an activation, and returns the number of the one before.
    #[inline]
    pub fn enter(&mut self, live: &mut T, fresh: T) -> usize {
        self.frames[self.current] = Some(mem::replace(live, fresh));
        self.frames.push(None);
        mem::replace(&mut self.current, self.frames.len() - 1)
    }

    #[inline]
    pub fn leave(&mut self, live: &mut T, previous: usize) {
        if let Some(frame) = self.frames[previous].take() {
            *live = frame;
        }
        self.frames.pop();
        self.current = previous;
    }

    /// Makes another activation the current one, and returns the number of the one before.
    pub fn switch(&mut self, live: &mut T, to: usize) -> usize {
        if let Some(frame) = self.frames[to].take() {
            self.frames[self.current] = Some(mem::replace(live, frame));
        }
        mem::replace(&mut self.current, to)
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
        Self { frames: vec![None], current: 0 }
    }
}
