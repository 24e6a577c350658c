//! The stages of a translation, run in order.
//!
//! The stages recurse over trees, so they run on an ample stack. Each tree is also dropped there:
//! what comes back is flat.

use super::analysis::{self, Analysis};
use super::tokens::{Missing, Problem, Tokens};
use super::{Options, check, emit, outline, parse, plan, structure};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::options::TangleOptions;
use crate::stack::with_ample_stack;
use crate::syntax::{ParsedWeb, dropped_pascal};

/// What `rustc` needs to make a fast program of [`Translation::pretty`].
pub const RUSTC_FLAGS: &[&str] =
    &["--edition=2024", "-Copt-level=3", "-Ccodegen-units=1", "-Cpanic=abort", "-Cstrip=debuginfo"];

/// A Pascal program as Rust.
pub struct Translation {
    emitted: emit::Emitted,
    externals: Vec<Diagnostic>,
}

impl Translation {
    /// The items, for a macro to yield in its caller's module.
    pub fn items(&self) -> String {
        self.emitted.items()
    }

    /// One file that stands alone, laid out for people to read.
    #[cfg(feature = "pretty")]
    pub fn pretty(&self) -> String {
        extern crate proc_macro;
        let format = || emit::pretty::file(&self.emitted);
        // In a procedural macro syn uses the compiler's tokens, which work only on this thread.
        if proc_macro::is_available() { format() } else { with_ample_stack(format) }
    }

    /// An error for each `external` routine, for a caller that cannot supply any.
    pub fn externals(&self) -> &[Diagnostic] {
        &self.externals
    }
}

/// The translation of a Pascal web, unless it has errors or no program.
pub fn translate_web(
    web: &ParsedWeb,
    tangle: &TangleOptions,
    options: &Options,
) -> (Option<Translation>, Vec<Diagnostic>) {
    let mut tokens = match Tokens::of(web, tangle) {
        Ok(tokens) => tokens,
        Err(diagnostics) => return (None, web.explain(diagnostics)),
    };
    let mut diagnostics = std::mem::take(&mut tokens.diagnostics);
    diagnostics.extend(dropped_pascal(&web.source, &web.syntax));
    if web.syntax.program.is_empty() {
        diagnostics.extend(web.missing_program());
        return (None, web.explain(diagnostics));
    }
    diagnostics.extend(web.withheld_warnings());
    let translation = translate(&tokens, options).map_err(|errors| diagnostics.extend(errors));
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    (translation.ok().filter(|_| is_sound), web.explain(diagnostics))
}

/// Translates a program, or reports all that is wrong with it.
pub fn translate(tokens: &Tokens, options: &Options) -> Result<Translation, Vec<Diagnostic>> {
    with_ample_stack(|| all_stages(tokens, options))
}

/// Checks a program and indexes its names, however wrong it is.
pub fn analyze(tokens: &Tokens) -> Analysis {
    with_ample_stack(|| {
        let (checked, errors) = front_end(tokens);
        let diagnostics = [tokens.web.withheld_warnings(), errors].concat();
        Analysis { diagnostics, names: analysis::names(tokens, &checked.ir, checked.index) }
    })
}

fn all_stages(tokens: &Tokens, options: &Options) -> Result<Translation, Vec<Diagnostic>> {
    let (check::Checked { mut ir, .. }, errors) = front_end(tokens);
    if !errors.is_empty() {
        return Err(errors);
    }
    structure::structure(&mut ir, options.checks);
    let plan = plan::plan(tokens, &mut ir);
    outline::outline(&mut ir, outline::Context { tokens, plan: &plan, sums_wrap: !options.checks });
    let externals = ir.routines.iter().filter(|routine| routine.is_external).map(|routine| {
        let message =
            format!("nothing supplies the `external` routine `{}`", tokens.quote(routine.name));
        let help = "include the web with `web_include!`, and write the routine in `impl Program`";
        Problem::new(routine.name, message).help(help).into_diagnostic(tokens)
    });
    Ok(Translation {
        externals: externals.collect(),
        emitted: emit::emit(tokens, &ir, &plan, options),
    })
}

/// Parses and checks. The errors of both stages are in the order of the program.
fn front_end(tokens: &Tokens) -> (check::Checked, Vec<Diagnostic>) {
    let (tree, mut problems) = parse::parse(tokens);
    let mut checked = check::check(tokens, &tree);
    // A label or a name may seem to be missing only because the parser skipped over it.
    let has_no_syntax_error = problems.is_empty();
    let is_reliable = |problem: &Problem| match problem.missing {
        _ if tree.doubtful.iter().any(|tokens| tokens.contains(&problem.at)) => false,
        None => true,
        Some(Missing::Statement) => has_no_syntax_error,
        Some(Missing::Declaration) => tree.has_all_declarations,
    };
    problems.extend(checked.problems.drain(..).filter(is_reliable));
    problems.sort_by_key(|problem| problem.at);
    let mut diagnostics = Diagnostics::default();
    diagnostics.extend(problems.into_iter().map(|problem| problem.into_diagnostic(tokens)));
    (checked, diagnostics.into_vec())
}
