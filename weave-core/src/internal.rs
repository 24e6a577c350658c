//! What the commands use beyond the documented interface.
//!
//! This is not stable: it may change in any release, which is why the commands pin this crate's
//! exact version and rustdoc leaves this module out.

pub use crate::api::weave_into;
pub use crate::document::{prose_spans, reserved_words};
#[cfg(feature = "html")]
pub use crate::html::escape_html;
