//! The index and the list of modules.

use tangle_core::internal::{Markup, Span, decode, first_char};

use super::HtmlWriter;
use super::markup::{Html, html, put};
use super::tex_interpreter::FragmentKind;
use crate::document::{IndexEntry, IndexKind};

/// An index with more entries than this is divided by letter.
const SHORT_INDEX: usize = 100;

impl HtmlWriter<'_> {
    pub(super) fn index(&mut self, bytes_before: usize) -> Html {
        let (entries, symbols) = (&self.document.index().entries, &self.document.symbols);
        let is_long = entries.len() > SHORT_INDEX;
        let initial = |entry: &IndexEntry| match first_char(entry.text(symbols)) {
            Some((letter, _)) if is_long && letter.is_ascii_alphabetic() => {
                letter.to_ascii_uppercase()
            }
            _ => '#',
        };

        let (mut letters, mut groups, mut place) = (Html::default(), Html::default(), 0);
        for (number, group) in entries.chunk_by(|a, b| initial(a) == initial(b)).enumerate() {
            put!(groups, "<div class=\"letter\" id=\"letter{}\">", number);
            if is_long {
                put!(letters, "<a href=\"#letter{}\">{}</a> ", number, initial(&group[0]));
                put!(groups, "<h3>{}</h3>", initial(&group[0]));
            }
            put!(groups, "<ul class=\"entries\">\n");
            for entry in group {
                place += 1;
                self.entry(entry, place, &mut groups);
                if !self.problems.fits(bytes_before + groups.len(), Span::default()) {
                    return Html::default();
                }
            }
            put!(groups, "</ul></div>\n");
        }
        if groups.is_empty() {
            return groups;
        }
        html!(
            "<p class=\"note\">Definitions are underlined.</p><p class=\"letters\">{}</p>\n{}",
            letters,
            groups
        )
    }

    fn entry(&mut self, entry: &IndexEntry, place: usize, out: &mut Html) {
        let text = decode(entry.text(&self.document.symbols));
        let references = self.document.index().references(entry);
        let name = match entry.kind {
            IndexKind::Identifier => self.identifier(entry.symbol),
            IndexKind::Keyword => self.keyword(entry.symbol),
            kind => self.entry_text(kind, &text, references.first().map_or(0, |it| it.section)),
        };
        if let IndexKind::Identifier | IndexKind::Keyword = entry.kind {
            let class = if self.is_rust() { " typed" } else { "" };
            put!(out, "<li id=\"x-{}\"><span class=\"entry c{}\">{}</span>", text, class, name);
        } else {
            put!(out, "<li id=\"entry{}\"><span class=\"entry\">{}</span>", place, name);
        }
        put!(out, "<span class=\"uses\">");
        for (place, reference) in references.iter().enumerate() {
            let (separator, number) =
                (if place == 0 { ": " } else { ", " }, self.number(reference.section));
            match reference.is_definition {
                true => put!(out, "{}<u>{}</u>", separator, number),
                false => put!(out, "{}{}", separator, number),
            }
        }
        put!(out, "</span></li>\n");
    }

    /// The text of an entry that a control code made, first in the given section.
    fn entry_text(&mut self, kind: IndexKind, text: &str, section: u32) -> Html {
        let syntax = &self.document.web.syntax;
        if syntax.markup == Markup::Markdown {
            return match (kind, text.split_once("}{")) {
                (IndexKind::Typewriter, _) => html!("<code>{}</code>", text),
                (IndexKind::Custom, Some((_key, shown))) => Html::text(shown),
                _ => Html::text(text),
            };
        }
        let command = match kind {
            IndexKind::Typewriter => "\\.",
            IndexKind::Custom => "\\9",
            _ => "",
        };
        let tex = format!("{command}{{{}}}", text.replace('_', "\\_"));
        self.typeset_str(&tex, syntax.sections[section as usize].span, FragmentKind::Inline)
    }

    pub(super) fn module_list(&mut self) -> Html {
        let mut items = Html::default();
        for module in self.document.web.syntax.modules.sorted() {
            let parts = &self.document.web.syntax.modules[module].sections;
            let see_also = self.section_list("See also", parts.get(1..).unwrap_or_default());
            let used_in = self.section_list("Used in", &self.document.modules[module.index()].uses);
            put!(
                items,
                "<li>{} <span class=\"note\">{}{}</span></li>\n",
                self.module(module),
                see_also,
                used_in
            );
        }
        if items.is_empty() { items } else { html!("<ul class=\"entries\">\n{}</ul>\n", items) }
    }
}
