//! A web's symbol table: each name, what it stands for, where it is defined and where it is used.

mod declarations;
mod mentions;

use std::collections::HashMap;

use tangle_core::TangleOptions;
use tangle_core::internal::{
    Definition, DefinitionKind, Diagnostics, Form, Kind, Macro, Macros, ModuleId, NameKind,
    ParsedWeb, Span, Symbol, Token, TokenRange, abridge, decode, resolve_macros,
};

pub use mentions::{mentions, names_in};

/// Modules come first, in the order of their numbers; then macros, strings and declared names.
pub struct Index {
    pub entries: Vec<Entry>,
}

pub struct Entry {
    pub name: String,
    pub kind: EntryKind,
    /// A number, the start of a macro's text, a module's sections or a declaration.
    pub value: String,
    pub definitions: Vec<Span>,
    pub uses: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    Module(ModuleId),
    File(ModuleId),
    NumericMacro(Symbol),
    Macro(Symbol),
    MacroParameter,
    PoolString,
    Pascal(NameKind),
    /// A name that only looks declared: one of Rust's, or in Pascal that could not be checked.
    Item,
}

impl Index {
    pub fn of(web: &ParsedWeb, options: &TangleOptions) -> Index {
        let mut entries = modules(web);
        entries.extend(macros(&resolve_macros(web, options, &mut Diagnostics::default())));
        entries.extend(macro_definitions(web).flat_map(|(head, it)| parameters(web, head, it)));
        entries.extend(declarations::of(web, options));
        Index { entries }
    }
}

impl Entry {
    fn new(name: &[u8], kind: EntryKind, value: String) -> Entry {
        let name = decode(name).into_owned();
        Entry { name, kind, value, definitions: Vec::new(), uses: Vec::new() }
    }

    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.definitions.iter().chain(&self.uses).copied()
    }
}

impl EntryKind {
    pub fn module(self) -> Option<ModuleId> {
        match self {
            EntryKind::Module(id) | EntryKind::File(id) => Some(id),
            _ => None,
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            EntryKind::Module(_) => "module",
            EntryKind::File(_) => "file",
            EntryKind::NumericMacro(_) => "numeric macro",
            EntryKind::Macro(_) => "macro",
            EntryKind::MacroParameter => "macro parameter",
            EntryKind::PoolString => "pool string",
            EntryKind::Pascal(NameKind::Constant) => "constant",
            EntryKind::Pascal(NameKind::Type) => "type",
            EntryKind::Pascal(NameKind::Variable) => "variable",
            EntryKind::Pascal(NameKind::Parameter) => "parameter",
            EntryKind::Pascal(NameKind::Field) => "field",
            EntryKind::Pascal(NameKind::Procedure) => "procedure",
            EntryKind::Pascal(NameKind::Function) => "function",
            EntryKind::Item => "item",
        }
    }
}

pub fn macro_definitions(web: &ParsedWeb) -> impl Iterator<Item = (&Macro, &Definition)> {
    web.syntax.definitions.iter().filter_map(|definition| match &definition.kind {
        DefinitionKind::Macro(head) => Some((head, definition)),
        DefinitionKind::Format | DefinitionKind::Malformed => None,
    })
}

/// The tokens of all macros and code, in the order of the text.
fn texts(web: &ParsedWeb) -> impl Iterator<Item = &[Token]> {
    web.syntax.sections.iter().flat_map(|section| {
        let definitions = web.syntax.definitions_of(section).iter();
        let macros = definitions.filter(|it| !matches!(it.kind, DefinitionKind::Format));
        let bodies = macros.map(|it| it.body).chain(section.code.iter().map(|code| code.body));
        bodies.map(|body| web.tokens(body))
    })
}

