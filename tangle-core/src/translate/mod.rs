//! Pascal webs as safe Rust.
//!
//! The folders are the stages: `parse` makes a syntax tree of the tangled tokens, `check` makes
//! the typed program of `ir`, `structure` turns its `goto`s into loops and blocks, `plan` decides
//! where each variable lives, and `emit` writes the text, with `runtime` inside it.

pub(crate) mod analysis;
mod check;
mod emit;
mod graph;
mod input;
mod ir;
mod limits;
mod options;
mod parse;
pub(crate) mod pipeline;
mod plan;
#[cfg(feature = "pretty")]
mod pretty;
mod problem;
mod runtime;
mod structure;
mod token;
mod types;

pub use options::Options;
