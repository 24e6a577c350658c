//! The command `tangle`.

use std::process::ExitCode;

use tangle_core::{Diagnostic, Web};

use crate::args::{FileArgs, PascalArgs, parse_like_tex_live};
use crate::system::{Failure, Outputs, exit_code, report};

/// Turn a web into a program
///
/// An option may have one dash or two, and may be cut to any prefix that tells it apart.
#[derive(clap::Parser, Debug)]
#[command(name = "tangle", version)]
pub struct Tangle {
    #[command(flatten)]
    files: FileArgs,

    #[command(flatten)]
    pascal: PascalArgs,
}

const TEX_LIVE_OPTIONS: &[&str] = &[
    "help",
    "version",
    "mixedcase",
    "uppercase",
    "lowercase",
    "underlines",
    "strict",
    "loose",
    "length",
];

pub fn main() -> ExitCode {
    parse_like_tex_live(TEX_LIVE_OPTIONS)
        .map_or_else(|status| status, |it: Tangle| exit_code(it.run()))
}

impl Tangle {
    fn run(&self) -> Result<(), Failure> {
        let web = self.files.read()?;
        let mut outputs = Outputs::protecting(web.paths());
        let mut diagnostics = Vec::new();
        let staged = self.pascal(&web, &mut outputs, &mut diagnostics);
        let verdict = report(&diagnostics);
        staged?;
        if verdict.is_ok() || self.files.keep_going {
            outputs.commit()?;
        }
        verdict
    }

    fn pascal(
        &self,
        web: &Web,
        outputs: &mut Outputs,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(), Failure> {
        let pascal = web.to_pascal(&self.pascal.options());
        let is_wanted = !pascal.has_errors() || self.files.keep_going;
        diagnostics.extend(pascal.diagnostics);
        if is_wanted {
            let path = self.files.output("p");
            outputs.add(&path, &pascal.program)?;
            if let Some(pool) = &pascal.pool {
                outputs.add(&path.with_extension("pool"), pool)?;
            }
        }
        Ok(())
    }
}
