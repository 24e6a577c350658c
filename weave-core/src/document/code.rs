//! What a document takes from code: the uses of modules, comments, and format definitions.

use memchr::memchr2;
use tangle_core::internal::{Definition, Hint, Kind, Mode, Span, Token};

use super::builder::DocumentBuilder;
use super::prose::TextKind;
use super::words::FormatDefinition;

impl DocumentBuilder<'_, '_> {
    /// Reads a definition or a code part.
    pub(super) fn code(&mut self, tokens: &[Token]) {
        for token in tokens {
            match token.kind {
                Kind::Module(module) => {
                    let section = self.document.sections.len() as u32;
                    self.document.modules[module.index()].uses.push(section);
                    self.mention(module, token.span);
                }
                Kind::Comment if self.mode == Mode::Pascal => self.comment(token.span),
                Kind::Hint(hint) => self.hint(hint, token.span),
                _ => {}
            }
        }
    }

    pub(super) fn hint(&mut self, hint: Hint, span: Span) {
        match hint {
            Hint::IndexRoman | Hint::IndexTypewriter | Hint::IndexCustom => {
                self.check_control_text(span);
                let entry = self.web.source.bytes(Span { end: span.end - 2, ..span });
                self.document.symbols.intern_typed(entry, entry.len());
            }
            Hint::TexBox => self.check_control_text(span),
            Hint::Trace(level) => self.document.trace_levels.push((span.start, level)),
            Hint::Unknown => {
                let is_end = self.web.source.bytes(span) == b"@>";
                let message =
                    if is_end { "this `@>` closes nothing" } else { "unknown control code" };
                self.error(span, message, "write `@@` for `@`");
            }
            _ => {}
        }
    }

    fn check_control_text(&mut self, span: Span) {
        let text = self.web.source.bytes(Span { start: span.start + 2, end: span.end - 2 });
        match memchr2(b'@', b'\n', text).map(|at| text[at]) {
            Some(b'\n') => self.unclosed_control_text(span.start as usize),
            Some(_) if self.mode == Mode::Pascal => {
                let help = "not even `@@` can stand here; to show an at sign, write `\\AT!`";
                self.error(span, "a control text cannot hold `@`", help);
            }
            _ => {}
        }
    }

    pub(super) fn unclosed_control_text(&mut self, start: usize) {
        let help = "end it with `@>` on the same line";
        self.error(Span::new(start, start + 2), "this control text is never closed", help);
    }

    fn comment(&mut self, span: Span) {
        // The lexer also returns anything unclosed as a comment, and that has no braces to strip.
        if let [b'{', .., b'}'] = self.web.source.bytes(span) {
            let inside = Span { start: span.start + 1, end: span.end - 1 };
            let phrases = self.tex_at(inside, TextKind::Comment);
            self.document.comments.push((span.start, phrases));
        }
    }

    pub(super) fn format_definition(&mut self, definition: &Definition) {
        match FormatDefinition::parse(self.web.tokens(definition.body), self.web.language()) {
            Some(format) => self.document.classes.apply(&format),
            None => {
                let help = "`@f loop == while` lays out `loop` as `while` is laid out";
                self.error(definition.keyword, "expected a name, `==` and a name after `@f`", help);
            }
        }
    }
}
