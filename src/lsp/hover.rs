//! What a name stands for, in Markdown or in plain text.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};
use tangle_core::Language;
use tangle_core::internal::{Form, ModuleId, Span, Symbol, decode};

use super::navigate::NameAtCursor;
use super::view::{Cursor, View};
use crate::analysis::expand::expand_text;
use crate::analysis::index::{Entry, EntryKind, code_parts, find_macro};

/// Code is cut at either limit, so that it fits in a pop-up.
const MAX_LINES: usize = 30;
const MAX_BYTES: usize = 4000;

/// A paragraph of a hover.
#[derive(PartialEq)]
enum Block {
    /// Text with nothing in it that Markdown would take for markup.
    Prose(String),
    Code(String),
}

pub fn hover(view: &View<'_>, cursor: &Cursor<'_>, is_plain: bool) -> Option<Hover> {
    let NameAtCursor { range, entries } = NameAtCursor::at(view, cursor)?;
    let mut meanings: Vec<_> = entries.iter().map(|entry| describe(view, entry)).collect();
    meanings.dedup();
    let paragraphs = meanings.into_iter().flatten().map(|block| match block {
        Block::Code(code) if !is_plain => fenced(&code, view.web.language()),
        Block::Code(text) | Block::Prose(text) => text,
    });
    let kind = if is_plain { MarkupKind::PlainText } else { MarkupKind::Markdown };
    let content = MarkupContent { kind, value: paragraphs.collect::<Vec<_>>().join("\n\n") };
    let range = view.location_in(cursor.file, range).map(|location| location.range);
    Some(Hover { contents: HoverContents::Markup(content), range })
}

fn describe(view: &View<'_>, entry: &Entry) -> Vec<Block> {
    let value = || Block::Prose(format!("Value: {}", entry.value));
    match entry.kind {
        EntryKind::Module(id) | EntryKind::File(id) => module(view, entry, id),
        EntryKind::NumericMacro(name) => vec![definition(view, name), value()],
        EntryKind::Macro(name) => match expansion(view, name) {
            Some(code) => vec![definition(view, name), prose("Expands to:"), code],
            None => vec![definition(view, name)],
        },
        EntryKind::MacroParameter => vec![prose("A parameter of this macro")],
        EntryKind::PoolString => vec![code(entry.name.as_bytes()), value()],
        EntryKind::Pascal(_) | EntryKind::Item => vec![code(entry.value.as_bytes())],
    }
}

/// The full name, the code of the first section, and the numbers of all.
fn module(view: &View<'_>, entry: &Entry, id: ModuleId) -> Vec<Block> {
    let module = &view.web.syntax.modules[id];
    let mut text = [if module.is_file { b"@(" } else { b"@<" }, &module.name[..], b"@>"].concat();
    let Some(first) = code_parts(view.web, module).next() else {
        return vec![code(&text), prose("Never defined")];
    };
    text.push(b'=');
    text.extend(view.web.source.bytes(first.span));
    vec![code(&text), Block::Prose(format!("Defined in {}", entry.value))]
}

/// The macro's `@d`. One is made up for a macro that is defined only from outside the web.
fn definition(view: &View<'_>, name: Symbol) -> Block {
    let web = view.web;
    let typed = |tokens| {
        let tokens = web.tokens(tokens);
        let ends = tokens.first().zip(tokens.last());
        web.source.bytes(ends.map_or(Span::default(), |(first, last)| first.span.to(last.span)))
    };
    let text = match find_macro(web, name) {
        Some((_, it)) => [b"@d ", typed(it.head), b" ", typed(it.body)].concat(),
        None => {
            let outside = web.syntax.defines.iter().find(|define| define.name == name);
            let body = outside.map(|define| typed(define.body)).unwrap_or_default();
            [b"@d ", web.syntax.symbols.name(name), b" == ", body].concat()
        }
    };
    code(&text)
}

/// The expansion of a macro with no parameters, if it differs from its text in more than spaces.
fn expansion(view: &View<'_>, name: Symbol) -> Option<Block> {
    let (_, definition) =
        find_macro(view.web, name).filter(|(head, _)| head.form == Form::Simple)?;
    let text = expand_text(view.web, definition.body, view.options)?;
    let tokens = view.web.tokens(definition.body).iter().filter(|token| !token.kind.is_trivia());
    let typed = tokens.flat_map(|token| view.web.source.bytes(token.span));
    let is_visible = |byte: &&u8| !byte.is_ascii_whitespace();
    let differs = !typed.filter(is_visible).eq(text.iter().filter(is_visible));
    differs.then(|| code(&text))
}

fn prose(text: &str) -> Block {
    Block::Prose(text.to_owned())
}

/// A block of code, cut if it is long.
fn code(text: &[u8]) -> Block {
    let text = text.trim_ascii_end();
    let head = decode(&text[..text.len().min(MAX_BYTES)]);
    let mut lines: Vec<_> = head.lines().collect();
    if lines.len() > MAX_LINES || text.len() > MAX_BYTES {
        lines.truncate(MAX_LINES);
        lines.push("…");
    }
    Block::Code(lines.join("\n"))
}

/// Code in a fence that nothing inside can close.
fn fenced(code: &str, language: Language) -> String {
    let ticks = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(ticks.max(2) + 1);
    let language = if language == Language::Rust { "rust" } else { "pascal" };
    format!("{fence}{language}\n{code}\n{fence}")
}
