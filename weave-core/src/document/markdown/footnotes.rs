//! Footnotes, which may be defined in one section and cited in any.

use std::collections::{HashMap, VecDeque};

use tangle_core::internal::{DiagnosticExt, Diagnostics, ParsedWeb, Span, abridge};

use super::node::{FootnoteMark, Node, fold_label};

/// The footnotes of a web.
///
/// All are defined before any is cited. A footnote gets its number when it is first cited, and its
/// text then waits in a queue for the section that cited it to take it.
#[derive(Default)]
pub(crate) struct Footnotes {
    definitions: Vec<Definition>,
    /// The first definition of each label in the web.
    in_web: HashMap<String, usize>,
    /// The first definition of each label in each section, which that section prefers.
    in_section: HashMap<(Option<usize>, String), usize>,
    waiting: VecDeque<(usize, Vec<Node>)>,
    /// How many marks each footnote has, in order of number.
    marks: Vec<usize>,
}

struct Definition {
    text: Vec<Node>,
    /// Its `[^label]`.
    place: Span,
    number: Option<usize>,
    /// Where its label was defined before, if it was.
    earlier: Option<Span>,
}

impl Footnotes {
    pub(super) fn define(&mut self, web: &ParsedWeb, label: &str, place: Span, text: Vec<Node>) {
        let (label, index) = (fold_label(label), self.definitions.len());
        let first = *self.in_web.entry(label.clone()).or_insert(index);
        self.in_section.entry((web.syntax.section_at(place.start), label)).or_insert(index);
        let earlier = self.definitions.get(first).map(|first| first.place);
        self.definitions.push(Definition { text, place, number: None, earlier });
    }

    /// The mark for a reference, or `None` if no footnote has its label.
    pub fn cite(
        &mut self,
        web: &ParsedWeb,
        label: &str,
        place: Span,
        diagnostics: &mut Diagnostics,
    ) -> Option<FootnoteMark> {
        let key = (web.syntax.section_at(place.start), fold_label(label));
        let Some(&index) = self.in_section.get(&key).or(self.in_web.get(&key.1)) else {
            let label = abridge(label.as_bytes());
            let message = format!("the footnote `[^{label}]` is never defined");
            let help =
                format!("begin a line with `[^{label}]:`; or, if this is no footnote, write `\\[`");
            diagnostics.push(web.source.warning(place, message).with_help(help));
            return None;
        };
        let definition = &mut self.definitions[index];
        let number = *definition.number.get_or_insert_with(|| {
            self.marks.push(0);
            self.waiting.push_back((self.marks.len(), std::mem::take(&mut definition.text)));
            self.marks.len()
        });
        self.marks[number - 1] += 1;
        Some(FootnoteMark { number, ordinal: self.marks[number - 1] })
    }

    /// The number and the text of the next footnote that has been cited and not yet taken.
    pub fn take_cited(&mut self) -> Option<(usize, Vec<Node>)> {
        self.waiting.pop_front()
    }

    /// Warns of definitions that are repeated or left out. Returns how many marks each footnote has.
    pub fn finish(self, web: &ParsedWeb, diagnostics: &mut Diagnostics) -> Vec<usize> {
        let source = &web.source;
        for Definition { place, number, earlier, .. } in self.definitions {
            let fault = match (earlier, number) {
                (None, Some(_)) => continue,
                (None, None) => "is never cited, so it is left out",
                (Some(_), Some(_)) => "is defined twice",
                (Some(_), None) => "is defined twice, and this text is left out",
            };
            let message = format!("the footnote `{}` {fault}", abridge(source.bytes(place)));
            let warning = source.warning(place, message);
            diagnostics.push(match earlier {
                Some(first) => warning.with_label(source.place(first), "first defined here"),
                None => warning,
            });
        }
        self.marks
    }
}
