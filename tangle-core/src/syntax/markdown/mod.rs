//! Which parts of Markdown prose are code, by the rules of CommonMark.
//!
//! A control code has no effect there, so tangling must know. It needs to know nothing else about
//! the prose, and every user of the macro compiles this crate, so it does without a full parser.
//! HTML, links, tables and formulas are read as plain text.

mod blocks;
mod line;
mod spans;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use blocks::FenceEnd;
use blocks::{Block, Blocks};

use crate::text::{decode, line_end};

/// A stretch of prose that Markdown shows as code.
#[derive(Clone, Debug)]
pub struct Quote {
    pub kind: QuoteKind,
    /// With its backticks or fences.
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuoteKind {
    /// Between two runs of backticks of the same length.
    Span {
        is_one_line: bool,
    },
    /// One line of a block that is indented by four columns.
    Indented,
    Fenced(FenceEnd),
}

/// A fenced block of code, apart from the lists and quotations around it.
pub struct FencedBlock {
    /// The offset of its opening fence.
    pub start: usize,
    /// What follows that fence, such as `rust,no_run`.
    pub info: String,
    /// The lines between the fences.
    pub lines: Vec<String>,
}

/// The code in `text[start..]`, in order. The text is read only as far as the caller asks.
pub fn quotes(text: &[u8], start: usize) -> impl Iterator<Item = Quote> {
    blocks(text, start).flat_map(move |block| match block {
        Block::Inline(range) => {
            let quote = |range: Range<usize>| {
                let is_one_line = !text[range.clone()].contains(&b'\n');
                Quote { kind: QuoteKind::Span { is_one_line }, range }
            };
            spans::code_spans(text, range).into_iter().map(quote).collect()
        }
        Block::Indented(range) => vec![Quote { kind: QuoteKind::Indented, range }],
        Block::Fenced(range, end, _) => vec![Quote { kind: QuoteKind::Fenced(end), range }],
    })
}

/// The fenced blocks in `text[start..]`, in order.
pub fn fenced_blocks(text: &[u8], start: usize) -> impl Iterator<Item = FencedBlock> {
    blocks(text, start).filter_map(|block| {
        let Block::Fenced(Range { start, .. }, _, lines) = block else { return None };
        let opening = decode(&text[start..line_end(text, start)]);
        let info = opening.trim_start_matches(char::from(text[start])).trim().to_owned();
        let lines = lines.iter().map(|line| decode(&line.to_vec()).into_owned()).collect();
        Some(FencedBlock { start, info, lines })
    })
}

fn blocks(text: &[u8], start: usize) -> Blocks<'_> {
    // As in `weave`, spaces after a section's `@` are not indentation.
    Blocks::new(text, start + text[start..].iter().take_while(|&&byte| byte == b' ').count())
}
