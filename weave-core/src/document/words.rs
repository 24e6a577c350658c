//! Reserved words.

use tangle_core::Language;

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

pub(super) fn reserved(language: Language) -> impl Iterator<Item = (&'static str, Role)> {
    let table = if language == Language::Pascal { PASCAL } else { RUST };
    table.iter().flat_map(|&(role, words)| words.split(' ').map(move |word| (word, role)))
}
