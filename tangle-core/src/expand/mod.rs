//! Expansion.
mod trace;
pub use trace::{Origin, Trace, Traces};