/// Tokens as they were typed, on one line and cut to a length that suits a table.
pub fn one_line(web: &ParsedWeb, tokens: &[Token]) -> String {
    const LONGEST: usize = 500;
    let is_wordy = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    let mut line = Vec::new();
    for token in tokens.iter().filter(|token| !token.kind.is_trivia()) {
        if line.len() > LONGEST {
            break;
        }
        let (before, text) =
            (&web.source.text()[..token.span.start as usize], web.source.bytes(token.span));
        let is_spaced = before.last().is_some_and(u8::is_ascii_whitespace);
        let would_fuse =
            is_wordy(line.last()) && is_wordy(text.first()) && !is_wordy(before.last());
        line.extend((!line.is_empty() && (is_spaced || would_fuse)).then_some(b' '));
        line.extend(text.iter().take(LONGEST).map(|&it| if it < b' ' { b' ' } else { it }));
    }
    abridge(&line)
}

fn modules(web: &ParsedWeb) -> Vec<Entry> {
    let syntax = &web.syntax;
    let entries = syntax.modules.iter().map(|(id, module)| {
        let numbers: Vec<_> = module.sections.iter().map(|it| (it + 1).to_string()).collect();
        let value = match numbers.len() {
            0 => "undefined".to_owned(),
            1 => format!("section {}", numbers[0]),
            _ => format!("sections {}", numbers.join(", ")),
        };
        let kind = if module.is_file { EntryKind::File(id) } else { EntryKind::Module(id) };
        let parts = module.sections.iter().flat_map(|&it| &syntax.sections[it as usize].code);
        let definitions = parts.map(|code| code.keyword).collect();
        Entry { definitions, ..Entry::new(&module.name, kind, value) }
    });
    let mut entries: Vec<_> = entries.collect();
    for (span, id) in mentions(web) {
        let entry = &mut entries[id.index()];
        if entry.definitions.binary_search(&span).is_err() {
            entry.uses.push(span);
        }
    }
    entries
}

/// Macros and pool strings.
fn macros(macros: &Macros<'_>) -> Vec<Entry> {
    let web = macros.web;
    let mut entries = Vec::new();
    let mut positions = HashMap::new();
    let inside = macro_definitions(web).map(|(head, it)| (head.name, head.name_span, it.body));
    let outside = web.syntax.defines.iter().map(|it| (it.name, it.name_span, it.body));
    for (name, span, body) in inside.chain(outside.filter(|(name, ..)| macros.is_macro(*name))) {
        let position = *positions.entry(name).or_insert_with(|| {
            entries.push(macro_entry(macros, name, body));
            entries.len() - 1
        });
        entries[position].definitions.push(span);
    }
    for token in texts(web).flatten() {
        let (Kind::Identifier(name) | Kind::PoolString(name)) = token.kind else { continue };
        if let (Kind::PoolString(_), Some(value)) = (token.kind, macros.value(name)) {
            positions.entry(name).or_insert_with(|| {
                let text = web.syntax.symbols.name(name);
                let entry = Entry::new(text, EntryKind::PoolString, value.to_string());
                entries.push(entry);
                entries.len() - 1
            });
        }
        if let Some(&position) = positions.get(&name) {
            entries[position].uses.push(token.span);
        }
    }
    entries
}

fn macro_entry(macros: &Macros<'_>, name: Symbol, body: TokenRange) -> Entry {
    let web = macros.web;
    let (kind, value) = match macros.value(name) {
        Some(value) => (EntryKind::NumericMacro(name), value.to_string()),
        None => (EntryKind::Macro(name), one_line(web, web.tokens(body))),
    };
    Entry::new(web.syntax.symbols.name(name), kind, value)
}

fn parameters(web: &ParsedWeb, head: &Macro, definition: &Definition) -> Vec<Entry> {
    let Form::Named(_) = head.form else { return Vec::new() };
    let names = web.tokens(definition.head).iter();
    let names = names.filter(|token| matches!(token.kind, Kind::Identifier(_))).skip(1);
    let entries = names.map(|token| Entry {
        definitions: vec![token.span],
        ..Entry::new(web.source.bytes(token.span), EntryKind::MacroParameter, String::new())
    });
    let mut entries: Vec<_> = entries.collect();
    for token in web.tokens(definition.body) {
        if let Kind::Parameter(position) = token.kind {
            entries[position as usize].uses.push(token.span);
        }
    }
    entries
}
