//! A Pascal program as its compiler would see it: the folded tokens that the Pascal writer gets,
//! with joins made and meta-comments dropped, each still knowing where it came from.

mod builder;

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::expand::{Expander, Origin, Traces, pascal_macros};
use crate::fold::{Spellings, fold};
pub use crate::fold::{Term, TermKind};
use crate::macros::Macros;
use crate::options::TangleOptions;
use crate::source::Span;
use crate::syntax::{DefinitionKind, Kind, ParsedWeb, Symbol, Symbols};
use crate::text::Place;
use builder::Builder;

pub struct Code<'w> {
    pub web: &'w ParsedWeb,
    /// The last token is [`Lexeme::End`].
    pub tokens: Vec<CodeToken>,
    /// In the order of the tokens they come before.
    pub trivia: Vec<Trivia>,
    /// The web's symbols, and after them the names made by `@&`.
    pub symbols: Symbols,
    pub integers: Vec<Integer>,
    pub terms: Vec<Term>,
    /// The characters of each string, and the text of each real number.
    pub texts: Vec<Box<[u8]>>,
    /// The web's numeric macros, in the order of their definitions.
    pub numeric_macros: Vec<NumericMacro>,
    /// The contents of the pool file, if the web has pool strings.
    pub pool: Option<Vec<u8>>,
    pub traces: Traces,
    /// What was found wrong on the way, the web's own diagnostics included.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug)]
pub struct CodeToken {
    pub lexeme: Lexeme,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// An identifier or a reserved word, as typed. TANGLE drops underscores and Pascal ignores
    /// case, so `write_ln` and `WriteLn` are two symbols and one name.
    Word(Symbol),
    /// An index into [`Code::integers`]. Any sign is a token before it.
    Integer(u32),
    /// An index into [`Code::texts`], which holds something like `1.5E-3`.
    Real(u32),
    /// An index into [`Code::texts`].
    String(u32),
    /// One character, such as `;` or `^`. It may be one that Pascal has no use for.
    Punct(u8),
    /// `:=`
    Assign,
    /// `<>`
    NotEqual,
    /// `<=`
    LessEqual,
    /// `>=`
    GreaterEqual,
    /// `..`
    Range,
    End,
}

/// An unsigned number, with the terms that were folded into it.
#[derive(Clone, Debug)]
pub struct Integer {
    pub value: u32,
    /// A range of [`Code::terms`] whose signed sum is `value`. It is empty if `@&` made the number.
    pub terms: Range<u32>,
}

pub struct NumericMacro {
    pub name: Symbol,
    pub value: i32,
    pub name_span: Span,
    /// The comment in its definition, with the braces.
    pub comment: Option<Span>,
}

/// Something that stands between tokens.
#[derive(Clone, Copy, Debug)]
pub struct Trivia {
    /// The index of the next token.
    pub before: u32,
    pub kind: TriviaKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TriviaKind {
    /// The code of the section with this index begins. Its number is one more.
    Begin(u32),
    End(u32),
    /// A comment of a code part, with its braces.
    Comment(Span),
}

impl<'w> Code<'w> {
    /// The code of a web that tangles with no error. It may have warnings.
    pub fn of(web: &'w ParsedWeb, options: &TangleOptions) -> Result<Code<'w>, Vec<Diagnostic>> {
        let code = Code::despite_errors(web, options);
        match code.diagnostics.iter().any(Diagnostic::is_error) {
            true => Err(code.diagnostics),
            false => Ok(code),
        }
    }

    /// As much of a web's code as can be made out.
    pub fn despite_errors(web: &'w ParsedWeb, options: &TangleOptions) -> Code<'w> {
        let mut diagnostics = Diagnostics::default();
        let mut code = Code {
            web,
            tokens: Vec::new(),
            trivia: Vec::new(),
            symbols: web.syntax.symbols.clone(),
            integers: Vec::new(),
            terms: Vec::new(),
            texts: Vec::new(),
            numeric_macros: Vec::new(),
            pool: None,
            traces: Traces::default(),
            diagnostics: Vec::new(),
        };
        if let Some(macros) = pascal_macros(web, options, &mut diagnostics) {
            let spellings = Spellings::new(&macros, options);
            let expander = Expander::new(&macros, None, &mut diagnostics);
            let (builder, traces) = fold(expander, &spellings, options, Builder::new(code));
            let (numeric_macros, pool) = (numeric_macros(&macros), macros.pool.file());
            code = Code { traces, numeric_macros, pool, ..builder.finish() };
        }
        let origin = code.tokens.last().map(|last| last.origin).unwrap_or_default();
        code.tokens.push(CodeToken { lexeme: Lexeme::End, origin });
        Code { diagnostics: diagnostics.into_vec(), ..code }
    }

    /// Where a reader would look for a token: the index of a file, and a line counted from one.
    /// For a token of a macro's text, that is where a code part uses the macro.
    pub fn line_of(&self, token: usize) -> (usize, usize) {
        let origin = self.tokens[token].origin;
        let uses = self.traces.uses(self.web, origin.trace).take(100);
        let outermost = uses.take_while(|it| !matches!(it.kind, Kind::Module(_))).last();
        let (file, offset) =
            self.web.source.locate(outermost.map_or(origin.span, |it| it.span).start);
        (file, self.web.source.files()[file].line_at(offset).0 + 1)
    }

    /// An error at a token, with the modules and macros that it came through.
    pub fn error(&self, token: usize, message: impl Into<String>) -> Diagnostic {
        self.traces.error(self.web, self.tokens[token].origin, message)
    }

    pub fn place(&self, token: usize) -> Place {
        self.web.source.place(self.tokens[token].origin.span)
    }

    pub fn terms_of(&self, integer: &Integer) -> &[Term] {
        &self.terms[integer.terms.start as usize..integer.terms.end as usize]
    }
}

fn numeric_macros(macros: &Macros<'_>) -> Vec<NumericMacro> {
    let web = macros.web;
    let outside =
        web.syntax.defines.iter().map(|define| (define.name, define.name_span, define.body));
    let inside = web.syntax.definitions.iter().filter_map(|definition| match &definition.kind {
        DefinitionKind::Macro(head) => Some((head.name, head.name_span, definition.body)),
        _ => None,
    });
    let numeric = outside.chain(inside).filter_map(|(name, name_span, body)| {
        let value = macros.value(name)? as i32;
        let comment = web.tokens(body).iter().find(|token| token.kind == Kind::Comment);
        Some(NumericMacro { name, value, name_span, comment: comment.map(|token| token.span) })
    });
    numeric.collect()
}
