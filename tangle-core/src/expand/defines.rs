//! The macros of a web, with the definitions given from outside. Such a definition may name a
//! Pascal constant, and only an expansion shows which names are constants.

use std::borrow::Cow;

use super::{Event, Expander};
use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::macros;
use crate::macros::Macros;
use crate::options::TangleOptions;
use crate::source::Span;
use crate::syntax::{Hint, Kind, Language, ParsedWeb, Symbol, TokenList, TokenRange};

/// What each name of a web stands for. It reports what TANGLE can find wrong before it expands.
pub fn resolve_macros<'w>(
    web: &'w ParsedWeb,
    options: &TangleOptions,
    diagnostics: &mut Diagnostics,
) -> Macros<'w> {
    let mut tokens = Cow::Borrowed(&web.syntax.tokens);
    let mut constants = Vec::new();
    if web.language() == Language::Pascal && !web.syntax.defines.is_empty() {
        let own = macros::collect(web, tokens.clone(), &[], options, &mut Diagnostics::default());
        constants = replace_constants(&own, tokens.to_mut(), diagnostics);
    }
    let defines = web.syntax.defines.iter();
    let defines: Vec<_> = defines.map(|it| (it, constants.contains(&it.name))).collect();
    macros::collect(web, tokens, &defines, options, diagnostics)
}

/// Reports what is wrong with a web so far, and gives its macros if it is a Pascal web.
pub fn pascal_macros<'w>(
    web: &'w ParsedWeb,
    options: &TangleOptions,
    diagnostics: &mut Diagnostics,
) -> Option<Macros<'w>> {
    diagnostics.extend(web.diagnostics().iter().cloned());
    if web.language() != Language::Pascal {
        let line = web.syntax.language_line.unwrap_or_default();
        diagnostics.push(web.source.error(line, "this web's code is Rust, not Pascal"));
        return None;
    }
    (!web.syntax.is_foreign).then(|| resolve_macros(web, options, diagnostics))
}

/// In `tokens`, puts the alias of each definition for the value of the constant that it names.
/// Returns the names that are those of constants.
fn replace_constants(
    macros: &Macros<'_>,
    tokens: &mut TokenList,
    diagnostics: &mut Diagnostics,
) -> Vec<Symbol> {
    let web = macros.web;
    let mut constants = Vec::new();
    for (name, span) in declarations(macros) {
        let Some(define) = web.syntax.defines.iter().find(|it| it.name == name) else { continue };
        constants.push(name);
        match value_after(web, span) {
            Ok(value) => {
                let text = web.source.text();
                value.range().for_each(|at| tokens.set_kind(at, Kind::Hint(Hint::Unknown), text));
                tokens.set_kind(value.start as usize, Kind::Identifier(define.alias), text);
            }
            Err(error) => diagnostics.push(error),
        }
    }
    constants
}

/// The names that the program's `const` parts declare, each place once.
fn declarations(macros: &Macros<'_>) -> Vec<(Symbol, Span)> {
    const ENDS_PART: [&[u8]; 5] = [b"type", b"var", b"procedure", b"function", b"begin"];
    let mut found = std::collections::BTreeSet::new();
    let (mut in_part, mut previous) = (false, None);
    // The real expansion will report the same errors.
    for step in Expander::new(macros, None, &mut Diagnostics::default()) {
        match step.event {
            Event::Token(Kind::Identifier(name)) => {
                let is =
                    |word: &[u8]| macros.web.syntax.symbols.name(name).eq_ignore_ascii_case(word);
                in_part = is(b"const") || (in_part && !ENDS_PART.into_iter().any(is));
                previous = in_part.then_some((name, step.origin.span));
            }
            Event::Token(Kind::Punct(b'=')) => found.extend(previous.take()),
            Event::Token(Kind::Comment) | Event::Begin(_) | Event::End(_) => {}
            _ => previous = None,
        }
    }
    found.into_iter().collect()
}

/// The tokens from the `=` after a name up to the next `;`, or the end of their text.
fn value_after(web: &ParsedWeb, name: Span) -> Result<TokenRange, Diagnostic> {
    let syntax = &web.syntax;
    let after = syntax.tokens.partition_point(|token| token.span.start <= name.start);
    let section = syntax.section_at(name.start).map(|index| &syntax.sections[index]);
    let mut texts = section.into_iter().flat_map(|section| {
        let definitions = syntax.definitions_of(section).iter().map(|definition| definition.body);
        definitions.chain(section.code.iter().map(|code| code.body))
    });
    let end = texts.find(|text| text.range().contains(&after)).map_or(after, |it| it.range().end);
    let mut rest = (after..end).filter(|&at| !syntax.tokens[at].kind.is_trivia());
    let is = |at: usize, byte: u8| syntax.tokens[at].kind == Kind::Punct(byte);
    match (rest.next(), rest.next()) {
        (Some(equals), Some(first)) if is(equals, b'=') && !is(first, b';') => {
            let last = rest.take_while(|&at| !is(at, b';')).last().unwrap_or(first);
            Ok(TokenRange::new(first, last + 1))
        }
        _ => Err(web
            .source
            .error(name, "this constant cannot be defined from outside")
            .with_help("its name, `=` and value must stand together in the web")),
    }
}
