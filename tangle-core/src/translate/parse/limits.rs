//! The limits on a Pascal program, which the parser and the checker enforce.
//!
//! Every later stage recurses over the tree, and so does rustc over what we emit. The limits on
//! nesting bound the stack that they need.

/// Structured statements within one another. An `else if` does not count.
pub(crate) const STATEMENT_NESTING: u32 = 100;
/// Brackets, arguments and `not`s within one another.
pub(crate) const EXPRESSION_NESTING: u32 = 100;
/// The height of an expression's tree, after long chains of operators are cut into steps.
pub(crate) const EXPRESSION_HEIGHT: u32 = 250;
/// Types within one another, whether written in place or named.
pub(crate) const TYPE_NESTING: u32 = 32;
/// Routines within one another.
pub(crate) const ROUTINE_NESTING: u32 = 32;
/// Bytes in one type, and in the variables of one block together. Sizes then cannot overflow.
pub(crate) const VARIABLE_BYTES: u64 = 1 << 30;
/// The range of set members, over the whole program. All sets share one representation, with a bit
/// for each value in that range.
pub(crate) const SET_MEMBERS: i64 = 1 << 16;
/// Errors reported for one program. Each may cost a search for a similar name.
pub(crate) const ERRORS: usize = 100;

/// Not a limit: a longer chain of operators is cut into steps of this length, so that its tree
/// stays shallow.
pub(crate) const CHAIN: usize = 32;
