//! Finds the definition of each name in a Rust web.
//!
//! Scopes are real only in the tangled program, so that is what is parsed, and each answer is taken
//! back to the place in the web where its name was typed. Where only a compiler could be sure,
//! there is no answer.
//!
//! ```text
//! program -> walk (builder, items, expressions, macros) -> graph -> resolver -> meanings
//! ```

mod builder;
mod expressions;
mod graph;
mod items;
mod macros;
mod meanings;
mod resolver;
mod walk;

pub(super) use meanings::Names;
