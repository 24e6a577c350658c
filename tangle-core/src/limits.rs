//! The limits of the engine. `docs/limits.md` states each of them.

/// Bytes in one file, and in a web with everything it includes.
pub const INPUT_BYTES: usize = 32 << 20;

/// Files that include one another, from the web down.
pub const INCLUDE_DEPTH: usize = 64;

/// `@i` lines obeyed in one web.
pub const INCLUDES: usize = 10_000;

/// Sections in one web.
pub const SECTIONS: usize = 1_000_000;

/// Different identifiers and pool strings in one web. In weaving, those of the prose and the entries
/// of the index count too.
pub const NAMES: usize = 2_000_000;

/// Modules, macros and arguments being read at once.
pub const EXPANSION_DEPTH: usize = 1_000_000;

/// Calls of one macro inside its own arguments.
pub const CALL_DEPTH: u32 = 1_000;

/// Tokens read while expanding, beyond reading the web once. Sixteen bytes count as one more.
pub const EXPANSION_WORK: usize = 16_000_000;

/// Tokens in a program that is compiled as Rust.
pub const PROGRAM_TOKENS: usize = 4_000_000;

/// Bytes in a Rust web's program, and in all of a web's `@(` files together.
pub const OUTPUT_BYTES: usize = 64 << 20;

/// Brackets that are open at once in a Rust web.
pub const RUST_BRACKETS: usize = 250;

/// Prefix operators, closures and the like around one expression or type in a Rust web.
#[cfg(feature = "for-macro")]
pub const RUST_PREFIXES: usize = 1_000;

/// Infix operators, calls and branches chained in one expression in a Rust web. A mixture of the
/// three has a share of each limit.
#[cfg(feature = "for-macro")]
pub const RUST_CHAIN: usize = 4_000;

/// Errors, and warnings, reported by one stage.
pub const DIAGNOSTICS: usize = 500;

/// Errors of one stage that may come with a guess at the module or macro that was meant.
pub const GUESSES: usize = 50;
