//! Errors and warnings: one type for the commands, the macro and the editor.

mod collector;
mod message;
mod render;
mod suggest;

pub use collector::Diagnostics;
pub use message::{Diagnostic, DiagnosticExt, Label, Remark, Severity, Suggestion, abridge};
pub use suggest::nearest;
