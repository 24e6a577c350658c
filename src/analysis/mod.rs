//! What `litweb check`, `litweb expand` and the language server find out about a web.
//!
//! Everything here is a function of a web that has been read: it knows nothing of the disk, the
//! terminal or the protocol. A `Span` is the engine's, a range of bytes in the web's merged text.

pub mod check;
pub mod expand;
pub mod index;
mod unused;
