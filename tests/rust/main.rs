//! Rust webs and output files, through the library and the commands. The macro's tests are in
//! `tests/cargo` and `tests/ui`.

#[path = "../common/mod.rs"]
mod common;
mod compile;
mod errors;
mod files;
mod language;
mod limits;
mod listing;

use tangle_core::{Rust, RustOptions, Web};

/// Tangles what follows the line `@l rust`.
fn tangle(sections: &str) -> Rust {
    let web = Web::from_text("a.web", format!("@l rust\n{sections}")).unwrap();
    web.to_rust(&RustOptions::default())
}

#[track_caller]
fn listing(sections: &str) -> String {
    let rust = tangle(sections);
    assert!(rust.diagnostics.is_empty(), "{}", rust.diagnostics[0]);
    rust.program
}
