//! What the folder hands on.

use super::GlyphRun;
use crate::expand::{Origin, Trace};
use crate::source::Span;
use crate::syntax::{Operator, Symbol};

/// Takes the folded program: the Pascal writer, or the front end of the Rust backend.
pub trait Sink {
    /// Takes the next item. An error is reported at the item's origin, and folding goes on.
    fn put(&mut self, gap: Gap, item: Item<'_>, origin: Origin) -> Result<(), &'static SinkError>;

    /// Whether numbers must mean what the web says. If not, they are exactly TANGLE's, with a
    /// warning where the two differ.
    const IS_EXACT: bool = true;

    /// Whether the items so far end in an operand, whose type may make the next addition a real
    /// one. If not, an exact sink's user is warned of a sum that overflows.
    fn ends_in_operand(&mut self) -> bool {
        true
    }

    /// Whether to use the fast path. If so, most tokens come through [`Sink::put_glyphs`], without
    /// origins, and comments do not come at all.
    const TAKES_GLYPHS: bool = false;

    /// Takes glyphs in a row. A line may break before each.
    fn put_glyphs(&mut self, _glyphs: &mut GlyphRun<'_>) {}

    /// A comment of a code part. It comes ahead of any sum that is still being folded.
    fn comment(&mut self, _span: Span) {}
}

/// What a sink finds wrong with an item.
pub struct SinkError {
    /// What is wrong.
    pub message: &'static str,
    /// What might mend it. It may be empty.
    pub help: &'static str,
}

/// What comes between an item and the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    /// Nothing at all: a line may not break here.
    None,
    /// Nothing, or the end of a line.
    Break,
    /// A space, or the end of a line.
    Space,
}

/// One piece of the Pascal program.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    /// An identifier or a reserved word.
    Word(Symbol),
    /// A word that was not typed as one: `and` for Stanford's `∧`, say, or an exponent's `E` that
    /// follows no number.
    Synthetic(&'a [u8]),
    /// One character.
    Punct(u8),
    /// An operator of two characters.
    Operator(Operator),
    /// An integer.
    Number {
        /// The sign to write before it.
        sign: Sign,
        /// Its absolute value.
        magnitude: u32,
        /// The numbers that were folded into it. They add up to it with its sign, in 32 bits.
        terms: &'a [Term],
    },
    /// The rest of a real number: `.5`, `E-3` or both.
    Fraction(&'a [u8]),
    /// With its quotes, and as typed.
    String(&'a [u8]),
    /// As typed between `@=` and `@>`.
    Verbatim(&'a [u8]),
    /// `@&`
    Join,
    /// `@\`
    ForceLine,
    /// `@{`
    MetaOpen,
    /// `@}`
    MetaClose,
    /// The code of the section with this index begins.
    Begin(u32),
    /// The code of the section with this index ends.
    End(u32),
}

/// How the sign of an integer is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    /// `1`
    None,
    /// `+1`
    Plus,
    /// `-1`
    Minus,
    /// `(-1)`
    Bracketed,
}

/// One of the numbers that were folded together.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// Whether `value` is subtracted.
    pub negated: bool,
    /// A numeric macro's can be below zero, and a numeral's above `maxint`.
    pub value: i64,
    /// How it was written.
    pub kind: TermKind,
    /// Where it was written.
    pub span: Span,
    /// The innermost use of a module or macro that it came through.
    pub trace: Trace,
}

impl Term {
    /// What it adds to its sum.
    #[inline]
    pub fn signed(&self) -> i64 {
        if self.negated { -self.value } else { self.value }
    }
}

/// How a number was written in the web.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermKind {
    /// `15`
    Decimal,
    /// `@'17`
    Octal,
    /// `@"F`
    Hex,
    /// The name of a numeric macro.
    Macro(Symbol),
    /// `"a"` or `"text"`, which is the symbol's name. The value is a character's code, or a
    /// string's number in the pool.
    PoolString(Symbol),
    /// `@$`
    Checksum,
}
