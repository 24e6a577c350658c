//! Markdown's footnotes, each linked to its marks and back.

use super::HtmlWriter;
use super::markup::{Html, html, put};
use crate::document::{FootnoteMark, Prose};

const OPENING: &str = "<sup class=\"footnote-mark\">";
const CLOSING: &str = "</sup>";

impl<'d> HtmlWriter<'d> {
    /// The footnotes that some prose is the first to cite.
    pub(super) fn footnotes(&mut self, prose: &'d Prose) -> Html {
        let Prose::Markdown(markdown) = prose else { return Html::default() };
        let Some(first) = markdown.footnotes.first() else { return Html::default() };
        let mut list = html!("<ol class=\"footnotes\" start=\"{}\">", first.number);
        for footnote in &markdown.footnotes {
            let number = footnote.number;
            put!(list, "<li id=\"fn{}\">{}", number, self.markdown(&footnote.text));
            for ordinal in 1..=self.document.footnote_marks[number - 1] {
                // The variation selector keeps the arrow from becoming an emoji.
                put!(
                    list,
                    " <a href=\"#fn{0}-{1}\" role=\"doc-backlink\" \
                     aria-label=\"Back to mark {1} of footnote {0}\">↩\u{fe0e}</a>",
                    number,
                    ordinal
                );
            }
            put!(list, "</li>\n");
        }
        html!("{}</ol>\n", list)
    }
}

pub(super) fn mark(FootnoteMark { number, ordinal }: FootnoteMark) -> Html {
    let link =
        html!("<a href=\"#fn{0}\" id=\"fn{0}-{1}\" role=\"doc-noteref\">{0}</a>", number, ordinal);
    html!("{}{}{}", Html::literal(OPENING), link, Html::literal(CLOSING))
}

/// A copy of a title for another part of the page, without the marks of its footnotes.
pub(super) fn unmarked(title: &Html) -> Html {
    title.replace_elements(OPENING, CLOSING, |_| Html::default())
}
