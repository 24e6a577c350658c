//! Shares the writing of a large web between two threads.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// A smaller web is written before a second thread could help.
const MIN_WEB_BYTES: usize = 100_000;

/// The address space that a thread may claim, with a margin: it has a stack, and glibc maps 128 MiB
/// to make it a heap.
const THREAD_BYTES: usize = 256 << 20;

/// More address space than writing needs for each byte of a web.
const BYTES_PER_WEB_BYTE: usize = 64;

/// Runs `work` on this thread and, if that is worthwhile and safe, on a second one too. Returns
/// the results of both.
pub(super) fn run<T: Send>(web_bytes: usize, work: impl Fn() -> Vec<T> + Sync) -> Vec<T> {
    let mut theirs = Vec::new();
    let mut ours = thread::scope(|scope| {
        if web_bytes >= MIN_WEB_BYTES && has_address_space(web_bytes) {
            // If the system refuses, this thread does all the work.
            let _ = thread::Builder::new().spawn_scoped(scope, || theirs = work());
        }
        work()
    });
    ours.append(&mut theirs);
    ours
}

/// Under `ulimit -v`, a second thread could take the address space that the work needs, and a
/// failed allocation aborts. So ask for plenty first. It is never touched, and is freed at once.
fn has_address_space(web_bytes: usize) -> bool {
    let wanted = web_bytes.saturating_mul(BYTES_PER_WEB_BYTE).saturating_add(THREAD_BYTES);
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(wanted).is_ok();
    // The compiler may drop an allocation that nothing uses.
    std::hint::black_box(probe);
    is_granted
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
