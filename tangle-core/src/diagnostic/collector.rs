//! Collecting diagnostics without repeats and without flooding.

use std::collections::HashSet;

use super::message::{Diagnostic, Label};
use crate::limits;
use crate::text::PlaceExt;

/// The diagnostics of one stage, in the order in which they were found.
///
/// It keeps only the first with a given message and place, since a macro's text may be read a
/// thousand times. Past the limit on errors, or on warnings, it adds one note saying so and drops
/// the rest.
#[derive(Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    seen: HashSet<(String, Option<(usize, usize)>)>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    /// Adds a diagnostic, unless it is a repeat or is past the limit.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let is_error = diagnostic.is_error();
        let count = if is_error { &mut self.errors } else { &mut self.warnings };
        let identity = |label: &Label| {
            (std::sync::Arc::as_ptr(label.place.file()).addr(), label.place.range().start)
        };
        if *count > limits::DIAGNOSTICS
            || !self
                .seen
                .insert((diagnostic.message().to_owned(), diagnostic.primary().map(identity)))
        {
            return;
        }
        *count += 1;
        self.list.push(if *count > limits::DIAGNOSTICS {
            let kind = if is_error { "errors" } else { "warnings" };
            let message = format!("only the first {} {kind} are shown", limits::DIAGNOSTICS);
            Diagnostic::new(diagnostic.severity(), message)
        } else {
            diagnostic
        });
    }

    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether further errors would be dropped, so that there is no use in making them.
    pub fn is_full(&self) -> bool {
        self.errors > limits::DIAGNOSTICS
    }

    /// Whether the next error may suggest a similar name. That costs a comparison with every name,
    /// so only the first errors may.
    pub fn allows_guess(&self) -> bool {
        self.errors < limits::GUESSES
    }

    /// All that were kept.
    pub fn into_vec(self) -> Vec<Diagnostic> {
        self.list
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}
