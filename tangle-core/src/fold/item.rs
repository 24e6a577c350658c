//! What the folder hands on.

use super::GlyphRun;
use crate::expand::Origin;
use crate::source::Span;
use crate::syntax::{Operator, Symbol};

/// Takes the folded program: the Pascal writer, or the front end of the Rust backend.
pub trait Sink {
    fn put(&mut self, gap: Gap, item: Item<'_>, origin: Origin) -> Result<(), &'static SinkError>;

    /// Whether it would rather have glyphs than items, where there is a choice. They have no origins,
    /// and it then gets no comments.
    const TAKES_GLYPHS: bool = false;

    /// Takes glyphs in a row. A line may break before each.
    fn put_glyphs(&mut self, _glyphs: &mut GlyphRun<'_>) {}

    /// A comment of a code part. It comes ahead of any sum that is still being folded.
    fn comment(&mut self, _span: Span) {}
}

/// What a sink finds wrong with an item.
pub struct SinkError {
    pub message: &'static str,
    pub help: &'static str,
}

/// What comes between an item and the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    None,
    /// Nothing, or the end of a line.
    Break,
    /// A space, or the end of a line.
    Space,
}

#[derive(Clone, Copy)]
pub enum Item<'a> {
    Word(Symbol),
    /// A word that was not typed as one: an operator of Stanford's, or a stray exponent's `E`.
    Synthetic(&'a [u8]),
    Punct(u8),
    Operator(Operator),
    /// The terms add up to the number with its sign.
    Number {
        sign: Sign,
        magnitude: u32,
        terms: &'a [Term],
    },
    /// The rest of a real number: `.5`, `E-3` or both.
    Fraction(&'a [u8]),
    /// With its quotes, and as typed.
    String(&'a [u8]),
    /// As typed between `@=` and `@>`.
    Verbatim(&'a [u8]),
    Join,
    ForceLine,
    MetaOpen,
    MetaClose,
    /// The code of the section with this index begins.
    Begin(u32),
    End(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    None,
    Plus,
    Minus,
    /// A minus, and parentheses round both it and the number.
    Bracketed,
}

/// One of the numbers that were folded together.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// Whether `value` is subtracted.
    pub negated: bool,
    /// A numeric macro's can be below zero.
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
