//! The first stage: a web's program as the tokens that a Pascal compiler would read.

mod builder;
mod macro_use;
mod named_numbers;
mod problem;
mod token;

use std::ops::Range;

use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics, abridge};
use crate::expand::{Expander, Origin, Traces, pascal_macros};
use crate::fold::{Spellings, fold};
pub(crate) use crate::fold::{Term, TermKind};
use crate::options::TangleOptions;
use crate::source::Span;
use crate::syntax::{DefinitionKind, Kind, ParsedWeb, Symbol, Symbols};
use crate::text::Place;
use builder::Builder;
pub(crate) use macro_use::{MacroUse, Supplied};
use named_numbers::NamedNumber;
pub(crate) use problem::{Missing, Problem};
pub(crate) use token::{Key, Token};

/// A position in the program: the index of a token in [`Tokens`].
pub(crate) type TokenId = u32;

/// A Pascal program as a list of tokens.
///
/// They are made by the same folder as the `.p` file, with joins made and meta-comments dropped.
/// Unlike the file, they have no sum that TANGLE gets wrong, and they keep their origins in the
/// web, the terms that were folded into each number, and the comments between them.
///
/// The last token is `EndOfProgram`. Later stages refer to a name or a literal by its
/// index, and look up its spelling or its value here.
pub struct Tokens<'w> {
    pub(super) web: &'w ParsedWeb,
    list: Vec<Token>,
    /// Where each token of `list` came from.
    origins: Vec<Origin>,
    traces: Traces,
    /// In the order of the tokens they come before.
    pub(super) trivia: Vec<Trivia>,
    /// The web's symbols, and after them the names made by `@&`.
    pub(super) symbols: Symbols,
    /// The name that each [`Key`] stands for.
    keys: Symbols,
    integers: Vec<Integer>,
    terms: Vec<Term>,
    /// The characters of each string, and the text of each real number.
    texts: Vec<Box<[u8]>>,
    /// The macros that stand for a number, in the order of their definitions.
    pub(super) named_numbers: Vec<NamedNumber>,
    /// The contents of the pool file, if the web has pool strings.
    pub(super) pool: Option<Vec<u8>>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// An unsigned number, with the terms that were folded into it.
struct Integer {
    value: u32,
    /// The terms whose signed sum is `value`. There are none if `@&` made the number.
    terms: Range<u32>,
}

/// Where a macro is defined.
#[derive(Clone, Copy)]
pub(crate) struct MacroDefinition {
    pub name: Symbol,
    pub name_span: Span,
    /// The comment in its definition, with the braces.
    pub comment: Option<Span>,
}

/// A comment, or the start or end of a section's code. The parser does not see these.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trivia {
    /// The index of the next token.
    pub before: u32,
    pub kind: TriviaKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TriviaKind {
    /// The code of the section with this index begins. Its number is one more.
    Begin(u32),
    End(u32),
    /// A comment of a code part, with its braces.
    Comment(Span),
    /// The end of a meta-comment.
    MetaComment,
}

