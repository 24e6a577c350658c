//! Rust and the text of output files, in the author's own lines.

use super::HtmlWriter;
use super::markup::{Html, html, put};
use crate::format::{Break, Element, Special};

/// How many columns code is indented under its heading.
const MARGIN: u32 = 2;

impl HtmlWriter<'_> {
    pub(super) fn inline_typed(&mut self, elements: &[Element]) -> Html {
        html!("<span class=\"c typed\">{}</span>", self.typed_line(elements))
    }

    pub(super) fn typed_block(&mut self, elements: &[Element]) -> Html {
        let mut block = Html::default();
        let mut margin = 0;
        for line in elements.chunk_by(|_, next| !matches!(next, Element::Break(_))) {
            if line[0] == Element::Break(Break::Paragraph) {
                put!(block, "<div class=\"l\"><br></div>");
            }
            // The margin is not text, so that code can be copied as it was typed.
            let blanks =
                if let [Element::Break(_), Element::Blanks(it), ..] = line { *it } else { 0 };
            match (margin, blanks) {
                (0, 0) => put!(block, "<div class=\"l\">"),
                _ => put!(block, "<div class=\"l\" style=\"--i:{};--h:{}\">", margin, blanks),
            }
            put!(block, "{}</div>\n", self.typed_line(line));
            if matches!(line, [Element::Special(Special::Define), ..] | [.., Element::Indent]) {
                margin = MARGIN;
            }
        }
        block
    }

    fn typed_line(&mut self, elements: &[Element]) -> Html {
        let mut line = Html::default();
        for (place, &element) in elements.iter().enumerate() {
            match element {
                Element::Module(heading) if elements[..place] == [Element::MathStart] => {
                    put!(line, "{} ", self.module(heading));
                }
                Element::Identifier(name) => line.push(&self.identifier(name)),
                Element::Keyword(name) => line.push(&self.keyword(name)),
                Element::Module(module) => line.push(&self.module(module)),
                Element::Number(text) | Element::String(text) => {
                    put!(line, "<span class=\"literal\">{}</span>", self.text(text));
                }
                Element::RustComment(text) => {
                    put!(line, "<span class=\"comment\">{}</span>", self.text(text))
                }
                Element::Punctuation(text) | Element::Lifetime(text) | Element::Typed(text) => {
                    put!(line, "{}", self.text(text));
                }
                Element::Blanks(columns) => put!(line, "{}", " ".repeat(columns as usize)),
                Element::Char(character) => put!(line, "{}", char::from(character)),
                Element::Special(Special::Define) => put!(line, "<b>define</b> "),
                Element::Special(Special::Format) => put!(line, "<b>format</b> "),
                Element::Special(Special::Equivalence) => put!(line, "≡"),
                Element::Special(Special::Join) => put!(line, "@&amp;"),
                _ => {}
            }
        }
        line
    }
}
