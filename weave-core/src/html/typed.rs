//! Rust and the text of output files, in the author's own lines.

use super::Writer;
use super::markup::{Html, html, put};
use crate::format::{Break, Piece, Sign};

/// The columns by which code stands in from its heading.
const MARGIN: u32 = 2;

impl Writer<'_> {
    pub(super) fn inline_typed(&mut self, pieces: &[Piece]) -> Html {
        html!("<span class=\"c typed\">{}</span>", self.typed_line(pieces))
    }

    pub(super) fn typed_block(&mut self, pieces: &[Piece]) -> Html {
        let mut block = Html::default();
        let mut margin = 0;
        for line in pieces.chunk_by(|_, next| !matches!(next, Piece::Break(_))) {
            if line[0] == Piece::Break(Break::Paragraph) {
                put!(block, "<div class=\"l\"><br></div>");
            }
            // The margin is not text, so that code can be copied as it was typed.
            let blanks = if let [Piece::Break(_), Piece::Blanks(it), ..] = line { *it } else { 0 };
            match (margin, blanks) {
                (0, 0) => put!(block, "<div class=\"l\">"),
                _ => put!(block, "<div class=\"l\" style=\"--i:{};--h:{}\">", margin, blanks),
            }
            put!(block, "{}</div>\n", self.typed_line(line));
            if matches!(line, [Piece::Sign(Sign::Define), ..] | [.., Piece::Indent]) {
                margin = MARGIN;
            }
        }
        block
    }

    fn typed_line(&mut self, pieces: &[Piece]) -> Html {
        let mut line = Html::default();
        for (place, &piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Module(heading) if pieces[..place] == [Piece::MathStart] => {
                    put!(line, "{} ", self.module(heading));
                }
                Piece::Identifier(name) => line.push(&self.identifier(name)),
                Piece::Keyword(name) => line.push(&self.keyword(name)),
                Piece::Module(module) => line.push(&self.module(module)),
                Piece::Number(text) | Piece::String(text) => {
                    put!(line, "<span class=\"literal\">{}</span>", self.text(text));
                }
                Piece::Remark(text) => {
                    put!(line, "<span class=\"comment\">{}</span>", self.text(text))
                }
                Piece::Punctuation(text) | Piece::Lifetime(text) | Piece::Typed(text) => {
                    put!(line, "{}", self.text(text));
                }
                Piece::Blanks(columns) => put!(line, "{}", " ".repeat(columns as usize)),
                Piece::Char(character) => put!(line, "{}", char::from(character)),
                Piece::Sign(Sign::Define) => put!(line, "<b>define</b> "),
                Piece::Sign(Sign::Format) => put!(line, "<b>format</b> "),
                Piece::Sign(Sign::Equivalence) => put!(line, "≡"),
                Piece::Sign(Sign::Join) => put!(line, "@&amp;"),
                _ => {}
            }
        }
        line
    }
}
