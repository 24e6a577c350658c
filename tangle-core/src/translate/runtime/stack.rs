//! Runaway recursion as a fault, not as an overflow of the stack.

use super::{Depth, Fault, Host, Result, RoutineSize};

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
            return Err(too_deep(line));
        }
        // Rust has called a routine directly, from higher up or from another thread.
        // In WebAssembly the stack ends at address 0, so there its size is known.
        let is_wasm = cfg!(target_family = "wasm");
        let size = if is_wasm { here / 4 * 3 } else { self.size.max(Self::BORROWED) };
        *self = Self::below(here, size);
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
    /// The first statement of one routine in every cycle of calls. It checks for cancelling too.
    // In WebAssembly, inlining it would enlarge every unoptimised frame by a third.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(crate) fn check_stack(&mut self, size: RoutineSize, line: u32) -> Result<Depth> {
        let (here, depth) = (stack_pointer(), Depth::add(size));
        if depth.is_excessive() {
            return Err(too_deep(line));
        }
        if here.wrapping_sub(self.stack.floor) > self.stack.size {
            self.stack.out_of_bounds(here, line)?;
        }
        self.check_cancel(line)?;
        Ok(depth)
    }

    /// The first statement of the other recursive routines.
    #[inline(always)]
    pub(crate) fn use_stack(&self, size: RoutineSize) -> Depth {
        Depth::add(size)
    }
}

fn too_deep(line: u32) -> Fault {
    Fault::new("recursion is too deep", line)
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}
