//! Rust's intelligence in a web, from the real rust-analyzer.
//!
//! rust-analyzer is shown each Rust file that calls `web_include!` as an unsaved *overlay*, with the
//! web's tangled text in place of the call. A request in a web becomes a question about the overlay,
//! and the [map](crate::map) brings the answer's places and edits back.
//!
//! | Step | Files |
//! |---|---|
//! | find where each web is compiled | `cargo`, `calls`, `plan` |
//! | make the overlays | `tangled`, `inline_modules`, `overlay`, `builder` |
//! | run the server and keep it up to date | `process`, `config`, `shown`, `bridge` |
//! | ask, and translate the answer | `exchange`, `questions`, `places`, `answers`, `completion`, `actions` |
//! | carry edits back | `edits`, `variants`, `commands` |
//! | show diagnostics | `reports`, `rustc` |

mod actions;
mod answers;
mod bridge;
mod builder;
mod calls;
mod cargo;
pub mod commands;
mod completion;
mod config;
mod edits;
mod exchange;
mod inline_modules;
mod overlay;
mod places;
mod plan;
mod process;
mod questions;
mod reports;
mod rustc;
mod shown;
mod tangled;
mod variants;

pub use bridge::{Bridge, Event};
pub use exchange::Exchange;
pub use questions::is_asked;
