//! Rust webs and output files, through the library and the commands. The macro's tests are in
//! `tests/cargo` and `tests/ui`.

#[path = "../common/mod.rs"]
mod common;
mod compile;
mod dropped;
mod errors;
mod files;
mod language;
mod limits;
mod listing;
mod prose;
mod run_cache;
mod run_messages;
mod run_places;
mod tangled_files;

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

/// Each warning as `line:column message`. There must be no error.
#[track_caller]
fn warnings(sections: &str) -> Vec<String> {
    let describe = |diagnostic: &tangle_core::Diagnostic| {
        assert!(!diagnostic.is_error(), "{diagnostic}");
        let place = &diagnostic.primary().unwrap().place;
        format!("{}:{} {}", place.line(), place.column(), diagnostic.message())
    };
    tangle(sections).diagnostics.iter().map(describe).collect()
}
