//! Runaway recursion as a fault, not as an overflow of the stack.

use super::{Fault, Host, Result};

/// The range of addresses, `floor..=floor + size`, within which recursion may go on.
#[derive(Default)]
pub struct Stack {
    floor: usize,
    size: usize,
}

impl Stack {
    /// The stack of the thread that runs a program. Pages that it never reaches cost nothing.
    pub(super) const SIZE: usize = 256 << 20;
    /// Left for the routines below the last check, which are not recursive.
    const RESERVE: usize = 8 << 20;
    /// How much is used of a Rust caller's stack, whose size is unknown.
    const BORROWED: usize = 512 << 10;

    pub(super) fn of_new_thread() -> Self {
        Self::below(stack_pointer(), Self::SIZE - Self::RESERVE)
    }

    fn below(top: usize, size: usize) -> Self {
        Self { floor: top.saturating_sub(size), size }
    }

    /// Just below the range, recursion has gone too deep. Anywhere else is another stack.
    #[cold]
    #[inline(never)]
    fn out_of_bounds(&mut self, here: usize, line: u32) -> Result {
        if here < self.floor && self.floor - here < self.size {
            return Err(Fault::new("recursion is too deep", line));
        }
        // Rust has called a routine directly, from higher up or from another thread.
        *self = Self::below(here, self.size.max(Self::BORROWED));
        Ok(())
    }
}

/// A copy that is made during a run will not have that run's stack.
impl Clone for Stack {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Host {
    /// The first statement of every recursive routine. It serves as its check for cancelling too.
    #[inline(always)]
    pub(crate) fn check_stack(&mut self, line: u32) -> Result {
        let here = stack_pointer();
        if here.wrapping_sub(self.stack.floor) > self.stack.size {
            self.stack.out_of_bounds(here, line)?;
        }
        self.check_cancel(line)
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}
