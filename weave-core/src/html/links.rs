//! Anchors, and the links to them. `docs/html.md` lists the anchors, which readers rely on.

use std::collections::HashSet;

use tangle_core::internal::{ModuleId, Span, Symbol};

use super::HtmlWriter;
use super::markup::{Html, html, put};
use super::targets::LinkTarget;
use crate::document::slug;

/// The anchors made so far from a web's own words. Words can repeat, but an `id` must not.
#[derive(Default)]
pub(super) struct UsedAnchors(HashSet<String>);

impl UsedAnchors {
    /// An `id` attribute, unless something earlier has taken that anchor.
    pub fn claim(&mut self, prefix: &str, name: &str) -> Html {
        let id = format!("{prefix}-{name}");
        let attribute = html!(" id=\"{}\"", id);
        if self.0.insert(id) { attribute } else { Html::default() }
    }

    /// Claims the anchor of a title.
    pub fn claim_title(&mut self, prefix: &str, title: &Html) -> Html {
        self.claim(prefix, &slug(&title.plain_text()))
    }
}

impl HtmlWriter<'_> {
    pub(super) fn identifier(&self, symbol: Symbol) -> Html {
        let name = self.document.symbols.decoded(symbol);
        let target = self.targets.of(symbol, self.section);
        if let Some(anchor) = self.names.only_target(self.document.symbols.name(symbol))
            && target != LinkTarget::Macro
        {
            return html!("<a href=\"#{}\">{}</a>", anchor, name);
        }
        match target {
            LinkTarget::Nowhere => html!("<var>{}</var>", name),
            LinkTarget::Index => html!("<a href=\"#x-{0}\">{0}</a>", name),
            LinkTarget::Macro => html!("<a href=\"#d-{0}\">{0}</a>", name),
            LinkTarget::Section(section) => html!("<a href=\"#s{}\">{}</a>", section + 1, name),
        }
    }

    /// A name in Rust, which was typed at this offset.
    pub(super) fn rust_name(&self, symbol: Symbol, start: u32) -> Html {
        let name = self.document.symbols.decoded(symbol);
        let target = match (self.names.target_of(start), self.targets.of(symbol, None)) {
            (Some(anchor), LinkTarget::Index | LinkTarget::Nowhere) => Some(anchor.to_owned()),
            (_, LinkTarget::Macro) => Some(format!("d-{name}")),
            (_, LinkTarget::Index) => Some(format!("x-{name}")),
            _ => None,
        };
        self.linked_name(&name, start, target.as_deref())
    }

    pub(super) fn lifetime(&self, span: Span) -> Html {
        self.linked_name(&self.text(span), span.start, self.names.target_of(span.start))
    }

    /// The name at an offset in its colour, with an anchor if it is a definition.
    fn linked_name(&self, name: &str, start: u32, target: Option<&str>) -> Html {
        let colour = self.colours.of_span(Span { start, end: start + 1 }).first();
        let class = colour.and_then(|it| it.class()).map(|it| html!(" class=\"{}\"", it));
        let id = self.names.anchor_at(start).map(|it| html!(" id=\"{}\"", it));
        let attributes: Html = class.into_iter().chain(id).collect();
        match target {
            Some(target) => html!("<a href=\"#{}\"{}>{}</a>", target, attributes, name),
            None => html!("<var{}>{}</var>", attributes, name),
        }
    }

    /// A reserved word. If it is also a macro, it links to its definition.
    pub(super) fn keyword(&self, symbol: Symbol) -> Html {
        let name = self.document.symbols.decoded(symbol);
        match self.targets.of(symbol, None) {
            LinkTarget::Macro => html!("<a class=\"word\" href=\"#d-{0}\">{0}</a>", name),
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
            self.module_names[module.index()] = Some(self.typeset_name(phrases, place).unlinked());
        }
        let name = self.module_names[module.index()].as_ref();
        name.filter(|name| self.problems.count_phrase(name, place)).cloned().unwrap_or_default()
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
    pub(super) fn section_list(&self, opening: &'static str, sections: &[u32]) -> Html {
        let mut sections = sections.to_vec();
        sections.dedup();
        let Some((&last, others)) = sections.split_last() else { return Html::default() };
        let mut section_list =
            html!("{} section{} ", opening, if others.is_empty() { "" } else { "s" });
        for (place, &section) in others.iter().enumerate() {
            let separator = if place + 1 < others.len() { ", " } else { " and " };
            put!(section_list, "{}{}", self.number(section), separator);
        }
        put!(section_list, "{}. ", self.number(last));
        section_list
    }
}
