//! The TeX of each identifier and each module's name, made once.

use std::ops::Range;

use tangle_core::internal::{ModuleId, Symbol};

use super::lines::Lines;
use super::{Writer, escape};
use crate::document::Document;

#[derive(Default)]
pub(super) struct Names {
    identifiers: Table,
    /// For each section, whether it is changed. Unlike the sections, these stay in the cache.
    starred: Vec<bool>,
    modules: Table,
}

impl Names {
    pub fn new(document: &Document) -> Names {
        let mut names = Names::default();
        let mut out = Lines::default();
        for symbol in document.symbols.all() {
            match document.symbols.name(symbol) {
                &[letter] => out.put([b'\\', b'|', letter]),
                // An index entry, which is written only once.
                [b'@', ..] => {}
                name => {
                    out.put("\\\\");
                    escape::name(&mut out, name);
                }
            }
            names.identifiers.add(&mut out);
        }

        names.starred = document.sections.iter().map(|section| section.changed).collect();

        // A module's name can hold identifiers, but no other module's name.
        let mut modules = Table::default();
        let mut writer = Writer::new(document, &names);
        for module in &document.modules {
            document.phrases(&module.name).iter().for_each(|&phrase| writer.phrase(phrase));
            modules.add(&mut writer.out);
        }
        Names { modules, ..names }
    }

    #[inline(always)]
    pub fn put_identifier(&self, out: &mut Lines, name: Symbol) {
        self.identifiers.put(out, name.index(), 0);
    }

    #[inline(always)]
    pub fn put_keyword(&self, out: &mut Lines, name: Symbol) {
        out.put("\\&");
        self.identifiers.put(out, name.index(), 2);
    }

    /// A section's number, with a star if it is changed.
    #[inline(always)]
    pub fn put_section(&self, out: &mut Lines, section: u32) {
        out.put_number(section + 1);
        if self.starred[section as usize] {
            out.put("\\*");
        }
    }

    pub fn module(&self, module: ModuleId) -> &[u8] {
        let range = &self.modules.ranges[module.index()];
        &self.modules.text[range.start as usize..range.end as usize]
    }
}

/// Texts end to end.
#[derive(Default)]
struct Table {
    text: Vec<u8>,
    ranges: Vec<Range<u32>>,
}

impl Table {
    /// Writes a text without its first few bytes.
    #[inline(always)]
    fn put(&self, out: &mut Lines, index: usize, skipped: u32) {
        let Range { start, end } = self.ranges[index];
        out.put_prefix(&self.text[(start + skipped) as usize..], (end - start - skipped) as usize);
    }

    fn add(&mut self, written: &mut Lines) {
        let start = self.text.len() as u32;
        written.drain(|text| self.text.append(text));
        self.ranges.push(start..self.text.len() as u32);
    }
}
