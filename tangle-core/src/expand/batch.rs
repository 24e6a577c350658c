//! The expander's fast path: some hundreds of steps at a time, made by looking at keys alone. Two
//! small loops, one that expands and one that writes, are quicker than one loop that does both.
//!
//! A batch must hold exactly the steps that the iterator would yield, but for comments.

use super::{Expander, RawStep};

/// Few enough steps to stay in the fastest cache.
const CAPACITY: usize = 512;

/// Steps that have been made and not yet read. There are no comments among them.
pub(crate) struct Batch {
    steps: Box<[RawStep; CAPACITY]>,
    read: usize,
    made: usize,
}

impl Default for Batch {
    fn default() -> Batch {
        Batch { steps: Box::new([RawStep::default(); CAPACITY]), read: 0, made: 0 }
    }
}

impl Batch {
    #[inline]
    pub fn unread(&self) -> &[RawStep] {
        &self.steps[self.read..self.made]
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.read += count;
    }
}

impl Expander<'_> {
    /// Replaces the steps of a batch. It is left empty at the end.
    #[inline(never)]
    pub(crate) fn refill(&mut self, batch: &mut Batch) {
        let (steps, actions, mut made) = (&mut *batch.steps, &self.macros.actions[..], 0);
        while made < CAPACITY {
            let (rest, trace) = (self.top.cursor.tokens, self.top.cursor.trace);
            // One place is kept for the step that ends the run.
            let end = rest.end.min(rest.start + (CAPACITY - 1 - made) as u32);
            let mut index = rest.start;
            for &key in &self.keys[rest.start as usize..end as usize] {
                let Some(steps_made) = actions[key.index()].steps() else { break };
                steps[made % CAPACITY] = RawStep { key, index, trace };
                (made, index) = (made + steps_made, index + 1);
            }
            self.top.cursor.tokens.start = index;
            match self.advance(false) {
                Some(Some(step)) => (steps[made % CAPACITY], made) = (step, made + 1),
                Some(None) => {}
                None => break,
            }
        }
        (batch.read, batch.made) = (0, made);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::{Web, parsed};
    use crate::diagnostic::Diagnostics;
    use crate::expand::{Event, resolve_macros};
    use crate::generator;
    use crate::syntax::Kind;

    /// Returns the number of steps.
    fn assert_paths_agree(text: &str) -> usize {
        let web = Web::from_text("a.web", text).unwrap();
        let macros = resolve_macros(parsed(&web), &Default::default(), &mut Diagnostics::default());
        let (mut errors, mut batch_errors) = Default::default();
        let expected: Vec<_> = Expander::new(&macros, None, &mut errors)
            .filter(|step| step.event != Event::Token(Kind::Comment))
            .collect();

        let mut expander = Expander::new(&macros, None, &mut batch_errors);
        let (mut batch, mut steps) = (Batch::default(), Vec::new());
        loop {
            expander.refill(&mut batch);
            if batch.unread().is_empty() {
                break;
            }
            steps.extend(batch.unread().iter().map(|&raw| expander.step(raw)));
        }
        assert_eq!(steps, expected, "{text}");
        assert_eq!(batch_errors.into_vec(), errors.into_vec(), "{text}");
        steps.len()
    }

    #[test]
    fn batches_agree_with_single_steps() {
        let lengths = (0..500).map(|seed| assert_paths_agree(&generator::web(seed)));
        assert!(lengths.max() > Some(CAPACITY));
    }

    #[test]
    fn a_batch_may_end_anywhere_in_a_call() {
        for length in CAPACITY - 8..CAPACITY + 2 {
            let filler = "x ".repeat(length);
            assert_paths_agree(&format!(
                "@ @d two(#) == # @! # @p {filler} two(y) {{}} two(1+2) two"
            ));
        }
    }
}
