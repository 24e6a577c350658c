//! Sharing the work on a large web with a second thread.

use std::panic::resume_unwind;
use std::thread;

/// Does one job here and another on a second thread. If no thread can be had, or it would have no
/// processor to itself, that one is not done.
pub fn alongside<A, B: Send>(
    here: impl FnOnce() -> A,
    there: impl FnOnce() -> B + Send,
) -> (A, Option<B>) {
    let Some(move_away) = mover() else { return (here(), None) };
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

/// What moves another thread off this one's processor, unless there is no other. Linux may take
/// longer to think of that than the whole job takes.
#[cfg(all(feature = "affinity", target_os = "linux"))]
fn mover() -> Option<impl FnOnce() + Send> {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
    let taken = Some(sched_getcpu()).filter(|&taken| taken < CpuSet::MAX_CPU);
    let others = sched_getaffinity(None).ok().zip(taken).map(|(mut allowed, taken)| {
        allowed.unset(taken);
        allowed
    });
    let move_away = move || _ = others.map(|others| sched_setaffinity(None, &others));
    others.is_none_or(|others| others.count() > 0).then_some(move_away)
}

#[cfg(not(all(feature = "affinity", target_os = "linux")))]
fn mover() -> Option<impl FnOnce() + Send> {
    Some(|| {})
}
