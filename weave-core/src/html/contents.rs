//! The contents: starred sections and Markdown's headings, as lists within lists.

use super::markup::{Html, html, put};
use super::{footnotes, pictures};

/// HTML has six levels of heading, and the page's title has the first.
const DEEPEST_HEADING: usize = 6;

/// The entries so far. Each is nested at most one deeper than the one before it.
#[derive(Default)]
pub(super) struct Contents(Vec<Entry>);

pub(super) struct Entry {
    /// How many entries enclose it.
    pub nesting: usize,
    pub anchor: String,
    /// `None` in limbo.
    pub section: Option<u32>,
    pub label: Html,
}

impl Contents {
    pub fn add(&mut self, entry: Entry) {
        self.0.push(entry);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// For a chapter, whose title is known only after the headings in its first section.
    pub fn insert(&mut self, position: usize, entry: Entry) {
        self.0.insert(position, entry);
    }

    /// The title of a starred section, which is the first of its entries.
    pub fn chapter(&self, section: u32) -> &Html {
        &self.0[self.0.partition_point(|entry| entry.section < Some(section))].label
    }

    pub fn write(&self, out: &mut Html) {
        let mut open_lists = 0;
        for Entry { nesting, anchor, section, label } in &self.0 {
            if *nesting < open_lists {
                (nesting + 1..open_lists).for_each(|_| put!(out, "</li></ol>"));
                put!(out, "</li>\n");
            } else {
                put!(out, "<ol>\n");
            }
            open_lists = nesting + 1;
            let number = section.map(|section| html!("{}", section + 1)).unwrap_or_default();
            put!(
                out,
                "<li><a href=\"#{}\"><span>{}</span><span>{}</span></a>",
                anchor,
                label,
                number
            );
        }
        (0..open_lists).for_each(|_| put!(out, "</li></ol>"));
    }
}

/// A title as a heading, of the level that its place in the contents gives it.
pub(super) fn heading(nesting: usize, attributes: &Html, title: &Html) -> Html {
    html!("<h{0}{1}>{2}</h{0}>", (nesting + 2).min(DEEPEST_HEADING), attributes, title)
}

/// A copy of a title that can be the text of a link to it.
pub(super) fn label(title: &Html) -> Html {
    footnotes::unmarked(&pictures::unmarked(title)).unlinked()
}
