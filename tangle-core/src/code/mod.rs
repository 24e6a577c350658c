//! A Pascal program as its compiler would see it: the folded tokens that the Pascal writer gets,
//! with joins made and meta-comments dropped, each still knowing where it came from.

use std::ops::Range;

use crate::expand::{Origin, Traces};
use crate::source::Span;
use crate::syntax::{Symbol, Symbols};
use crate::{Diagnostic, Place, Web};

pub struct Code<'w> {
    pub web: &'w Web,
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

#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// Whether `value` is subtracted.
    pub negated: bool,
    /// Only a numeric macro's can be below zero.
    pub value: i32,
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermKind {
    Decimal,
    Octal,
    Hex,
    Macro(Symbol),
    /// `"a"` or `"text"`, which is the symbol's name. The value is a character's code, or a
    /// string's number in the pool.
    PoolString(Symbol),
    Checksum,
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

impl Code<'_> {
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
