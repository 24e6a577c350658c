//! The grammar by which Pascal is laid out.
//!
//! Code is cut into *scraps*, each of some [`Category`]. A production joins neighbouring scraps
//! into one, and puts spaces, breaks and indents between them. The grammar accepts far more than
//! Pascal, since a module may hold any fragment of it.

use super::breaks::ScrapItem;
use super::element::{Break, Element, MathGroup, Special};
use super::production::{PatternTerm, Production, productions};

/// The part of speech of a scrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Category {
    /// Can stand in text or in a formula: a name, a number, a string.
    Simple,
    /// Can stand only in a formula.
    Math,
    /// The `e` of a real constant.
    Exponent,
    Module,
    /// An opening bracket.
    Open,
    /// A closing bracket, `end` or `until`.
    Close,
    Colon,
    Semicolon,
    /// Ends a statement.
    Terminator,
    Statement,
    /// Leads into a statement: a label, `goto`, `const`.
    Intro,
    /// Begins a clause: `while`, `for`, `array`.
    Head,
    /// Ends a clause: `do`, `then`, `of`.
    Tail,
    /// Governs the statement after it: `while x do`.
    Clause,
    /// An empty scrap that marks the clause after it as that of an `if`.
    If,
    Else,
    /// An empty scrap that marks the clause after it as that of a `case`.
    Case,
    Record,
    /// A `case` or `record`, with its arms or fields so far.
    Cases,
    /// `begin` or `repeat`, with its statements so far.
    Block,
    /// `var`, with its declarations so far.
    Variables,
    /// A procedure, function or program, with its declarations so far.
    Routine,
    /// What lies beyond the first and the last scrap.
    Edge,
}

