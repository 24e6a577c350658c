//! One slip, and the message about it.

use crate::diagnostic::{Diagnostic, DiagnosticExt};
use crate::source::{Source, Span};

/// Text that was probably not read as its author meant.
///
/// It is taken for a slip if `misread` has an error that it may cause, or hides the definition of a
/// module that an error is about. It then stands for those errors, and for all others in `misread`.
pub(super) struct Slip {
    /// What must be mended.
    pub span: Span,
    /// The text that was misread because of it. This includes `span`.
    pub misread: Span,
    /// Where the code begins whose brackets it may have left unbalanced.
    pub code_start: u32,
    /// Whether it deserves a warning when it causes no error.
    pub is_certain: bool,
    /// Whether it can cause an error with the given message. The tests of slips fail if a message
    /// that is looked for here is reworded.
    pub may_cause: fn(&str) -> bool,
    /// Whether the message of the error that it caused on its line is worth showing under the place.
    pub quotes_error: bool,
    pub message: String,
    pub help: String,
    /// A second place to point at, and its label.
    pub related: Option<(Span, &'static str)>,
}

impl Slip {
    pub fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Slip {
        Slip {
            span,
            misread: span,
            code_start: span.start,
            is_certain: false,
            may_cause: |_| true,
            quotes_error: false,
            message: message.into(),
            help: help.into(),
            related: None,
        }
    }

    /// Extends what was misread to an offset.
    pub fn up_to(self, end: u32) -> Slip {
        Slip { misread: Span { end: end.max(self.span.end), ..self.misread }, ..self }
    }

    /// Adds a second place to point at.
    pub fn related(self, span: Span, label: &'static str) -> Slip {
        Slip { related: Some((span, label)), ..self }
    }

    pub fn warning(&self, source: &Source) -> Diagnostic {
        self.added_to(source, source.warning(self.span, &self.message))
    }

    /// The error that stands for all that the slip caused, of which `first` is the first.
    pub fn error(&self, source: &Source, first: &Diagnostic) -> Diagnostic {
        let (place, found) = (source.place(self.span), first.primary().map(|label| &label.place));
        if first.message() == self.message
            && first.help().contains(&self.help)
            && found == Some(&place)
        {
            return first.clone();
        }
        let error = self.added_to(source, source.error(self.span, &self.message));
        let mut places = found.into_iter().chain(first.trace().iter().map(|step| &step.place));
        let is_here = places.any(|it| (it.path(), it.line()) == (place.path(), place.line()));
        if self.quotes_error && is_here { error.labelled(first.message()) } else { error }
    }

    /// Gives a diagnostic the slip's second place and its help.
    pub fn added_to(&self, source: &Source, mut diagnostic: Diagnostic) -> Diagnostic {
        if let Some((span, label)) = self.related {
            diagnostic = diagnostic.with_label(source.place(span), label);
        }
        diagnostic.with_help(&self.help)
    }
}
