//! The text of a web: its files decoded, its changes applied and its includes obeyed.
//!
//! Later stages read one string of bytes, [`Source::text`], and name parts of it by [`Span`]. Only a
//! diagnostic needs to know which file a span came from.

pub mod change_file;
mod input;
mod lines;
mod load;
mod merged;
mod patch;
mod span;

pub use input::Input;
pub use lines::{IncludeRule, Region};
pub use load::{Loader, load, read_bounded};
pub use merged::Source;
pub use patch::{AppliedChange, Includes};
pub use span::Span;
