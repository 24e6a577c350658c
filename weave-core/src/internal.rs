//! What the command `weave` uses beyond the documented interface.
//!
//! This is not stable: it may change in any release, which is why the command pins this crate's
//! exact version and rustdoc leaves this module out.

pub use crate::api::weave_into;