impl<'w> Tokens<'w> {
    /// The tokens of a web, if no error has left any out. Otherwise, all its diagnostics.
    pub fn of(web: &'w ParsedWeb, options: &TangleOptions) -> Result<Tokens<'w>, Vec<Diagnostic>> {
        let tokens = Tokens::despite_errors(web, options);
        match tokens.diagnostics.iter().any(Diagnostic::spoils_code) {
            true => Err(tokens.diagnostics),
            false => Ok(tokens),
        }
    }

    /// The tokens of as much of a web as tangles, for an editor.
    pub fn despite_errors(web: &'w ParsedWeb, options: &TangleOptions) -> Tokens<'w> {
        let mut diagnostics = Diagnostics::default();
        let mut tokens = Tokens {
            web,
            list: Vec::new(),
            origins: Vec::new(),
            keys: Symbols::default(),
            trivia: Vec::new(),
            symbols: web.syntax.symbols.clone(),
            integers: Vec::new(),
            terms: Vec::new(),
            texts: Vec::new(),
            named_numbers: Vec::new(),
            pool: None,
            traces: Traces::default(),
            diagnostics: Vec::new(),
        };
        if let Some(macros) = pascal_macros(web, options, &mut diagnostics) {
            let spellings = Spellings::new(&macros, options);
            let expander = Expander::new(&macros, None, &mut diagnostics);
            let (builder, traces) = fold(expander, &spellings, options, Builder::new(tokens));
            tokens = Tokens { traces, pool: macros.pool.file(), ..builder.finish() };
            tokens.name_numbers(&macros);
        }
        tokens.list.push(Token::EndOfProgram);
        tokens.origins.push(tokens.origins.last().copied().unwrap_or_default());
        Tokens { diagnostics: diagnostics.into_vec(), ..tokens }
    }

    /// What tangling found wrong, the web's own diagnostics included.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The text of the web that the token with this index came from.
    pub fn span(&self, token: usize) -> Span {
        self.origins[token].span
    }

    pub(super) fn count(&self) -> usize {
        self.list.len()
    }

    pub(super) fn token(&self, at: TokenId) -> Token {
        if (at as usize) < self.list.len() { self.list[at as usize] } else { Token::EndOfProgram }
    }

    pub(super) fn key_count(&self) -> usize {
        self.keys.count()
    }

    /// The key of a name, if the name occurs in the program.
    pub(super) fn key(&self, name: &str) -> Option<Key> {
        self.keys.find(&token::canonical(name.as_bytes())).map(|symbol| Key(symbol.0))
    }

    /// A name in lower case, without underscores.
    pub(super) fn canonical(&self, key: Key) -> &str {
        std::str::from_utf8(self.keys.name(Symbol(key.0))).unwrap_or_default()
    }

    /// A name as it was typed.
    pub(super) fn spelling(&self, at: TokenId) -> &str {
        match self.token(at) {
            Token::Name(_, symbol) => self.symbol(symbol),
            _ => "",
        }
    }

    pub(super) fn symbol(&self, symbol: Symbol) -> &str {
        std::str::from_utf8(self.symbols.name(symbol)).unwrap_or_default()
    }

    /// A name or a stray character, escaped and shortened for a message.
    pub(super) fn quote(&self, at: TokenId) -> String {
        match self.token(at) {
            Token::Stray(character) => character.escape_ascii().to_string(),
            _ => abridge(self.spelling(at).as_bytes()),
        }
    }

    pub(super) fn integer(&self, at: TokenId) -> u32 {
        match self.token(at) {
            Token::Integer(index) => self.integers[index as usize].value,
            _ => 0,
        }
    }

    /// The terms that TANGLE added up to make an integer, such as `size` and `-1` for `size-1`.
    pub(super) fn terms(&self, at: TokenId) -> &[Term] {
        let Token::Integer(index) = self.token(at) else { return &[] };
        let range = &self.integers[index as usize].terms;
        &self.terms[range.start as usize..range.end as usize]
    }

    /// The value of a real number, which is not finite if it is malformed or too large.
    pub(super) fn real(&self, at: TokenId) -> f64 {
        String::from_utf8_lossy(self.text(at)).parse().unwrap_or(f64::NAN)
    }

    /// The characters of a string, or the text of a real number.
    pub(super) fn text(&self, at: TokenId) -> &[u8] {
        match self.token(at) {
            Token::String(index) | Token::Real(index) => &self.texts[index as usize],
            _ => &[],
        }
    }

    /// Where a reader would look for a token: the index of a file, and a line counted from one.
    /// For a token of a macro's text, that is where a code part uses the macro.
    pub(super) fn line_of(&self, at: TokenId) -> (usize, usize) {
        let site = self.traces.use_site(self.web, self.origins[at as usize]);
        let (file, offset) = self.web.source.locate(site.start);
        (file, self.web.source.files()[file].line_at(offset).0 + 1)
    }

    /// The definitions that were given from outside, and then the web's own, in order.
    pub(super) fn macro_definitions(&self) -> impl Iterator<Item = MacroDefinition> + use<'w> {
        let web = self.web;
        let outside =
            web.syntax.defines.iter().map(|define| (define.name, define.name_span, define.body));
        let inside =
            web.syntax.definitions.iter().filter_map(|definition| match &definition.kind {
                DefinitionKind::Macro(head) => Some((head.name, head.name_span, definition.body)),
                _ => None,
            });
        outside.chain(inside).map(|(name, name_span, body)| {
            let comment = web.tokens(body).iter().find(|token| token.kind == Kind::Comment);
            MacroDefinition { name, name_span, comment: comment.map(|token| token.span) }
        })
    }

    /// An error at a token, with the modules and macros that it came through.
    fn error(&self, at: TokenId, message: impl Into<String>) -> Diagnostic {
        self.traces.error(self.web, self.origins[at as usize], message)
    }

    fn place(&self, at: TokenId) -> Place {
        self.web.source.place(self.span(at as usize))
    }
}
