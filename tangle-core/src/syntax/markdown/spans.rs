//! Code spans in a paragraph or a heading.

use std::ops::Range;

/// A run of backticks opens a span if a later run has the same length. A backslash escapes the
/// first backtick of an opening run, but means nothing inside a span.
pub fn code_spans(text: &[u8], within: Range<usize>) -> Vec<Range<usize>> {
    let runs = backtick_runs(text, within.clone());
    // Without this, each run that is never closed would cost a search to the end.
    let mut last_of_length = Vec::new();
    for run in &runs {
        last_of_length.resize(last_of_length.len().max(run.len() + 1), 0);
        last_of_length[run.len()] = run.start;
    }

    let mut spans = Vec::new();
    let mut runs = runs.into_iter();
    while let Some(mut opening) = runs.next() {
        let before = text[within.start..opening.start].iter().rev();
        opening.start += before.take_while(|&&byte| byte == b'\\').count() % 2;
        if last_of_length[opening.len()] > opening.start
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
