//! Imports point one way: no folders import each other, and the engine's layers are in order.

mod imports;
mod rules;

use std::fs;
use std::path::Path;

use imports::Imports;

const CRATES: [&str; 4] = ["src", "tangle-core/src", "weave-core/src", "web-macro/src"];

/// The top-level modules of `tangle-core`, from the bottom up. Each may import only from the rows
/// before its own.
const LAYERS: &[&[&str]] = &[
    &["limits", "options", "stack"],
    &["text"],
    &["diagnostic"],
    &["source"],
    &["syntax"],
    &["macros"],
    &["expand"],
    &["fold"],
    &["backend", "translate"],
    &["api"],
    &["internal"],
];

#[test]
fn no_two_folders_import_each_other() {
    let circles = CRATES.map(|folder| rules::circles(&imports_in(folder))).concat();
    assert!(circles.is_empty(), "\n{}", circles.join("\n"));
}

#[test]
fn the_engines_layers_are_in_order() {
    let breaches = rules::out_of_order(&imports_in("tangle-core/src"), LAYERS);
    assert!(breaches.is_empty(), "\n{}", breaches.join("\n"));
}

fn imports_in(folder: &str) -> Imports {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let imports = Imports::read(folder, &|path| fs::read_to_string(root.join(path)).ok());
    assert!(!imports.list.is_empty(), "found no import in {folder}");
    imports
}

/// A crate in which `high` imports `low`, with more code in `low/inner.rs` and in `high/mod.rs`.
fn sample(inner: &str, high: &str) -> Imports {
    let high = format!("mod part; use crate::low::Low; pub struct High; {high}");
    let files = [
        ("src/lib.rs", "mod low; mod high; mod leaf; pub use {high::High as Top, low::Low};"),
        ("src/leaf.rs", "use crate::Top;"),
        ("src/low/mod.rs", "mod inner; pub use inner::Low; struct Shared;"),
        ("src/low/inner.rs", inner),
        ("src/high/mod.rs", &high),
        ("src/high/part/mod.rs", "mod piece; use super::High;"),
        ("src/high/part/piece.rs", ""),
    ];
    Imports::read("src", &|path| Some(files.iter().find(|file| file.0 == path)?.1.to_owned()))
}

const SAMPLE_LAYERS: &[&[&str]] = &[&["low"], &["high"], &["leaf"]];

#[test]
fn an_upward_import_is_caught_however_it_is_written() {
    for code in [
        "use crate::high::High;",
        "use crate::{low::Low, high::{self, High}};",
        "use super::super::high::*;",
        "use crate::Top;",
        "use crate as root; type T = root::Top;",
        "fn f() { crate::high::High::new(); }",
        "fn f() { assert!(matches!(x, crate::high::High)); }",
        "mod inline { use super::super::super::high; }",
        "#[cfg(not(test))] use crate::high;",
        "struct S { #[cfg(test)] a: u8, b: crate::Top }",
        "use crate::leaf::Leaf;",
    ] {
        let imports = sample(code, "");
        let breaches = rules::out_of_order(&imports, SAMPLE_LAYERS);
        assert!(breaches.len() == 1 && breaches[0].contains("src/low/inner.rs"), "{code}");
        assert_eq!(rules::circles(&imports).len(), 1, "{code}");
    }
}

#[test]
fn tests_and_circles_of_files_in_one_folder_are_allowed() {
    for code in [
        "use super::Shared; use memchr::memchr; type Same = crate::Low;",
        "#[cfg(test)] mod tests { use crate::high; }",
        "#[cfg(all(test, unix))] mod in_a_missing_file;",
        "fn f() { #[cfg(test)] crate::high::hook(); }",
        "/// See [`crate::high`].\npub(in crate::low) fn high() { let high = \"crate::high\"; }",
    ] {
        let imports = sample(code, "");
        assert_eq!(rules::out_of_order(&imports, SAMPLE_LAYERS), [""; 0], "{code}");
        assert_eq!(rules::circles(&imports), [""; 0], "{code}");
    }
}

#[test]
fn a_folder_and_a_file_of_its_parent_make_a_circle() {
    let circles = rules::circles(&sample("", "fn f() { part::g() }"));
    assert!(circles.len() == 1 && circles[0].contains("src/high/part/mod.rs"), "{circles:?}");
}

#[test]
fn modules_side_by_side_and_unknown_ones_are_caught() {
    let imports = sample("", "");
    let breaches = |layers| rules::out_of_order(&imports, layers).concat();
    assert!(breaches(&[&["low", "high"], &["leaf"]]).contains("src/high/mod.rs"));
    assert!(breaches(&[&["low"], &["high"]]).contains("`leaf`"));
}
