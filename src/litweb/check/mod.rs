//! `litweb check`, whose findings are also the editor's.

mod json;
mod unused;

use std::collections::HashSet;
use std::path::PathBuf;

use tangle_core::internal::{PlaceExt, RustProgram, Tokens, analyze, parsed};
use tangle_core::{Diagnostic, Language, TangleOptions, Web};

use crate::args::{PascalArgs, WebArgs};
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
    checks: Checks,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default)]
enum MessageFormat {
    /// With excerpts, on standard error
    #[default]
    Human,
    /// One object a line, on standard output
    Json,
}

/// What a web is held to.
#[derive(clap::Args, Clone, Debug)]
pub struct Checks {
    /// Do not check the Pascal's syntax, names and types, as for a dialect that litweb lacks
    #[arg(long)]
    pub no_pascal_check: bool,

    #[command(flatten)]
    pub pascal: PascalArgs,
}

impl Check {
    pub fn run(self) -> Result<(), Failure> {
        let diagnostics = match self.web_args.read(&self.web) {
            Ok(web) => self.checks.apply(&web),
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

impl Checks {
    /// All that is wrong with a web, each thing once.
    pub fn apply(&self, web: &Web) -> Vec<Diagnostic> {
        if parsed(web).syntax.is_foreign {
            return web.diagnostics().to_vec();
        }
        let options = self.pascal.options();
        let mut found = tangle(web, &options);
        // Code that did not tangle has pieces missing, and the checker would only miss them too.
        let is_whole =
            !found.iter().any(Diagnostic::is_error) && !parsed(web).syntax.program.is_empty();
        if is_whole && web.language() == Language::Pascal && !self.no_pascal_check {
            match Tokens::of(parsed(web), &options) {
                Ok(tokens) => found.extend(analyze(&tokens).diagnostics),
                Err(errors) => add_news(&mut found, errors),
            }
        }
        add_news(&mut found, web.output_files().diagnostics);
        add_news(&mut found, weave_core::check(web));
        add_news(&mut found, unused::warnings(parsed(web)));
        found
    }
}

/// What `tangle` would say of the program.
pub fn tangle(web: &Web, options: &TangleOptions) -> Vec<Diagnostic> {
    match web.language() {
        Language::Pascal => web.to_pascal(options).diagnostics,
        _ => RustProgram::of(parsed(web)).diagnostics,
    }
}

/// Adds what another stage found, but for what the stages before have said of the same place.
fn add_news(found: &mut Vec<Diagnostic>, more: Vec<Diagnostic>) {
    let start = |diagnostic: &Diagnostic| {
        diagnostic.primary().map(|label| (label.place.path().to_owned(), label.place.range().start))
    };
    let errors: HashSet<_> = found.iter().filter(|it| it.is_error()).filter_map(start).collect();
    let said: HashSet<_> = found.iter().map(|it| (start(it), it.message().to_owned())).collect();
    found.extend(more.into_iter().filter(|diagnostic| {
        !start(diagnostic).is_some_and(|start| errors.contains(&start))
            && !said.contains(&(start(diagnostic), diagnostic.message().to_owned()))
    }));
}
