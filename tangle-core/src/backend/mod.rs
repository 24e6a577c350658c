//! What a web is tangled into, but for translated Pascal, which has `translate`.

pub mod output_files;
pub mod pascal_text;
#[cfg(feature = "for-macro")]
pub mod rust_web;
