//! Anchors, and the links to them. `docs/html.md` lists the anchors, which readers rely on.

use std::collections::HashSet;

use tangle_core::internal::{ModuleId, Symbol};

use super::Writer;
use super::markup::{Html, html, put};
use super::targets::Target;

const LONGEST_SLUG: usize = 80;

/// The anchors that are made from a web's own words, which may well repeat.
#[derive(Default)]
pub(super) struct Anchors(HashSet<String>);

impl Anchors {
    /// An `id` attribute, unless something earlier has taken that anchor.
    pub fn claim(&mut self, prefix: &str, name: &str) -> Html {
        let id = format!("{prefix}-{name}");
        let attribute = html!(" id=\"{}\"", id);
        if self.0.insert(id) { attribute } else { Html::default() }
    }

    /// The same for a title: its words in lower case, with hyphens between them.
    pub fn claim_title(&mut self, prefix: &str, title: &Html) -> Html {
        let text = title.plain_text().to_lowercase();
        let words = text.split([' ', '\n', '\u{A0}', '-', '/']).map(|word| {
            word.chars().filter(|&c| c.is_alphanumeric() || c == '_').collect::<String>()
        });
        let slug = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
        self.claim(prefix, &slug.chars().take(LONGEST_SLUG).collect::<String>())
    }
}

/// The anchor that an author means by `#fragment`: one of ours, or else a heading's.
pub(super) fn anchor_meant_by(fragment: &str) -> String {
    let is_ours = ["", "top", "contents", "changes", "map", "modules", "index"].contains(&fragment)
        || ["d-", "h-", "m-", "x-"].iter().any(|prefix| fragment.starts_with(prefix))
        || fragment.strip_prefix('s').is_some_and(|number| number.parse::<u32>().is_ok());
    if is_ours { format!("#{fragment}") } else { format!("#h-{fragment}") }
}

impl Writer<'_> {
    pub(super) fn identifier(&self, symbol: Symbol) -> Html {
        let name = self.document.symbols.decoded(symbol);
        match self.targets.of(symbol, self.section) {
            Target::Nowhere => html!("<var>{}</var>", name),
            Target::Index => html!("<a href=\"#x-{0}\">{0}</a>", name),
            Target::Macro => html!("<a href=\"#d-{0}\">{0}</a>", name),
            Target::Section(section) => html!("<a href=\"#s{}\">{}</a>", section + 1, name),
        }
    }

    /// A reserved word. One that the web has made links to its macro.
    pub(super) fn keyword(&self, symbol: Symbol) -> Html {
        let name = self.document.symbols.decoded(symbol);
        match self.targets.of(symbol, None) {
            Target::Macro => html!("<a class=\"word\" href=\"#d-{0}\">{0}</a>", name),
            _ => html!("<b>{}</b>", name),
        }
    }

    /// A module's name in angle brackets, with the number of its first section.
    pub(super) fn module(&mut self, module: ModuleId) -> Html {
        let name = self.module_name(module);
        match self.document.web.syntax.modules[module].sections.first() {
            Some(first) => html!(
                "<a class=\"module\" href=\"#s{0}\">⟨&#8239;{1} <small>{0}</small>&#8239;⟩</a>",
                first + 1,
                name
            ),
            None => html!("<span class=\"module\">⟨&#8239;{}&#8239;⟩</span>", name),
        }
    }

    pub(super) fn module_name(&mut self, module: ModuleId) -> Html {
        let place = self.document.web.syntax.modules[module].first_mention;
        if self.module_names[module.index()].is_none() {
            let phrases = self.document.phrases(&self.document.modules[module.index()].name);
            self.module_names[module.index()] = Some(self.line(phrases, place).unlinked());
        }
        let name = self.module_names[module.index()].as_ref();
        name.filter(|name| self.report.admits(name, place)).cloned().unwrap_or_default()
    }

    pub(super) fn is_changed(&self, section: u32) -> bool {
        let web = self.document.web;
        web.source.is_changed(web.syntax.sections[section as usize].span)
    }

    /// A section's number as a link, with a star if the section is changed.
    pub(super) fn number(&self, section: u32) -> Html {
        let star = if self.is_changed(section) { "*" } else { "" };
        html!("<a href=\"#s{0}\">{0}{1}</a>", section + 1, star)
    }

    /// A sentence such as "Used in sections 3, 5 and 8.", or nothing if there are none.
    pub(super) fn sentence(&self, opening: &'static str, sections: &[u32]) -> Html {
        let mut sections = sections.to_vec();
        sections.dedup();
        let Some((&last, others)) = sections.split_last() else { return Html::default() };
        let mut sentence =
            html!("{} section{} ", opening, if others.is_empty() { "" } else { "s" });
        for (place, &section) in others.iter().enumerate() {
            let separator = if place + 1 < others.len() { ", " } else { " and " };
            put!(sentence, "{}{}", self.number(section), separator);
        }
        put!(sentence, "{}. ", self.number(last));
        sentence
    }
}
