//! Lets the parser see a reference to a footnote that another section defines, or that none does.

use std::collections::HashSet;

use super::node::fold_label;
use super::source::MarkdownSource;

/// The labels that the web seems to define as footnotes, found without parsing.
pub(super) struct FootnoteLabels(HashSet<String>);

impl FootnoteLabels {
    pub fn collect(sources: &[MarkdownSource]) -> FootnoteLabels {
        let all = sources.iter().flat_map(|source| labels(&source.text));
        let defined = all.filter(|(_, after)| after.starts_with(':'));
        FootnoteLabels(defined.map(|(label, _)| fold_label(label)).collect())
    }

    /// Markdown that defines every label that `text` seems to cite, and leaves no block open.
    ///
    /// The parser takes `[^label]` for a reference only if the same text defines it, so this is put
    /// before a section's own text. It is empty if there is no such label.
    pub fn stub_definitions(&self, text: &str) -> String {
        let cited: HashSet<_> = labels(text).map(|(label, _)| label).collect();
        let is_footnote =
            |label: &&str| looks_like_label(label) || self.0.contains(&fold_label(label));
        let stubs = cited.into_iter().filter(is_footnote).map(|it| format!("[^{it}]: stub\n"));
        let stubs: String = stubs.collect();
        if stubs.is_empty() { stubs } else { stubs + "\n***\n" }
    }
}

/// The label of each `[^label]` in a text, and some of the text after it.
fn labels(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let all = text.split("[^").skip(1).filter_map(|rest| rest.split_once(']'));
    all.filter(|(label, _)| !label.trim().is_empty() && !label.contains(['\n', '[', '\\']))
}

/// Whether `[^label]` is more likely a footnote than part of a regular expression, as `[^a-z]` and
/// `[^,;]` are.
fn looks_like_label(label: &str) -> bool {
    label.starts_with(char::is_alphanumeric)
        && label.chars().all(|c| c.is_alphanumeric() || "-_.:".contains(c))
        && !["a-z", "A-Z", "0-9"].iter().any(|range| label.contains(range))
}
