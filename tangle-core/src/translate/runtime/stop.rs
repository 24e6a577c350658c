//! Ending a run early: from outside by cancelling it, and from inside by `halt`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Fault, Host, Result};

impl Host {
    /// Gives the host a flag by which another thread can stop the program. While it is true, a
    /// run, a loop or a recursion ends with a fault for which [`Fault::is_cancelled`] holds.
    #[must_use]
    pub fn with_cancel(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel = flag;
        self
    }

    /// What the program has given to `halt` since its latest run began, or else 0.
    pub fn status(&self) -> i32 {
        self.status
    }

    #[inline(always)]
    pub(crate) fn check_cancel(&self, line: u32) -> Result {
        if self.cancel.load(Ordering::Relaxed) { Err(Fault::cancelled(line)) } else { Ok(()) }
    }

    /// The fault that carries a `halt` out to the end of the run.
    #[cold]
    pub(crate) fn halt(&mut self, status: i32, line: u32) -> Fault {
        self.status = status;
        Fault::halted(status, line)
    }

    /// Turns the outcome of the main block into that of the run, for which a `halt` is no error.
    pub(super) fn catch_halt(&mut self, outcome: Result) -> Result {
        let status = outcome.as_ref().err().and_then(Fault::status);
        self.status = status.unwrap_or(0);
        if status.is_some() { Ok(()) } else { outcome }
    }
}
