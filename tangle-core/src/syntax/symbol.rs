//! Interned names.

use std::borrow::Cow;

use super::scan::padded;
use crate::limits;

/// A name, as a small number. Symbols count up from zero, so they can index a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);

impl Symbol {
    /// The symbol's place in a table.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The table of interned names: all their bytes end to end, and an open-addressing hash table over
/// them.
///
/// Equal bytes always get the same [`Symbol`], and none is ever removed. A pool string is interned
/// with its quotes, so it cannot collide with an identifier.
#[derive(Clone)]
pub struct Symbols {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    /// A symbol's number plus one, or zero. Never more than a quarter full.
    slots: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Entry {
    head: Head,
    start: u32,
    length: u32,
}

/// The first sixteen bytes of a name, padded with zeros. For most, that is all there is to compare.
type Head = [u64; 2];

impl Default for Symbols {
    fn default() -> Symbols {
        Symbols { bytes: Vec::new(), entries: Vec::new(), slots: vec![0; 256] }
    }
}

impl Symbols {
    /// A table that need not grow for a typical web of this many bytes.
    pub(crate) fn sized_for(bytes: usize) -> Symbols {
        // tex.web has about one name for every 256 bytes. In larger webs, names recur more.
        let names = (bytes / 256).clamp(64, 4096).next_power_of_two();
        let (bytes, entries) = (Vec::with_capacity(16 * names), Vec::with_capacity(names));
        Symbols { bytes, entries, slots: vec![0; 4 * names] }
    }

    /// The symbol for a name, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, name: &[u8]) -> Symbol {
        let head = head(name, name.len());
        self.probe(name, head).unwrap_or_else(|slot| self.insert(name, head, slot))
    }

    /// Interns `text[..length]`, a name that was typed in a web. It is quicker if `text` goes on
    /// past the name. Once the limit on names is passed, every new name gets the
    /// [excess](Symbols::excess) symbol, so that the table stops growing.
    #[inline(always)]
    pub fn intern_typed(&mut self, text: &[u8], length: usize) -> Symbol {
        let (name, head) = (&text[..length], head(text, length));
        let found = self.probe(name, head);
        found.unwrap_or_else(|slot| self.excess().unwrap_or_else(|| self.insert(name, head, slot)))
    }

    /// The first name past the limit. A web that has one must be refused.
    #[inline]
    pub fn excess(&self) -> Option<Symbol> {
        (self.count() > limits::NAMES).then_some(Symbol(limits::NAMES as u32))
    }

    /// The symbol for a name, if it has been interned.
    pub fn find(&self, name: &[u8]) -> Option<Symbol> {
        self.probe(name, head(name, name.len())).ok()
    }

    /// The bytes of a name.
    #[inline]
    pub fn name(&self, symbol: Symbol) -> &[u8] {
        let entry = &self.entries[symbol.index()];
        &self.bytes[entry.start as usize..(entry.start + entry.length) as usize]
    }

    /// A name as text.
    pub fn decoded(&self, symbol: Symbol) -> Cow<'_, str> {
        crate::text::decode(self.name(symbol))
    }

    /// How many symbols there are.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Every symbol, in the order of interning.
    pub fn all(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.entries.len() as u32).map(Symbol)
    }

    /// The symbol, or the free slot where it belongs.
    #[inline(always)]
    fn probe(&self, name: &[u8], head: Head) -> Result<Symbol, usize> {
        let mask = self.slots.len() - 1;
        let mut slot = hash(name, head) & mask;
        while self.slots[slot] != 0 {
            let symbol = Symbol(self.slots[slot] - 1);
            let entry = &self.entries[symbol.index()];
            if (entry.head[0] ^ head[0]) | (entry.head[1] ^ head[1]) == 0
                && entry.length as usize == name.len()
                && (name.len() <= 16 || self.name(symbol) == name)
            {
                return Ok(symbol);
            }
            slot = (slot + 1) & mask;
        }
        Err(slot)
    }

    #[cold]
    fn insert(&mut self, name: &[u8], head: Head, slot: usize) -> Symbol {
        self.entries.push(Entry {
            head,
            start: self.bytes.len() as u32,
            length: name.len() as u32,
        });
        self.bytes.extend_from_slice(name);
        self.slots[slot] = self.entries.len() as u32;
        if 4 * self.entries.len() > self.slots.len() {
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

#[inline(always)]
fn head(text: &[u8], length: usize) -> Head {
    /// From index `16 - n` on, a mask for `n` bytes.
    const MASKS: [[u8; 16]; 2] = [[0xff; 16], [0; 16]];
    let chunk = text.first_chunk().copied().unwrap_or_else(|| padded(text));
    let mask = MASKS.as_flattened()[16 - length.min(16)..].first_chunk().unwrap_or(&[0; 16]);
    let head = u128::from_le_bytes(chunk) & u128::from_le_bytes(*mask);
    [head as u64, (head >> 64) as u64]
}

#[inline(always)]
fn hash(name: &[u8], head: Head) -> usize {
    let mix = |a: u64, b: u64| {
        let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15) * u128::from(b ^ 0xc2b2_ae3d_27d4_eb4f);
        product as u64 ^ (product >> 64) as u64
    };
    let mut hash = mix(head[0], head[1]);
    let mut rest = name;
    while let (true, Some(&word)) = (rest.len() > 16, rest.last_chunk()) {
        hash = mix(hash, u64::from_le_bytes(word));
        rest = &rest[..rest.len() - 8];
    }
    (hash ^ hash >> 32) as usize
}
