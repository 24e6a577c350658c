//! Stacks for the passes that recurse over syntax, since the caller's may have only 1 MB, and
//! whether there is room to start a thread at all.

#[cfg(feature = "for-macro")]
use std::{io, panic, thread};

/// The stack for a pass over a Pascal program or its translation. Only the part in use costs
/// memory. At all the limits at once, and without optimisation, syn takes 12 MiB to parse the
/// translation, which is more than any pass of our own.
#[cfg(feature = "for-macro")]
const AMPLE_BYTES: usize = 32 << 20;

/// Runs `work` on an ample stack. It runs on the caller's instead where there are no threads, or
/// too little address space for one.
#[cfg(feature = "for-macro")]
pub fn with_ample_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    let result = has_room_for_threads(0).then(|| with_stack(AMPLE_BYTES, &work));
    result.and_then(Result::ok).unwrap_or_else(work)
}

/// Runs `work` on a new thread with a stack of this size, and waits for it.
#[cfg(feature = "for-macro")]
pub fn with_stack<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}

/// The address space that two threads may claim, with a margin. Each has a stack, and glibc maps
/// 128 MiB in order to keep 64 as its heap.
const THREAD_BYTES: usize = 320 << 20;

/// Whether there is address space for threads, and for `work_bytes` more.
///
/// Under `ulimit -v`, threads could take the address space that the work needs, and a failed
/// allocation aborts. So this asks for plenty first. It is never touched, and is freed at once.
pub fn has_room_for_threads(work_bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(work_bytes.saturating_add(THREAD_BYTES)).is_ok();
    // The compiler may drop an allocation that nothing uses.
    std::hint::black_box(probe);
    is_granted
}
