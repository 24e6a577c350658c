//! A web's symbol table: each name, what it stands for, where it is defined and where it is used.

mod declarations;
mod display;
mod mentions;

use std::collections::HashMap;

use tangle_core::TangleOptions;
use tangle_core::internal::{
    CodePart, Definition, DefinitionKind, Diagnostics, Form, Kind, Macro, Macros, Module, ModuleId,
    NameKind, ParsedWeb, Span, Symbol, Token, decode, resolve_macros,
};

pub use display::{file_and_line, one_line};
pub use mentions::{find_module, mentions, module_name, names_in};

/// Every name of a web.
///
/// The modules come first and in order, so `entries[id.index()]` is the entry of the module `id`.
/// Macros, pool strings, macro parameters and declared names follow. Several entries may have one
/// name, since Pascal has scopes. Several may have one span, since an identifier in a macro's text
/// may mean something else at each call. A web with errors gets an index of what could be read.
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
    /// A name that follows a word such as `fn`, in Rust or in Pascal that could not be checked.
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

pub fn find_macro(web: &ParsedWeb, name: Symbol) -> Option<(&Macro, &Definition)> {
    macro_definitions(web).find(|(head, _)| head.name == name)
}

/// The code of each section that defines a module.
pub fn code_parts<'w>(web: &'w ParsedWeb, module: &Module) -> impl Iterator<Item = &'w CodePart> {
    module.sections.iter().flat_map(|&index| &web.syntax.sections[index as usize].code)
}

/// The tokens of all macros and code, in the order of the text.
fn code_tokens(web: &ParsedWeb) -> impl Iterator<Item = &[Token]> {
    web.syntax.sections.iter().flat_map(|section| {
        let definitions = web.syntax.definitions_of(section).iter();
        let macros = definitions.filter(|it| !matches!(it.kind, DefinitionKind::Format));
        let bodies = macros.map(|it| it.body).chain(section.code.iter().map(|code| code.body));
        bodies.map(|body| web.tokens(body))
    })
}

fn modules(web: &ParsedWeb) -> Vec<Entry> {
    let entries = web.syntax.modules.iter().map(|(id, module)| {
        let numbers: Vec<_> = module.sections.iter().map(|it| (it + 1).to_string()).collect();
        let value = match numbers.len() {
            0 => "undefined".to_owned(),
            1 => format!("section {}", numbers[0]),
            _ => format!("sections {}", numbers.join(", ")),
        };
        let kind = if module.is_file { EntryKind::File(id) } else { EntryKind::Module(id) };
        let definitions = code_parts(web, module).map(|code| code.keyword).collect();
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
    let in_web = macro_definitions(web).map(|(head, it)| (head.name, head.name_span, it.body));
    let from_outside = web.syntax.defines.iter().filter(|it| macros.is_macro(it.name));
    for (name, span, body) in in_web.chain(from_outside.map(|it| (it.name, it.name_span, it.body)))
    {
        let position = *positions.entry(name).or_insert_with(|| {
            let (kind, value) = match macros.value(name) {
                Some(value) => (EntryKind::NumericMacro(name), value.to_string()),
                None => (EntryKind::Macro(name), one_line(web, web.tokens(body))),
            };
            entries.push(Entry::new(web.syntax.symbols.name(name), kind, value));
            entries.len() - 1
        });
        entries[position].definitions.push(span);
    }
    for token in code_tokens(web).flatten() {
        let (Kind::Identifier(name) | Kind::PoolString(name)) = token.kind else { continue };
        if let (Kind::PoolString(_), Some(value)) = (token.kind, macros.value(name)) {
            positions.entry(name).or_insert_with(|| {
                let text = web.syntax.symbols.name(name);
                entries.push(Entry::new(text, EntryKind::PoolString, value.to_string()));
                entries.len() - 1
            });
        }
        if let Some(&position) = positions.get(&name) {
            entries[position].uses.push(token.span);
        }
    }
    entries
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
