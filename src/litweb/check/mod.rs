//! `litweb check`.

mod json;

use std::path::PathBuf;

use tangle_core::Diagnostic;

use crate::args::{CheckArgs, WebArgs};
use crate::system::{Failure, print, report};

/// Report what is wrong with a web, and write nothing
///
/// This says all that tangle, weave and the Pascal checker would, and warns of modules and macros
/// that are never used. It fails if there is an error.
#[derive(clap::Args, Debug)]
pub struct Check {
    /// The web
    web: PathBuf,

    #[command(flatten)]
    web_args: WebArgs,

    /// How to show what is found
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    message_format: MessageFormat,

    #[command(flatten)]
    check_args: CheckArgs,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default)]
enum MessageFormat {
    /// With excerpts, on standard error
    #[default]
    Human,
    /// One object a line, on standard output
    Json,
}

impl Check {
    pub fn run(self) -> Result<(), Failure> {
        let diagnostics = match self.web_args.read(&self.web) {
            Ok(web) => self.check_args.checker().check(&web),
            Err(Failure(errors)) => errors,
        };
        match self.message_format {
            MessageFormat::Human => report(&diagnostics),
            MessageFormat::Json => {
                print(diagnostics.iter().map(json::line).collect::<String>().as_bytes())?;
                let has_errors = diagnostics.iter().any(Diagnostic::is_error);
                if has_errors { Err(Failure::default()) } else { Ok(()) }
            }
        }
    }
}
