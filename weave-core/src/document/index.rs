//! The index: where each name is used, and where it is defined.

use std::ops::Range;

use tangle_core::internal::{Symbol, Symbols};

use super::collate::{self, Key};
use super::{Document, Role};

pub(crate) struct Index {
    /// In the order in which they are printed.
    pub entries: Vec<Entry>,
    references: Vec<Reference>,
}

pub(crate) struct Entry {
    pub kind: EntryKind,
    /// The identifier. For an entry made by a control code, the code and its text: see
    /// [`Entry::text`].
    pub symbol: Symbol,
    references: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EntryKind {
    Identifier,
    Keyword,
    /// `@^text@>`
    Roman,
    /// `@.text@>`
    Typewriter,
    /// `@:text@>`, which is often `@:key}{text@>`.
    Custom,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reference {
    pub section: u32,
    /// It is underlined.
    pub is_definition: bool,
}

impl Index {
    /// Sorts the names, and their references, which come in the order of the web.
    pub(super) fn new(document: &Document, keys: Vec<Key>, found: &[(Symbol, Reference)]) -> Index {
        // First how many references each name has, and then where its next one belongs.
        let mut places = vec![0; document.symbols.count()];
        found.iter().for_each(|(symbol, _)| places[symbol.index()] += 1);

        let mut end = 0;
        let entry = |symbol: Symbol| {
            let kind = match document.symbols.name(symbol) {
                [b'@', b'^', ..] => EntryKind::Roman,
                [b'@', b'.', ..] => EntryKind::Typewriter,
                [b'@', ..] => EntryKind::Custom,
                _ if document.role(symbol) == Role::Plain => EntryKind::Identifier,
                _ => EntryKind::Keyword,
            };
            let start = end;
            end += std::mem::replace(&mut places[symbol.index()], start);
            Entry { kind, symbol, references: start..end }
        };
        let entries = collate::sorted(keys).map(entry).collect();

        let mut references = vec![Reference::default(); found.len()];
        for &(symbol, reference) in found {
            let place = &mut places[symbol.index()];
            references[*place as usize] = reference;
            *place += 1;
        }
        Index { entries, references }
    }

    /// At most one for a section, in order.
    pub fn references(&self, entry: &Entry) -> &[Reference] {
        &self.references[entry.references.start as usize..entry.references.end as usize]
    }
}

impl Entry {
    pub fn text<'s>(&self, symbols: &'s Symbols) -> &'s [u8] {
        text_of(symbols.name(self.symbol))
    }
}

pub(super) fn text_of(name: &[u8]) -> &[u8] {
    match name {
        [b'@', _, text @ ..] => text,
        _ => name,
    }
}
