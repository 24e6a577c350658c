//! A parsed web as lines and runs of code, which is how slips are looked for.

use std::sync::Arc;

use memchr::memmem;

use crate::source::{Source, Span};
use crate::syntax::markdown::{Quote, QuoteKind, quotes};
use crate::syntax::{Kind, Language, Markup, Mode, Syntax, Token};
use crate::text::{Place, PlaceExt, line_end};

/// Bytes searched along a line for the other end of a name. A line may have millions.
const LONGEST_NAME: usize = 400;

/// A web's text and its parse.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub source: &'a Source,
    pub syntax: &'a Syntax,
}

/// The text of one definition or code part, and the tokens that were read from it.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub span: Span,
    pub tokens: &'a [Token],
    pub is_definition: bool,
}

impl<'a> View<'a> {
    /// The web, without the definitions given from outside.
    pub fn text(self) -> &'a [u8] {
        self.source.bytes(self.source.web_span())
    }

    pub fn is_rust(self) -> bool {
        self.syntax.language == Language::Rust
    }

    /// The byte at an offset. Outside the web there are only line feeds.
    pub fn byte(self, at: usize) -> u8 {
        self.text().get(at).copied().unwrap_or(b'\n')
    }

    /// Where a place is in the merged text.
    pub fn span_of(self, place: &Place) -> Option<Span> {
        let file = self.source.files().iter().position(|it| Arc::ptr_eq(it, place.file()))?;
        let start = self.source.offsets_of(file, place.range().start).next()? as usize;
        Some(Span::new(start, (start + place.range().len()).min(self.source.text().len())))
    }

    /// Each definition and code part that is in the web's own language, in order.
    pub fn runs(self) -> impl Iterator<Item = Run<'a>> {
        let syntax = self.syntax;
        syntax.sections.iter().flat_map(move |section| {
            let definitions = syntax.definitions_of(section);
            let last_end = section.code.as_ref().map_or(section.span.end, |it| it.keyword.start);
            let ends = definitions.iter().skip(1).map(|it| it.keyword.start).chain([last_end]);
            let definitions = definitions.iter().zip(ends).map(move |(definition, end)| {
                let tokens = &syntax.tokens[definition.body.range()];
                // A definition from outside may have taken the place of the text.
                let is_own = tokens.first().is_none_or(|it| it.span.start < end);
                let span = Span { start: definition.keyword.end, end };
                is_own.then_some(Run { span, tokens, is_definition: true })
            });
            let code = section.code.iter().filter(|code| code.mode != Mode::Text).map(|code| Run {
                span: code.span,
                tokens: &syntax.tokens[code.body.range()],
                is_definition: false,
            });
            definitions.flatten().chain(code)
        })
    }

    /// Whether a span has a byte. This is fast even without optimisation, as under the macro.
    pub fn has(self, span: Span, byte: u8) -> bool {
        self.source.bytes(span).contains(&byte)
    }

    /// The lines of a span, without the blanks around them. Blank lines are left out.
    pub fn lines(self, span: Span) -> impl Iterator<Item = Span> {
        let mut next = span.start as usize;
        self.source.bytes(span).split(|&byte| byte == b'\n').filter_map(move |line| {
            let start = next + line.len() - line.trim_ascii_start().len();
            next += line.len() + 1;
            let length = line.trim_ascii().len();
            (length > 0).then(|| Span::new(start, start + length))
        })
    }

    /// The lines of a run that begin outside any string, comment or name.
    pub fn code_lines(self, run: Run<'a>) -> impl Iterator<Item = Span> {
        self.lines(run.span).filter(move |line| !run.is_inside_token(line.start))
    }

    /// The lines of prose that are not shown as an example.
    pub fn unquoted_lines(self, prose: Span) -> impl Iterator<Item = Span> {
        const TEX_EXAMPLES: [&[u8]; 3] = [b"verbatim", b"\\begintt", b"\\obeylines"];
        let is_tex = self.syntax.markup == Markup::Tex;
        let mut is_in_tex_example = false;
        let text = &self.source.text()[..prose.end as usize];
        let is_block = |quote: &Quote| !matches!(quote.kind, QuoteKind::Span { .. });
        let mut blocks = quotes(text, prose.start as usize).filter(is_block).peekable();
        self.lines(prose).filter(move |&line| {
            let begins = |example: &&[u8]| memmem::find(self.source.bytes(line), example).is_some();
            is_in_tex_example |= is_tex && TEX_EXAMPLES.iter().any(begins);
            while blocks.next_if(|block| block.range.end <= line.start as usize).is_some() {}
            !is_in_tex_example && blocks.peek().is_none_or(|it| it.range.start >= line.end as usize)
        })
    }

    /// The line that holds an offset, or enough of it to hold any name.
    pub fn line_around(self, at: u32) -> Span {
        let before = self.text()[..at as usize].iter().rev().take(LONGEST_NAME);
        let start = at as usize - before.take_while(|&&byte| byte != b'\n').count();
        Span::new(start, at as usize + self.rest_of_line(at as usize).len())
    }

    /// How many blanks come before an offset, if nothing else does on its line.
    pub fn indent(self, at: u32) -> Option<usize> {
        let before = self.text()[..at as usize].iter().rev();
        let blanks = before.take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        (self.byte((at as usize - blanks).wrapping_sub(1)) == b'\n').then_some(blanks)
    }

    /// What follows an offset on its line, or enough of it to hold any name.
    pub fn rest_of_line(self, at: usize) -> &'a [u8] {
        let rest = self.text().get(at..).unwrap_or_default();
        let rest = &rest[..rest.len().min(LONGEST_NAME)];
        &rest[..line_end(rest, 0)]
    }

    /// The `@<name@>`, or noweb's `<<name>>`, that begins at an offset and ends on its line.
    pub fn name_at(self, start: usize) -> Option<Span> {
        let closing: &[u8] = match self.rest_of_line(start) {
            [b'@', b'<' | b'(', ..] => b"@>",
            [b'<', b'<', ..] => b">>",
            _ => return None,
        };
        let length = memchr::memmem::find(self.rest_of_line(start + 2), closing)?;
        Some(Span::new(start, start + length + 4))
    }

    /// The same, if `=` or `+=` follows, as in the head of a module's definition.
    pub fn head_at(self, start: usize) -> Option<Span> {
        self.name_at(start).filter(|name| {
            let rest = self.rest_of_line(name.end as usize).trim_ascii_start();
            let rest = rest.strip_prefix(b"+").unwrap_or(rest);
            rest.starts_with(b"=") && !rest.starts_with(b"=>")
        })
    }
}

