//! Finds the code in a web's prose, and collects the cross-references.
//!
//! This layer knows nothing of any output format.

mod anchors;
mod builder;
mod code;
mod collate;
mod contents;
mod formula;
mod index;
mod indexer;
mod inline;
mod items;
mod markdown;
mod pictures;
mod prose;
mod title;
mod words;

use std::ops::Range;
use std::sync::OnceLock;

use tangle_core::internal::{
    Diagnostics, Kind, ModuleId, ParsedWeb, Span, Symbol, Symbols, Token, TokenRange,
};

pub(crate) use anchors::{Anchors, is_in_back_matter, slug};
pub use contents::prose_spans;
pub(crate) use formula::Formula;
pub(crate) use index::{Index, IndexEntry, IndexKind};
pub(crate) use items::{Footnote, Markdown, MarkdownItem, alert_title};
pub(crate) use markdown::{CodeBlock, FootnoteMark, Picture};
pub(crate) use words::WordClass;
use words::WordClasses;
pub use words::reserved_words;

/// A parsed web, with all that weaving adds to it.
///
/// The parser leaves prose, comments and module names as plain spans. Here each is split into
/// [`Phrase`]s, with its code lexed and its control codes applied. All phrases lie in one list and
/// all their tokens in another, and the rest of the document holds ranges of those. A section is
/// known by its index, which is one less than its number. Once it is read, a document does not
/// change, so threads can share it.
pub(crate) struct Document<'w> {
    pub web: &'w ParsedWeb,
    /// The web's symbols, followed by the names that occur only in prose.
    pub symbols: Symbols,
    pub limbo: Prose,
    /// Parallel to the parser's sections.
    pub sections: Vec<SectionInfo>,
    /// Indexed by [`ModuleId`].
    pub modules: Vec<ModuleInfo>,
    /// The offset and the digit of each `@0`, `@1` and `@2`, in order.
    pub trace_levels: Vec<(u32, u8)>,
    pub anchors: Anchors,
    /// How many marks each footnote has, in order of number.
    pub footnote_marks: Vec<usize>,
    text: &'w [u8],
    /// Text that was made while reading, such as a module name with its blanks normalised. Its
    /// offsets carry on from the end of the web's text, so one kind of span serves for both.
    extra_text: Vec<u8>,
    /// The tokens of all code in prose, interleaved with the prose's index entries and `@!`s.
    tokens: Vec<Token>,
    phrases: Vec<Phrase>,
    /// The offset and the phrases of each Pascal comment, in order of offset.
    comments: Vec<(u32, Phrases)>,
    classes: WordClasses,
    index: OnceLock<Index>,
}

/// What weaving knows of a section, beyond what the parser does.
pub(crate) struct SectionInfo {
    /// Whether a change file altered it. If any section is changed, the last counts as changed too,
    /// since it holds the index.
    pub changed: bool,
    /// For a starred section, how many entries of the contents enclose its own.
    pub nesting: usize,
    /// The `1` of `@*1` or the second star of `@**`, which is no part of the prose. It may be empty.
    pub depth_mark: Span,
    pub prose: Prose,
    /// All the tokens in the prose.
    quoted: TokenRange,
}

/// What weaving knows of a module, beyond what the parser does.
pub(crate) struct ModuleInfo {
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

/// A part of TeX prose, of a Pascal comment or of a module's name.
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
        builder::read(web, diagnostics)
    }

    /// The index, which is built on first use.
    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| indexer::index(self))
    }

    /// Every item of Markdown, in limbo and then in the sections.
    pub fn markdown_items(&self) -> impl Iterator<Item = &MarkdownItem> {
        let prose = std::iter::once(&self.limbo).chain(self.sections.iter().map(|it| &it.prose));
        let markdown = prose.filter_map(|prose| match prose {
            Prose::Markdown(markdown) => Some(markdown.items()),
            Prose::Tex(_) => None,
        });
        markdown.flatten()
    }

    /// The text of a span, which may lie in the web or in the extra text.
    #[inline]
    pub fn bytes(&self, span: Span) -> &[u8] {
        match (span.start as usize).checked_sub(self.text.len()) {
            None => &self.text[span.range()],
            Some(start) => &self.extra_text[start..span.end as usize - self.text.len()],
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

    /// A name's class once every `@f` has been applied.
    #[inline]
    pub fn word_class(&self, name: Symbol) -> WordClass {
        self.classes.of(name)
    }

    /// The name in a token, if it has one. A macro's named parameter counts as an ordinary name.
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
