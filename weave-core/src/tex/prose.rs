//! Copies TeX from the web, line by line.

use memchr::memchr_iter;
use tangle_core::Language;
use tangle_core::internal::{Markup, Span};

use super::lines::without_final_spaces;
use super::{Writer, escape};
use crate::document::{Phrase, Phrases};
use crate::format::Piece;

impl Writer<'_> {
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

    /// A line that leaves nothing, such as an index entry, must not end a paragraph. Only a line
    /// that is blank in the web is blank in TeX.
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
        let (document, printer, out) = (self.document, self.printer, &mut self.out);
        match phrase {
            Phrase::Code(code) => match document.web.language() {
                Language::Pascal => self.pascal.inline(code, out),
                _ => printer.pieces(out, self.formatter.inline(code)),
            },
            Phrase::Octal(digits) => printer.pieces(out, &[Piece::Octal(digits)]),
            Phrase::Hex(digits) => printer.pieces(out, &[Piece::Hex(digits)]),
            Phrase::Module(module) => {
                printer.pieces(out, &[Piece::Module(module)]);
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
