//! Formatting the code of a Rust web with rustfmt, for `litweb fmt` and the language server.
//!
//! A module's code lands deeper in the tangled file than it stands in the web, so rustfmt is given
//! the tangled program itself. `align` pairs its tokens with those that come back, `read` finds the
//! layout of each code part, and `write` makes edits of that. `alone` stands in for the program
//! where that does not reach a part, and `pruned` where it has an error. `pass` does all this once,
//! and decides which edits may be made.

mod align;
mod alone;
mod files;
mod part;
mod pass;
mod pruned;
mod read;
mod rustfmt;
mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tangle_core::internal::{DiagnosticExt, File, FileRole, ParsedWeb, Span, parsed};
use tangle_core::{Diagnostic, Input, Language};

pub use files::FileEdits;
use files::{Files, Load};
use pass::Pass;
use rustfmt::Rustfmt;

/// New line breaks may move a section's marks, which may change rustfmt's mind. That settles in two
/// or three passes, but rustfmt has bugs that indent a line further on each run.
const MOST_PASSES: usize = 6;

/// What to format.
pub struct Request<'a> {
    pub input: &'a Input,
    /// The same web with other change files, which must go on matching it.
    pub variants: &'a [Input],
    /// The one file to edit, as the web names it. By default all are edited.
    pub only: Option<&'a Path>,
    pub load: Load<'a>,
    /// The edits will not be made, so warnings must give places in the files as they are.
    pub is_trial: bool,
}

/// What formatting would do.
pub struct Formatted {
    /// The files that change, as they were read.
    pub files: Vec<(Arc<File>, FileEdits)>,
    /// The parts that are left alone, and the places where the tangled file is not yet formatted.
    pub warnings: Vec<Diagnostic>,
}

/// Formats a web in memory.
pub fn format(request: &Request<'_>) -> Result<Formatted, Diagnostic> {
    let mut files = Files::new(request.load);
    let original = files.read(request.input)?;
    let original = parsed(&original);
    check_language(original)?;
    let mut warnings = run_passes(request, &mut files)?;
    for warning in warnings.iter_mut().filter(|_| request.is_trial) {
        if let Some(place) =
            warning.primary().and_then(|it| files.place_before(&it.place, original))
        {
            *warning = warning.clone().at(place);
        }
    }
    let edits = |file: &Arc<File>| (Arc::clone(file), files.edits(&file.path, &file.text));
    let files = original.source.files().iter().map(edits).filter(|(_, edits)| !edits.is_empty());
    Ok(Formatted { files: files.collect(), warnings })
}

fn check_language(web: &ParsedWeb) -> Result<(), Diagnostic> {
    if web.language() == Language::Rust {
        return Ok(());
    }
    let name = web.source.files()[0].path.display();
    Err(Diagnostic::error(format!("`{name}` is a Pascal web, and only Rust can be formatted"))
        .with_help("a Rust web has the line `@l rust` before its first section"))
}

/// Edits the files until rustfmt has no more to change, and gives the warnings.
fn run_passes(request: &Request<'_>, files: &mut Files<'_>) -> Result<Vec<Diagnostic>, Diagnostic> {
    let rustfmt = Rustfmt::for_web(&request.input.web);
    let inputs = [std::slice::from_ref(request.input), request.variants].concat();
    let is_wanted = |path: &Path| request.only.is_none_or(|only| only == path);
    let (mut web, mut quoted) = (files.read(request.input)?, files.quoted(&inputs));
    let (matched, mut was_valid) = (files.identify(&quoted), false);
    let mut passes = 0;
    loop {
        let current = parsed(&web);
        let mut pass = Pass::run(current, &rustfmt, &quoted)?;
        if was_valid && !pass.is_valid() {
            return Err(harm(current, "the program would no longer be Rust"));
        }
        let path_of =
            |span: Span| &current.source.files()[current.source.locate(span.start).0].path;
        let found = pass.edits.len();
        pass.edits.retain(|(span, _)| is_wanted(path_of(*span)));
        let warnings = |is_settled: bool| {
            let is_shown =
                |it: &Diagnostic| it.primary().is_none_or(|it| is_wanted(it.place.path()));
            pass.warnings(is_settled).into_iter().filter(is_shown).collect()
        };
        passes += 1;
        if pass.edits.is_empty() || passes == MOST_PASSES {
            return Ok(warnings(found == pass.edits.len()));
        }
        files.edit(current, &pass.edits);
        quoted = files.quoted(&inputs);
        if let Some(change) = first_difference(&matched, &files.identify(&quoted)) {
            return Err(harm(current, &format!("`{}` would match other lines", change.display())));
        }
        let edited = files.read(request.input)?;
        if outline(parsed(&edited)) != outline(current) {
            return Err(harm(current, "some code would be read as a control code"));
        }
        if pass.is_final(parsed(&edited)) && pass.warnings(false).is_empty() {
            return Ok(Vec::new());
        }
        was_valid = pass.is_valid();
        web = edited;
    }
}

/// What formatting must leave as it is: the files, the sections, the definitions and the errors.
fn outline(web: &ParsedWeb) -> [usize; 4] {
    let files = web.source.files().iter().filter(|it| it.role != FileRole::Define).count();
    let errors = web.diagnostics().iter().filter(|it| it.is_error()).count();
    [files, web.syntax.sections.len(), web.syntax.definitions.len(), errors]
}

/// The first change file whose quoted lines are not the same in two lists.
fn first_difference<T: PartialEq>(old: &[(PathBuf, T)], new: &[(PathBuf, T)]) -> Option<PathBuf> {
    let index = (0..old.len().max(new.len())).find(|&it| old.get(it) != new.get(it))?;
    old.get(index).or(new.get(index)).map(|(change, _)| change.clone())
}

fn harm(web: &ParsedWeb, reason: &str) -> Diagnostic {
    let name = web.source.files()[0].path.display();
    Diagnostic::error(format!("`{name}` is left as it is: once formatted, {reason}"))
}
