//! `litweb run`.

use std::ffi::OsString;
use std::process::{Command, ExitCode};

use tangle_core::internal::parsed;

use crate::compile::CompileArgs;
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
        let entry = self.compile.compiled(parsed(&self.compile.read()?))?;
        let executable = entry.executable.clone();
        exec(Command::new(&executable).args(&self.args), entry).map_err(|error| {
            Failure::new(format!("cannot run `{}`: {error}", executable.display()))
        })
    }
}

/// The program takes the place of this process, so signals reach it directly. The lock on
/// its entry in the cache ends as it starts, and not before, or another run could replace it.
#[cfg(unix)]
fn exec(program: &mut Command, _lock: impl Sized) -> std::io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(program))
}

#[cfg(not(unix))]
fn exec(program: &mut Command, lock: impl Sized) -> std::io::Result<ExitCode> {
    let mut child = program.spawn()?;
    drop(lock);
    let code = child.wait()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
