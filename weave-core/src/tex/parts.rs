//! Writes the parts of a document on two threads, and hands them on in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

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
