//! Warnings for text that was probably meant as code, but is in no output.
//!
//! A Rust web gets them as it is read, and so from every tool. A Pascal web gets them only when it
//! is translated or woven, since TANGLE says nothing.

use memchr::memmem;

use super::lex::{Lexer, ProseScanner};
use super::names::most_like;
use super::{Boundary, Kind, Language, Module, Section, Symbols, Syntax};
use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics, abridge};
use crate::limits;
use crate::source::{Source, Span};
use crate::text::line_end;

/// The end of the name of a module that is only there to be shown.
const SHOWN_ONLY: &[u8] = b"(not used)";

/// The message, and its help.
pub(super) const CODE_IN_LIMBO: (&str, &str) =
    ("code before the first section is not tangled", "start a section with `@ ` before it");

/// Reports each code part before the first section, and each fence there that is never closed.
fn check_limbo(source: &Source, syntax: &Syntax, diagnostics: &mut Diagnostics) {
    let language_line = syntax.language_line.unwrap_or_default();
    let before = Span { end: language_line.start, ..syntax.limbo };
    for part in [before, Span { start: language_line.end, ..syntax.limbo }] {
        let mut symbols = Symbols::default();
        // Limbo is free text, so what would be an error in a section's prose is none here.
        let mut found = Diagnostics::default();
        let mut lexer = Lexer::new(source, part, &mut symbols, &mut found);
        let mut scanner = ProseScanner::new(&mut lexer, syntax.markup);
        while let Some(code) = scanner.next_code(&|_| false) {
            let span = code.token.span;
            let is_name = matches!(
                code.token.kind,
                Kind::Boundary(Boundary::ModuleName | Boundary::FileName)
            );
            if !code.is_indented && (is_name || starts_line(source.text(), span)) {
                let (message, help) = CODE_IN_LIMBO;
                diagnostics.push(source.warning(span, message).with_help(help));
            }
        }
        drop(scanner);
        diagnostics.extend(found.into_vec().into_iter().filter(|found| !found.is_error()));
    }
}

/// The warning for a name in a section's prose that seems to have lost its `=`.
///
/// A citation can land on a line of its own by chance, so what follows it must not read as prose.
/// A name that shares its line must be followed by what is plainly code.
pub(super) fn missing_equals(
    source: &Source,
    section: &Section,
    citations: &[Span],
) -> Option<Diagnostic> {
    citations.first()?;
    let text = source.text()[..section.prose.end as usize].trim_ascii_end();
    let last_line = text.rsplit(|&byte| byte == b'\n').next()?;
    let has_no_code = section.code.is_none();
    let ends_in_code = last_line.ends_with(b";") || last_line == b"}" || last_line.ends_with(b" }");
    let ends_in_prose = last_line.ends_with(b".") && memmem::find(last_line, b"//").is_none();

    let after = |name: Span| &text[name.end as usize..];
    let is_first = |name: Span| starts_line(text, name) || name.start == section.prose.start;
    let is_last = |name: Span, allowed: &[u8]| {
        after(name).iter().find(|byte| !allowed.contains(byte)) == Some(&b'\n')
    };
    let stands_alone = |&name: &Span| {
        is_first(name) && is_last(name, b" \t+:") && {
            let next_line = line_end(text, text.len() - after(name).trim_ascii_start().len());
            b";{}".contains(&text[next_line - 1]) || (has_no_code && !ends_in_prose)
        }
    };
    let leads_code = |&name: &Span| {
        let is_on_last_line = after(name).len() < last_line.len();
        has_no_code && ends_in_code && (is_first(name) || is_last(name, b" \t+") || is_on_last_line)
    };
    let names = citations.iter().copied().filter(|&name| !runs_on(source, name));
    let name = names.clone().find(stands_alone).or_else(|| names.clone().find(leads_code))?;
    let warning = source.warning(name, "this name has no `=` after it, so what follows is prose");
    Some(warning.with_help(format!("to begin code, write `{}=`", abridge(source.bytes(name)))))
}

