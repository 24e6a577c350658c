//! Reserved words, and the format definitions that make more of them.

use tangle_core::Language;
use tangle_core::internal::{Kind, Operator, Symbol, Token};

use WordClass::*;

/// How a name is laid out; WEAVE calls it the name's ilk. `@f` gives one name the class of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordClass {
    /// Not reserved.
    Plain,

    // Pascal. Each class is named after one of its words.
    And,
    Array,
    Begin,
    Case,
    Const,
    Div,
    Do,
    Else,
    End,
    For,
    Goto,
    If,
    In,
    Nil,
    Not,
    Or,
    Procedure,
    Record,
    Repeat,
    To,
    Until,
    Var,
    /// A word that is a whole clause, as `loop` is for `while true do`.
    Xclause,

    // Rust.
    Keyword,
    /// A keyword such as `fn`, which is followed by the name that it declares.
    Declaration,
}

/// The reserved words of a language, by class.
type Words = &'static [(WordClass, &'static str)];

#[rustfmt::skip]
const PASCAL: Words = &[
    (And, "and"), (Array, "array file set"), (Begin, "begin"), (Case, "case"),
    (Const, "const label type"), (Div, "div mod"), (Do, "do of then"), (Else, "else"), (End, "end"),
    (For, "for while with"), (Goto, "goto packed"), (If, "if"), (In, "in"), (Nil, "nil"),
    (Not, "not"), (Or, "or"), (Procedure, "function procedure program"), (Record, "record"),
    (Repeat, "repeat"), (To, "downto to"), (Until, "until"), (Var, "var"), (Xclause, "xclause"),
];

const RUST: Words = &[
    (Declaration, "const enum fn let macro_rules mod static struct trait type"),
    (Keyword, "as async await break continue crate dyn else extern false for if impl in loop"),
    (Keyword, "match move mut pub ref return self Self super true unsafe use where while"),
];

/// The reserved words of a language. Pascal's are in lower case.
pub fn reserved_words(language: Language) -> impl Iterator<Item = &'static str> {
    let classes = if language == Language::Pascal { PASCAL } else { RUST };
    // `xclause` is only a model for `@f`.
    classes.iter().filter(|(class, _)| *class != Xclause).flat_map(|(_, words)| words.split(' '))
}

/// The class of each symbol. Symbols beyond the end of the list are plain.
#[derive(Default)]
pub(super) struct WordClasses(Vec<WordClass>);

impl WordClasses {
    /// The classes before any `@f`.
    pub fn reserved(language: Language, mut symbol: impl FnMut(&[u8]) -> Option<Symbol>) -> Self {
        let mut classes = WordClasses::default();
        for &(class, words) in if language == Language::Pascal { PASCAL } else { RUST } {
            let symbols = words.split(' ').filter_map(|word| symbol(word.as_bytes()));
            symbols.for_each(|symbol| classes.set(symbol, class));
        }
        classes
    }

    #[inline]
    pub fn of(&self, name: Symbol) -> WordClass {
        *self.0.get(name.index()).unwrap_or(&Plain)
    }

    /// `@f name == name` makes a reserved word plain.
    pub fn apply(&mut self, format: &FormatDefinition) {
        let ((_, name), (_, model)) = (format.name, format.model);
        self.set(name, if name == model { Plain } else { self.of(model) });
    }

    fn set(&mut self, name: Symbol, class: WordClass) {
        self.0.resize(self.0.len().max(name.index() + 1), Plain);
        self.0[name.index()] = class;
    }
}

/// The names of `@f name == model`, each with its place among the definition's tokens.
pub(super) struct FormatDefinition {
    pub name: (usize, Symbol),
    pub model: (usize, Symbol),
}

impl FormatDefinition {
    pub fn parse(tokens: &[Token], language: Language) -> Option<FormatDefinition> {
        let mut words = tokens.iter().enumerate().filter(|(_, token)| !token.kind.is_trivia());
        let sign: &[Kind] = match language {
            Language::Pascal => &[Kind::Operator(Operator::Equivalence)],
            _ => &[Kind::Punct(b'='); 2],
        };
        let name = |(at, token): (usize, &Token)| match token.kind {
            Kind::Identifier(name) => Some((at, name)),
            _ => None,
        };
        let first = name(words.next()?)?;
        let has_sign = sign.iter().all(|&kind| words.next().is_some_and(|(_, it)| it.kind == kind));
        has_sign.then_some(FormatDefinition { name: first, model: name(words.next()?)? })
    }
}
