//! An error in the Pascal program, before its token is traced back to the web.

use super::input::At;
use crate::code::Code;
use crate::diagnostic::{Diagnostic, DiagnosticExt};

#[derive(Debug)]
pub struct Problem {
    pub at: At,
    pub message: String,
    pub help: Option<String>,
    /// Another place that bears on the error, and what is there.
    pub related: Option<(At, &'static str)>,
    pub lack: Option<Lack>,
}

/// What an error says is missing. A syntax error can hide such a thing.
#[derive(Clone, Copy, Debug)]
pub enum Lack {
    Declaration,
    Statement,
}

impl Problem {
    pub fn new(at: At, message: impl Into<String>) -> Self {
        Self { at, message: message.into(), help: None, related: None, lack: None }
    }

    pub fn lacking(mut self, lack: Lack) -> Self {
        self.lack = Some(lack);
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn related(mut self, at: At, label: &'static str) -> Self {
        self.related = Some((at, label));
        self
    }

    pub fn into_diagnostic(self, code: &Code) -> Diagnostic {
        let mut error = code.error(self.at as usize, self.message);
        if let Some((at, label)) = self.related {
            error = error.with_label(code.place(at as usize), label);
        }
        self.help.into_iter().fold(error, Diagnostic::with_help)
    }
}
