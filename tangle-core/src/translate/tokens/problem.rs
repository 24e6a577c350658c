//! An error in the Pascal program, before its token is traced back to the web.

use super::{TokenId, Tokens};
use crate::diagnostic::{Diagnostic, DiagnosticExt};

/// An error at a token. [`Problem::into_diagnostic`] adds its place in the web, and its trace.
#[derive(Debug)]
pub(crate) struct Problem {
    pub at: TokenId,
    pub message: String,
    pub help: Option<String>,
    /// A second token to point at, and its label.
    pub related: Option<(TokenId, &'static str)>,
    pub missing: Option<Missing>,
}

/// What an error says is missing. After a syntax error it may only have been skipped, so the error
/// is not shown.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Missing {
    Declaration,
    Statement,
}

impl Problem {
    pub(crate) fn new(at: TokenId, message: impl Into<String>) -> Self {
        Self { at, message: message.into(), help: None, related: None, missing: None }
    }

    pub(crate) fn missing(self, missing: Missing) -> Self {
        Self { missing: Some(missing), ..self }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Suggests the name that was probably `meant`, if there is one.
    pub(crate) fn suggest(self, meant: Option<impl std::fmt::Display>) -> Self {
        Self { help: meant.map(|meant| format!("did you mean `{meant}`?")), ..self }
    }

    pub(crate) fn related(self, at: TokenId, label: &'static str) -> Self {
        Self { related: Some((at, label)), ..self }
    }

    pub(crate) fn into_diagnostic(self, tokens: &Tokens) -> Diagnostic {
        let mut error = tokens.error(self.at, self.message);
        if let Some((at, label)) = self.related {
            error = error.with_label(tokens.place(at), label);
        }
        self.help.into_iter().fold(error, Diagnostic::with_help)
    }
}
