//! Compiling a Rust web so that the messages are those of its own code, and the running program
//! names the web's lines.

use std::path::Path;

use tangle_core::Diagnostic;
use tangle_core::internal::{DiagnosticExt, Listing, RustProgram};

use super::instrument::instrument;
use super::messages;
use super::rewrite::Scope;
use super::rustc::{Goal, Input, Outcome, Rustc};
use crate::map::Map;
use crate::system::Failure;

/// A Rust web's program, in the two forms that rustc may be given.
///
/// The executable comes from the [instrumented](super::instrument) listing, but every message comes
/// from the plain one. So what we add can neither draw a lint nor make a valid program fail.
pub struct RustWeb<'w> {
    program: RustProgram<'w>,
    listing: Listing,
    plain: Input,
    instrumented: Option<Input>,
}

impl<'w> RustWeb<'w> {
    pub fn new(program: RustProgram<'w>) -> RustWeb<'w> {
        let listing = program.listing();
        let plain = Input { source: listing.text.clone(), ..Input::default() };
        let instrumented = instrument(&program, &listing, Scope::Everything);
        RustWeb { program, listing, plain, instrumented }
    }

    /// All that the executable takes from the web.
    pub fn input(&self) -> &Input {
        self.instrumented.as_ref().unwrap_or(&self.plain)
    }

    /// rustc's messages about the plain listing.
    pub fn check(
        &self,
        rustc: &Rustc,
        flags: &[&str],
        out_dir: &Path,
    ) -> Result<(Vec<Diagnostic>, Outcome), Failure> {
        let outcome = rustc.compile(&self.plain, flags, Goal::Check, out_dir)?;
        Ok((self.read(&outcome), outcome))
    }

    fn read(&self, outcome: &Outcome) -> Vec<Diagnostic> {
        if outcome.messages.is_empty() {
            return Vec::new();
        }
        messages::read(&outcome.messages, Some((self.program.web, &Map::of_program(&self.program))))
    }

    /// This takes one run of rustc if rustc has nothing to say.
    pub fn compile(
        &self,
        rustc: &Rustc,
        flags: &[&str],
        out_dir: &Path,
    ) -> Result<(Vec<Diagnostic>, Outcome), Failure> {
        let first = rustc.compile(self.input(), flags, Goal::Executable, out_dir)?;
        if self.instrumented.is_none() || (first.succeeded && first.messages.is_empty()) {
            return Ok((self.read(&first), first));
        }
        let (mut diagnostics, check) = self.check(rustc, flags, out_dir)?;
        if first.succeeded || !check.succeeded {
            return Ok((diagnostics, Outcome { succeeded: check.succeeded, ..first }));
        }

        // The web's code is good, so the fault may be ours: first a lint, and then a rewrite.
        let lenient = [flags, &["--cap-lints=allow"]].concat();
        let outcome = rustc.compile(self.input(), &lenient, Goal::Executable, out_dir)?;
        if outcome.succeeded {
            return Ok((diagnostics, outcome));
        }
        let narrower = instrument(&self.program, &self.listing, Scope::Panics);
        if let Some(input) = narrower.filter(|input| input != self.input()) {
            let outcome = rustc.compile(&input, &lenient, Goal::Executable, out_dir)?;
            if outcome.succeeded {
                diagnostics.push(places_are_lost("`dbg!`, `line!`, `Location` and their like"));
                return Ok((diagnostics, outcome));
            }
        }
        // A check does not find every error: the linker's are an example.
        let outcome = rustc.compile(&self.plain, flags, Goal::Executable, out_dir)?;
        let mut diagnostics = self.read(&outcome);
        diagnostics.extend(outcome.succeeded.then(|| places_are_lost("panics")));
        Ok((diagnostics, outcome))
    }
}

fn places_are_lost(what: &str) -> Diagnostic {
    Diagnostic::warning(format!("in this program, {what} cannot name the web's lines"))
        .with_help("they call the file `<anon>`, and give the lines of what `tangle` writes")
}
