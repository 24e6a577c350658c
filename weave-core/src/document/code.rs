//! The cross-references that code makes.

use memchr::memchr2;
use tangle_core::limits;
use tangle_core::source::Span;
use tangle_core::syntax::{Definition, Hint, Kind, Mode, Operator, Token};

use super::Role;
use super::prose::Context;
use super::reader::Reader;

impl Reader<'_, '_> {
    /// Reads a definition or a code part.
    pub(super) fn code(&mut self, tokens: &[Token]) {
        for (at, token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Module(module) => {
                    self.indexer.underline = false;
                    self.document.modules[module.index()].uses.push(self.indexer.section);
                    self.mention(module, token.span);
                }
                Kind::Comment if self.mode == Mode::Pascal => self.comment(token.span),
                _ => self.token(&tokens[..at], *token),
            }
        }
        self.check_length(tokens);
    }

    /// Reads a token that can stand in prose as well as in code.
    #[inline(always)]
    pub(super) fn token(&mut self, before: &[Token], token: Token) {
        if let Some(name) = self.document.name_of(token) {
            if self.mode == Mode::Rust && self.is_declared(before, token) {
                self.indexer.underline = true;
            }
            let role = self.indexer.refer(name, &self.document.symbols);
            self.indexer.underline |= matches!(role, Role::Procedure | Role::Var);
        } else if let Kind::Hint(hint) = token.kind {
            self.hint(hint, token.span);
        }
    }

    pub(super) fn check_length(&mut self, tokens: &[Token]) {
        if let Some(excess) = tokens.get(limits::WOVEN_TOKENS) {
            let limit = format!("{} tokens in one piece of code", limits::WOVEN_TOKENS);
            self.refuse(excess.span, &limit);
        }
    }

    pub(super) fn hint(&mut self, hint: Hint, span: Span) {
        match hint {
            Hint::Underline | Hint::NoUnderline => self.indexer.underline = hint == Hint::Underline,
            Hint::IndexRoman | Hint::IndexTypewriter | Hint::IndexCustom => {
                self.check_control_text(span);
                let entry = self.web.source.bytes(Span { end: span.end - 2, ..span });
                let entry = self.document.symbols.intern(entry);
                self.indexer.refer(entry, &self.document.symbols);
            }
            Hint::TexBox => self.check_control_text(span),
            Hint::Trace(level) => self.document.trace_levels.push((span.start, level)),
            Hint::Unknown => self.unknown_code(span),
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

    pub(super) fn unknown_code(&mut self, span: Span) {
        let message = match self.web.source.bytes(span) {
            b"@>" => "this `@>` closes nothing",
            _ => "unknown control code",
        };
        self.error(span, message, "write `@@` for `@`");
    }

    fn comment(&mut self, span: Span) {
        // The lexer also makes a comment of whatever it finds unclosed.
        if let [b'{', .., b'}'] = self.web.source.bytes(span) {
            let inside = Span { start: span.start + 1, end: span.end - 1 };
            let phrases = self.tex_at(inside, Context::Comment);
            self.document.comments.push((span.start, phrases));
        }
    }

    /// Whether a name in Rust follows `fn`, `struct`, `let mut` or the like.
    fn is_declared(&mut self, before: &[Token], name: Token) -> bool {
        let mut role = |token: Token| {
            let name = self.document.name_of(token)?;
            Some(*self.indexer.role(name, &self.document.symbols))
        };
        let text = |token: &Token| self.document.bytes(token.span);
        let before = match before {
            [rest @ .., last] if matches!(text(last), b"mut" | b"!") => rest,
            _ => before,
        };
        let [earlier @ .., keyword] = before else { return false };
        let is_pointer_type = earlier.last().is_some_and(|token| text(token) == b"*");
        let is_pattern = text(keyword) == b"let" && text(&name)[0].is_ascii_uppercase();
        role(*keyword) == Some(Role::Declarer)
            && role(name) == Some(Role::Plain)
            && text(&name).len() > 1
            && !(is_pointer_type || is_pattern)
    }

    /// Reads `@f name == model`. Both are indexed, even if they are reserved.
    pub(super) fn format_definition(&mut self, definition: &Definition) {
        let tokens = self.web.tokens(definition.body);
        let mut words = tokens.iter().enumerate().filter(|(_, token)| !token.kind.is_trivia());
        let mut next = || words.next().map(|(at, token)| (at, token.kind));
        let name = next();
        let has_sign = match next() {
            Some((_, Kind::Operator(Operator::Equivalence))) => true,
            Some((_, Kind::Punct(b'='))) => {
                self.mode == Mode::Rust && next().is_some_and(|(_, kind)| kind == Kind::Punct(b'='))
            }
            _ => false,
        };
        let (Some((first, Kind::Identifier(name))), true, Some((last, Kind::Identifier(model)))) =
            (name, has_sign, next())
        else {
            let help = "`@f loop == while` lays out `loop` as `while` is laid out";
            self.error(definition.keyword, "expected a name, `==` and a name after `@f`", help);
            return self.code(tokens);
        };

        for (range, word) in [(0..first, name), (first + 1..last, model)] {
            self.code(&tokens[range]);
            let symbols = &self.document.symbols;
            let role = std::mem::replace(self.indexer.role(word, symbols), Role::Plain);
            self.indexer.refer(word, symbols);
            if word != name {
                *self.indexer.role(model, symbols) = role;
                *self.indexer.role(name, symbols) = role;
            }
        }
        self.code(&tokens[last + 1..]);
    }
}
