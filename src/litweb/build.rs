//! `litweb build`.

use std::path::PathBuf;

use tangle_core::internal::parsed;

use crate::compile::{CompileArgs, executable_name};
use crate::system::{Failure, Outputs};

/// Compile a web with rustc, to an executable that stands alone
#[derive(clap::Args, Debug)]
pub struct Build {
    /// The executable to write [default: the web's name, in the current folder]
    #[arg(short, long, value_name = "EXE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    compile: CompileArgs,
}

impl Build {
    pub fn run(&self) -> Result<(), Failure> {
        let web = self.compile.read()?;
        let path = self.output.clone().unwrap_or_else(|| executable_name(parsed(&web)));
        let mut outputs = Outputs::protecting(web.paths());
        // Check the path first, since compiling takes a while.
        outputs.target(&path)?;
        let entry = self.compile.compiled(parsed(&web))?;
        let contents = std::fs::read(&entry.executable).map_err(|error| {
            Failure::new(format!("cannot read `{}`: {error}", entry.executable.display()))
        })?;
        outputs.add_executable(&path, &contents)?;
        outputs.commit()
    }
}
