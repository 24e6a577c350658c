//! What users call: [`Web`], its methods, and their options and results.

mod output_files;
mod pascal;
#[cfg(feature = "rust")]
mod rust;
mod web;

pub use output_files::OutputFiles;
pub use pascal::Pascal;
#[cfg(feature = "rust")]
pub use rust::{Rust, RustOptions};
pub use web::{Web, parsed};
