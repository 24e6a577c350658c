//! The commands `tangle`, `weave` and `litweb`.
//!
//! This library exists so that the three can share code. All that it offers is the `main` of each,
//! which is not a stable interface. Programs should use `web-macro`, `tangle-core` or `weave-core`.

pub mod litweb;
pub mod tangle;
pub mod weave;

// What the commands are built on. `args` and `lsp` import `analysis` and `system`, and those two
// import nothing of this crate.
mod analysis;
mod args;
mod lsp;
mod system;
