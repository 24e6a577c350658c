//! The limits of the weaver. `docs/weave.md` and `docs/html.md` state them.

pub use tangle_core::internal::limits::{DIAGNOSTICS, INPUT_BYTES, NAMES};

/// Tokens in one definition, code part or piece of code in prose. The grammar holds them all in
/// memory at once. A keyword counts as four, since it makes several scraps.
pub const WOVEN_TOKENS: usize = 12_000_000;

/// Bytes of Markdown in one section. Its parser builds a tree many times the size of the text.
pub const MARKDOWN_BYTES: usize = 12 << 20;

/// Runs of text, and starts and ends of markup, in a web's Markdown. All are kept in memory.
pub const MARKDOWN_ITEMS: usize = 4_000_000;

/// Bytes in a trace of the grammar, which has a line for every production that is applied.
pub const TRACE_BYTES: usize = 16 << 20;

/// Bytes in a page. A short abbreviation can repeat a long name, so a small web can ask for many.
#[cfg(feature = "html")]
pub const PAGE_BYTES: usize = 64 << 20;

/// How deep TeX's groups, boxes, formulas and expansions may nest. Each level uses the stack.
#[cfg(feature = "html")]
pub const TEX_DEPTH: usize = 100;

/// Bytes in all the files that `\input` reads. The largest packages of macros have under 1 MiB.
#[cfg(feature = "html")]
pub const TEX_FILE_BYTES: usize = 4 << 20;

/// Files that `\input` may have open at once, as in TeX Live. It stops a file that reads itself.
#[cfg(feature = "html")]
pub const TEX_FILE_DEPTH: usize = 15;

/// The steps that the TeX in a web of this size may take, which stops a macro that calls itself.
/// A step is about one token handled.
#[cfg(feature = "html")]
pub fn tex_steps(web_bytes: usize) -> usize {
    (1_000_000 + 20 * web_bytes).min(30_000_000)
}

/// Bytes in a fenced block or an output file that a grammar colours. A longer one stays plain.
#[cfg(feature = "html")]
pub const COLOURED_BYTES: usize = 256 << 10;

/// Bytes in a line that a grammar colours, since its time can grow as the square of that or worse.
#[cfg(feature = "html")]
pub const COLOURED_LINE_BYTES: usize = 1_000;

/// The time that grammars may take for one page. The rest of their text stays plain. Without
/// optimisation, as in a build script, they are over ten times slower.
#[cfg(feature = "html")]
pub const COLOURING_TIME: std::time::Duration =
    std::time::Duration::from_secs(if cfg!(debug_assertions) { 80 } else { 8 });

/// Bytes in a formula of Markdown, counting all that its macros expand to.
pub const FORMULA_BYTES: usize = 32 << 10;

/// The same for all of a web's formulas together. Their trees are all kept in memory.
pub const ALL_FORMULAS_BYTES: usize = 2 << 20;

/// How deep a formula's groups, arguments and environments may nest. Each level uses the stack.
pub const FORMULA_DEPTH: usize = 32;
