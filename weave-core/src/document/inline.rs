//! Code in prose: between bars, or between backticks in Markdown.

use tangle_core::internal::{Boundary, Kind, Lexer, Mode, Token, TokenRange};

use super::builder::DocumentBuilder;
use super::prose::{Passage, TextKind};
use super::{Phrase, WordClass};

impl DocumentBuilder<'_, '_> {
    /// Reads the code that follows the `|` at offset `bar`. Returns its phrase and where it ends.
    pub(super) fn code_in_bars(
        &mut self,
        passage: Passage<'_>,
        bar: usize,
        context: TextKind,
    ) -> (Option<Phrase>, usize) {
        let first = self.document.tokens.len();
        let mut from = bar + 1;
        let last = loop {
            let last = self.lex(passage, from, true);
            from = last.span.end as usize;
            let is_citation = last.kind == Kind::Boundary(Boundary::ModuleName)
                && (self.mode, context) == (Mode::Rust, TextKind::Prose);
            match is_citation.then(|| self.cite(last.span)) {
                Some(Some(id)) => {
                    self.document.tokens.push(Token { kind: Kind::Module(id), ..last })
                }
                Some(None) => {}
                None => break last,
            }
        };
        if last.kind != Kind::Punct(b'|') {
            let help = "end it with `|`; code in prose cannot hold a comment or a module's name";
            self.error(passage.place(bar, bar + 1), "this `|` is never closed", help);
        }
        (Some(self.inline_code(first, context)), from.min(passage.text.len()))
    }

    /// Reads text between backticks, which may be a command or a path as well as code. It counts as
    /// code if it lexes as Rust and every name in it occurs in the web's code.
    pub(super) fn code_or_typed(
        &mut self,
        passage: Passage<'_>,
        from: usize,
        context: TextKind,
    ) -> Phrase {
        let first = self.document.tokens.len();
        let is_whole = self.lex(passage, from, false).kind == Kind::Boundary(Boundary::End);
        let document = &self.document;
        let mut has_name = false;
        let is_known = |token: &Token| match token.kind {
            Kind::Identifier(name) => {
                has_name = true;
                name.index() < self.web.syntax.symbols.count()
                    || document.word_class(name) != WordClass::Plain
            }
            Kind::Stray | Kind::Hint(_) | Kind::DocComment | Kind::Punct(b'@') => false,
            _ => true,
        };
        if is_whole && document.tokens[first..].iter().all(is_known) && has_name {
            return self.inline_code(first, context);
        }
        self.document.tokens.truncate(first);
        Phrase::Typed(passage.span(from, passage.text.len()))
    }

    /// Adds tokens to the document up to the first that cannot be part of code in prose, and
    /// returns that one.
    #[inline]
    fn lex(&mut self, passage: Passage<'_>, from: usize, stops_at_bar: bool) -> Token {
        let (source, symbols) = (&self.web.source, &mut self.document.symbols);
        let mut lexer = match passage.origin {
            None => {
                Lexer::new(source, passage.span(0, passage.text.len()), symbols, self.diagnostics)
            }
            Some(_) => Lexer::quiet(passage.text, symbols),
        };
        lexer.position = from;
        loop {
            let token = lexer.next(self.mode);
            match token.kind {
                Kind::Punct(b'|') if stops_at_bar => return token,
                Kind::Boundary(_) | Kind::Comment => return token,
                kind => {
                    let span = passage.span(token.span.start as usize, token.span.end as usize);
                    self.document.tokens.push(Token { kind, span });
                }
            }
        }
    }

    /// Makes a phrase of the tokens from `first` on.
    fn inline_code(&mut self, first: usize, context: TextKind) -> Phrase {
        let tokens = std::mem::take(&mut self.document.tokens);
        // The code in a module's name makes no index entries.
        for token in tokens[first..].iter().filter(|_| context != TextKind::Name) {
            if let Kind::Hint(hint) = token.kind {
                self.hint(hint, token.span);
            }
        }
        let code = TokenRange::new(first, tokens.len());
        self.document.tokens = tokens;
        Phrase::Code(code)
    }
}
