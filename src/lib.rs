//! The commands `tangle`, `weave` and `litweb`.
//!
//! This library exists so that the three can share code, and nothing in it is a stable interface.
//! Programs should use `web-macro`, `tangle-core` or `weave-core`.

#[doc(hidden)]
pub mod args;
#[doc(hidden)]
pub mod litweb;
#[doc(hidden)]
pub mod system;
#[doc(hidden)]
pub mod tangle;
#[doc(hidden)]
pub mod weave;
