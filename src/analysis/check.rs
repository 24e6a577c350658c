//! Every error and warning that any stage has for a web.

use std::collections::HashSet;

use tangle_core::internal::{PlaceExt, RustProgram, Tokens, analyze, parsed};
use tangle_core::{Diagnostic, Language, TangleOptions, Web};

use super::unused;

/// The rules by which webs are checked.
pub struct Checker {
    pub options: TangleOptions,
    /// Whether to check the Pascal's syntax, names and types, and not only that it tangles.
    pub checks_pascal: bool,
}

impl Checker {
    /// Tangles and weaves a web, and gives each diagnostic once.
    pub fn check(&self, web: &Web) -> Vec<Diagnostic> {
        if parsed(web).syntax.is_foreign {
            return web.diagnostics().to_vec();
        }
        let mut found = tangle_diagnostics(web, &self.options);
        // Code that did not tangle has parts missing, so the Pascal checker would only add noise.
        let is_whole =
            !found.iter().any(Diagnostic::is_error) && !parsed(web).syntax.program.is_empty();
        if is_whole && web.language() == Language::Pascal && self.checks_pascal {
            match Tokens::of(parsed(web), &self.options) {
                Ok(tokens) => found.extend(analyze(&tokens).diagnostics),
                Err(errors) => add_distinct(&mut found, errors),
            }
        }
        add_distinct(&mut found, web.output_files().diagnostics);
        add_distinct(&mut found, weave_core::check(web));
        add_distinct(&mut found, unused::warnings(parsed(web)));
        found
    }
}

/// What `tangle` reports about the program.
pub fn tangle_diagnostics(web: &Web, options: &TangleOptions) -> Vec<Diagnostic> {
    match web.language() {
        Language::Pascal => web.to_pascal(options).diagnostics,
        _ => RustProgram::of(parsed(web)).diagnostics,
    }
}

/// Adds a later stage's diagnostics, except those at a place where `found` has an error or the same
/// message.
fn add_distinct(found: &mut Vec<Diagnostic>, more: Vec<Diagnostic>) {
    let start = |diagnostic: &Diagnostic| {
        diagnostic.primary().map(|label| (label.place.path().to_owned(), label.place.range().start))
    };
    let errors: HashSet<_> = found.iter().filter(|it| it.is_error()).filter_map(start).collect();
    let seen: HashSet<_> = found.iter().map(|it| (start(it), it.message().to_owned())).collect();
    found.extend(more.into_iter().filter(|diagnostic| {
        !start(diagnostic).is_some_and(|start| errors.contains(&start))
            && !seen.contains(&(start(diagnostic), diagnostic.message().to_owned()))
    }));
}
