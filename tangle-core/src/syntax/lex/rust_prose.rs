//! Finding where the prose of a Rust web ends.
//!
//! Prose may cite modules, hold addresses such as `me@place`, and quote control codes as code.
//! CommonMark decides what is quoted, with two exceptions. Markdown knows nothing of the real code
//! after the prose, and may pair a backtick there with one in the prose. And webs written for
//! [`Version1Quoting`] must keep their meaning. In both cases, a control code begins code if the
//! text after it can be Rust.

use std::iter::Peekable;

use super::{Lexer, Mode};
use crate::diagnostic::{DiagnosticExt, abridge};
use crate::source::Span;
use crate::syntax::markdown::{FenceEnd, Quote, QuoteKind, quotes};
use crate::syntax::{Boundary, Kind, Markup, Symbols, Token};

/// Reads one section's prose, or limbo, with a lexer that stands at its start.
pub(in crate::syntax) struct ProseScanner<'l, 'a> {
    lexer: &'l mut Lexer<'a>,
    markup: Markup,
    /// The text, cut off at the next section.
    text: &'a [u8],
    quotes: Peekable<Box<dyn Iterator<Item = Quote> + 'a>>,
    version_1: Version1Quoting,
    /// The offset of the last text found not to be Rust. A control code that is in doubt and lies
    /// before it is prose, so that text need not be searched for again.
    obstacle: usize,
    /// The names passed so far that have no `=` after them.
    citations: Vec<Span>,
}

/// A control code that begins a definition or a code part.
pub(in crate::syntax) struct CodeStart {
    pub token: Token,
    /// Whether Markdown takes its line for an indented example.
    pub is_indented: bool,
}

/// Whether a control code has its effect where it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Plain,
    Quoted,
    /// It takes effect only if the text from it to this offset can be Rust.
    InDoubt(usize),
}

impl<'l, 'a> ProseScanner<'l, 'a> {
    pub fn new(lexer: &'l mut Lexer<'a>, markup: Markup) -> ProseScanner<'l, 'a> {
        let text = &lexer.text[..lexer.find_section(lexer.position, Mode::Rust)];
        let quotes: Box<dyn Iterator<Item = Quote>> = match markup {
            Markup::Markdown => Box::new(quotes(text, lexer.position)),
            Markup::Tex => Box::new(std::iter::empty()),
        };
        let (version_1, obstacle, citations) = Default::default();
        ProseScanner {
            lexer,
            markup,
            text,
            quotes: quotes.peekable(),
            version_1,
            obstacle,
            citations,
        }
    }

    /// Moves past the next start of code, or else to the end of the prose. `is_text` tells whether
    /// a name's code is plain text, in which a backtick proves nothing.
    pub fn next_code(&mut self, is_text: &dyn Fn(Span) -> bool) -> Option<CodeStart> {
        loop {
            let from = self.lexer.position;
            let at =
                memchr::memchr(b'@', &self.text[from..]).map_or(self.text.len(), |it| from + it);
            self.version_1.read(self.text, from, at);
            let quote = self.quote_at(at);
            if at == self.text.len() {
                self.lexer.position = at;
                return None;
            }
            let standing = self.standing(quote.as_ref());
            let kind = quote.as_ref().map(|quote| quote.kind);
            let Some(token) = self.control_code(at, standing, kind.is_none()) else { continue };
            let is_code = match standing {
                Standing::Plain => true,
                Standing::Quoted => false,
                Standing::InDoubt(end) => is_text(token.span) || self.can_be_rust(token, end),
            };
            match (kind, &quote) {
                (Some(QuoteKind::Fenced(FenceEnd::Container | FenceEnd::Text)), Some(quote)) => {
                    self.report_open_fence(quote, (!is_code).then_some(token.span));
                }
                (None, _) if !is_code && self.markup == Markup::Markdown => {
                    self.report_taken_as_prose(token)
                }
                _ => {}
            }
            if is_code {
                return Some(CodeStart { token, is_indented: kind == Some(QuoteKind::Indented) });
            }
            self.lexer.position = at + 2;
        }
    }

    pub fn into_citations(self) -> Vec<Span> {
        self.citations
    }

    /// The quote that holds an offset. Offsets must be asked for in order.
    fn quote_at(&mut self, at: usize) -> Option<Quote> {
        while let Some(passed) = self.quotes.next_if(|quote| quote.range.end <= at) {
            if passed.kind == QuoteKind::Fenced(FenceEnd::Text) {
                self.report_open_fence(&passed, None);
            }
        }
        self.quotes.peek().filter(|quote| quote.range.start <= at).cloned()
    }

    fn standing(&self, quote: Option<&Quote>) -> Standing {
        use {FenceEnd::*, QuoteKind::*, Standing::*};
        let Version1Quoting { in_fence, in_span, after_apostrophe } = self.version_1;
        let quoted_in_version_1 = in_fence || in_span;
        // In TeX a backtick opens a quotation, and an apostrophe closes it.
        let in_tex_quotation = self.markup == Markup::Tex && in_span && !after_apostrophe;
        let Some(quote) = quote else {
            return match () {
                () if in_tex_quotation => Quoted,
                () if quoted_in_version_1 => InDoubt(self.text.len()),
                () => Plain,
            };
        };
        match quote.kind {
            Fenced(Fence | Container) | Span { is_one_line: true } => Quoted,
            // A lone backtick may have been paired with one in a comment of the code.
            Span { is_one_line: false } => InDoubt(quote.range.end),
            Fenced(Text) | Indented if quoted_in_version_1 => Quoted,
            Fenced(Text) => InDoubt(self.text.len()),
            Indented => Plain,
        }
    }

