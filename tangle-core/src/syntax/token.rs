//! The tokens of code, in every language a web can hold.

use std::ops::Range;

use super::symbol::Symbol;
use crate::source::Span;

/// A token. Its span is all of it, with its quotes, braces and control codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Where it was typed.
    pub span: Span,
}

/// What a token is. Its text is not kept here, since its span gives that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name or a reserved word, which are not told apart.
    Identifier(Symbol),
    /// One character. Pascal's `(.` and `.)` are `[` and `]`, and `@@` is `@`. Rust's longer
    /// operators are several of these with no space between.
    Punct(u8),
    /// A run of decimal digits in Pascal, or any integer without a suffix in Rust.
    Digits,
    /// `#` or a parameter's name in the text of a macro, with its position among the parameters.
    Parameter(u32),
    /// The name of a module or of an output file.
    Module(ModuleId),
    /// `{...}` in Pascal. `// ...` or `/* ... */` in Rust.
    Comment,
    /// `@&`
    Join,
    /// A control code that matters only in weaving.
    Hint(Hint),
    /// A character that means nothing in the language.
    Stray,

    // Pascal only.
    /// An operator that is more than one character.
    Operator(Operator),
    /// The `e` or `E` that directly follows a digit.
    Exponent,
    /// `@'17`
    Octal,
    /// `@"1F`
    Hex,
    /// `'it''s'`, with quotes and `@` still doubled.
    String,
    /// `"text"`. The symbol's name is the token as it was typed.
    PoolString(Symbol),
    /// `@$`
    Checksum,
    /// `@{` or `(*`
    MetaOpen,
    /// `@}` or `*)`
    MetaClose,
    /// `@=text@>`
    Verbatim,
    /// `@\`
    ForceLine,

    // Rust only.
    /// A string, a character, or a number that is not plain [`Kind::Digits`].
    Literal,
    /// `'a`
    Lifetime,
    /// `///`, `//!`, `/** */` or `/*! */`: to Rust, an attribute.
    DocComment,

    /// Text for an output file, as typed. It may span lines.
    Text,

    /// What ends a run of code. Lexers return these; a parsed web holds none.
    Boundary(Boundary),
}

impl Kind {
    /// Whether the program is the same without this token.
    #[inline]
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Comment | Kind::Hint(_))
    }

    /// Whether the token can be part of a numeric macro's text.
    pub fn may_be_in_sum(self) -> bool {
        use Kind::*;
        self.is_trivia()
            || matches!(
                self,
                Digits | Octal | Hex | PoolString(_) | Identifier(_) | Punct(b'+' | b'-')
            )
    }
}

/// A module or an output file. They are numbered from zero in the order of their first mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ModuleId(pub u32);

impl ModuleId {
    /// The module's place in a table.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Pascal's operators of two characters. The last four exist only as single control characters
/// of the Stanford character set, which has its own forms of the others too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `:=`
    Assign,
    /// `<>`
    NotEqual,
    /// `<=`
    LessEqual,
    /// `>=`
    GreaterEqual,
    /// `==`
    Equivalence,
    /// `..`
    Range,
    /// `∧`
    And,
    /// `∨`
    Or,
    /// `¬`
    Not,
    /// `∈`
    In,
}

impl Operator {
    /// How Pascal spells it.
    pub fn text(self) -> &'static str {
        match self {
            Operator::Assign => ":=",
            Operator::NotEqual => "<>",
            Operator::LessEqual => "<=",
            Operator::GreaterEqual => ">=",
            Operator::Equivalence => "==",
            Operator::Range => "..",
            Operator::And => "and",
            Operator::Or => "or",
            Operator::Not => "not",
            Operator::In => "in",
        }
    }
}

/// A control code that guides typesetting or the index, and that tangling ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    /// `@!`
    Underline,
    /// `@?`
    NoUnderline,
    /// `@^text@>`
    IndexRoman,
    /// `@.text@>`
    IndexTypewriter,
    /// `@:text@>`
    IndexCustom,
    /// `@ttext@>`
    TexBox,
    /// `@,`
    ThinSpace,
    /// `@/`
    LineBreak,
    /// `@#`
    BigLineBreak,
    /// `@|`
    OptionalBreak,
    /// `@+`
    NoBreak,
    /// `@;`
    PseudoSemicolon,
    /// `@0`, `@1` or `@2`
    Trace(u8),
    /// `@` and a character that WEB gives no meaning. TANGLE ignores it, and WEAVE reports it.
    Unknown,
}

/// A control code that ends the code before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    /// `@ ` or `@*`
    Section,
    /// `@d`
    Definition,
    /// `@f`
    Format,
    /// `@p`
    Program,
    /// `@<name@>`, not yet looked up.
    ModuleName,
    /// `@(path@>`
    FileName,
    /// The end of the text.
    End,
}

/// A range of a web's tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TokenRange {
    /// The index of the first token.
    pub start: u32,
    /// The index just after the last token.
    pub end: u32,
}

impl TokenRange {
    /// The range between two indices.
    pub fn new(start: usize, end: usize) -> TokenRange {
        TokenRange { start: start as u32, end: end as u32 }
    }

    /// The range, for slicing the tokens.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The partner of `(`, `[` or `{`.
pub fn closing_bracket(open: u8) -> u8 {
    match open {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    }
}
