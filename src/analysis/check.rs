//! Every error and warning that any stage has for a web.

use std::collections::HashSet;
use std::path::PathBuf;

use tangle_core::internal::{DiagnosticExt, PlaceExt, RustProgram, Tokens, analyze, parsed};
use tangle_core::{Diagnostic, Language, TangleOptions, Web};

use super::unused;
use crate::system::disk;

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
        let mut found = match (web.language(), self.checks_pascal) {
            (Language::Pascal, true) => pascal_diagnostics(web, &self.options),
            // Pascal that is not checked is not meant for translation, so the `.p` file must hold it.
            (Language::Pascal, false) => web.to_pascal(&self.options).diagnostics,
            _ => tangle_diagnostics(web, &self.options),
        };
        add_distinct(&mut found, web.output_files().diagnostics);
        add_distinct(&mut found, weave_core::check_with(web, &mut disk::beside(web)));
        add_distinct(&mut found, unused::warnings(parsed(web)));
        parsed(web).explain(found)
    }
}

/// What tangling finds wrong with the program.
pub fn tangle_diagnostics(web: &Web, options: &TangleOptions) -> Vec<Diagnostic> {
    match web.language() {
        Language::Pascal => {
            for_both_outputs(web, options, &Tokens::despite_errors(parsed(web), options))
        }
        _ => RustProgram::of(parsed(web)).diagnostics,
    }
}

/// The same for a Pascal web, and then what is wrong with its syntax, names and types.
fn pascal_diagnostics(web: &Web, options: &TangleOptions) -> Vec<Diagnostic> {
    let tokens = Tokens::despite_errors(parsed(web), options);
    let mut found = for_both_outputs(web, options, &tokens);
    // Code that did not tangle has parts missing, so the Pascal checker would only add noise.
    if !found.iter().any(Diagnostic::spoils_code) && !parsed(web).syntax.program.is_empty() {
        found.extend(analyze(&tokens).diagnostics);
    }
    found
}

/// What tangling reports on the way to the `.p` file, and on the way to a translation. An error
/// that only the first has is a limit of Pascal text, and becomes a warning.
fn for_both_outputs(web: &Web, options: &TangleOptions, tokens: &Tokens) -> Vec<Diagnostic> {
    let identity = |it: &Diagnostic| (start(it), it.message().to_owned());
    let mut found = web.to_pascal(options).diagnostics;
    let translated = parsed(web).explain(tokens.diagnostics().to_vec());
    let in_text: HashSet<_> = found.iter().map(identity).collect();
    let in_translation: HashSet<_> = translated.iter().map(identity).collect();
    let further: Vec<_> =
        translated.iter().filter(|it| !in_text.contains(&identity(it))).cloned().collect();
    // A translation's warning holds for both outputs, so it replaces the file's at its place.
    let replaced: HashSet<_> = further.iter().filter_map(start).collect();
    found.retain(|it| it.is_error() || !start(it).is_some_and(|start| replaced.contains(&start)));
    for it in found.iter_mut().filter(|it| it.is_error() && !in_translation.contains(&identity(it)))
    {
        let scope = if it.primary().is_some() { "; only the `.p` file cannot hold it" } else { "" };
        *it = it.clone().into_warning(format!("{}{scope}", it.message()));
    }
    found.extend(further);
    found
}

/// Adds a later stage's diagnostics, except those at a place where `found` has an error or the same
/// message.
fn add_distinct(found: &mut Vec<Diagnostic>, more: Vec<Diagnostic>) {
    let errors: HashSet<_> = found.iter().filter(|it| it.is_error()).filter_map(start).collect();
    let seen: HashSet<_> = found.iter().map(|it| (start(it), it.message().to_owned())).collect();
    found.extend(more.into_iter().filter(|diagnostic| {
        !start(diagnostic).is_some_and(|start| errors.contains(&start))
            && !seen.contains(&(start(diagnostic), diagnostic.message().to_owned()))
    }));
}

fn start(diagnostic: &Diagnostic) -> Option<(PathBuf, usize)> {
    diagnostic.primary().map(|label| (label.place.path().to_owned(), label.place.range().start))
}
