//! Reading a whole web: its files merged, and parsed more than once if need be.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use super::dropped;
use super::foreign::Guess;
use super::key::Key;
use super::language::Language;
use super::lex::include_rule;
use super::parser::Parser;
use super::slips;
use super::token::{Token, TokenRange};
use super::tree::Syntax;
use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::limits;
use crate::source::{Includes, Input, Loader, Source, Span};
use crate::text::FileRole;

/// A web's text and its parse, from which every later stage starts.
///
/// A web with errors is parsed all the same, as far as it can be made out, so that one run reports
/// every error and the editor works on half-typed text. Nothing in it changes after parsing.
pub struct ParsedWeb {
    /// The merged text, which every [`Span`] of the syntax refers to.
    pub source: Source,
    /// The sections, tokens and names.
    pub syntax: Syntax,
    diagnostics: Vec<Diagnostic>,
}

impl ParsedWeb {
    pub(crate) fn read(input: &Input, loader: &mut dyn Loader) -> Result<ParsedWeb, Diagnostic> {
        let mut diagnostics = Diagnostics::default();
        let source = read_source(input, loader, Includes::Expand, &mut diagnostics)?;
        let syntax = parse(&source, &mut diagnostics);
        dropped::check_rust(&source, &syntax, &mut diagnostics);
        Ok(ParsedWeb { source, syntax, diagnostics: diagnostics.into_vec() })
    }

    /// The language of the code.
    pub fn language(&self) -> Language {
        self.syntax.language
    }

    /// What was wrong with the changes, the includes and the syntax.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Every file that was read, the web first.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let files = self.source.files().iter().filter(|file| file.role != FileRole::Define);
        files.map(|file| file.path.as_path())
    }

    /// The tokens in a range.
    #[inline]
    pub fn tokens(&self, tokens: TokenRange) -> &[Token] {
        &self.syntax.tokens[tokens.range()]
    }

    /// Whether the web names a file with `@(`.
    pub fn has_output_files(&self) -> bool {
        self.syntax.modules.iter().any(|(_, module)| module.is_file)
    }

    /// Improves a stage's diagnostics, if one is an error. The errors that a common slip caused
    /// become one error at the slip. If the web seems to be in another language, the first error
    /// says so. It does no harm to explain a list twice.
    pub fn explain(&self, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let (source, syntax) = (&self.source, &self.syntax);
        if syntax.is_foreign || !found.iter().any(Diagnostic::is_error) {
            return found;
        }
        let Some(guess) = guess(source, syntax) else {
            return slips::explain(source, syntax, found);
        };
        let warning = guess.warning(source, syntax);
        found.retain(|it| Some(it) != warning.as_ref());
        if let Some(first) = found.iter_mut().find(|it| it.is_error()) {
            guess.add_to(source, first);
        }
        found
    }

    /// Adds help to each of rustc's errors that is at a name which a macro replaced.
    pub fn blame_macros(&self, found: &mut [Diagnostic]) {
        slips::blame_macros(&self.source, &self.syntax, found);
    }

    /// The warnings about slips that are not among [`ParsedWeb::diagnostics`], because `tangle`
    /// and `weave` are as quiet about a Pascal program as TeX Live's are.
    #[cfg(feature = "for-macro")]
    pub(crate) fn withheld_warnings(&self) -> Vec<Diagnostic> {
        match is_pascal_program(&self.syntax) {
            true => slips::warnings(&self.source, &self.syntax),
            false => Vec::new(),
        }
    }

    /// The warning for a web that makes nothing at all, unless one about a slip says why.
    pub(crate) fn missing_program(&self) -> Option<Diagnostic> {
        let (source, syntax) = (&self.source, &self.syntax);
        let is_empty = syntax.program.is_empty() && !self.has_output_files();
        (is_empty && !syntax.is_foreign && slips::warnings(source, syntax).is_empty()).then(|| {
            let warning = source.warning(syntax.limbo, "the web has no program");
            warning.with_help("a program begins with `@p`")
        })
    }
}

/// Merges the files of a web without parsing it.
///
/// Fails only when the web or a change file cannot be read at all.
pub fn read_source(
    input: &Input,
    loader: &mut dyn Loader,
    includes: Includes,
    diagnostics: &mut Diagnostics,
) -> Result<Source, Diagnostic> {
    Source::read(input, loader, includes, include_rule, diagnostics)
}

fn parse(source: &Source, diagnostics: &mut Diagnostics) -> Syntax {
    let (mut syntax, mut found) = Parser::run(source, &|_| false);
    if syntax.modules.iter().any(|(_, module)| module.is_file) {
        // A module that only files use may be in any language, but who uses it is known only
        // when all is read. So read every module as text, see who uses which, and read again.
        let textual = used_by_files_alone(&Parser::run(source, &|_| true).0);
        (syntax, found) = Parser::run(source, &|name| textual.contains(name));
    }
    if let Some(excess) = syntax.symbols.excess() {
        let first = syntax.tokens.keys().iter().position(|&key| key == Key::name(excess));
        let place = first.map_or(Span::default(), |first| syntax.tokens[first].span);
        let message = format!("the web exceeds the limit of {} different names", limits::NAMES);
        diagnostics.push(source.error(place, message));
        return Syntax { language: syntax.language, is_foreign: true, ..Syntax::sized_for(0) };
    }
    if syntax.sections.is_empty() {
        let help = "a section begins with `@` and a space, or with `@*`; is this file a web?";
        let error = source.error(Span::default(), "this file has no sections").with_help(help);
        diagnostics.extend(slips::explain(source, &syntax, vec![error]));
        return Syntax { is_foreign: true, ..syntax };
    }
    if !is_pascal_program(&syntax) {
        diagnostics.extend(warnings(source, &syntax));
    }
    diagnostics.extend(found.into_vec());
    syntax
}

fn is_pascal_program(syntax: &Syntax) -> bool {
    syntax.language == Language::Pascal && !syntax.program.is_empty() && syntax.has_begin()
}

/// The warnings about slips, and about the language.
fn warnings(source: &Source, syntax: &Syntax) -> Vec<Diagnostic> {
    let mut warnings = slips::warnings(source, syntax);
    if let Some(guess) = guess(source, syntax) {
        warnings.iter_mut().take(1).for_each(|first| guess.add_to(source, first));
        warnings.extend(guess.warning(source, syntax));
    }
    warnings
}

/// There is no need to guess at the language of a web that names it, if in the wrong place.
fn guess(source: &Source, syntax: &Syntax) -> Option<Guess> {
    Guess::of(source, syntax).filter(|_| !slips::has_misplaced_language(source, syntax))
}

fn used_by_files_alone(syntax: &Syntax) -> HashSet<Arc<[u8]>> {
    let files = syntax.modules.iter().filter(|(_, module)| module.is_file);
    let from_files =
        syntax.modules_used_by(files.flat_map(|(_, file)| &file.sections).copied().collect());
    let from_program = syntax.modules_used_by(syntax.program.clone());
    let textual =
        syntax.modules.iter().filter(|(id, _)| from_files[id.index()] && !from_program[id.index()]);
    textual.map(|(_, module)| Arc::clone(&module.name)).collect()
}
