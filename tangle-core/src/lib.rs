//! The engine of litweb: reads a web and tangles it. Start with [`Web`].

// Whatever another crate can reach must be listed in `internal`, where `missing_docs` sees it.
#![warn(unnameable_types)]

// The layers, from the bottom up, are `limits`, `options` and `stack`, `text`, `diagnostic`,
// `source`, `syntax`, `macros`, `expand`, `fold`, `backend` and `translate`, and `api`.
mod api;
mod backend;
mod diagnostic;
mod expand;
mod fold;
#[doc(hidden)]
pub mod internal;
mod limits;
mod macros;
mod options;
mod source;
mod stack;
mod syntax;
mod text;
#[cfg(feature = "for-macro")]
pub mod translate;

#[cfg(test)]
#[path = "../../tests/tangle/generator.rs"]
mod generator;

pub use api::{OutputFiles, Pascal, Web};
#[cfg(feature = "rust")]
pub use api::{Rust, RustOptions};
pub use backend::output_files::OutputFile;
pub use diagnostic::{Diagnostic, Label, Severity};
pub use options::{Case, Dialect, TangleOptions};
pub use source::{Input, Loader};
pub use syntax::Language;
pub use text::Place;
