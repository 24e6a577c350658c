//! What the lexers of the three kinds of code have in common.

mod file_text;
mod includes;
mod pascal;
mod prose;
mod rust;
mod rust_prose;

pub use includes::include_rule;
pub use pascal::unquote;
pub use prose::language_of;
pub(super) use rust_prose::ProseScanner;

use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::source::{Source, Span};
use crate::syntax::{Boundary, Kind, Symbols, Token, TokenList};

/// Which lexer reads a run of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Pascal with all of WEB's control codes.
    Pascal,
    /// Rust with the few control codes that cannot be mistaken for Rust.
    Rust,
    /// The text of an output file, in any language.
    Text,
}

/// Turns text into tokens. Each language's rules are in a file of their own.
///
/// Its only state is a position, so a caller may move it, or change the [`Mode`], between any two
/// tokens. It reads code up to a [`Boundary`]; the parser then has it skip the prose to the next
/// code. It never fails: a malformed token is reported, and comes back as a comment or a stray
/// character, so that every call makes progress.
pub struct Lexer<'a> {
    /// The text, cut off where the lexer must stop.
    pub(super) text: &'a [u8],
    /// The offset of the next byte to read.
    pub position: usize,
    /// The table in which names are interned.
    pub symbols: &'a mut Symbols,
    /// Where errors go, if the text is a web's and anyone wants them.
    report: Option<(&'a Source, &'a mut Diagnostics)>,
}

impl<'a> Lexer<'a> {
    /// A lexer of part of a web.
    pub fn new(
        source: &'a Source,
        span: Span,
        symbols: &'a mut Symbols,
        diagnostics: &'a mut Diagnostics,
    ) -> Lexer<'a> {
        let text = &source.text()[..span.end as usize];
        Lexer { text, position: span.start as usize, symbols, report: Some((source, diagnostics)) }
    }

    /// A lexer of any text, which reports no errors. Spans are offsets into `text`.
    pub fn quiet(text: &'a [u8], symbols: &'a mut Symbols) -> Lexer<'a> {
        Lexer { text, position: 0, symbols, report: None }
    }

    /// The next token. At the end of the text it is [`Boundary::End`], again and again.
    #[inline]
    pub fn next(&mut self, mode: Mode) -> Token {
        match mode {
            Mode::Pascal => self.pascal(),
            Mode::Rust => self.rust(),
            Mode::Text => self.file_text(),
        }
    }

    /// Adds tokens to a list, and returns the boundary that ends them.
    pub(crate) fn read_to_boundary(&mut self, mode: Mode, tokens: &mut TokenList) -> Token {
        loop {
            if mode == Mode::Pascal {
                self.common_tokens(tokens);
            }
            let token = self.next(mode);
            if let Kind::Boundary(_) = token.kind {
                return token;
            }
            tokens.push(token, self.text);
        }
    }

    /// The byte at an offset. Past the end there are only line feeds.
    #[inline(always)]
    pub(super) fn byte(&self, at: usize) -> u8 {
        if at < self.text.len() { self.text[at] } else { b'\n' }
    }

    /// Makes a token that ends at `end`, and moves past it.
    #[inline(always)]
    fn token(&mut self, kind: Kind, start: usize, end: usize) -> Token {
        self.position = end;
        Token { kind, span: Span { start: start as u32, end: end as u32 } }
    }

    fn boundary(&mut self, boundary: Boundary, start: usize, end: usize) -> Token {
        self.token(Kind::Boundary(boundary), start, end.min(self.text.len()))
    }

    fn end(&mut self) -> Token {
        self.boundary(Boundary::End, self.text.len(), self.text.len())
    }

    /// The first offset from `at` on whose byte fails the test.
    #[inline(always)]
    pub(super) fn skip(&self, mut at: usize, test: impl Fn(u8) -> bool) -> usize {
        while at < self.text.len() && test(self.text[at]) {
            at += 1;
        }
        at
    }

    #[cold]
    pub(super) fn report(&mut self, make: impl FnOnce(&Source) -> Diagnostic) {
        if let Some((source, diagnostics)) = &mut self.report
            && !diagnostics.is_full()
        {
            diagnostics.push(make(source));
        }
    }

    pub(super) fn allows_guess(&self) -> bool {
        self.report.as_ref().is_some_and(|(_, diagnostics)| diagnostics.allows_guess())
    }

    #[cold]
    fn error(&mut self, start: usize, end: usize, message: &str, help: &str) {
        self.report(|source| source.error(Span::new(start, end), message).with_help(help));
    }

    /// Reads `@<name@>` or `@(path@>`, which may run over several lines.
    fn name(&mut self, start: usize, mode: Mode) -> Token {
        let is_file = self.byte(start + 1) == b'(';
        let boundary = if is_file { Boundary::FileName } else { Boundary::ModuleName };
        let mut at = start + 2;
        while let Some(found) = self.find_control(at) {
            if self.byte(found + 1) == b'>' {
                return self.boundary(boundary, start, found + 2);
            }
            if self.starts_section(found, mode) {
                break;
            }
            at = found + 2;
        }
        self.error(start, start + 2, "this name is never closed", "a name ends with `@>`");
        let end = self.find_section(start + 2, mode);
        self.token(Kind::Comment, start, end)
    }

    /// The next `@` from an offset on.
    #[inline]
    fn find_control(&self, from: usize) -> Option<usize> {
        memchr::memchr(b'@', self.text.get(from..)?).map(|length| from + length)
    }

    /// The offset of the next section's `@`, or the end of the text.
    pub(super) fn find_section(&self, mut from: usize, mode: Mode) -> usize {
        while let Some(at) = self.find_control(from) {
            if self.starts_section(at, mode) {
                return at;
            }
            from = at + 2;
        }
        self.text.len()
    }

    /// Whether the `@` at an offset begins a section. Only in Pascal can it do so in mid-line.
    #[inline]
    fn starts_section(&self, at: usize, mode: Mode) -> bool {
        matches!(self.byte(at + 1), b' ' | b'\t' | b'\n' | b'*' | FORM_FEED)
            && (mode == Mode::Pascal || self.starts_line(at))
    }

    /// Reads the `@ ` or `@*` at an offset. The line feed after a lone `@` is left for the prose.
    fn section(&mut self, at: usize) -> Token {
        let length = if self.byte(at + 1) == b'\n' { 1 } else { 2 };
        self.boundary(Boundary::Section, at, at + length)
    }

    pub(super) fn starts_line(&self, at: usize) -> bool {
        self.text[..at].iter().rfind(|&&byte| byte != FORM_FEED).is_none_or(|&byte| byte == b'\n')
    }

    /// Whether a name and `=` have a line to themselves.
    pub(super) fn is_head(&self, name: Span) -> bool {
        let sign = self.skip(name.end as usize, |byte| byte == b'+');
        self.starts_line(name.start as usize)
            && self.byte(sign) == b'='
            && self.byte(self.skip(sign + 1, |byte| byte == b' ')) == b'\n'
    }

    /// The end of the `@>` that closes a control text on the line where it began.
    fn closing_on_line(&self, mut from: usize) -> Option<usize> {
        loop {
            from += memchr::memchr2(b'@', b'\n', self.text.get(from..)?)?;
            match (self.text[from], self.byte(from + 1)) {
                (b'@', b'>') => return Some(from + 2),
                (b'@', b'@') => from += 2,
                _ => return None,
            }
        }
    }
}

const FORM_FEED: u8 = 0x0c;
