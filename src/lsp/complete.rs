//! Completion: of a module's name after `@<`, and elsewhere of macros and declared names.

use std::collections::HashSet;
use std::ops::Range;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionResponse, CompletionTextEdit,
    TextEdit,
};
use tangle_core::internal::{Module, NameKind, decode};

use super::navigate::word_at;
use super::view::{Cursor, View};
use crate::analysis::index::{Entry, EntryKind};

/// Bounds the size of a response. The editor asks again as more is typed.
const MAX_ITEMS: usize = 2000;

pub fn complete(view: &View<'_>, cursor: &Cursor<'_>) -> Option<CompletionResponse> {
    let items = match name_being_typed(cursor) {
        Some(name) => modules(view, cursor, name)?,
        None => words(view, cursor),
    };
    // The list depends on what has been typed, so the editor must ask again at each key.
    Some(CompletionResponse::List(CompletionList { is_incomplete: true, items }))
}

/// The range to replace, if the cursor is in a module's name: from after the `@<` to after the
/// `@>`, or to the cursor if there is none yet. This reads only the line, as half a name does not
/// parse.
pub fn name_being_typed(cursor: &Cursor<'_>) -> Option<Range<usize>> {
    let (text, offset) = (&cursor.file.text, cursor.offset);
    let line = cursor.file.line_at(offset).1..cursor.file.line_end(offset);
    let is_mark = |&at: &usize| matches!(text[at..], [b'@', b'<' | b'>', ..]);
    let opening =
        (line.start..offset.saturating_sub(1)).rfind(is_mark).filter(|&at| text[at + 1] == b'<')?;
    let closing =
        (offset.saturating_sub(1)..line.end).find(is_mark).filter(|&at| text[at + 1] == b'>');
    Some(opening + 2..closing.map_or(offset, |at| at + 2))
}

fn modules(
    view: &View<'_>,
    cursor: &Cursor<'_>,
    name: Range<usize>,
) -> Option<Vec<CompletionItem>> {
    let typed = decode(&cursor.file.text[name.start..cursor.offset]).to_lowercase();
    let typed = typed.trim_start().trim_end_matches(['.', '@']);
    let range = view.location_in(cursor.file, name)?.range;
    // The parser takes the half-typed name for a module, which must not be offered.
    let is_being_typed = |module: &Module| {
        let is_here = |at: u32| module.first_mention.range().contains(&(at as usize));
        module.sections.is_empty() && cursor.merged_offset.is_some_and(is_here)
    };
    let modules =
        view.web.syntax.modules.iter().filter(|(_, it)| !it.is_file && !is_being_typed(it));
    let items = modules.filter_map(|(_, module)| {
        let label = decode(&module.name).into_owned();
        let rank = if label.to_lowercase().find(typed)? == 0 { 0 } else { 1 };
        let first = module.sections.first();
        Some(CompletionItem {
            kind: Some(CompletionItemKind::MODULE),
            detail: Some(first.map_or("undefined".to_owned(), |it| format!("section {}", it + 1))),
            sort_text: Some(format!("{rank}{label}")),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, format!("{label}@>")))),
            label,
            ..CompletionItem::default()
        })
    });
    Some(items.take(MAX_ITEMS).collect())
}

fn words(view: &View<'_>, cursor: &Cursor<'_>) -> Vec<CompletionItem> {
    let start = word_at(&cursor.file.text, cursor.offset).start;
    let typed = decode(&cursor.file.text[start..cursor.offset]);
    if typed.is_empty() {
        return Vec::new();
    }
    let mut seen = HashSet::new();
    let entries = view.index().entries.iter().filter(|entry| entry.name.starts_with(&*typed));
    let items = entries.filter_map(word).filter(|item| seen.insert(item.label.clone()));
    items.take(MAX_ITEMS).collect()
}

fn word(entry: &Entry) -> Option<CompletionItem> {
    let kind = match entry.kind {
        EntryKind::NumericMacro(_) | EntryKind::Pascal(NameKind::Constant) => {
            CompletionItemKind::CONSTANT
        }
        EntryKind::Macro(_) | EntryKind::Pascal(NameKind::Procedure | NameKind::Function) => {
            CompletionItemKind::FUNCTION
        }
        EntryKind::Pascal(NameKind::Type) => CompletionItemKind::STRUCT,
        EntryKind::Pascal(NameKind::Field) => CompletionItemKind::FIELD,
        EntryKind::Pascal(_) | EntryKind::Item => CompletionItemKind::VARIABLE,
        _ => return None,
    };
    let item = CompletionItem::new_simple(entry.name.clone(), entry.value.clone());
    Some(CompletionItem { kind: Some(kind), ..item })
}
