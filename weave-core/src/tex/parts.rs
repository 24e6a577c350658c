//! Writes the parts of a document on two threads, and hands them on in order.

use std::collections::BTreeMap;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::Sink;

/// Parts to be written, numbered from zero.
pub(super) struct Parts<'s> {
    count: usize,
    begun: AtomicUsize,
    queue: Mutex<Queue<'s>>,
}

struct Queue<'s> {
    delivered: usize,
    early: BTreeMap<usize, Vec<u8>>,
    sink: Sink<'s>,
}

impl<'s> Parts<'s> {
    pub fn new(count: usize, sink: Sink<'s>) -> Parts<'s> {
        let queue = Mutex::new(Queue { delivered: 0, early: BTreeMap::new(), sink });
        Parts { count, begun: AtomicUsize::new(0), queue }
    }

    /// A part that nobody has begun.
    pub fn take(&self) -> Option<usize> {
        Some(self.begun.fetch_add(1, Ordering::Relaxed)).filter(|&part| part < self.count)
    }

    /// Hands on a part's text, now or when those before it are done. The buffer is left empty.
    pub fn deliver(&self, part: usize, text: &mut Vec<u8>) {
        let queue = &mut *self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        if part != queue.delivered {
            let spare = Vec::with_capacity(text.capacity().min(1 << 16));
            queue.early.insert(part, std::mem::replace(text, spare));
            return;
        }
        (queue.sink)(text);
        text.clear();
        queue.delivered += 1;
        while let Some(text) = queue.early.remove(&queue.delivered) {
            (queue.sink)(&text);
            queue.delivered += 1;
        }
    }
}

/// Does some work here and, if a helper is wanted and can be had, on a second thread too.
pub(super) fn on_threads<T: Send>(wants_helper: bool, work: impl Fn() -> Vec<T> + Sync) -> Vec<T> {
    thread::scope(|scope| {
        let helper = wants_helper.then(|| thread::Builder::new().spawn_scoped(scope, &work));
        let mut results = work();
        if let Some(Ok(helper)) = helper {
            results.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    })
}
