//! The engine of litweb: reads a web and tangles it. Start with [`Web`].

// The layers, from the bottom up. Each imports only those before it.
mod limits;
mod options;

mod text;

mod diagnostic;

mod source;

mod syntax;

mod macros;

mod expand;

mod fold;

mod backend;
#[cfg(feature = "rust")]
mod code;
#[cfg(feature = "rust")]
pub mod translate;

mod api;

#[doc(hidden)]
pub mod internal;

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
