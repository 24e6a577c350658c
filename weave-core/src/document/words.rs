//! Reserved words, and the format definitions that make more of them.

use tangle_core::Language;
use tangle_core::internal::{Kind, Operator, Symbol, Token};

/// How a name is laid out. `@f` gives one name the role of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Not reserved.
    Plain,

    // Pascal. Each role is named after one of the words that have it.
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
    /// A keyword that the name of something new follows.
    Declarer,
}

const PASCAL: &[(Role, &str)] = &[
    (Role::And, "and"),
    (Role::Array, "array file set"),
    (Role::Begin, "begin"),
    (Role::Case, "case"),
    (Role::Const, "const label type"),
    (Role::Div, "div mod"),
    (Role::Do, "do of then"),
    (Role::Else, "else"),
    (Role::End, "end"),
    (Role::For, "for while with"),
    (Role::Goto, "goto packed"),
    (Role::If, "if"),
    (Role::In, "in"),
    (Role::Nil, "nil"),
    (Role::Not, "not"),
    (Role::Or, "or"),
    (Role::Procedure, "function procedure program"),
    (Role::Record, "record"),
    (Role::Repeat, "repeat"),
    (Role::To, "downto to"),
    (Role::Until, "until"),
    (Role::Var, "var"),
    (Role::Xclause, "xclause"),
];

const RUST: &[(Role, &str)] = &[
    (Role::Declarer, "const enum fn let macro_rules mod static struct trait type"),
    (Role::Keyword, "as async await break continue crate dyn else extern false for if impl in"),
    (Role::Keyword, "loop match move mut pub ref return self Self super true unsafe use where"),
    (Role::Keyword, "while"),
];

fn reserved(language: Language) -> impl Iterator<Item = (&'static [u8], Role)> {
    let table = if language == Language::Pascal { PASCAL } else { RUST };
    table.iter().flat_map(|&(role, words)| words.split(' ').map(move |it| (it.as_bytes(), role)))
}

/// The role of each symbol.
#[derive(Default)]
pub(super) struct Roles(Vec<Role>);

impl Roles {
    /// The roles before any `@f`.
    pub fn reserved(language: Language, mut symbol: impl FnMut(&[u8]) -> Option<Symbol>) -> Roles {
        let mut roles = Roles::default();
        for (word, role) in reserved(language) {
            symbol(word).into_iter().for_each(|word| roles.set(word, role));
        }
        roles
    }

    #[inline]
    pub fn of(&self, name: Symbol) -> Role {
        *self.0.get(name.index()).unwrap_or(&Role::Plain)
    }

    /// `@f name == name` makes a reserved word plain.
    pub fn apply(&mut self, &Likeness { name: (_, name), model: (_, model) }: &Likeness) {
        self.set(name, if name == model { Role::Plain } else { self.of(model) });
    }

    fn set(&mut self, name: Symbol, role: Role) {
        self.0.resize(self.0.len().max(name.index() + 1), Role::Plain);
        self.0[name.index()] = role;
    }
}

/// The names of `@f name == model`, each with its place among the definition's tokens.
pub(super) struct Likeness {
    pub name: (usize, Symbol),
    pub model: (usize, Symbol),
}

impl Likeness {
    pub fn parse(tokens: &[Token], language: Language) -> Option<Likeness> {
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
        has_sign.then_some(Likeness { name: first, model: name(words.next()?)? })
    }
}
