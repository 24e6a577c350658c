//! The name under the cursor, its definitions and its uses.

use std::ops::Range;

use lsp_types::{GotoDefinitionResponse, Location, TextDocumentPositionParams};
use tangle_core::internal::{NameKind, PlaceExt, Span, decode};

use super::view::{Cursor, View};
use crate::analysis::index::{Entry, EntryKind, find_module, names_in};

/// Bounds a hover's length. A name in a macro's text may mean a different variable at each call.
const MAX_MEANINGS: usize = 20;

/// The range of a name in its file, and the index's entry for each of its meanings.
pub struct NameAtCursor<'a> {
    pub range: Range<usize>,
    pub entries: Vec<&'a Entry>,
}

pub fn definition(view: &View<'_>, cursor: &Cursor<'_>) -> Option<GotoDefinitionResponse> {
    let name = NameAtCursor::at(view, cursor)?;
    let spans = name.entries.iter().flat_map(|entry| &entry.definitions);
    Some(GotoDefinitionResponse::Array(spans.filter_map(|&span| view.location(span)).collect()))
}

/// The uses in all of `views`, in the order of their files and lines. The cursor is in the first.
pub fn references(
    views: &[View<'_>],
    at: &TextDocumentPositionParams,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let own = views.first()?;
    let name = NameAtCursor::at(own, &own.cursor(at)?)?;
    let defined_at = |view: &View<'_>, entry: &Entry| view.location(*entry.definitions.first()?);
    let mut locations = Vec::new();
    for view in views {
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
                let spans = definitions.chain(&entry.uses);
                locations.extend(spans.filter_map(|&span| view.location(span)));
            }
        }
    }
    locations.sort_by(|a, b| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
    locations.dedup();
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
        let mut name = indexed(cursor.merged_offset)
            .or_else(|| indexed(cursor.merged_offset.filter(|_| is_after_word)?.checked_sub(1)))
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
        let id = find_module(view.web, &text[range.clone()])?;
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
            let before =
                starts.filter(|&start| cursor.merged_offset.is_some_and(|at| start <= at)).max();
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
