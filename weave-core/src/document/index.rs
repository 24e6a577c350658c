//! The index: where each name is used, and where it is defined.

use std::ops::Range;

use tangle_core::syntax::{Symbol, Symbols};

use super::Role;
use super::collate::{self, Key};

#[derive(Default)]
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

fn text_of(name: &[u8]) -> &[u8] {
    match name {
        [b'@', _, text @ ..] => text,
        _ => name,
    }
}

/// Gathers references as the web is read from start to end.
#[derive(Clone, Default)]
pub(super) struct Indexer {
    pub section: u32,
    /// An `@!` is waiting for a name.
    pub underline: bool,
    /// By symbol.
    names: Vec<Name>,
    met: u32,
    references: Vec<(Symbol, Reference)>,
}

#[derive(Clone, Copy)]
struct Name {
    role: Role,
    is_letter: bool,
    /// How many names had been met when this one was, itself included.
    rank: u32,
    count: u32,
    /// The last of its references, if it has any.
    latest: u32,
}

const UNMET: Name = Name { role: Role::Plain, is_letter: false, rank: 0, count: 0, latest: 0 };

impl Indexer {
    #[inline]
    pub fn role(&mut self, symbol: Symbol, symbols: &Symbols) -> &mut Role {
        if self.names.get(symbol.index()).is_none_or(|name| name.rank == 0) {
            self.meet(symbol, symbols);
        }
        &mut self.names[symbol.index()].role
    }

    /// Notes an occurrence, and gives the name's role. Reserved words and single letters are
    /// too common to be indexed unless they are underlined.
    #[inline]
    pub fn refer(&mut self, symbol: Symbol, symbols: &Symbols) -> Role {
        let role = *self.role(symbol, symbols);
        let name = &mut self.names[symbol.index()];
        if self.underline || (role == Role::Plain && !name.is_letter) {
            let is_definition = std::mem::take(&mut self.underline);
            match self.references.get_mut(name.latest as usize) {
                Some((_, latest)) if name.count > 0 && latest.section == self.section => {
                    latest.is_definition |= is_definition;
                }
                _ => {
                    (name.count, name.latest) = (name.count + 1, self.references.len() as u32);
                    let reference = Reference { section: self.section, is_definition };
                    self.references.push((symbol, reference));
                }
            }
        }
        role
    }

    #[cold]
    fn meet(&mut self, symbol: Symbol, symbols: &Symbols) {
        self.names.resize(symbols.count(), UNMET);
        self.met += 1;
        let is_letter = text_of(symbols.name(symbol)).len() == 1;
        self.names[symbol.index()] = Name { is_letter, rank: self.met, ..UNMET };
    }

    /// The index, and the role of each symbol.
    pub fn finish(mut self, symbols: &Symbols) -> (Index, Vec<Role>) {
        let indexed = symbols.all().zip(&self.names).filter(|(_, name)| name.count > 0);
        let keys = indexed.map(|(it, name)| Key::new(it, text_of(symbols.name(it)), name.rank));

        let mut entries = Vec::new();
        let mut end = 0;
        for symbol in collate::sorted(keys.collect()) {
            let name = &mut self.names[symbol.index()];
            let kind = match symbols.name(symbol) {
                [b'@', b'^', ..] => EntryKind::Roman,
                [b'@', b'.', ..] => EntryKind::Typewriter,
                [b'@', ..] => EntryKind::Custom,
                _ if name.role == Role::Plain => EntryKind::Identifier,
                _ => EntryKind::Keyword,
            };
            entries.push(Entry { kind, symbol, references: end..end + name.count });
            // From here on, `latest` is where the name's next reference belongs.
            (name.latest, end) = (end, end + name.count);
        }

        let mut references = vec![Reference::default(); self.references.len()];
        for (symbol, reference) in self.references {
            let place = &mut self.names[symbol.index()].latest;
            references[*place as usize] = reference;
            *place += 1;
        }
        (Index { entries, references }, self.names.iter().map(|name| name.role).collect())
    }
}
