//! Dividing Markdown into blocks, a line at a time.

use std::collections::VecDeque;
use std::ops::Range;

use super::line::{CODE_INDENT, Fence, Line};
use crate::text::line_end;

/// How deep lists and quotations may nest. Each line is tested against all that are open, so
/// further markers are taken as text.
const DEPTH: usize = 64;

/// A block that holds no others.
pub enum Block<'t> {
    /// A paragraph or a heading. The marks of quotations at the start of its lines are included.
    Inline(Range<usize>),
    /// One line of indented code.
    Indented(Range<usize>),
    /// With the lines between its fences, read past the marks of its containers.
    Fenced(Range<usize>, FenceEnd, Vec<Line<'t>>),
}

/// What ends a fenced block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FenceEnd {
    Fence,
    /// The end of the list item or quotation that holds it.
    Container,
    /// The end of the text.
    Text,
}

/// The blocks of a text, in order.
///
/// At any line some containers are open, one inside another, and the innermost may hold a leaf that
/// is still growing. The line first continues as many of the containers as it can. It may then open
/// new ones, and what is left of it belongs to a leaf.
pub struct Blocks<'t> {
    text: &'t [u8],
    /// Where the next line starts.
    position: usize,
    containers: Vec<Container>,
    /// The leaf that the next line may continue, and where it starts.
    leaf: Option<(Leaf, usize)>,
    /// The lines so far of a leaf that is fenced.
    code: Vec<Line<'t>>,
    finished: VecDeque<Block<'t>>,
}

#[derive(Clone, Copy)]
enum Container {
    Quotation,
    Item { indent: usize, is_empty: bool },
}

#[derive(Clone, Copy)]
enum Leaf {
    Paragraph,
    Fenced(Fence),
}

impl<'t> Iterator for Blocks<'t> {
    type Item = Block<'t>;

    fn next(&mut self) -> Option<Block<'t>> {
        while self.finished.is_empty() && self.position < self.text.len() {
            let line = self.position..line_end(self.text, self.position);
            self.position = line.end + 1;
            self.read(line);
        }
        if self.finished.is_empty() {
            self.finish_leaf(self.text.len(), FenceEnd::Text);
        }
        self.finished.pop_front()
    }
}

impl<'t> Blocks<'t> {
    pub fn new(text: &'t [u8], start: usize) -> Blocks<'t> {
        let (containers, leaf, code, finished) = Default::default();
        Blocks { text, position: start, containers, leaf, code, finished }
    }

    fn read(&mut self, range: Range<usize>) {
        // A fast path for most lines: one that begins with a letter goes on with a paragraph.
        if let (Some((Leaf::Paragraph, _)), b'a'..=b'z' | b'A'..=b'Z') =
            (self.leaf, self.text[range.start])
        {
            return;
        }
        let mut line = Line::new(&self.text[range.clone()]);
        let mut depth = self.continued_containers(&mut line);
        let continued_leaf = self.leaf.filter(|_| depth == self.containers.len());
        match continued_leaf {
            Some((Leaf::Fenced(fence), _)) if !line.closes(fence) => {
                line.advance(line.indent().min(fence.indent));
                return self.code.push(line);
            }
            Some((Leaf::Fenced(_), _)) => return self.finish_leaf(range.end, FenceEnd::Fence),
            Some((Leaf::Paragraph, _)) if line.is_underline() => {
                return self.close_to(depth, range.start);
            }
            _ => {}
        }

        let mut interrupts_paragraph = continued_leaf.is_some();
        while depth < DEPTH
            && let Some(container) = Container::open(&mut line, interrupts_paragraph)
        {
            self.close_to(depth, range.start);
            self.containers.push(container);
            (depth, interrupts_paragraph) = (depth + 1, false);
        }

        let fence = line.opening_fence();
        let is_separator = line.is_blank() || line.is_thematic_break();
        let is_text = fence.is_none() && !is_separator && !line.is_heading();
        // Text continues a paragraph even if it lacks the marks of the containers around that.
        if is_text && matches!(self.leaf, Some((Leaf::Paragraph, _))) {
            return;
        }
        self.close_to(depth, range.start);
        let content = range.end - line.content().len()..range.end;
        match fence {
            Some(fence) => self.leaf = Some((Leaf::Fenced(fence), content.start)),
            None if is_separator => {}
            None if line.is_heading() => self.finished.push_back(Block::Inline(content)),
            None if line.indent() >= CODE_INDENT => {
                self.finished.push_back(Block::Indented(content));
            }
            None => self.leaf = Some((Leaf::Paragraph, content.start)),
        }
    }

    /// Reads the marks and the indentation of the open containers, and counts those that go on.
    fn continued_containers(&mut self, line: &mut Line<'_>) -> usize {
        let ends = |container: &mut Container| match container {
            Container::Quotation => !line.continue_quotation(),
            Container::Item { indent, is_empty } if line.is_blank() => {
                line.advance(line.indent().min(*indent));
                *is_empty
            }
            Container::Item { indent, .. } if line.indent() < *indent => true,
            Container::Item { indent, is_empty } => {
                line.advance(*indent);
                *is_empty = false;
                false
            }
        };
        self.containers.iter_mut().position(ends).unwrap_or(self.containers.len())
    }

    /// Ends the leaf, and all but the outermost `depth` containers.
    fn close_to(&mut self, depth: usize, end: usize) {
        self.containers.truncate(depth);
        self.finish_leaf(end, FenceEnd::Container);
    }

    fn finish_leaf(&mut self, end: usize, cause: FenceEnd) {
        self.finished.extend(self.leaf.take().map(|(leaf, start)| match leaf {
            Leaf::Paragraph => Block::Inline(start..end),
            Leaf::Fenced(_) => Block::Fenced(start..end, cause, std::mem::take(&mut self.code)),
        }));
    }
}

impl Container {
    fn open(line: &mut Line<'_>, interrupts_paragraph: bool) -> Option<Container> {
        if line.take_quotation_mark() {
            return Some(Container::Quotation);
        }
        let indent = line.take_list_marker(interrupts_paragraph)?;
        Some(Container::Item { indent, is_empty: line.is_blank() })
    }
}
