//! The formulas in Markdown.

use tangle_core::Diagnostic;
use tangle_core::internal::{ParsedWeb, Span};

use super::builder::DocumentBuilder;
use crate::math::Reading;

/// A formula in Markdown. A writer either sets all of it, or shows all of it as typed.
pub(crate) struct Formula {
    /// What is between its dollar signs, or in its `math` fence.
    pub source: String,
    pub is_display: bool,
    /// The whole of it, with those signs or fences.
    pub place: Span,
    pub reading: Reading,
}

impl Formula {
    pub fn as_typed(&self) -> String {
        let dollars = if self.is_display { "$$" } else { "$" };
        [dollars, self.source.trim(), dollars].concat()
    }

    /// The warning that it is shown as typed.
    pub fn warning(&self, web: &ParsedWeb, reason: &str) -> Diagnostic {
        web.source.warning(self.place, format!("this formula is shown as source: {reason}"))
    }
}

impl DocumentBuilder<'_, '_> {
    /// Reads the next formula, and warns if no writer can set it.
    pub fn formula(&mut self, source: String, is_display: bool, place: Span) -> Formula {
        let mut formula = Formula { source, is_display, place, reading: Reading::Unreadable };
        match self.formulas.read(&formula.source, is_display) {
            Ok(reading) => formula.reading = reading,
            Err(reason) => self.diagnostics.push(formula.warning(self.web, &reason)),
        }
        formula
    }
}
