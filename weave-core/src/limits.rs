//! The limits of the weaver. `docs/limits.md` states each of them.

pub use tangle_core::internal::limits::{DIAGNOSTICS, INPUT_BYTES, NAMES};

/// Tokens in one definition, code part or quotation of code that is woven. A keyword counts as four.
pub const WOVEN_TOKENS: usize = 12_000_000;

/// Bytes of Markdown in one section that is woven.
pub const MARKDOWN_BYTES: usize = 12 << 20;

/// Runs of text, and starts and ends of markup, in all the Markdown of a web that is woven.
pub const MARKDOWN_ELEMENTS: usize = 4_000_000;

/// Bytes in a trace of the weaver's grammar.
pub const TRACE_BYTES: usize = 16 << 20;
