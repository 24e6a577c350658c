//! What `@0`, `@1` and `@2` show of the grammar at work.

use std::fmt::Write;

use tangle_core::internal::{Span, TokenRange};

use super::CodeFormatter;
use super::production::{Production, WINDOW};
use super::reduce::Scrap;
use crate::document::{Document, Phrase, Prose};
use crate::limits;

/// Formats the document's code once more, for the trace alone.
pub(crate) fn trace(document: &Document<'_>) -> String {
    if document.trace_levels.is_empty() {
        return String::new();
    }
    let mut formatter = CodeFormatter::new(document);
    let syntax = &document.web.syntax;
    let last_of = |code: TokenRange| document.tokens(code).last().map(|token| token.span);
    for (index, section) in syntax.sections.iter().enumerate() {
        formatter.pascal.trace.heading = Some(index + 1);
        if let Prose::Tex(phrases) = &document.sections[index].prose {
            for phrase in document.phrases(phrases) {
                if let Phrase::Code(code) = *phrase {
                    formatter.pascal.trace.set_level(document, last_of(code).unwrap_or_default());
                    formatter.inline(code);
                }
            }
        }
        for definition in syntax.definitions_of(section) {
            let last = document.web.tokens(definition.body).last();
            formatter
                .pascal
                .trace
                .set_level(document, last.map_or(definition.keyword, |last| last.span));
            formatter.definition(definition);
        }
        formatter.pascal.trace.set_level(document, section.span);
        formatter.code_part(index);
    }
    formatter.pascal.trace.text
}

/// The text of a trace, and how much is being traced.
#[derive(Default)]
pub(super) struct GrammarTrace {
    /// The digit of the control code that is in force.
    pub level: u8,
    /// The number of the current section, until its heading has been written.
    heading: Option<usize>,
    text: String,
}

impl GrammarTrace {
    pub fn is_on(&self) -> bool {
        self.level > 0
    }

    pub fn shows_leftovers(&self) -> bool {
        self.level == 1
    }

    #[inline]
    pub fn shows_productions(&self) -> bool {
        self.level == 2
    }

    #[cold]
    pub fn leftovers(&mut self, scraps: &[Scrap]) {
        self.line(&format!("irreducible:{}", names(scraps)));
    }

    /// Shows the scrap just made, which is the first of `ahead`, among its neighbours.
    #[cold]
    pub fn production(&mut self, production: &Production, behind: &[Scrap], ahead: &[Scrap]) {
        /// Showing the whole row on each line would make the trace quadratic.
        const SHOWN_BEHIND: usize = 8;
        let hidden = behind.len().saturating_sub(SHOWN_BEHIND);
        let shown = ahead.len().min(WINDOW);
        let dots = |more: bool| if more { " ..." } else { "" };
        self.line(&format!(
            "{:2}:{}{} [{:?}]{}{}",
            production.number,
            dots(hidden > 0),
            names(&behind[hidden..]),
            production.result,
            names(&ahead[1..shown]),
            dots(shown < ahead.len()),
        ));
    }

    /// Code is reduced only when all of it has been read, so the level at its end applies to all of
    /// it.
    fn set_level(&mut self, document: &Document<'_>, end_of_code: Span) {
        let marks = &document.trace_levels;
        let passed = marks.partition_point(|&(offset, _)| offset < end_of_code.end);
        let is_full = self.text.len() > limits::TRACE_BYTES;
        self.level = marks[..passed].last().filter(|_| !is_full).map_or(0, |&(_, level)| level);
    }

    fn line(&mut self, line: &str) {
        if let Some(section) = self.heading.take() {
            let _ = writeln!(self.text, "section {section}:");
        }
        let _ = writeln!(self.text, "  {line}");
        if self.text.len() > limits::TRACE_BYTES {
            let _ = writeln!(self.text, "the trace stops at {} MiB", limits::TRACE_BYTES >> 20);
            self.level = 0;
        }
    }
}

fn names(scraps: &[Scrap]) -> String {
    scraps.iter().fold(String::new(), |mut names, scrap| {
        let _ = write!(names, " {:?}", scrap.category);
        names
    })
}
