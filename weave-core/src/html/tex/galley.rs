//! A vertical list under construction: paragraphs and the blocks between them.

use super::line::Line;
use super::scan::ems;
use crate::html::markup::{Html, html, put};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Page,
    /// In a `\vbox`, where each box is a line.
    Stack,
    /// In an `\hbox`, where there are no paragraphs.
    Line,
}

/// The margins of a paragraph.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub left: i32,
    /// Added to `left` on every line but the first.
    pub hang: i32,
    /// Added to `left` on the first line, if the paragraph is indented.
    pub indent: i32,
}

pub(super) struct Galley {
    pub mode: Mode,
    blocks: Html,
    line: Line,
    paragraph: Option<Opening>,
}

/// How a paragraph began.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Opening {
    Indented,
    Flush,
    AfterDisplay,
}

impl Galley {
    pub fn new(mode: Mode) -> Galley {
        Galley { mode, blocks: Html::default(), line: Line::default(), paragraph: None }
    }

    /// Whether we are between paragraphs.
    pub fn is_vertical(&self) -> bool {
        self.mode != Mode::Line && self.paragraph.is_none()
    }

    /// Whether a space here would only push the start of a paragraph aside.
    pub fn ignores_spaces(&self) -> bool {
        self.mode != Mode::Line && !self.line.is_inked()
    }

    pub fn begin_paragraph(&mut self, opening: Opening) {
        self.paragraph.get_or_insert(opening);
    }

    /// The line to add to, which begins a paragraph if none is open.
    pub fn line(&mut self) -> &mut Line {
        self.begin_paragraph(Opening::Indented);
        &mut self.line
    }

    /// The line as it is, in a paragraph or not.
    pub fn current(&mut self) -> &mut Line {
        &mut self.line
    }

    pub fn end_paragraph(&mut self, shape: Shape) {
        if self.mode == Mode::Line {
            return;
        }
        let opening = self.paragraph.take();
        let mut line = std::mem::take(&mut self.line);
        if !line.is_inked() {
            return;
        }
        line.unskip();

        // Space sets plain paragraphs apart on the page, so only hanging ones keep their indent.
        let first = match opening {
            Some(Opening::Indented) if shape.hang > 0 => shape.indent,
            Some(Opening::AfterDisplay) => shape.hang,
            _ => 0,
        };
        let margin = shape.left.saturating_add(shape.hang);
        let mut style = Html::default();
        if margin > 0 {
            let outdent = ems(first.saturating_sub(shape.hang));
            put!(style, " style=\"padding-left:{}em;text-indent:{}em\"", ems(margin), outdent);
        }
        self.blocks.push(&line.finish().into_paragraph_with(&style));
    }

    /// Adds something that stands between paragraphs.
    pub fn block(&mut self, class: &'static str, contents: &Html) {
        let block = html!("<div class=\"{}\">{}</div>", class, contents);
        match self.mode {
            _ if contents.is_empty() => {}
            Mode::Line => self.line.element(&block),
            Mode::Page | Mode::Stack => self.blocks.push(&block),
        }
    }

    pub fn into_line(self) -> Line {
        self.line
    }

    pub fn finish(self) -> Html {
        if self.mode == Mode::Line { self.line.finish() } else { self.blocks }
    }
}
