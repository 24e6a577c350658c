//! What a Pascal program may not exceed.
//!
//! The bounds on nesting keep every recursive pass within a small stack: ours, and those of
//! rustc over what we emit.

/// Structured statements within one another. An `else if` does not count.
pub const STATEMENT_NESTING: u32 = 100;
/// Brackets, arguments and `not`s within one another.
pub const EXPRESSION_NESTING: u32 = 100;
/// The height of an expression's tree, after long chains of operators are cut into steps.
pub const EXPRESSION_HEIGHT: u32 = 250;
/// Types within one another, whether written in place or named.
pub const TYPE_NESTING: u32 = 32;
/// Routines within one another.
pub const ROUTINE_NESTING: u32 = 32;
/// Bytes in one type, and in the variables of one block together.
pub const VARIABLE_BYTES: u64 = 1 << 30;
/// Values from the least to the greatest that any set of the program can hold.
pub const SET_MEMBERS: i64 = 1 << 16;
/// Errors reported for one program.
pub const ERRORS: usize = 100;

/// Not a limit: labels that need loops and blocks nested deeper than this share one `match`.
pub const STRUCTURE_HEIGHT: usize = 80;
/// Not a limit: a chain of more operators or `else if`s than this is emitted as a sequence.
pub const CHAIN: usize = 32;
