//! Reserved words, and the format definitions that make more of them.

use tangle_core::Language;
use tangle_core::internal::{Kind, Operator, Symbol, Token};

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

const PASCAL: &[(WordClass, &str)] = &[
    (WordClass::And, "and"),
    (WordClass::Array, "array file set"),
    (WordClass::Begin, "begin"),
    (WordClass::Case, "case"),
    (WordClass::Const, "const label type"),
    (WordClass::Div, "div mod"),
    (WordClass::Do, "do of then"),
    (WordClass::Else, "else"),
    (WordClass::End, "end"),
    (WordClass::For, "for while with"),
    (WordClass::Goto, "goto packed"),
    (WordClass::If, "if"),
    (WordClass::In, "in"),
    (WordClass::Nil, "nil"),
    (WordClass::Not, "not"),
    (WordClass::Or, "or"),
    (WordClass::Procedure, "function procedure program"),
    (WordClass::Record, "record"),
    (WordClass::Repeat, "repeat"),
    (WordClass::To, "downto to"),
    (WordClass::Until, "until"),
    (WordClass::Var, "var"),
    (WordClass::Xclause, "xclause"),
];

const RUST: &[(WordClass, &str)] = &[
    (WordClass::Declaration, "const enum fn let macro_rules mod static struct trait type"),
    (
        WordClass::Keyword,
        "as async await break continue crate dyn else extern false for if impl in",
    ),
    (
        WordClass::Keyword,
        "loop match move mut pub ref return self Self super true unsafe use where",
    ),
    (WordClass::Keyword, "while"),
];

fn reserved(language: Language) -> impl Iterator<Item = (&'static [u8], WordClass)> {
    let table = if language == Language::Pascal { PASCAL } else { RUST };
    table.iter().flat_map(|&(class, words)| words.split(' ').map(move |it| (it.as_bytes(), class)))
}

/// The class of each symbol. Symbols beyond the end of the list are plain.
#[derive(Default)]
pub(super) struct WordClasses(Vec<WordClass>);

impl WordClasses {
    /// The classes before any `@f`.
    pub fn reserved(
        language: Language,
        mut symbol: impl FnMut(&[u8]) -> Option<Symbol>,
    ) -> WordClasses {
        let mut classes = WordClasses::default();
        for (word, class) in reserved(language) {
            symbol(word).into_iter().for_each(|word| classes.set(word, class));
        }
        classes
    }

    #[inline]
    pub fn of(&self, name: Symbol) -> WordClass {
        *self.0.get(name.index()).unwrap_or(&WordClass::Plain)
    }

    /// `@f name == name` makes a reserved word plain.
    pub fn apply(
        &mut self,
        &FormatDefinition { name: (_, name), model: (_, model) }: &FormatDefinition,
    ) {
        self.set(name, if name == model { WordClass::Plain } else { self.of(model) });
    }

    fn set(&mut self, name: Symbol, class: WordClass) {
        self.0.resize(self.0.len().max(name.index() + 1), WordClass::Plain);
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
