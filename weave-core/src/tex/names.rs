//! The TeX of everything that is written many times.

use std::ops::Range;

use tangle_core::internal::{ModuleId, Symbol};

use super::lines::LineBuffer;
use super::{TexWriter, escape};
use crate::document::Document;

/// The finished TeX of each identifier, section number and module name, so that writing one is a
/// copy. It is filled before any section is written, and then only read.
#[derive(Default)]
pub(super) struct NameCache {
    identifiers: StringTable,
    sections: StringTable,
    modules: StringTable,
}

impl NameCache {
    pub fn new(document: &Document) -> NameCache {
        let mut names = NameCache::default();
        let mut out = LineBuffer::default();
        for symbol in document.symbols.all() {
            match document.symbols.name(symbol) {
                &[letter] => out.put([b'\\', b'|', letter]),
                // An index entry is written only once, so it is not cached.
                [b'@', ..] => {}
                name => {
                    out.put("\\\\");
                    escape::name(&mut out, name);
                }
            }
            names.identifiers.add(&mut out);
        }

        for (number, section) in (1..).zip(&document.sections) {
            out.put_number(number);
            if section.changed {
                out.put("\\*");
            }
            names.sections.add(&mut out);
        }

        // A module's name can hold identifiers, but no other module's name.
        let mut modules = StringTable::default();
        let mut writer = TexWriter::new(document, &names);
        for module in &document.modules {
            document.phrases(&module.name).iter().for_each(|&phrase| writer.phrase(phrase));
            modules.add(&mut writer.out);
        }
        NameCache { modules, ..names }
    }

    #[inline(always)]
    pub fn put_identifier(&self, out: &mut LineBuffer, name: Symbol) {
        self.identifiers.put(out, name.index(), 0);
    }

    /// Writes a name in bold: `\&` replaces the two bytes, `\\` or `\|`, that make it italic.
    #[inline(always)]
    pub fn put_keyword(&self, out: &mut LineBuffer, name: Symbol) {
        out.put("\\&");
        self.identifiers.put(out, name.index(), 2);
    }

    /// A section's number, with a star if it is changed.
    #[inline(always)]
    pub fn put_section(&self, out: &mut LineBuffer, section: u32) {
        self.sections.put(out, section as usize, 0);
    }

    pub fn module(&self, module: ModuleId) -> &[u8] {
        let range = &self.modules.ranges[module.index()];
        &self.modules.text[range.start as usize..range.end as usize]
    }
}

/// A list of byte strings, stored end to end.
#[derive(Default)]
struct StringTable {
    text: Vec<u8>,
    ranges: Vec<Range<u32>>,
}

impl StringTable {
    /// Writes a string, less its first `skipped` bytes.
    #[inline(always)]
    fn put(&self, out: &mut LineBuffer, index: usize, skipped: u32) {
        let Range { start, end } = self.ranges[index];
        out.put_prefix(&self.text[(start + skipped) as usize..], (end - start - skipped) as usize);
    }

    fn add(&mut self, written: &mut LineBuffer) {
        let start = self.text.len() as u32;
        self.text.extend_from_slice(written.written());
        written.clear();
        self.ranges.push(start..self.text.len() as u32);
    }
}
