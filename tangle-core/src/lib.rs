//! The engine of litweb: reads a web and tangles it.

#[doc(hidden)]
pub mod code;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod expand;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod fold;
#[cfg(test)]
#[path = "../../tests/tangle/generator.rs"]
mod generator;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod macros;
mod options;
#[doc(hidden)]
pub mod parallel;
mod pascal;
#[cfg(feature = "rust")]
#[doc(hidden)]
pub mod rust;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
#[cfg(feature = "rust")]
pub mod translate;

#[doc(inline)]
pub use diagnostic::{Diagnostic, Label, Severity};
#[doc(inline)]
pub use files::{OutputFile, OutputFiles};
pub use options::{Case, Dialect, TangleOptions};
pub use pascal::Pascal;
#[cfg(feature = "rust")]
#[doc(inline)]
pub use rust::{Rust, RustOptions};
#[doc(inline)]
pub use source::{Input, Loader, Place};
#[doc(inline)]
pub use syntax::{Language, Web};
