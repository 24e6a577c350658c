//! Copies TeX from the web, line by line.

use memchr::memchr_iter;
use tangle_core::Language;
use tangle_core::internal::{Markup, Span};

use super::lines::without_final_spaces;
use super::{TexWriter, escape};
use crate::document::{Phrase, Phrases};
use crate::format::Element;

impl TexWriter<'_> {
    pub(super) fn limbo(&mut self, phrases: &Phrases) {
        for phrase in self.document.phrases(phrases) {
            let Phrase::Text(span) = *phrase else { continue };
            for line in self.document.bytes(span).split_inclusive(|&byte| byte == b'\n') {
                match line.strip_suffix(b"\n") {
                    Some(line) => {
                        self.out.put(without_final_spaces(line));
                        self.out.put(" ");
                        self.out.end_line();
                    }
                    None => self.out.put(line),
                }
            }
        }
    }

    pub(super) fn prose(&mut self, phrases: &Phrases) {
        for &phrase in self.document.phrases(phrases) {
            match phrase {
                Phrase::Text(span) => self.prose_text(span),
                _ => self.phrase(phrase),
            }
        }
    }

    /// Copies prose. A line that writes nothing, such as one with only an index entry, must not end
    /// the paragraph, so only a line that is blank in the web is blank in the TeX.
    fn prose_text(&mut self, span: Span) {
        let text = &self.document.web.source.text()[..span.end as usize];
        let mut start = span.start as usize;
        for end in memchr_iter(b'\n', &text[start..]).map(|at| span.start as usize + at) {
            self.out.put_prose(without_final_spaces(&text[start..end]));
            self.out.put_prose(b" ");
            let is_blank =
                || text[..end].iter().rfind(|byte| !b" \t".contains(byte)) == Some(&b'\n');
            if !self.out.end_line() && is_blank() {
                self.out.blank_line();
            }
            start = end + 1;
        }
        self.out.put_prose(&text[start..]);
    }

    /// Writes a phrase that has no line end in it.
    pub(super) fn phrase(&mut self, phrase: Phrase) {
        let (document, encoder, out) = (self.document, self.encoder, &mut self.out);
        match phrase {
            Phrase::Code(code) => match document.web.language() {
                Language::Pascal => self.pascal.inline(code, out),
                _ => encoder.elements(out, self.formatter.inline(code)),
            },
            Phrase::Octal(digits) => encoder.elements(out, &[Element::Octal(digits)]),
            Phrase::Hex(digits) => encoder.elements(out, &[Element::Hex(digits)]),
            Phrase::Module(module) => {
                encoder.elements(out, &[Element::Module(module)]);
                out.put("{}");
            }
            Phrase::Typed(text) => escape::in_typewriter(out, document.bytes(text)),
            Phrase::Text(text) => match document.web.syntax.markup {
                Markup::Tex => out.put(document.bytes(text)),
                Markup::Markdown => escape::roman(out, document.bytes(text)),
            },
        }
    }
}
