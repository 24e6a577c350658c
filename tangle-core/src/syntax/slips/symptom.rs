//! Whether a diagnostic follows from a slip.

use std::cell::OnceCell;

use memchr::memmem;

use super::slip::Slip;
use super::view::View;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::normalize_name;

/// The offset and name of everything that looks like `@<name@>=`, in order. It is found on first use.
type Heads = OnceCell<Vec<(u32, Vec<u8>)>>;

/// A diagnostic, and the places where its cause may lie.
pub(super) struct Symptom<'a> {
    pub diagnostic: &'a Diagnostic,
    /// Its own place, and the uses of the macros whose text that is in.
    offsets: Vec<u32>,
    /// For an error at an unknown name: each place that would have made it known, in order.
    definitions: Vec<u32>,
}

impl<'a> Symptom<'a> {
    pub fn all(view: View<'_>, found: &'a [Diagnostic]) -> Vec<Symptom<'a>> {
        let heads = OnceCell::new();
        found.iter().map(|diagnostic| Symptom::of(view, &heads, diagnostic)).collect()
    }

    fn of(view: View<'_>, heads: &Heads, diagnostic: &'a Diagnostic) -> Symptom<'a> {
        let primary = diagnostic.primary().and_then(|label| view.span_of(&label.place));
        let uses = diagnostic.trace().iter().filter_map(|step| view.span_of(&step.place));
        let macro_uses = uses.take_while(|&span| !view.source.bytes(span).starts_with(b"@"));
        let offsets = primary.into_iter().chain(macro_uses).map(|span| span.start).collect();
        let name = primary.filter(|_| diagnostic.is_error());
        let definitions = name.map(|name| definitions_of(view, heads, name)).unwrap_or_default();
        Symptom { diagnostic, offsets, definitions }
    }

    /// Whether it is about a line that is not in the merged text, such as a change that failed.
    pub fn is_outside_text(&self) -> bool {
        self.offsets.is_empty()
    }

    /// Whether it shows that what looks like a slip is one.
    pub fn is_evidence_of(&self, slip: &Slip) -> bool {
        let message = self.diagnostic.message();
        let may_be_caused = (slip.may_cause)(message) || message == slip.message;
        self.diagnostic.is_error()
            && (self.is_hidden_by(slip) || (may_be_caused && self.is_in(slip)))
    }

    /// Whether it is to be left out, given that a slip is one.
    pub fn follows_from(&self, slip: &Slip) -> bool {
        self.is_hidden_by(slip) || self.is_in(slip)
    }

    fn is_in(&self, slip: &Slip) -> bool {
        // A slip may take away the partner of a bracket that comes before it.
        let is_about_brackets = self.diagnostic.message().starts_with("unbalanced brackets");
        let start = if is_about_brackets { slip.code_start } else { u32::MAX };
        let misread = start.min(slip.misread.start)..slip.misread.end;
        self.offsets.iter().any(|offset| misread.contains(offset))
    }

    fn is_hidden_by(&self, slip: &Slip) -> bool {
        let first = self.definitions.partition_point(|&it| it < slip.misread.start);
        self.definitions.get(first).is_some_and(|&it| it < slip.misread.end)
    }
}

/// If `mention` names a module that has no definition: where the text has that name, or an
/// abbreviation of it, and then `=`. If it is an abbreviation that fits no name before it: where
/// the text before has its words.
fn definitions_of(view: View<'_>, heads: &Heads, mention: Span) -> Vec<u32> {
    let (text, mut scratch) = (view.source.bytes(mention), Vec::new());
    if text.len() < 4 || !text.starts_with(b"@<") || !text.ends_with(b"@>") {
        return Vec::new();
    }
    let name = normalize_name(text, &mut scratch).to_vec();
    let modules = &view.syntax.modules;
    let module = modules.find(&name).map(|id| &modules[id]);
    if let Some(prefix) = name.strip_suffix(b"...").filter(|prefix| !prefix.is_empty())
        && module.is_none_or(|module| module.first_mention.start > mention.start)
    {
        let before = &view.source.text()[..mention.start as usize];
        return memmem::find_iter(before, prefix).map(|start| start as u32).collect();
    }
    if module.is_some_and(|module| !module.sections.is_empty()) {
        return Vec::new();
    }
    let abbreviates = |short: &[u8], full: &[u8]| {
        short.strip_suffix(b"...").is_some_and(|prefix| full.starts_with(prefix))
    };
    let heads = heads.get_or_init(|| find_heads(view)).iter().filter(|(_, other)| {
        *other == name || abbreviates(other, &name) || abbreviates(&name, other)
    });
    heads.map(|&(start, _)| start).collect()
}

/// noweb's heads count too, if they start a line.
fn find_heads(view: View<'_>) -> Vec<(u32, Vec<u8>)> {
    let ours = memmem::find_iter(view.text(), b"@<");
    let nowebs =
        memmem::find_iter(view.text(), b"<<").filter(|&at| view.indent(at as u32).is_some());
    let mut scratch = Vec::new();
    let heads = ours.chain(nowebs).filter_map(|start| view.head_at(start));
    let mut heads: Vec<_> = heads
        .map(|head| (head.start, normalize_name(view.source.bytes(head), &mut scratch).to_vec()))
        .collect();
    heads.sort_unstable();
    heads
}
