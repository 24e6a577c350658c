//! Shares the writing of a large web between two threads.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use std::thread;

use tangle_core::internal::has_room_for_threads;

/// A smaller web is written before threads could help.
const MIN_WEB_BYTES: usize = 100_000;

/// More address space than writing needs for each byte of a web.
const BYTES_PER_WEB_BYTE: usize = 64;

/// Runs `work`, which takes jobs until none is left, on two threads if that is worthwhile and safe.
/// Returns the results of all its runs.
pub(super) fn run<T: Send>(web_bytes: usize, work: impl Fn() -> Vec<T> + Sync) -> Vec<T> {
    let mut results = [Vec::new(), Vec::new()];
    let work_bytes = web_bytes.saturating_mul(BYTES_PER_WEB_BYTE);
    if web_bytes >= MIN_WEB_BYTES && has_room_for_threads(work_bytes) {
        // This thread only waits. If it worked too, Linux might leave a single new thread queued
        // behind it for most of the job, although another processor is idle.
        thread::scope(|scope| {
            for result in &mut results {
                let _ = thread::Builder::new().spawn_scoped(scope, || *result = work());
            }
        });
    }
    // If no thread was started, or the system refused both, all the jobs are still left.
    results.into_iter().flatten().chain(work()).collect()
}

/// Takes numbered chunks of text from any thread in any order, and passes them on in order.
pub(super) struct OrderedOutput<F>(Mutex<Queue<F>>);

struct Queue<F> {
    output: F,
    /// The number of the chunk that `output` must get next.
    next: usize,
    waiting: BTreeMap<usize, Vec<u8>>,
}

impl<F: FnMut(&[u8])> OrderedOutput<F> {
    pub fn new(output: F) -> Self {
        OrderedOutput(Mutex::new(Queue { output, next: 0, waiting: BTreeMap::new() }))
    }

    pub fn put(&self, number: usize, text: &[u8]) {
        let queue = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if number != queue.next {
            queue.waiting.insert(number, text.to_vec());
            return;
        }
        (queue.output)(text);
        queue.next += 1;
        while let Some(text) = queue.waiting.remove(&queue.next) {
            (queue.output)(&text);
            queue.next += 1;
        }
    }
}
