//! The names that a web's code declares.

use std::collections::HashMap;

use tangle_core::internal::{Hint, Kind, ParsedWeb, Span, Symbol, Token, Tokens, analyze};
use tangle_core::{Language, TangleOptions};

use super::{Entry, EntryKind, code_tokens, macro_definitions, one_line};

/// The declarations that the Pascal checker finds, and then guesses for the other names.
pub fn of(web: &ParsedWeb, options: &TangleOptions) -> Vec<Entry> {
    let mut entries =
        if web.language() == Language::Pascal { checked(web, options) } else { Vec::new() };
    let mut is_known = vec![false; web.syntax.symbols.count()];
    let declared = entries.iter().filter_map(|it| web.syntax.symbols.find(it.name.as_bytes()));
    for name in declared.chain(macro_definitions(web).map(|(head, _)| head.name)) {
        is_known[name.index()] = true;
    }
    entries.extend(guessed(web, &is_known));
    entries
}

fn checked(web: &ParsedWeb, options: &TangleOptions) -> Vec<Entry> {
    let tokens = Tokens::despite_errors(web, options);
    let span = |token| tokens.span(token);
    let mut entries: Vec<Entry> = Vec::new();
    // A module that is used twice declares its names twice, in one place.
    let mut positions: HashMap<Span, usize> = HashMap::new();
    for name in analyze(&tokens).names {
        let declaration = span(name.declaration);
        let position = *positions.entry(declaration).or_insert_with(|| {
            let (text, kind) = (web.source.bytes(declaration), EntryKind::Pascal(name.kind));
            let definitions = vec![declaration];
            entries.push(Entry { definitions, ..Entry::new(text, kind, name.detail) });
            entries.len() - 1
        });
        entries[position].uses.extend(name.uses.into_iter().map(span));
    }
    for entry in &mut entries {
        entry.uses.sort_unstable();
        entry.uses.dedup();
    }
    entries
}

/// Names that follow a word such as `fn` or `procedure`, or the `@!` that marks a declaration.
/// Scopes are not known, so every identifier of the same spelling counts as a use.
fn guessed(web: &ParsedWeb, is_known: &[bool]) -> Vec<Entry> {
    let mut entries: HashMap<Symbol, Entry> = HashMap::new();
    for pair in code_tokens(web).flat_map(|text| text.windows(2)) {
        if let Kind::Identifier(name) = pair[1].kind
            && !is_known[name.index()]
            && declares(web, pair[0], name)
        {
            let text = web.syntax.symbols.name(name);
            let new = || Entry::new(text, EntryKind::Item, one_line(web, pair));
            entries.entry(name).or_insert_with(new).definitions.push(pair[1].span);
        }
    }
    for token in code_tokens(web).flatten() {
        if let Kind::Identifier(name) = token.kind
            && let Some(entry) = entries.get_mut(&name)
            && entry.definitions.binary_search(&token.span).is_err()
        {
            entry.uses.push(token.span);
        }
    }
    let mut entries: Vec<_> = entries.into_values().collect();
    entries.sort_by_key(|entry| entry.definitions[0]);
    entries
}

fn declares(web: &ParsedWeb, before: Token, name: Symbol) -> bool {
    const PASCAL: &[&str] = &["procedure", "function"];
    const RUST: &[&str] =
        &["fn", "struct", "enum", "union", "trait", "type", "const", "static", "mod"];
    const NOT_NAMES: &[&str] = &["mut", "unsafe", "async", "extern"];
    let keywords = if web.language() == Language::Pascal { PASCAL } else { RUST };
    let is_among = |words: &[&str], symbol: Symbol| {
        words.iter().any(|word| word.as_bytes() == web.syntax.symbols.name(symbol))
    };
    let introduces = match before.kind {
        Kind::Hint(Hint::Underline) => true,
        Kind::Identifier(word) => is_among(keywords, word),
        _ => false,
    };
    introduces && !is_among(keywords, name) && !is_among(NOT_NAMES, name)
}
