//! Sharing the work on a large web with a second thread.

use std::panic::resume_unwind;
use std::thread;

/// Does one job here and another on a second thread. If no thread can be had, that one is not done.
pub fn alongside<A, B: Send>(
    here: impl FnOnce() -> A,
    there: impl FnOnce() -> B + Send,
) -> (A, Option<B>) {
    let move_away = mover();
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, || {
            move_away();
            there()
        });
        // If the helper is waiting for this processor, it needs it once in order to leave.
        thread::yield_now();
        let own = here();
        (own, helper.ok().map(|it| it.join().unwrap_or_else(|panic| resume_unwind(panic))))
    })
}

/// What moves another thread off this one's processor. Linux may take longer to think of that than
/// the whole job takes.
#[cfg(all(feature = "affinity", target_os = "linux"))]
fn mover() -> impl FnOnce() + Send {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
    let taken = sched_getcpu();
    move || {
        if let (Ok(mut others), ..CpuSet::MAX_CPU) = (sched_getaffinity(None), taken) {
            others.unset(taken);
            // With no others this fails, and the thread stays.
            let _ = sched_setaffinity(None, &others);
        }
    }
}

#[cfg(not(all(feature = "affinity", target_os = "linux")))]
fn mover() -> impl FnOnce() + Send {
    || {}
}