    /// Moves past what begins with the `@` at an offset, and returns it if it could begin code.
    fn control_code(&mut self, at: usize, standing: Standing, may_cite: bool) -> Option<Token> {
        let lexer = &mut *self.lexer;
        let is_name = match lexer.byte(at + 1) {
            b'<' => standing == Standing::Plain || lexer.is_simple_name(at),
            b'(' => lexer.starts_file(at),
            _ => false,
        };
        if !is_name {
            lexer.position = at + 1 + usize::from(lexer.byte(at + 1) == b'@');
            let starts_word = at == 0 || self.text[at - 1].is_ascii_whitespace();
            let keyword = lexer.keyword(at).filter(|_| starts_word);
            return keyword.map(|keyword| lexer.boundary(keyword, at, at + 2));
        }
        let name = lexer.name(at, Mode::Rust);
        let sign = lexer.skip(lexer.position, |byte| b" \t+".contains(&byte));
        match name.kind {
            Kind::Boundary(_) if lexer.byte(sign) == b'=' => return Some(name),
            Kind::Boundary(_) if may_cite && standing != Standing::Quoted => {
                self.citations.push(name.span);
            }
            // This may be no name at all, as in "`@<` and `@>`".
            _ if standing != Standing::Plain => lexer.position = at + 2,
            _ => {}
        }
        None
    }

    /// Whether the text from a control code to `end` has no backtick outside Rust's strings and
    /// comments, and no second code part.
    fn can_be_rust(&mut self, opening: Token, end: usize) -> bool {
        let start = opening.span.end as usize;
        if self.obstacle >= start {
            return false;
        }
        let mut symbols = Symbols::default();
        let mut lexer = Lexer::quiet(self.text, &mut symbols);
        lexer.position = start;
        let is_definition =
            matches!(opening.kind, Kind::Boundary(Boundary::Definition | Boundary::Format));
        loop {
            let token = lexer.rust();
            let is_obstacle = match token.kind {
                _ if token.span.start as usize >= end => return true,
                Kind::Boundary(Boundary::Program) => !is_definition,
                Kind::Boundary(_) => !is_definition && lexer.is_head(token.span),
                Kind::Stray => self.text[token.span.range()] == *b"`",
                _ => false,
            };
            if is_obstacle {
                self.obstacle = token.span.start as usize;
                return false;
            }
        }
    }

    /// A fence is reported once, so the first control code that it hides is the one shown.
    fn report_open_fence(&mut self, block: &Quote, hidden: Option<Span>) {
        let (start, mark) = (block.range.start, self.text[block.range.start]);
        let fence = Span::new(start, self.lexer.skip(start, |byte| byte == mark));
        self.lexer.report(|source| {
            let warning = source.warning(fence, "this code block is never closed");
            let label = "so this is read as part of the block, and is not tangled";
            hidden
                .into_iter()
                .fold(warning, |warning, code| warning.with_label(source.place(code), label))
                .with_help("end it with the same fence, on a line of its own")
                .with_help("a line that begins with `@ ` ends the section even there; write `@@ `")
        });
    }

    fn report_taken_as_prose(&mut self, code: Token) {
        self.lexer.report(|source| {
            let text = abridge(source.bytes(code.span));
            let message = format!("`{text}` is read as prose, because of the backticks before it");
            let help = "to show it, put it in a code span, or in a block with each fence on a line of its own";
            source.warning(code.span, message).with_help(help)
        });
    }
}

/// Quoting as version 1 of the format has it: three or more backticks open or close a block
/// wherever they stand, and fewer open or close a span, which ends with its line.
#[derive(Clone, Copy, Default)]
struct Version1Quoting {
    in_fence: bool,
    in_span: bool,
    /// Whether a word has ended in an apostrophe since the last backtick.
    after_apostrophe: bool,
}

impl Version1Quoting {
    fn read(&mut self, text: &[u8], mut from: usize, to: usize) {
        while let Some(length) = memchr::memchr3(b'`', b'\'', b'\n', &text[from..to]) {
            let at = from + length;
            from = at + 1;
            match text[at] {
                b'\n' => self.in_span = false,
                b'\'' => {
                    self.after_apostrophe |= !text.get(from).is_some_and(u8::is_ascii_alphabetic)
                }
                _ => {
                    let run = text[at..to].iter().take_while(|&&byte| byte == b'`').count();
                    self.in_fence ^= run >= 3;
                    self.in_span ^= run < 3;
                    (self.after_apostrophe, from) = (false, at + run);
                }
            }
        }
    }
}

impl Lexer<'_> {
    /// Whether the next `@` after the `@<` at an offset closes the name.
    fn is_simple_name(&self, at: usize) -> bool {
        let mut next = self.find_control(at + 2);
        while let Some(doubled) = next.filter(|&next| self.byte(next + 1) == b'@') {
            next = self.find_control(doubled + 2);
        }
        next.is_some_and(|next| self.byte(next + 1) == b'>')
    }
}