impl Run<'_> {
    /// Whether an offset is in a token, and not at its start.
    pub fn is_inside_token(&self, at: u32) -> bool {
        let before = self.tokens.partition_point(|token| token.span.start < at);
        self.tokens[..before].last().is_some_and(|token| token.span.end > at)
    }

    /// The tokens that begin before an offset, the nearest first, without comments and hints.
    pub fn before(&self, at: u32) -> impl Iterator<Item = &Token> {
        let count = self.tokens.partition_point(|token| token.span.start < at);
        self.tokens[..count].iter().rev().filter(|token| !token.kind.is_trivia())
    }

    /// The tokens that begin at or after an offset, without comments and hints.
    pub fn after(&self, at: u32) -> impl Iterator<Item = &Token> {
        let count = self.tokens.partition_point(|token| token.span.start < at);
        self.tokens[count..].iter().filter(|token| !token.kind.is_trivia())
    }

    /// What `select` gives for each token, if anything, and whether the token is in the brackets of
    /// a Rust macro, where any tokens are valid.
    pub fn with_macro_calls<T>(self, select: impl Fn(Token) -> Option<T>) -> Vec<(T, bool)> {
        // `depth` is how many brackets are open, counted from that of the outermost call.
        let (mut wanted, mut depth, mut index) = (Vec::new(), 0, 0);
        while index < self.tokens.len() {
            let token = self.tokens[index];
            match token.kind {
                Kind::Punct(b'(' | b'[' | b'{')
                    if depth > 0 || ends_with_call(&self.tokens[..index]) =>
                {
                    depth += 1
                }
                Kind::Punct(b')' | b']' | b'}') if depth > 0 => depth -= 1,
                _ => {}
            }
            if let Some(it) = select(token) {
                wanted.push((it, depth > 0));
            }
            index += 1;
        }
        wanted
    }
}

/// Whether the last tokens are `name!` or `macro_rules! name`.
fn ends_with_call(tokens: &[Token]) -> bool {
    matches!(
        tokens,
        [.., name, bang] | [.., name, bang, Token { kind: Kind::Identifier(_), .. }]
            if matches!((name.kind, bang.kind), (Kind::Identifier(_), Kind::Punct(b'!')))
                && name.span.end == bang.span.start
    )
}
