//! Pascal webs as safe Rust. [`Options`] says how a web is translated.

// The stages, in order; `docs/translator.md` follows a program through them. Each imports only
// those before it.
pub(crate) mod tokens;

mod parse;

mod ir;

mod check;

mod structure;

mod plan;

mod outline;

mod runtime;

mod emit;

pub(crate) mod analysis;
pub(crate) mod pipeline;

pub use emit::options::Options;
