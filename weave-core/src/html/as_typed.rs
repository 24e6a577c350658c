//! Rust, the text of output files and fenced blocks, in the author's own lines.

use tangle_core::internal::{TokenRange, decode};

use super::HtmlWriter;
use super::colours::Colour;
use super::markup::{Html, html, put};
use crate::format::{Break, Element, Special};

/// How many columns code is indented under its heading.
const MARGIN: u32 = 2;

impl HtmlWriter<'_> {
    pub(super) fn inline_rust(&mut self, code: TokenRange) -> Html {
        let tokens = self.document.tokens(code);
        self.colours.add_rust(self.document, tokens);
        self.names.add_quoted(self.document, tokens, self.section);
        let elements = self.formatter.inline(code).to_vec();
        html!("<span class=\"c typed\">{}</span>", self.typed_line(&elements))
    }

    /// The text of a fenced block, in the colours of the language that its info string names.
    pub(super) fn fenced_code(&mut self, info: &str, text: &str) -> Html {
        coloured(text.as_bytes(), &self.colours.of_block(info, text))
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
                Element::RustName(name, start) => line.push(&self.rust_name(name, start)),
                Element::Lifetime(span) => line.push(&self.lifetime(span)),
                Element::Keyword(name) => line.push(&self.keyword(name)),
                Element::Module(module) => line.push(&self.module(module)),
                Element::Number(span)
                | Element::String(span)
                | Element::RustComment(span)
                | Element::Punctuation(span)
                | Element::Typed(span) => {
                    line.push(&coloured(self.document.bytes(span), self.colours.of_span(span)));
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

/// Text with a span for each run of one colour. Bytes that have no colour are plain.
fn coloured(mut text: &[u8], colours: &[Colour]) -> Html {
    let mut html = Html::default();
    for run in colours.chunk_by(Colour::eq) {
        let (part, rest) = text.split_at(run.len());
        match run[0].class() {
            Some(class) => put!(html, "<span class=\"{}\">{}</span>", class, decode(part)),
            None => put!(html, "{}", decode(part)),
        }
        text = rest;
    }
    put!(html, "{}", decode(text));
    html
}
