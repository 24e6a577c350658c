//! Formatted code, as every writer receives it.

use tangle_core::internal::{Definition, DefinitionKind, ModuleId, Span, Symbol};

/// One element of formatted code: a token, a bracket of some construct, or a layout instruction. A
/// span in it is the text as the author typed it, which the writer must escape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Element {
    Identifier(Symbol),
    /// A reserved word, or a name that `@f` has made like one.
    Keyword(Symbol),
    Module(ModuleId),
    /// An ASCII character that stands for itself.
    Char(u8),
    Special(Special),
    /// Decimal digits; in Rust, any numeral.
    Number(Span),
    /// The digits after `@'`.
    Octal(Span),
    /// The digits after `@"`.
    Hex(Span),
    /// A string with its quotes. In Pascal, `@@` in it stands for `@`. In Rust, a string of several
    /// lines is one element for each.
    String(Span),
    /// The text of `@=...@>`, where `@@` stands for `@`.
    Verbatim(Span),
    /// The TeX of `@t...@>`.
    TexBox(Span),

    /// What follows is a formula. Formulas do not nest, but one may be suspended by a
    /// `MathEnd` and resumed by a `MathStart`.
    MathStart,
    MathEnd,
    /// Begins a subformula. A fragment of code may never end it.
    GroupStart(MathGroup),
    GroupEnd,

    /// A Pascal comment holds `Text` and, between `InlineStart` and `InlineEnd`, code.
    CommentStart,
    CommentEnd,
    /// TeX in a comment. A line end, with any spaces before it, counts as one space.
    Text(Span),
    InlineStart,
    InlineEnd,

    Space,
    /// Later lines begin one step further right.
    Indent,
    Outdent,
    /// This line begins one step further left than its neighbours.
    Backup,
    /// A place to break a statement that is too long, from 0 (best) to 9 (worst).
    OptionalBreak(u8),
    Break(Break),

    /// Rust: a name that is not reserved, and the offset where it was typed.
    RustName(Symbol, u32),
    /// Rust: an operator or a bracket.
    Punctuation(Span),
    /// Rust: a lifetime or a label, with its quote.
    Lifetime(Span),
    /// Part of one line of an output file.
    Typed(Span),
    /// Rust: one line of a comment, with its delimiters. It is plain text.
    RustComment(Span),
    /// Rust and files: the author's white space in columns, at the start of a line or within it.
    Blanks(u32),
}

impl Element {
    /// The `+` of `+≡`, in the heading of a part that adds to a module.
    pub(super) const ADDITION: [Element; 3] =
        [Self::GroupStart(MathGroup::Relation), Self::Char(b'+'), Self::GroupEnd];

    /// The word that begins a definition.
    pub(super) fn word_for(definition: &Definition) -> Element {
        let is_format = matches!(definition.kind, DefinitionKind::Format);
        Element::Special(if is_format { Special::Format } else { Special::Define })
    }

    /// Whether the element concerns lines and indentation, which code in prose does not have.
    #[inline(always)]
    pub(super) fn is_layout(self) -> bool {
        use Element::*;
        matches!(self, Indent | Outdent | Backup | OptionalBreak(_) | Break(_))
    }
}

/// A break between statements, weakest first. Two never follow one another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Break {
    /// A wide space, or a new line where the line is full.
    Soft,
    Line,
    /// A new line after a little vertical space.
    Paragraph,
}

/// How a subformula is set within the formula around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MathGroup {
    /// Spaced as `+` is.
    Binary,
    /// Spaced as `=` is.
    Relation,
    /// Spaced as `sin` is.
    Operator,
    /// The power of ten in a real constant.
    Exponent,
}

/// A symbol or a space that is not shown as it is typed, as `:=` is shown as an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Special {
    /// `:=`
    Assign,
    NotEqual,
    LessOrEqual,
    GreaterOrEqual,
    /// `==`
    Equivalence,
    And,
    Or,
    Not,
    In,
    /// `..`
    Range,
    /// `*`
    Times,
    /// `@{` or `(*`
    MetaCommentStart,
    /// `@}` or `*)`
    MetaCommentEnd,
    /// `@&`
    Join,
    /// `@$`
    CheckSum,
    /// `@\`
    ForcedLine,
    /// `@,`
    ThinSpace,
    /// A space that no break absorbs.
    HardSpace,
    /// Invisible: the `Space` after it takes no room.
    NoSpace,
    /// The word "define" that begins a macro. It also indents by three steps.
    Define,
    /// The word "format" that begins a format definition. It also indents by three steps.
    Format,
}
