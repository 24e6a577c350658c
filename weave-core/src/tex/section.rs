//! A section: its prose, definitions and code, and the notes after them.

use tangle_core::Language;
use tangle_core::internal::{Markup, Mode, ModuleId};

use super::code::put_break;
use super::{TexWriter, as_typed};
use crate::document::Prose;
use crate::format::{Break, ModuleHeading};

impl TexWriter<'_> {
    pub(super) fn section(&mut self, index: usize) {
        let (document, syntax) = (self.document, &self.document.web.syntax);
        let section = &syntax.sections[index];
        let info = &document.sections[index];
        if info.nesting > 0 && syntax.markup == Markup::Markdown {
            self.nesting(info.nesting);
        }
        self.out.put(if section.starred { "\\N" } else { "\\M" });
        self.number(index as u32);
        self.out.put(". ");

        let start = self.out.checkpoint();
        // WEAVE knows no depths, and copies the `1` of `@*1` as part of the title.
        if section.starred && syntax.language == Language::Pascal {
            self.out.put(document.bytes(info.depth_mark));
        }
        match &info.prose {
            Prose::Tex(phrases) => self.prose(phrases),
            Prose::Markdown(markdown) => self.markdown_prose(markdown, section.starred),
        }
        // `\Y` puts space between a section's parts. The first part begins on the line of the
        // number.
        let mut is_first = self.out.checkpoint() == start;

        for (place, definition) in syntax.definitions_of(section).iter().enumerate() {
            if place == 0 && !is_first {
                self.out.put("\\Y");
            }
            if syntax.language == Language::Pascal {
                self.out.put("\\P");
                let last = self.pascal.definition(definition, &mut self.out);
                self.end_pascal(last);
            } else {
                let elements = self.formatter.definition(definition);
                as_typed::write(self.encoder, &mut self.out, elements, is_first);
            }
            is_first = false;
        }

        if let Some(code) = &section.code {
            if !is_first {
                self.out.put("\\Y");
            }
            if code.mode == Mode::Pascal {
                self.out.put("\\P");
                let is_addition = document.adds_to_module(index);
                let heading = ModuleHeading { is_addition, is_outdented: !is_first };
                let last = self.pascal.code_part(code, heading, &mut self.out);
                self.end_pascal(last);
            } else {
                let elements = self.formatter.code_part(index);
                as_typed::write(self.encoder, &mut self.out, elements, is_first);
            }
            if let Some(module) = code.module {
                self.notes(module, index);
            }
        }
        self.out.put("\\fi");
        self.out.blank_line();
    }

    /// Ends a paragraph of Pascal, whose `\par` replaces the last break. WEAVE writes that break
    /// before it removes it, and so must we, since it can make the line wrap.
    fn end_pascal(&mut self, last: Option<Break>) {
        if let Some(last) = last {
            put_break(&mut self.out, last);
        }
        if !self.out.strip_suffix(b"\\6") && self.out.strip_suffix(b"\\7") {
            self.out.put("\\Y");
        }
        self.out.put("\\par");
        self.out.end_line();
    }

    /// "See also" and "used in" follow the first part of a module.
    fn notes(&mut self, module: ModuleId, section: usize) {
        let [first, others @ ..] = &self.document.web.syntax.modules[module].sections[..] else {
            return;
        };
        let uses = &self.document.modules[module.index()].uses;
        if *first as usize != section || (others.is_empty() && uses.is_empty()) {
            return;
        }
        // WEAVE takes the end of its input for a blank line, and copies that here.
        if section + 1 == self.document.sections.len() {
            self.out.blank_line();
        }
        self.note("\\A", others);
        self.note("\\U", uses);
    }

    /// Writes a list of sections for `\A` ("see also") or `\U` ("used in"), on a line of its own.
    pub(super) fn note(&mut self, command: &str, sections: &[u32]) {
        let Some((&last, others)) = sections.split_last() else { return };
        self.out.end_line();
        self.out.put(command);
        if !others.is_empty() {
            self.out.put("s");
            self.numbers(others);
            self.out.put(if others.len() == 1 { "\\ET" } else { "\\ETs" });
        }
        self.number(last);
        self.out.put(".");
    }

    pub(super) fn numbers(&mut self, sections: &[u32]) {
        for (place, &section) in sections.iter().enumerate() {
            if place > 0 {
                self.out.put(", ");
            }
            self.number(section);
        }
    }
}
