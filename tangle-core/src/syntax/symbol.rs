//! Interned names.

use std::borrow::Cow;

/// A name, as a small number. Symbols count up from zero, so they can index a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);

impl Symbol {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The table of names: all their bytes end to end, and an open hash table over them.
#[derive(Clone)]
pub struct Symbols {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    /// A symbol's number plus one, or zero. Never more than half full.
    slots: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The first eight bytes, which for most names are all there is to compare.
    head: u64,
    start: u32,
    length: u32,
}

impl Default for Symbols {
    fn default() -> Symbols {
        Symbols { bytes: Vec::new(), entries: Vec::new(), slots: vec![0; 256] }
    }
}

impl Symbols {
    #[inline]
    pub fn intern(&mut self, name: &[u8]) -> Symbol {
        self.intern_prefix(name, name.len())
    }

    /// Interns `text[..length]`. It is quicker when it may read on past the name.
    #[inline]
    pub fn intern_prefix(&mut self, text: &[u8], length: usize) -> Symbol {
        let (name, head) = (&text[..length], head(text, length));
        self.probe(name, head).unwrap_or_else(|slot| self.insert(name, head, slot))
    }

    pub fn find(&self, name: &[u8]) -> Option<Symbol> {
        self.probe(name, head(name, name.len())).ok()
    }

    #[inline]
    pub fn name(&self, symbol: Symbol) -> &[u8] {
        let entry = &self.entries[symbol.index()];
        &self.bytes[entry.start as usize..(entry.start + entry.length) as usize]
    }

    pub fn decoded(&self, symbol: Symbol) -> Cow<'_, str> {
        crate::source::decode(self.name(symbol))
    }

    /// How many symbols there are.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn all(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.entries.len() as u32).map(Symbol)
    }

    /// The symbol, or the free slot where it belongs.
    #[inline]
    fn probe(&self, name: &[u8], head: u64) -> Result<Symbol, usize> {
        let mask = self.slots.len() - 1;
        let mut slot = hash(name, head) & mask;
        while self.slots[slot] != 0 {
            let symbol = Symbol(self.slots[slot] - 1);
            let entry = &self.entries[symbol.index()];
            if entry.head == head
                && entry.length as usize == name.len()
                && (name.len() <= 8 || self.name(symbol) == name)
            {
                return Ok(symbol);
            }
            slot = (slot + 1) & mask;
        }
        Err(slot)
    }

    #[cold]
    fn insert(&mut self, name: &[u8], head: u64, slot: usize) -> Symbol {
        self.entries.push(Entry {
            head,
            start: self.bytes.len() as u32,
            length: name.len() as u32,
        });
        self.bytes.extend_from_slice(name);
        self.slots[slot] = self.entries.len() as u32;
        if 2 * self.entries.len() > self.slots.len() {
            self.slots = vec![0; 4 * self.slots.len()];
            for symbol in self.all() {
                if let Err(slot) = self.probe(self.name(symbol), self.entries[symbol.index()].head)
                {
                    self.slots[slot] = symbol.0 + 1;
                }
            }
        }
        Symbol(self.entries.len() as u32 - 1)
    }
}

/// The first eight of `length` bytes as one word, padded with zeros.
#[inline]
fn head(text: &[u8], length: usize) -> u64 {
    match text.first_chunk() {
        Some(&word) if length > 0 => {
            u64::from_le_bytes(word) & (u64::MAX >> (64 - 8 * length.min(8)))
        }
        _ => text[..length].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

#[inline]
fn hash(name: &[u8], head: u64) -> usize {
    let mix = |word: u64| {
        let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    let mut hash = mix(head);
    let mut rest = name;
    while let (true, Some(&word)) = (rest.len() > 8, rest.last_chunk()) {
        hash = mix(hash ^ u64::from_le_bytes(word));
        rest = &rest[..rest.len() - 8];
    }
    hash as usize
}
