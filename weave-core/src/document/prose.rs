//! Finds the code and the control codes in TeX: in limbo, prose, comments and modules' names.

use memchr::{memchr, memchr2, memchr3};
use tangle_core::internal::{
    Hint, Kind, Lexer, Markup, Mode, ModuleId, Span, Token, normalize_name,
};

use super::builder::DocumentBuilder;
use super::{Phrase, Phrases};

/// Where a text stands, which decides the control codes that it may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TextKind {
    Limbo,
    Prose,
    Comment,
    Name,
}

/// A text to be split into phrases: the web up to some offset, or a part of the extra text.
#[derive(Clone, Copy)]
pub(super) struct Passage<'t> {
    pub text: &'t [u8],
    /// The offset of `text[0]` in the document.
    pub offset: usize,
    /// What the text was made from, if it is not the web's own.
    pub origin: Option<Span>,
}

impl Passage<'_> {
    pub fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.offset + start, self.offset + end)
    }

    /// Where an error in a part of the text is to be shown.
    pub fn place(&self, start: usize, end: usize) -> Span {
        self.origin.unwrap_or(Span::new(start, end.min(self.text.len())))
    }
}

impl DocumentBuilder<'_, '_> {
    /// Splits a span of the web into phrases.
    pub(super) fn tex_at(&mut self, span: Span, context: TextKind) -> Phrases {
        let text = &self.web.source.text()[..span.end as usize];
        self.tex(Passage { text, offset: 0, origin: None }, span.start as usize, context)
    }

    /// Splits a passage into phrases, from `start` to its end.
    pub(super) fn tex(&mut self, passage: Passage<'_>, start: usize, context: TextKind) -> Phrases {
        let text = passage.text;
        let first = self.document.phrases.len() as u32;
        let is_markdown = self.web.syntax.markup == Markup::Markdown;
        let find = |rest: &[u8]| match context {
            TextKind::Limbo => memchr(b'@', rest),
            _ if is_markdown => memchr3(b'@', b'|', b'`', rest),
            _ => memchr2(b'@', b'|', rest),
        };

        let (mut unread, mut from) = (start, start);
        while let Some(length) = find(&text[from..]) {
            let at = from + length;
            from = at + 1;
            let (phrase, end) = match (text[at], text.get(at + 1)) {
                (b'@', Some(b'@')) => {
                    self.push_text(passage.span(unread, at + 1));
                    (unread, from) = (at + 2, at + 2);
                    continue;
                }
                (b'@', _) => match self.control_code(passage, at, context) {
                    Some(found) => found,
                    None => continue,
                },
                _ if context == TextKind::Comment && ends_with_escape(&text[unread..at]) => {
                    continue;
                }
                (quote, _) if is_markdown => match memchr(quote, &text[from..]) {
                    Some(length) => {
                        let quoted = Passage { text: &text[..from + length], ..passage };
                        (Some(self.code_or_typed(quoted, from, context)), from + length + 1)
                    }
                    None => continue,
                },
                _ => self.code_in_bars(passage, at, context),
            };
            self.push_text(passage.span(unread, at));
            self.document.phrases.extend(phrase);
            (unread, from) = (end, end);
        }
        self.push_text(passage.span(unread, text.len()));
        Phrases(first..self.document.phrases.len() as u32)
    }

    /// The name of an output file.
    pub(super) fn path(&mut self, passage: Passage<'_>) -> Phrases {
        self.document.phrases.push(Phrase::Typed(passage.span(0, passage.text.len())));
        let end = self.document.phrases.len() as u32;
        Phrases(end - 1..end)
    }

    #[inline]
    fn push_text(&mut self, span: Span) {
        if span.start < span.end {
            self.document.phrases.push(Phrase::Text(span));
        }
    }

