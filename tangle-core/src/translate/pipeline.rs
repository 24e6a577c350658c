//! The stages of a translation, run in order.

use super::analysis::{self, Analysis};
use super::input::Input;
use super::options::Options;
use super::problem::{Lack, Problem};
use super::{check, emit, parse, plan, structure};
use crate::code::Code;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::options::TangleOptions;
use crate::syntax::ParsedWeb;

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
        let items: String = self.emitted.text.split(emit::notes::MARK).step_by(2).collect();
        self.emitted.in_module(&items)
    }

    /// One file that stands alone, laid out for people to read.
    #[cfg(feature = "pretty")]
    pub fn pretty(&self) -> String {
        super::pretty::file(&self.emitted)
    }

    /// An error for each routine that Rust code must supply, for those who have none to give.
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
    let mut code = match Code::of(web, tangle) {
        Ok(code) => code,
        Err(diagnostics) => return (None, diagnostics),
    };
    let mut diagnostics = std::mem::take(&mut code.diagnostics);
    if web.syntax.program.is_empty() {
        diagnostics.extend(web.missing_program());
        return (None, diagnostics);
    }
    let translation = translate(&code, options);
    (translation.map_err(|errors| diagnostics.extend(errors)).ok(), diagnostics)
}

/// Translates a program, or reports all that is wrong with it.
pub fn translate(code: &Code, options: &Options) -> Result<Translation, Vec<Diagnostic>> {
    let input = Input::new(code);
    let (check::Checked { mut program, .. }, errors) = front_end(&input);
    if !errors.is_empty() {
        return Err(errors);
    }
    structure::structure(&mut program);
    let plan = plan::plan(&input, &mut program);
    let externals = program.routines.iter().filter(|routine| routine.is_external).map(|routine| {
        let message =
            format!("nothing supplies the `external` routine `{}`", input.quote(routine.name));
        let help = "include the web with `web_include!`, and write the routine in `impl Program`";
        Problem::new(routine.name, message).help(help).into_diagnostic(code)
    });
    Ok(Translation {
        externals: externals.collect(),
        emitted: emit::emit(&input, &program, &plan, options),
    })
}

/// Checks a program and indexes its names, however wrong it is.
pub fn analyze(code: &Code) -> Analysis {
    let input = Input::new(code);
    let (checked, diagnostics) = front_end(&input);
    Analysis { diagnostics, names: analysis::names(&input, &checked.program, checked.index) }
}

fn front_end(input: &Input) -> (check::Checked, Vec<Diagnostic>) {
    let (tree, mut problems) = parse::parse(input);
    let mut checked = check::check(input, &tree);
    // What the parser skipped is missing from the tree, so complaints of what is missing may be unjust.
    let is_whole = problems.is_empty();
    let is_just = |problem: &Problem| match problem.lack {
        None => true,
        Some(Lack::Statement) => is_whole,
        Some(Lack::Declaration) => tree.has_all_declarations,
    };
    problems.extend(checked.problems.drain(..).filter(is_just));
    problems.sort_by_key(|problem| problem.at);
    let mut diagnostics = Diagnostics::default();
    diagnostics.extend(problems.into_iter().map(|problem| problem.into_diagnostic(input.code)));
    (checked, diagnostics.into_vec())
}
