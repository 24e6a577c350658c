//! Sharing the work on a large web with a second thread.

/// Does one job here and another on a second thread. If no thread can be had, or it would have no
/// processor to itself, that one is not done.
pub fn alongside<A, B: Send>(
    here: impl FnOnce() -> A,
    there: impl FnOnce() -> B + Send,
) -> (A, Option<B>) {
    let mut theirs = None;
    let own = helper::run(here, || theirs = Some(there()));
    (own, theirs)
}

/// Does two jobs, at once if a second thread can be had.
pub fn both<A, B: Send>(here: impl FnOnce() -> A, there: impl FnOnce() -> B + Send) -> (A, B) {
    let mut waiting = Some(there);
    let (own, theirs) = alongside(here, || waiting.take().map(|there| there()));
    let theirs = theirs.flatten().or_else(|| waiting.map(|there| there()));
    (own, theirs.expect("one thread or the other has done the job"))
}

/// A new thread for each job.
#[cfg(not(feature = "helper"))]
mod helper {
    use std::thread;

    pub fn run<A>(here: impl FnOnce() -> A, there: impl FnOnce() + Send) -> A {
        thread::scope(|scope| {
            let _ = thread::Builder::new().spawn_scoped(scope, there);
            here()
        })
    }
}

/// One thread for all jobs, some of which take little longer than starting a thread does.
#[cfg(feature = "helper")]
mod helper {
    use std::sync::LazyLock;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::thread;
    use std::time::{Duration, Instant};

    use rayon_core::{ThreadPool, ThreadPoolBuilder};

    /// A thread that sleeps is slow to wake, so it first waits this long awake.
    const PATIENCE: Duration = Duration::from_micros(500);

    static HELPER: LazyLock<Option<ThreadPool>> =
        LazyLock::new(|| ThreadPoolBuilder::new().num_threads(1).build().ok());

    pub fn run<A>(here: impl FnOnce() -> A, there: impl FnOnce() + Send) -> A {
        let Some(move_away) = mover() else { return here() };
        let Some(helper) = &*HELPER else { return here() };
        let is_done = AtomicBool::new(false);
        helper.in_place_scope(|scope| {
            scope.spawn(|_| {
                move_away();
                there();
                is_done.store(true, Ordering::Relaxed);
            });
            // If the helper is waiting for this processor, it needs it once in order to leave.
            thread::yield_now();
            let own = here();
            let since = Instant::now();
            while !is_done.load(Ordering::Relaxed) && since.elapsed() < PATIENCE {
                thread::yield_now();
            }
            own
        })
    }

    /// What moves another thread off this one's processor, unless there is no other. Linux may take
    /// longer to think of that than the whole job takes.
    #[cfg(target_os = "linux")]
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

    #[cfg(not(target_os = "linux"))]
    fn mover() -> Option<impl FnOnce() + Send> {
        Some(|| {})
    }
}