/// The productions, numbered as in Knuth's report on WEB so that a trace can be read beside it.
/// Of those that match at the leftmost place, the first is applied.
///
/// | Term | Meaning |
/// |---|---|
/// | `A`, `{A \| B}` | a scrap that becomes part of the new one |
/// | `{-A}` | the same, but its text is dropped |
/// | `(A)`, `(!A)` | a scrap that is, or is not, an `A`, and stays as it is |
/// | `[X, Y]` | layout that goes into the new scrap at this point |
///
/// After the new scrap's category comes the distance from the start of the pattern to the place
/// where the search goes on.
#[rustfmt::skip]
pub(super) const PRODUCTIONS: &[Production] = productions! {
    // Clauses
     1 { (Head) Math Colon }                                                  => Math, 0;
     2 { Head [SPACE, MATH] Math [TEXT, SPACE, INDENT] Tail }                 => Clause, -2;
     3 { Head [SPACE, INDENT] Tail }                                          => Clause, -2;
     4 { (Head) Simple }                                                      => Math, 0;
    11 { Clause [SOFT] Statement [CANCEL, OUTDENT, LINE] }                    => Statement, -2;

    // Conditionals
    12 { If Clause [SOFT] Statement Else [SPACE, CANCEL] }                    => Clause, -2;
    13 { If Clause [SOFT] Statement [CANCEL, OUTDENT, LINE] }                 => Statement, -2;
    14 { Else }                                                               => Intro, -3;

    // Compound statements
     5 { Block Close {Terminator | Statement} }                               => Statement, -2;
     6 { Block [SOFT] Statement }                                             => Block, -1;

    // Case statements and records
     7 { Cases [OUTDENT] Case Clause }                                        => Cases, 0;
     8 { Cases [CANCEL, OUTDENT] Close Terminator }                           => Statement, -2;
     9 { Cases [LINE] Statement }                                             => Cases, 0;
    10 { Case Clause }                                                        => Cases, 0;
    40 { Record Intro [SPACE, CANCEL] Case }                                  => Case, -2;
    41 { [INDENT] Record [CANCEL] }                                           => Cases, 0;

    // Formulas
    15 { Exponent Math Simple [END_GROUP] (!Simple) }                         => Math, -1;
    16 { Exponent Simple [END_GROUP] (!Simple) }                              => Math, -1;
    20 { Math Math }                                                          => Math, -1;
    21 { Math Simple }                                                        => Math, -1;
    45 { Simple Math }                                                        => Math, -1;
    47 { Simple Simple }                                                      => Simple, -2;

    // Brackets, which may hold parameters or the fields of a variant
    26 { Open [TEXT, CANCEL] Cases [CANCEL, OUTDENT, MATH] Close }            => Math, -1;
    27 { Open [THIN] Close }                                                  => Math, -1;
    28 { Open Math [TEXT, CANCEL] Cases [CANCEL, OUTDENT, MATH] Close }       => Math, -1;
    29 { Open Math Close }                                                    => Math, -1;
    30 { (Open) Math Colon }                                                  => Math, 0;
    31 { (Open) Math [OPERATOR, CANCEL] Routine [END_GROUP] {-Intro} }        => Math, 0;
    32 { (Open) Math Semicolon [THIN, optional_break(5)] }                    => Math, 0;
    33 { (Open) Math [OPERATOR, CANCEL] Variables [END_GROUP] {-Intro} }      => Math, 0;
    34 { (Open) [OPERATOR, CANCEL] Routine [END_GROUP] {-Intro} }             => Math, 0;
    35 { (Open) Simple }                                                      => Math, 0;
    36 { Open [TEXT, CANCEL] Statement [CANCEL, MATH] Close }                 => Math, -1;
    37 { (Open) [OPERATOR, CANCEL] Variables [END_GROUP] {-Intro} }           => Math, 0;

    // Labels
    17 { Intro [SPACE, optional_break(7), CANCEL] Statement }                 => Statement, -2;
    19 { [LINE, BACKUP, MATH] Math [TEXT] Colon }                             => Intro, -3;
    44 { [LINE, BACKUP] Simple Colon }                                        => Intro, -3;

    // Simple statements
    18 { [MATH] Math [TEXT] (Close) }                                         => Statement, -2;
    22 { [MATH] Math [TEXT, INDENT, SOFT] Statement [CANCEL, OUTDENT, LINE] } => Statement, -2;
    23 { [MATH] Math [TEXT] Terminator }                                      => Statement, -2;
    42 { Semicolon }                                                          => Terminator, -3;
    43 { Simple (Close) }                                                     => Statement, -2;
    48 { Simple Terminator }                                                  => Statement, -2;
    49 { Statement [SOFT] Statement }                                         => Statement, -2;
    50 { Terminator }                                                         => Statement, -2;

    // Modules
    24 { Module {Terminator | Semicolon} [LINE] }                             => Statement, -2;
    25 { Module }                                                             => Simple, -2;
    46 { Simple Module }                                                      => Module, 0;

    // Declarations
    38 { Routine [CANCEL, OUTDENT] Block Close Terminator }                   => Statement, -2;
    39 { Routine [SOFT] Statement }                                           => Routine, -2;
    51 { Variables (Block) }                                                  => Statement, -2;
    52 { (Variables) [MATH] Math [TEXT] Colon }                               => Intro, 1;
    53 { (Variables) Simple Colon }                                           => Intro, 1;
    54 { Variables [SOFT] Statement }                                         => Variables, -2;
};

pub(super) const SPACE: ScrapItem = ScrapItem::Element(Element::Space);
pub(super) const MATH: ScrapItem = ScrapItem::Element(Element::MathStart);
pub(super) const TEXT: ScrapItem = ScrapItem::Element(Element::MathEnd);
pub(super) const INDENT: ScrapItem = ScrapItem::Element(Element::Indent);
pub(super) const BACKUP: ScrapItem = ScrapItem::Element(Element::Backup);
pub(super) const LINE: ScrapItem = ScrapItem::Element(Element::Break(Break::Line));
pub(super) const END_GROUP: ScrapItem = ScrapItem::Element(Element::GroupEnd);
pub(super) const CANCEL: ScrapItem = ScrapItem::Cancel;
const OUTDENT: ScrapItem = ScrapItem::Element(Element::Outdent);
const SOFT: ScrapItem = ScrapItem::Element(Element::Break(Break::Soft));
const THIN: ScrapItem = ScrapItem::Element(Element::Special(Special::ThinSpace));
const OPERATOR: ScrapItem = ScrapItem::Element(Element::GroupStart(MathGroup::Operator));

pub(super) const fn optional_break(badness: u8) -> ScrapItem {
    ScrapItem::Element(Element::OptionalBreak(badness))
}
