//! Running the compiler.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;
use std::{env, fs};

use tangle_core::Diagnostic;
use tangle_core::internal::DiagnosticExt;

use crate::system::Failure;

/// What rustc calls a source that it reads from standard input.
pub const SOURCE_NAME: &str = "<anon>";

/// The start of the name of each variable that we set for `env!` to read.
pub const VARIABLE_PREFIX: &str = "__litweb_";

/// The variable that names the folder of [`Input::files`].
pub const FOLDER_VARIABLE: &str = "__litweb_folder";

/// A compiler, and the folder in which it runs: `mod name;` looks for its file there.
pub struct Rustc {
    /// Text that differs between any two compilers that might make different programs.
    pub identity: String,
    program: PathBuf,
    folder: PathBuf,
}

/// A crate for rustc to compile.
#[derive(Debug, Default, PartialEq)]
pub struct Input {
    pub source: String,
    /// Names and values for `env!`.
    pub variables: Vec<(String, String)>,
    /// Files for `include!`: the name that rustc is to report, and the text. On the disk, each is
    /// named by its index.
    pub files: Vec<(String, String)>,
}

/// What rustc is to make of an input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Executable,
    /// Only the messages, which is much quicker.
    Check,
}

pub struct Outcome {
    pub succeeded: bool,
    /// Where the executable is, if one was made.
    pub executable: PathBuf,
    /// rustc's diagnostics, one JSON object a line.
    pub messages: String,
    /// Whether the input alone decides the result.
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
        let mut rustc = Rustc { identity: String::new(), program, folder };
        let output = rustc.command().arg("-vV").output().map_err(|it| rustc.cannot_run(it))?;
        if !output.status.success() {
            return Err(rustc.cannot_run(String::from_utf8_lossy(&output.stderr).trim()));
        }
        let (version, unlocks) = (output.stdout.escape_ascii(), env::var_os("RUSTC_BOOTSTRAP"));
        rustc.identity = format!("{version} {:?}", (rustc.file(), unlocks, &rustc.folder));
        Ok(rustc)
    }

    pub fn compile(
        &self,
        input: &Input,
        flags: &[&str],
        goal: Goal,
        out_dir: &Path,
    ) -> Result<Outcome, Failure> {
        let mut command = self.command();
        command.args(["-", "--crate-name=web", "--error-format=json"]);
        // `metadata` would stop before the lints that find an overflow or an index out of bounds.
        command.arg(if goal == Goal::Check { "--emit=mir" } else { "--emit=link,dep-info" });
        command.args(flags).arg("--out-dir").arg(out_dir);
        command.env(FOLDER_VARIABLE, out_dir).envs(input.variables.iter().cloned());
        for (index, (name, text)) in input.files.iter().enumerate() {
            let path = out_dir.join(index.to_string());
            fs::write(&path, text).map_err(|error| {
                Failure::new(format!("cannot write `{}`: {error}", path.display()))
            })?;
            command.arg(format!("--remap-path-prefix={}={name}", path.display()));
        }
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
        let output = command.spawn().and_then(|mut child| {
            // If rustc stops reading, its own message will say why.
            let _ = child.stdin.take().map(|mut it| it.write_all(input.source.as_bytes()));
            child.wait_with_output()
        });
        let output = output.map_err(|error| self.cannot_run(error))?;
        let rules = fs::read_to_string(out_dir.join("web.d"));
        Ok(Outcome {
            succeeded: output.status.success(),
            executable: out_dir.join("web").with_extension(env::consts::EXE_EXTENSION),
            messages: String::from_utf8_lossy(&output.stderr).into_owned(),
            is_self_contained: rules.is_ok_and(|rules| names_only_our_own(&rules, out_dir))
                && !has_unlisted_inputs(&input.source),
        })
    }

    /// The compiler's path, size and time. A script that adds flags has the version of the compiler
    /// that it calls, so the version is not enough.
    fn file(&self) -> Option<(PathBuf, u64, Option<SystemTime>)> {
        let search_path = env::var_os("PATH").unwrap_or_default();
        // Joined to a folder, an absolute path stays as it is.
        let paths =
            env::split_paths(&search_path).map(|it| self.folder.join(it).join(&self.program));
        let mut paths = paths
            .flat_map(|it| [it.with_extension(env::consts::EXE_EXTENSION), it].into_iter().rev());
        let path = paths.find(|path| path.is_file())?;
        let file = fs::metadata(&path).ok()?;
        Some((path, file.len(), file.modified().ok()))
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

/// Whether rustc's list of dependencies has no file or variable but those of the [`Input`].
///
/// Each file or variable that was read begins a line. Odd characters in names and values are not
/// reliably escaped, so the lines are not parsed: any that is not known to be ours counts.
fn names_only_our_own(rules: &str, out_dir: &Path) -> bool {
    let folder = out_dir.to_string_lossy();
    let our_variable = format!("# env-dep:{VARIABLE_PREFIX}");
    let starts = [&*folder, &folder.replace(' ', "\\ "), &our_variable];
    rules.lines().all(|line| line.is_empty() || starts.iter().any(|it| line.starts_with(it)))
}

/// Whether the linker or the assembler may read a file, which rustc would not list.
fn has_unlisted_inputs(source: &str) -> bool {
    let links = |(at, _)| {
        let (before, after) = (source[..at].trim_end(), source[at + "link".len()..].trim_start());
        before.ends_with(['[', ',']) && after.starts_with('(')
    };
    source.match_indices("link").any(links)
        || (source.contains("asm!") && (source.contains(".incbin") || source.contains(".include")))
}
