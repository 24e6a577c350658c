//! `litweb run`.

use std::ffi::OsString;
use std::process::{Command, ExitCode};

use tangle_core::internal::parsed;

use super::compile::CompileArgs;
use crate::system::Failure;

/// Compile a web with rustc, and run it
///
/// The program is kept in a cache, so it is compiled again only when it changes.
#[derive(clap::Args, Debug)]
pub struct Run {
    #[command(flatten)]
    compile: CompileArgs,

    /// Arguments for the program; put `--` before any that begins with a dash
    #[arg(help_heading = None)]
    args: Vec<OsString>,
}

impl Run {
    /// The status is the program's own.
    pub fn run(&self) -> Result<ExitCode, Failure> {
        let executable = self.compile.executable(parsed(&self.compile.read()?))?;
        exec(Command::new(&executable).args(&self.args)).map_err(|error| {
            Failure::new(format!("cannot run `{}`: {error}", executable.display()))
        })
    }
}

/// The program takes the place of this process, so signals reach it directly.
#[cfg(unix)]
fn exec(program: &mut Command) -> std::io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(program))
}

#[cfg(not(unix))]
fn exec(program: &mut Command) -> std::io::Result<ExitCode> {
    let code = program.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
