//! Code spans in a paragraph or a heading.

use std::collections::HashMap;
use std::ops::Range;

/// A run of backticks opens a span if a later run has the same length. A backslash escapes the
/// first backtick of an opening run, but means nothing inside a span.
pub fn code_spans(text: &[u8], within: Range<usize>) -> Vec<Range<usize>> {
    let runs = backtick_runs(text, within.clone());
    // Without this, each run that is never closed would cost a search to the end.
    let last_of_length: HashMap<_, _> = runs.iter().map(|run| (run.len(), run.start)).collect();

    let mut spans = Vec::new();
    let mut runs = runs.into_iter();
    while let Some(mut opening) = runs.next() {
        let before = text[within.start..opening.start].iter().rev();
        opening.start += before.take_while(|&&byte| byte == b'\\').count() % 2;
        if last_of_length.get(&opening.len()).is_some_and(|&last| last > opening.start)
            && let Some(closing) = runs.find(|run| run.len() == opening.len())
        {
            spans.push(opening.start..closing.end);
        }
    }
    spans
}

fn backtick_runs(text: &[u8], within: Range<usize>) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for at in memchr::memchr_iter(b'`', &text[within.clone()]).map(|at| within.start + at) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}