    /// Applies the control code at offset `at`. Returns the phrase that it makes, if any, and where
    /// it ends; or `None` if the `@` is only text.
    fn control_code(
        &mut self,
        passage: Passage<'_>,
        at: usize,
        context: TextKind,
    ) -> Option<(Option<Phrase>, usize)> {
        let misplaced = match (self.mode, context) {
            (Mode::Pascal, TextKind::Limbo) => "a single `@` before the first section",
            (Mode::Pascal, TextKind::Comment) => "a single `@` in a comment",
            (Mode::Pascal, TextKind::Name) => "a single `@` in a module's name",
            (Mode::Pascal, TextKind::Prose) => {
                let mut lexer = Lexer::quiet(passage.text, &mut self.document.symbols);
                lexer.position = at;
                // WEAVE passes over `@=` and `@\` in silence.
                let token = match passage.text.get(at + 1) {
                    Some(b'=' | b'\\') => return Some((None, at + 2)),
                    _ => lexer.next(Mode::Pascal),
                };
                let end = (token.span.end as usize).min(passage.text.len());
                return Some((self.apply_pascal_control_code(token), end));
            }
            (_, TextKind::Prose) => {
                let span = self.find_rust_control_code(passage.text, at)?;
                return Some((self.apply_rust_control_code(span), span.end as usize));
            }
            _ => return None,
        };
        self.error(passage.place(at, at + 1), misplaced, "write `@@` for `@`");
        None
    }

    fn apply_pascal_control_code(&mut self, token: Token) -> Option<Phrase> {
        use Hint::*;
        let digits = Span { start: token.span.start + 2, ..token.span };
        match token.kind {
            Kind::Octal => return Some(Phrase::Octal(digits)),
            Kind::Hex => return Some(Phrase::Hex(digits)),
            Kind::Hint(
                hint @ (Underline | NoUnderline | IndexRoman | IndexTypewriter | IndexCustom
                | Trace(_) | Unknown),
            ) => self.hint_in_prose(hint, token.span),
            Kind::Comment => self.unclosed_control_text(token.span.start as usize),
            _ => {
                let code = Span { end: token.span.start + 2, ..token.span };
                let help = "put it between bars, as code is; or write `@@` for `@`";
                self.error(code, "this control code cannot stand in prose", help);
            }
        }
        None
    }

    /// The citation, index entry or `@!` at an offset in the prose of a Rust web.
    pub(super) fn find_rust_control_code(&self, text: &[u8], at: usize) -> Option<Span> {
        let inside = match text[at..] {
            [_, b'!', b'@' | b'|' | b'`', ..] => return Some(Span::new(at, at + 2)),
            [_, b'<' | b'^' | b'.' | b':', ..] => &text[at + 2..],
            _ => return None,
        };
        let mut length = memchr(b'@', inside)?;
        while inside.get(length + 1) == Some(&b'@') {
            length += 2 + memchr(b'@', &inside[length + 2..])?;
        }
        let is_closed = inside.get(length + 1) == Some(&b'>');
        let fits = text[at + 1] == b'<' || !inside[..length].contains(&b'\n');
        (is_closed && fits).then(|| Span::new(at, at + length + 4))
    }

    /// Applies a control code that [`Self::find_rust_control_code`] has found.
    pub(super) fn apply_rust_control_code(&mut self, span: Span) -> Option<Phrase> {
        let hint = match self.web.source.bytes(span)[1] {
            b'<' => {
                return Some(self.cite(span).map_or(Phrase::Typed(span), Phrase::Module));
            }
            b'^' => Hint::IndexRoman,
            b'.' => Hint::IndexTypewriter,
            b':' => Hint::IndexCustom,
            _ => Hint::Underline,
        };
        self.hint_in_prose(hint, span);
        None
    }

    fn hint_in_prose(&mut self, hint: Hint, span: Span) {
        self.hint(hint, span);
        self.document.tokens.push(Token { kind: Kind::Hint(hint), span });
    }

    pub(super) fn find_module(&self, name: Span) -> Option<ModuleId> {
        self.web.syntax.modules.find(normalize_name(self.web.source.bytes(name), &mut Vec::new()))
    }

    pub(super) fn cite(&mut self, name: Span) -> Option<ModuleId> {
        let module = self.find_module(name);
        match module {
            Some(module) => self.mention(module, name),
            None => self.diagnostics.push(self.web.source.warning(name, "this names no module")),
        }
        module
    }
}

/// Whether the character after `text` is the second half of a control sequence.
fn ends_with_escape(text: &[u8]) -> bool {
    text.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}
