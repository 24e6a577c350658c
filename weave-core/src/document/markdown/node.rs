//! What parsing Markdown yields.

use pulldown_cmark::{Event, Options};
use tangle_core::internal::Span;

/// What GitHub adds to CommonMark. `ENABLE_GFM` is only its alerts.
pub(super) const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_MATH)
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

/// One step of a flat walk through Markdown.
pub(crate) enum Node {
    /// Text, or markup that has no variant of its own here. Raw HTML has become text.
    Event(Event<'static>),
    CodeSpan(String, Span),
    ControlCode(Span),
    /// `[^label]`
    FootnoteReference(String, Span),
    CodeBlock(CodeBlock),
    Formula {
        source: String,
        is_display: bool,
        place: Span,
    },
    Picture(Picture),
}

/// A fenced or indented block of code.
pub(crate) struct CodeBlock {
    /// What follows its opening fence, such as `rust,no_run`. It may be empty.
    pub info: String,
    pub text: String,
}

/// `![description](address "title")`
pub(crate) struct Picture {
    pub description: String,
    pub address: String,
    pub title: String,
    pub place: Span,
}

/// A reference to a footnote that is defined.
#[derive(Clone, Copy)]
pub(crate) struct FootnoteMark {
    /// Footnotes are numbered from 1, in the order of their first marks.
    pub number: usize,
    /// Which of that footnote's marks this is, from 1.
    pub ordinal: usize,
}

/// Why the Markdown cannot be woven.
pub(crate) struct LimitExceeded {
    pub place: Span,
    pub limit: String,
}

/// The form in which the labels of links and footnotes are compared, which ignores case. The first
/// step lets `ẞ` match `ss`.
pub(super) fn fold_label(label: &str) -> String {
    label.to_lowercase().to_uppercase()
}
