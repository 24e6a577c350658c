//! A vertical list under construction: paragraphs and the blocks between them.

use super::horizontal::HorizontalList;
use super::scan::ems;
use crate::html::markup::{Html, html, put};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ListMode {
    Page,
    /// In a `\vbox`, where each box is a line.
    VBox,
    /// In an `\hbox`, where there are no paragraphs.
    HBox,
}

/// The margins of a paragraph.
#[derive(Clone, Copy, Default)]
pub(super) struct ParagraphShape {
    pub left: i32,
    /// Added to `left` on every line but the first.
    pub hang: i32,
    /// Added to `left` on the first line, if the paragraph is indented.
    pub indent: i32,
}

/// The finished blocks of a page or a box, and the paragraph that is open. In an `\hbox` there are
/// no blocks, and that one line is all.
pub(super) struct VerticalList {
    pub mode: ListMode,
    blocks: Html,
    line: HorizontalList,
    paragraph: Option<ParagraphStart>,
}

/// How a paragraph began.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ParagraphStart {
    Indented,
    Flush,
    AfterDisplay,
}

impl VerticalList {
    pub fn new(mode: ListMode) -> VerticalList {
        Self { mode, blocks: Html::default(), line: HorizontalList::default(), paragraph: None }
    }

    /// Whether we are between paragraphs.
    pub fn is_vertical(&self) -> bool {
        self.mode != ListMode::HBox && self.paragraph.is_none()
    }

    /// Whether a space here would only push the start of a paragraph aside.
    pub fn ignores_spaces(&self) -> bool {
        self.mode != ListMode::HBox && !self.line.has_content()
    }

    pub fn begin_paragraph(&mut self, opening: ParagraphStart) {
        self.paragraph.get_or_insert(opening);
    }

    /// The line to add to, which begins a paragraph if none is open.
    pub fn line(&mut self) -> &mut HorizontalList {
        self.begin_paragraph(ParagraphStart::Indented);
        &mut self.line
    }

    /// The line as it is, in a paragraph or not.
    pub fn current(&mut self) -> &mut HorizontalList {
        &mut self.line
    }

    pub fn end_paragraph(&mut self, shape: ParagraphShape) {
        if self.mode == ListMode::HBox {
            return;
        }
        let opening = self.paragraph.take();
        let mut line = std::mem::take(&mut self.line);
        if !line.has_content() {
            return;
        }
        line.unskip();

        // Space sets plain paragraphs apart on the page, so only hanging ones keep their indent.
        let first = match opening {
            Some(ParagraphStart::Indented) if shape.hang > 0 => shape.indent,
            Some(ParagraphStart::AfterDisplay) => shape.hang,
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
            ListMode::HBox => self.line.element(&block),
            ListMode::Page | ListMode::VBox => self.blocks.push(&block),
        }
    }

    pub fn into_line(self) -> HorizontalList {
        self.line
    }

    pub fn finish(self) -> Html {
        if self.mode == ListMode::HBox { self.line.finish() } else { self.blocks }
    }
}
