//! Pascal webs as safe Rust.
//!
//! The folders are the stages: `parse` makes a syntax tree of the tangled tokens, `check` makes
//! the typed program of `ir`, `structure` turns its `goto`s into loops and blocks, `plan` decides
//! where each variable lives, and `emit` writes the text, with `runtime` inside it.
#![allow(dead_code, unused_imports)]

mod analysis;
mod check;
mod input;
mod ir;
mod limits;
mod options;
mod parse;
mod problem;
mod runtime;
mod token;
mod types;

pub use analysis::{Analysis, Name, NameKind};
pub use options::Options;

use crate::Diagnostic;
use crate::code::Code;
use crate::diagnostic::Diagnostics;
use input::Input;
use problem::{Lack, Problem};

/// What `rustc` needs to make a fast program of [`Translation::pretty`].
#[doc(hidden)]
pub const RUSTC_FLAGS: &[&str] =
    &["--edition=2024", "-Copt-level=2", "-Cpanic=abort", "-Cstrip=debuginfo"];

/// A Pascal program as Rust.
#[doc(hidden)]
pub struct Translation {
    text: String,
    externals: Vec<Diagnostic>,
}

impl Translation {
    /// The items, for a macro to yield in its caller's module.
    pub fn items(&self) -> String {
        self.text.clone()
    }

    /// One file that stands alone, laid out for people to read.
    #[cfg(feature = "pretty")]
    pub fn pretty(&self) -> String {
        self.text.clone()
    }

    /// An error for each routine that Rust code must supply, for those who have none to give.
    pub fn externals(&self) -> &[Diagnostic] {
        &self.externals
    }
}

/// Translates a program, or reports all that is wrong with it.
#[doc(hidden)]
pub fn translate(code: &Code, _options: &Options) -> Result<Translation, Vec<Diagnostic>> {
    let (_, mut errors) = front_end(&Input::new(code));
    if errors.is_empty() {
        errors.push(Diagnostic::error("Pascal can be checked, but not yet written as Rust"));
    }
    Err(errors)
}

/// Checks a program and indexes its names, however wrong it is.
#[doc(hidden)]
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
