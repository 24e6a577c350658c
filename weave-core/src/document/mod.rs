//! A web as its reader sees it: prose with the code in it found, and every cross-reference.
//!
//! A document knows nothing of any output format. Sections go by their index, which is one less
//! than their number.

mod code;
mod collate;
mod index;
mod indexer;
mod inline;
mod markdown;
mod prose;
mod reader;
mod words;

use std::ops::Range;
use std::sync::OnceLock;

use tangle_core::internal::{
    Diagnostics, Kind, ModuleId, ParsedWeb, Span, Symbol, Symbols, Token, TokenRange,
};

pub(crate) use index::{Entry, EntryKind, Index};
pub(crate) use markdown::{Mark, Markdown};
pub(crate) use words::Role;
use words::Roles;

pub(crate) struct Document<'w> {
    pub web: &'w ParsedWeb,
    /// The web's symbols, and after them the names that only prose mentions.
    pub symbols: Symbols,
    pub limbo: Prose,
    /// One for each of the web's.
    pub sections: Vec<Section>,
    /// One for each of the web's, by [`ModuleId`].
    pub modules: Vec<Module>,
    /// Where each `@0`, `@1` and `@2` stands.
    pub trace_levels: Vec<(u32, u8)>,
    text: &'w [u8],
    /// Text that is nowhere in the web as it is here, such as a name with its blanks tidied. Spans
    /// beyond the end of the web's text lie in it.
    appendix: Vec<u8>,
    /// The tokens of the code in prose, and among them its index entries and `@!`s.
    tokens: Vec<Token>,
    phrases: Vec<Phrase>,
    /// The start and the phrases of each Pascal comment, in order.
    comments: Vec<(u32, Phrases)>,
    roles: Roles,
    index: OnceLock<Index>,
}

pub(crate) struct Section {
    /// A change file altered it. If any section is changed, so is the last, which has the index.
    pub changed: bool,
    pub prose: Prose,
    /// All the tokens in the prose.
    quoted: TokenRange,
}

pub(crate) struct Module {
    pub name: Phrases,
    /// The section of each use, in order. A section that uses it twice is here twice.
    pub uses: Vec<u32>,
}

pub(crate) enum Prose {
    Tex(Phrases),
    Markdown(Box<Markdown>),
}

/// A range of a document's phrases.
#[derive(Clone, Debug, Default)]
pub(crate) struct Phrases(Range<u32>);

/// A part of TeX prose, of a Pascal comment or of a module's name. Control codes have been obeyed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Phrase {
    /// TeX with its line ends, or plain text in a module's name where the prose is Markdown.
    Text(Span),
    /// The code between two bars.
    Code(TokenRange),
    /// Text between backticks that is not code of this web, to be shown as typed.
    Typed(Span),
    /// The digits after `@'`.
    Octal(Span),
    /// The digits after `@"`.
    Hex(Span),
    /// A module that the prose of a Rust web cites.
    Module(ModuleId),
}

impl<'w> Document<'w> {
    /// `None` if there is nothing to weave, for a reason that has been reported.
    pub fn read(web: &'w ParsedWeb, diagnostics: &mut Diagnostics) -> Option<Document<'w>> {
        reader::read(web, diagnostics)
    }

    /// It is made when it is first wanted.
    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| indexer::index(self))
    }

    /// The text of any span that the document or its formatted code holds.
    #[inline]
    pub fn bytes(&self, span: Span) -> &[u8] {
        match (span.start as usize).checked_sub(self.text.len()) {
            None => &self.text[span.range()],
            Some(start) => &self.appendix[start..span.end as usize - self.text.len()],
        }
    }

    #[inline]
    pub fn phrases(&self, phrases: &Phrases) -> &[Phrase] {
        &self.phrases[phrases.0.start as usize..phrases.0.end as usize]
    }

    /// The tokens of code in prose.
    #[inline]
    pub fn tokens(&self, tokens: TokenRange) -> &[Token] {
        &self.tokens[tokens.range()]
    }

    /// What is between the braces of a Pascal comment.
    pub fn comment(&self, comment: Span) -> &[Phrase] {
        let found = self.comments.binary_search_by_key(&comment.start, |(start, _)| *start);
        found.map_or(&[], |at| self.phrases(&self.comments[at].1))
    }

    /// The role that a name has after the last `@f`.
    #[inline]
    pub fn role(&self, name: Symbol) -> Role {
        self.roles.of(name)
    }

    /// The name that a token is. To a reader, a macro's named parameter is a name like any other.
    #[inline]
    pub fn name_of(&self, token: Token) -> Option<Symbol> {
        match token.kind {
            Kind::Identifier(name) => Some(name),
            Kind::Parameter(_) => self.symbols.find(self.bytes(token.span)),
            _ => None,
        }
    }

    /// Whether a section's code continues a module that an earlier section has begun.
    pub fn adds_to_module(&self, section: usize) -> bool {
        let syntax = &self.web.syntax;
        let module = syntax.sections[section].code.as_ref().and_then(|code| code.module);
        module.is_some_and(|module| syntax.modules[module].sections[0] as usize != section)
    }
}
