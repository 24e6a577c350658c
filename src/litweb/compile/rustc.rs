//! Running the compiler.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use tangle_core::Diagnostic;
use tangle_core::internal::DiagnosticExt;

use crate::system::Failure;

/// What rustc calls a source that it reads from standard input.
pub const SOURCE_NAME: &str = "<anon>";

pub struct Rustc {
    pub version: String,
    program: PathBuf,
    folder: PathBuf,
}

pub struct Outcome {
    pub executable: Option<PathBuf>,
    /// rustc's diagnostics, one JSON object a line.
    pub messages: String,
    /// Whether it read no file and no variable, so that the source alone decides the result.
    pub is_self_contained: bool,
}

impl Rustc {
    /// The compiler that `RUSTC` names, or else the one on the path, to be run in a folder.
    pub fn find(folder: Option<&Path>) -> Result<Rustc, Failure> {
        let named = env::var_os("RUSTC").filter(|it| !it.is_empty());
        let mut program = named.map_or("rustc".into(), PathBuf::from);
        if program.components().count() > 1 {
            program = std::path::absolute(&program).unwrap_or(program);
        }
        let folder = folder.unwrap_or(Path::new(".")).to_owned();
        let mut rustc = Rustc { version: String::new(), program, folder };
        let output = rustc.command().arg("-vV").output().map_err(|it| rustc.cannot_run(it))?;
        if !output.status.success() {
            return Err(rustc.cannot_run(String::from_utf8_lossy(&output.stderr).trim()));
        }
        rustc.version = String::from_utf8_lossy(&output.stdout).into_owned();
        Ok(rustc)
    }

    pub fn compile(&self, code: &str, flags: &[&str], out_dir: &Path) -> Result<Outcome, Failure> {
        let mut command = self.command();
        command.args(["-", "--crate-name=web", "--emit=link,dep-info", "--error-format=json"]);
        command.args(flags).arg("--out-dir").arg(out_dir);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
        let output = command.spawn().and_then(|mut child| {
            // If rustc stops reading, its own message will say why.
            let _ = child.stdin.take().map(|mut stdin| stdin.write_all(code.as_bytes()));
            child.wait_with_output()
        });
        let output = output.map_err(|error| self.cannot_run(error))?;
        let executable = out_dir.join("web").with_extension(env::consts::EXE_EXTENSION);
        let rules = fs::read_to_string(out_dir.join("web.d"));
        // The file has make rules, whose inputs are the files read, and a line for each variable.
        let has_no_inputs = |rule: &str| rule.is_empty() || rule.trim_end().ends_with(':');
        Ok(Outcome {
            executable: output.status.success().then_some(executable),
            messages: String::from_utf8_lossy(&output.stderr).into_owned(),
            is_self_contained: rules.is_ok_and(|rules| rules.lines().all(has_no_inputs)),
        })
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(&self.folder).stdin(Stdio::null());
        command
    }

    fn cannot_run(&self, reason: impl std::fmt::Display) -> Failure {
        Diagnostic::error(format!("cannot run `{}`: {reason}", self.program.display()))
            .with_help("install Rust from https://rustup.rs, or set RUSTC to the compiler's path")
            .into()
    }
}