/// The warning for an `@<` in prose that is closed only by a name in the section's code.
pub(super) fn runaway_name(source: &Source, name: Span) -> Option<Diagnostic> {
    runs_on(source, name).then(|| {
        let opening = Span { end: name.start + 2, ..name };
        source
            .warning(opening, "this name runs on into the next one, so what lies between is prose")
            .with_help("end it with `@>`, or put the `@<` between backticks")
    })
}

fn runs_on(source: &Source, name: Span) -> bool {
    memmem::find(&source.bytes(name)[2..], b"@<").is_some()
}

/// A module that has code, but that no output uses.
pub struct UnusedModule<'s> {
    module: &'s Module,
    /// Whether any code names it, which can only be code that is itself unused.
    pub is_named: bool,
    /// A module in use whose name is so similar that this may be a misspelt part of it.
    lookalike: Option<&'s Module>,
}

/// The unused modules, except those that are only there to be shown. After an error some uses may
/// not have been read, and the result means nothing.
pub fn unused_modules(syntax: &Syntax) -> Vec<UnusedModule<'_>> {
    let modules = &syntax.modules;
    let is_root = |module: &Module| module.is_file || module.name.ends_with(SHOWN_ONLY);
    let roots = modules.iter().filter(|(_, it)| is_root(it)).flat_map(|(_, it)| &it.sections);
    let is_used = syntax.modules_used_by(roots.chain(&syntax.program).copied().collect());
    let unused = modules.iter().filter(|(id, module)| {
        !is_used[id.index()] && !is_root(module) && !module.sections.is_empty()
    });
    let unused: Vec<_> = unused.take(limits::DIAGNOSTICS + 1).collect();
    if unused.is_empty() {
        return Vec::new();
    }

    let is_named = syntax.modules_used_by((0..syntax.sections.len() as u32).collect());
    let described = unused.into_iter().enumerate().map(|(count, (id, module))| {
        let is_named = is_named[id.index()];
        let in_use = modules.iter().filter(|(id, _)| is_used[id.index()]).map(|(_, it)| it);
        let may_guess = count < limits::GUESSES && !is_named;
        let lookalike = if may_guess { most_like(&module.name, in_use) } else { None };
        UnusedModule { module, is_named, lookalike }
    });
    described.collect()
}

impl UnusedModule<'_> {
    /// The warning, at the module's first code part.
    pub fn warning(&self, source: &Source, syntax: &Syntax) -> Diagnostic {
        let first = &syntax.sections[self.module.sections[0] as usize];
        let place = first.code.as_ref().map_or(first.span, |code| code.keyword);
        let title = self.module.title();
        if self.is_named {
            return source
                .warning(place, format!("{title} is used only by code that is never used"));
        }
        let guess = self.lookalike.map(|it| format!("did you mean {}?", it.title()));
        let warning = source.warning(place, format!("{title} is never used"));
        let warning = guess.into_iter().fold(warning, Diagnostic::with_help);
        warning.with_help("if it is only there to be shown, end its name with `(not used)`")
    }
}

/// What a translation of a Pascal web warns of. A change file often leaves a module unused on
/// purpose, so only those that look misspelt count.
#[cfg(feature = "for-macro")]
pub fn dropped_pascal(source: &Source, syntax: &Syntax) -> Vec<Diagnostic> {
    let mut warnings = Diagnostics::default();
    check_limbo(source, syntax, &mut warnings);
    let misspelt = unused_modules(syntax).into_iter().filter(|unused| unused.lookalike.is_some());
    warnings.extend(misspelt.map(|unused| unused.warning(source, syntax)));
    warnings.into_vec()
}

/// Adds the warnings that need the whole of a Rust web to have been parsed.
pub(super) fn check_rust(source: &Source, syntax: &Syntax, diagnostics: &mut Diagnostics) {
    if syntax.language != Language::Rust || syntax.is_foreign {
        return;
    }
    check_limbo(source, syntax, diagnostics);
    if !diagnostics.has_errors() {
        diagnostics.extend(unused_modules(syntax).iter().map(|it| it.warning(source, syntax)));
    }
}

/// Whether only blanks stand before a span on its line.
fn starts_line(text: &[u8], span: Span) -> bool {
    let before = text[..span.start as usize].iter().rfind(|byte| !b" \t\x0c".contains(byte));
    before.is_none_or(|&byte| byte == b'\n')
}
