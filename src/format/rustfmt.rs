//! Running rustfmt with the settings of a web's project.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tangle_core::Diagnostic;
use tangle_core::internal::DiagnosticExt;
use toml::de::{DeTable, DeValue};

use crate::system::disk;

/// The edition of a web in no crate, as under `litweb run`.
const LATEST_EDITION: &str = "2024";
/// What cargo takes when a package names no edition.
const FIRST_EDITION: &str = "2015";

/// rustfmt, as it would run on a file beside the web.
///
/// The text goes through standard input, so rustfmt follows no `mod x;` and writes no file. It runs
/// in the web's folder, and so finds `rustfmt.toml` by its own rules.
pub struct Rustfmt {
    program: PathBuf,
    folder: PathBuf,
    edition: String,
    step: OnceCell<String>,
}

impl Rustfmt {
    pub fn for_web(web: &Path) -> Rustfmt {
        let named = std::env::var_os("RUSTFMT").filter(|it| !it.is_empty());
        let mut program = PathBuf::from(named.unwrap_or_else(|| OsString::from("rustfmt")));
        if program.components().count() > 1 {
            program = std::path::absolute(&program).unwrap_or(program);
        }
        // An editor's buffer may be in a folder that does not exist yet.
        let web = disk::real_path(web);
        let folder = web.ancestors().skip(1).find(|it| it.is_dir()).unwrap_or(Path::new("."));
        let edition = edition(folder).unwrap_or_else(|| LATEST_EDITION.to_owned());
        Rustfmt { program, folder: folder.to_owned(), edition, step: OnceCell::new() }
    }

    /// The formatted text, or `None` if rustfmt works but cannot read this text.
    pub fn format(&self, text: &str) -> Result<Option<String>, Diagnostic> {
        // The status does not tell: rustfmt also fails if it gave up on just one line.
        match String::from_utf8(self.run(text)?.stdout) {
            Ok(formatted) if !formatted.is_empty() => Ok(Some(formatted.replace("\r\n", "\n"))),
            _ => self.step().map(|_| None),
        }
    }

    /// One level of indentation. To find it out also shows that rustfmt and its settings work.
    pub fn step(&self) -> Result<&str, Diagnostic> {
        if let Some(step) = self.step.get() {
            return Ok(step);
        }
        let Output { stdout, stderr, .. } = self.run("mod m {\n    mod n;\n}\n")?;
        let formatted = String::from_utf8_lossy(&stdout);
        match formatted.lines().find_map(|line| line.strip_suffix("mod n;")) {
            Some(step) => Ok(self.step.get_or_init(|| step.to_owned())),
            None => {
                let said = String::from_utf8_lossy(&stderr);
                let said = if said.trim().is_empty() { "it wrote nothing" } else { said.trim() };
                Err(Diagnostic::error(format!("`{}` failed: {said}", self.program.display())))
            }
        }
    }

    fn run(&self, text: &str) -> Result<Output, Diagnostic> {
        let mut command = Command::new(&self.program);
        command.args(["--edition", &self.edition]).current_dir(&self.folder);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let output = command.spawn().and_then(|mut child| {
            let stdin = child.stdin.take();
            std::thread::scope(|scope| {
                // If rustfmt stops reading, its own message says why.
                scope.spawn(|| stdin.map(|mut it| it.write_all(text.as_bytes())));
                child.wait_with_output()
            })
        });
        output.map_err(|error| {
            let reason = match error.kind() {
                io::ErrorKind::NotFound => "it is not installed".to_owned(),
                _ => error.to_string(),
            };
            Diagnostic::error(format!("cannot run `{}`: {reason}", self.program.display()))
                .with_help("run `rustup component add rustfmt`, or set RUSTFMT to its path")
        })
    }
}

/// The edition of the nearest package at or above a folder.
fn edition(folder: &Path) -> Option<String> {
    let package = folder.ancestors().find(|it| setting(it, &["package"]).is_some())?;
    let string = |folder: &Path, keys: &[&str]| setting(folder, keys).flatten();
    match setting(package, &["package", "edition"]) {
        None => Some(FIRST_EDITION.to_owned()),
        Some(Some(edition)) => Some(edition),
        // `edition.workspace = true`
        Some(None) => {
            let named = string(package, &["package", "workspace"]).map(|it| package.join(it));
            let above = || package.ancestors().find(|it| setting(it, &["workspace"]).is_some());
            string(named.as_deref().or_else(above)?, &["workspace", "package", "edition"])
        }
    }
}

/// Whether a folder's `Cargo.toml` has a setting, and its value if that is a string.
fn setting(folder: &Path, keys: &[&str]) -> Option<Option<String>> {
    let text = std::fs::read_to_string(folder.join("Cargo.toml")).ok()?;
    let manifest = DeValue::Table(DeTable::parse_recoverable(&text).0.into_inner());
    let value = keys.iter().try_fold(&manifest, |table, &key| Some(table.get(key)?.get_ref()))?;
    Some(value.as_str().map(str::to_owned))
}
