//! The terminal and the exit status.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use tangle_core::Diagnostic;
use tangle_core::internal::DiagnosticExt;

/// A command has failed. This holds any diagnostics that have not been shown yet.
#[derive(Debug, Default)]
pub struct Failure(pub Vec<Diagnostic>);

impl Failure {
    pub fn new(message: impl Into<String>) -> Failure {
        Diagnostic::error(message).into()
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure(vec![error])
    }
}

/// Shows a failure's diagnostics, and gives the exit status.
pub fn exit_code(result: Result<(), Failure>) -> ExitCode {
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure(diagnostics)) => {
            let _ = report(&diagnostics);
            ExitCode::FAILURE
        }
    }
}

/// Shows diagnostics on standard error, and fails if one of them is an error.
pub fn report(diagnostics: &[Diagnostic]) -> Result<(), Failure> {
    let is_unset = |name: &str| std::env::var_os(name).is_none_or(|value| value.is_empty());
    let mut stderr = io::stderr().lock();
    for diagnostic in diagnostics {
        let text = diagnostic.render(stderr.is_terminal() && is_unset("NO_COLOR"));
        if stderr.write_all(format!("{text}\n\n").as_bytes()).is_err() {
            break;
        }
    }
    if diagnostics.iter().any(Diagnostic::is_error) { Err(Failure::default()) } else { Ok(()) }
}

/// Writes to standard output. A closed pipe, as after `| head`, is not a failure.
pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
