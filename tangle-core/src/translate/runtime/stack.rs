//! Runaway recursion as a fault, not as an overflow of the stack.

use super::{Fault, Host, Result};

/// The addresses at which the frame of a recursive routine may lie.
#[derive(Clone, Copy, Default)]
pub struct Stack {
    floor: usize,
    room: usize,
}

impl Stack {
    /// The stack of the thread that runs a program. Pages that it never reaches cost nothing.
    pub(super) const SIZE: usize = 256 << 20;
    /// Left for the routines below the last check, which are not recursive.
    const RESERVE: usize = 8 << 20;
    /// What we dare to use of a caller's stack, whose size we cannot know.
    const BORROWED: usize = 512 << 10;

    pub(super) fn of_new_thread() -> Self {
        Self::below(stack_pointer(), Self::SIZE - Self::RESERVE)
    }

    fn below(top: usize, room: usize) -> Self {
        Self {
            floor: top.saturating_sub(room),
            room,
        }
    }

    #[cold]
    #[inline(never)]
    fn leave(&mut self, here: usize, line: u32) -> Result {
        if here < self.floor && self.floor - here < self.room {
            return Err(Fault::new("recursion is too deep", line));
        }
        // Rust has called a routine directly, from higher up or from another thread.
        *self = Self::below(here, self.room.max(Self::BORROWED));
        Ok(())
    }
}

impl Host {
    /// The first statement of every recursive routine.
    #[inline(always)]
    pub(crate) fn check_stack(&mut self, line: u32) -> Result {
        let here = stack_pointer();
        if here.wrapping_sub(self.stack.floor) > self.stack.room {
            return self.stack.leave(here, line);
        }
        Ok(())
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}
