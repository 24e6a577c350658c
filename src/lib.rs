//! The commands `tangle`, `weave` and `litweb`.
//!
//! This library exists so that the three can share code. All that it offers is the `main` of each,
//! which is not a stable interface. Programs should use `web-macro`, `tangle-core` or `weave-core`.

pub mod litweb;
pub mod tangle;
pub mod weave;

// What the commands are built on. `docs/architecture.md` gives the job of each.
mod analysis;
mod args;
mod compile;
mod format;
mod lsp;
mod map;
mod serve;
mod system;
mod tangled;
