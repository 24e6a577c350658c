//! What follows the last section: the changed sections, the index and the list of modules.

use tangle_core::internal::{Markup, ModuleId};

use super::{TexWriter, escape};
use crate::document::{IndexEntry, IndexKind};
use crate::options::Options;

impl TexWriter<'_> {
    pub(super) fn back_matter(&mut self, options: &Options) {
        let document = self.document;
        self.out.blank_line();
        if !options.index {
            return self.line("\\vfill\\end");
        }
        let sections = (0..).zip(&document.sections);
        let changed: Vec<u32> = sections.filter(|(_, it)| it.changed).map(|(at, _)| at).collect();
        if !changed.is_empty() {
            self.out.put("\\ch ");
            self.numbers(&changed);
            self.line(".");
        }
        self.line("\\inx");
        document.index().entries.iter().for_each(|entry| self.entry(entry));
        self.line("\\fin");
        document.web.syntax.modules.sorted().into_iter().for_each(|module| self.module(module));
        self.line("\\con");
    }

    fn line(&mut self, text: &str) {
        self.out.put(text);
        self.out.end_line();
    }

    fn entry(&mut self, entry: &IndexEntry) {
        let text = entry.text(&self.document.symbols);
        let is_tex = self.document.web.syntax.markup == Markup::Tex;
        self.out.put("\\:");
        match entry.kind {
            IndexKind::Identifier if text.len() == 1 => self.put_name("\\|", text),
            IndexKind::Identifier => self.names.put_identifier(&mut self.out, entry.symbol),
            IndexKind::Keyword => {
                self.out.put("\\&");
                escape::name(&mut self.out, text);
            }
            IndexKind::Roman if is_tex => self.put_name("", text),
            IndexKind::Typewriter if is_tex => self.put_name("\\.", text),
            IndexKind::Custom if is_tex => self.put_name("\\9", text),
            _ => self.plain_entry(entry.kind, text),
        }
        for reference in self.document.index().references(entry) {
            if reference.is_definition {
                self.out.put(", \\[");
                self.number(reference.section);
                self.out.put("]");
            } else {
                self.out.put(", ");
                self.number(reference.section);
            }
        }
        self.line(".");
    }

    fn put_name(&mut self, command: &str, name: &[u8]) {
        self.out.put(command);
        self.out.put("{");
        escape::underscores(&mut self.out, name);
        self.out.put("}");
    }

    /// Where the prose is Markdown, an entry is plain text.
    fn plain_entry(&mut self, kind: IndexKind, mut text: &[u8]) {
        if let (IndexKind::Custom, Some(key)) = (kind, memchr::memmem::find(text, b"}{")) {
            text = &text[key + 2..];
        }
        self.out.put("{");
        match kind {
            IndexKind::Typewriter => escape::in_typewriter(&mut self.out, text),
            _ => escape::roman(&mut self.out, text),
        }
        self.out.put("}");
    }

    fn module(&mut self, module: ModuleId) {
        let parts = &self.document.web.syntax.modules[module].sections;
        let mut uses = self.document.modules[module.index()].uses.clone();
        self.out.put("\\:\\X");
        self.numbers(parts);
        if parts.is_empty() {
            self.out.put("0");
            // WEAVE lists the uses of an undefined module backwards.
            uses.reverse();
        }
        self.out.put(":");
        self.out.put(self.names.module(module));
        self.out.put("\\X");
        self.note("\\U", &uses);
        self.out.end_line();
    }
}
