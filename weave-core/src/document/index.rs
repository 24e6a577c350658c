//! The index: where each name is used, and where it is defined.

use std::ops::Range;

use tangle_core::internal::{Symbol, Symbols};

use super::collate::{self, SortKey};
use super::{Document, WordClass};

/// The sorted entries, and their references.
///
/// All references lie in one list, in which each entry owns a range. An entry has at least one
/// reference, and at most one for each section.
pub(crate) struct Index {
    /// In the order in which they are printed.
    pub entries: Vec<IndexEntry>,
    references: Vec<Reference>,
}

pub(crate) struct IndexEntry {
    pub kind: IndexKind,
    /// The identifier. For an entry made by a control code, the code and its text: see
    /// [`IndexEntry::text`].
    pub symbol: Symbol,
    references: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IndexKind {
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
    /// Whether it is underlined.
    pub is_definition: bool,
}

impl Index {
    /// Sorts the names, and groups `found`, which is in the order of the web, by name.
    pub(super) fn new(
        document: &Document,
        keys: Vec<SortKey>,
        found: &[(Symbol, Reference)],
    ) -> Self {
        // A counting sort: this holds each name's number of references, and later the place of its
        // next one.
        let mut places = vec![0; document.symbols.count()];
        found.iter().for_each(|(symbol, _)| places[symbol.index()] += 1);

        let mut end = 0;
        let entry = |symbol: Symbol| {
            let kind = match document.symbols.name(symbol) {
                [b'@', b'^', ..] => IndexKind::Roman,
                [b'@', b'.', ..] => IndexKind::Typewriter,
                [b'@', ..] => IndexKind::Custom,
                _ if document.word_class(symbol) == WordClass::Plain => IndexKind::Identifier,
                _ => IndexKind::Keyword,
            };
            let start = end;
            end += std::mem::replace(&mut places[symbol.index()], start);
            IndexEntry { kind, symbol, references: start..end }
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

    /// An entry's references, in the order of their sections.
    pub fn references(&self, entry: &IndexEntry) -> &[Reference] {
        &self.references[entry.references.start as usize..entry.references.end as usize]
    }
}

impl IndexEntry {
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
