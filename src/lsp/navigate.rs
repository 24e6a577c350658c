//! The name under the cursor, its definitions and its uses.

use std::ops::Range;

use lsp_types::{GotoDefinitionResponse, Location, TextDocumentPositionParams};
use tangle_core::internal::{NameKind, PlaceExt, Span, decode, normalize_name};

use super::view::{self, Cursor, View};
use super::workspace::Workspace;
use crate::analysis::index::{Entry, EntryKind, names_in};

/// Bounds a hover's length. A name in a macro's text may mean a different variable at each call.
const MAX_MEANINGS: usize = 20;

/// The range of a name in its file, and the index's entry for each of its meanings.
pub struct NameAtCursor<'a> {
    pub range: Range<usize>,
    pub entries: Vec<&'a Entry>,
}

pub fn definition(
    workspace: &mut Workspace,
    at: &TextDocumentPositionParams,
) -> Option<GotoDefinitionResponse> {
    let view = workspace.view(&at.text_document.uri)?;
    let name = NameAtCursor::at(&view, &view.cursor(at)?)?;
    let spans = name.entries.iter().flat_map(|entry| &entry.definitions);
    Some(GotoDefinitionResponse::Array(spans.filter_map(|&span| view.location(span)).collect()))
}

/// The uses in the web with and without its changes.
pub fn references(
    workspace: &mut Workspace,
    at: &TextDocumentPositionParams,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let views = workspace.variants(&at.text_document.uri);
    let own = views.first()?;
    let name = NameAtCursor::at(own, &own.cursor(at)?)?;
    let defined_at = |view: &View<'_>, entry: &Entry| view.location(*entry.definitions.first()?);
    let mut locations = Vec::new();
    for view in &views {
        for wanted in &name.entries {
            // Names with scopes are told apart by where they are declared.
            let is_wanted = |entry: &&Entry| match (entry.kind, wanted.kind) {
                _ if entry.name != wanted.name => false,
                (EntryKind::Pascal(_) | EntryKind::MacroParameter, _)
                | (_, EntryKind::Pascal(_) | EntryKind::MacroParameter) => {
                    defined_at(view, entry) == defined_at(own, wanted)
                }
                _ => entry.kind.module().is_some() == wanted.kind.module().is_some(),
            };
            for entry in view.index().entries.iter().filter(is_wanted) {
                let definitions = entry.definitions.iter().filter(|_| with_definitions);
                locations
                    .extend(definitions.chain(&entry.uses).filter_map(|&it| view.location(it)));
            }
        }
    }
    view::sort(&mut locations);
    Some(locations)
}

impl<'a> NameAtCursor<'a> {
    /// The entries with a definition or a use at the cursor. There are none in prose, in a change's
    /// old lines or in code too broken to read, so there the name is looked up by its spelling.
    pub fn at(view: &View<'a>, cursor: &Cursor<'_>) -> Option<NameAtCursor<'a>> {
        let indexed = |offset: Option<u32>| NameAtCursor::indexed(view, offset?);
        let word = word_at(&cursor.file.text, cursor.offset);
        // A cursor just after a word is still on it.
        let is_after_word = !word.is_empty() && word.end == cursor.offset;
        let mut name = indexed(cursor.in_text)
            .or_else(|| indexed(cursor.in_text.filter(|_| is_after_word)?.checked_sub(1)))
            .or_else(|| NameAtCursor::module(view, cursor))
            .or_else(|| NameAtCursor::word(view, cursor, word))?;
        name.entries.truncate(MAX_MEANINGS);
        Some(name)
    }

    fn indexed(view: &View<'a>, offset: u32) -> Option<NameAtCursor<'a>> {
        let holding =
            |entry: &Entry| entry.spans().find(|it| it.range().contains(&(offset as usize)));
        let found = view.index().entries.iter().filter_map(|entry| Some((holding(entry)?, entry)));
        let (spans, entries): (Vec<Span>, Vec<_>) = found.unzip();
        Some(NameAtCursor { range: view.web.source.place(*spans.first()?).range(), entries })
    }

    fn module(view: &View<'a>, cursor: &Cursor<'_>) -> Option<NameAtCursor<'a>> {
        let text = &cursor.file.text;
        let range = names_in(text).find(|name| name.contains(&cursor.offset))?;
        let id =
            view.web.syntax.modules.find(normalize_name(&text[range.clone()], &mut Vec::new()))?;
        Some(NameAtCursor { range, entries: vec![&view.index().entries[id.index()]] })
    }

    /// If several declarations have the name, this picks the one mentioned last before the cursor.
    fn word(view: &View<'a>, cursor: &Cursor<'_>, range: Range<usize>) -> Option<NameAtCursor<'a>> {
        let word = decode(&cursor.file.text[range.clone()]);
        let is_candidate = |entry: &&Entry| {
            entry.name == word
                && entry.kind.module().is_none()
                && entry.kind != EntryKind::MacroParameter
        };
        let candidates = view.index().entries.iter().filter(is_candidate);
        let rank = |entry: &&Entry| {
            let starts = entry.spans().map(|span| span.start);
            let before = starts.filter(|&start| cursor.in_text.is_some_and(|at| start <= at)).max();
            (before, entry.kind != EntryKind::Pascal(NameKind::Field), entry.uses.len())
        };
        Some(NameAtCursor { range, entries: vec![candidates.max_by_key(rank)?] })
    }
}

/// The identifier that an offset is in or next to. It may be empty.
pub fn word_at(text: &[u8], offset: usize) -> Range<usize> {
    let is_letter = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_' || !byte.is_ascii();
    let before = text[..offset].iter().rev().take_while(is_letter).count();
    offset - before..offset + text[offset..].iter().take_while(is_letter).count()
}
