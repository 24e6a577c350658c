//! Keeping `cargo fix` from harming a web.
//!
//! `cargo fix` applies the compiler's suggestions to the files that they name. The compiler takes a
//! web for plain Rust, so a suggestion may span prose, or replace a module's use by its code. A macro
//! cannot see the suggestions of the compiler that runs it. So under `cargo fix` it runs the same
//! command again, passes the messages on with each harmful suggestion marked as doubtful, and ends
//! the process. Cargo applies the rest, checks the result and reports, as it does for any file.

mod check;
mod edges;
mod json;

use std::io::{self, BufRead, BufReader, Write};
use std::process::{self, Command, Stdio};
use std::{env, fs};

use tangle_core::internal::RustProgram;

use crate::call::Call;
use crate::shadow::location::Location;
use crate::system::build_dir::fingerprint;
use check::Checker;

/// Fingerprints of the calls for which an outer process is already reading this one's messages, and
/// of their files.
const GUARDED: &str = "__LITWEB_GUARDED";

/// Under `cargo fix` and `cargo clippy --fix`, this does not return in the outer process.
pub fn guard(call: &Call, program: &RustProgram<'_>, shadows: &[Option<Location>]) {
    let is_fixing = env::vars_os().any(|it| it.0.as_encoded_bytes().starts_with(b"__CARGO_FIX_"));
    if !is_fixing || env::var_os("CARGO_PRIMARY_PACKAGE").is_none() {
        return;
    }
    let span = call.span().unwrap();
    let identity = fingerprint((call.tokens.to_string(), span.file(), span.line(), span.column()));
    let guarded = env::var(GUARDED).unwrap_or_default();
    if guarded.contains(&identity) {
        return;
    }
    let files = program.web.source.files().iter();
    let files: Vec<_> = files.map(|file| fingerprint(fs::canonicalize(&file.path).ok())).collect();
    let is_shared = files.iter().map(|file| guarded.contains(file)).collect();
    let split_tokens = edges::tokens_of_split_statements(program);
    let checker = Checker { call, program, shadows, is_shared, split_tokens };
    let guarded = format!("{guarded} {identity} {}", files.join(" "));
    let status = compile_again(&guarded, |diagnostic| checker.allows(diagnostic));
    // To go on unguarded would put the web at risk.
    process::exit(status.unwrap_or_else(|error| {
        eprintln!("error: cannot check the fixes for `{}`: {error}", call.input.web.display());
        1
    }))
}

/// Runs this process's own command, and gives its exit status.
fn compile_again(guarded: &str, is_harmless: impl Fn(&str) -> bool) -> io::Result<i32> {
    let mut command = Command::new(env::current_exe()?);
    command.args(env::args_os().skip(1)).env(GUARDED, guarded).stderr(Stdio::piped());
    // The jobserver that this names is not inherited.
    let mut compiler = command.env_remove("CARGO_MAKEFLAGS").spawn()?;
    for line in compiler.stderr.take().into_iter().flat_map(|it| BufReader::new(it).split(b'\n')) {
        let line = String::from_utf8_lossy(&line?).into_owned();
        let line = if is_harmless(&line) { line } else { json::without_edits(&line) };
        io::stderr().write_all(format!("{line}\n").as_bytes())?;
    }
    Ok(compiler.wait()?.code().unwrap_or(1))
}
