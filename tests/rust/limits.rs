//! Deep and runaway Rust webs.

use crate::common::*;
use crate::{listing, tangle};

#[test]
fn no_nesting_overflows_the_stack() {
    for (name, code) in deep_rust(1.0) {
        let rust = tangle(&format!("@ @p {code}"));
        assert!(!rust.has_errors(), "{name}: {}", rust.diagnostics[0].message());
    }
    for (name, code) in deep_rust(5.0) {
        let diagnostics = tangle(&format!("@ @p {code}")).diagnostics;
        assert!(
            diagnostics.iter().any(|it| it.message().contains("deeper than the limit")),
            "{name}"
        );
    }
}

#[test]
fn long_lists_are_not_deep() {
    for (before, element, after) in [
        ("const C: &[i8] = &[", "-1, 1 << 2, A | B, f::<u8>(|a, b| a < b),", "];"),
        ("fn f() {", "if a < b {} while !c {} let d = -e; {} ", "}"),
        ("fn f() { match x {", "(a, b) if a < b => {} -1 => -1,", "} }"),
        ("enum E {", "/** doc */ #[a] A(Vec<u8>), B = FLAG << 1,", "}"),
        ("", "#[a] impl<T> A for B<T> {} ", ""),
    ] {
        listing(&format!("@ @p {before}{}{after}", element.repeat(4100)));
    }
}

#[test]
fn runaways_are_refused() {
    let doubling = |seed: &str| {
        let link =
            |at: u32| format!("@ @<{at}.@>=\n@<{0}.@>\n{1}@<{0}.@>\n", at - 1, " ".repeat(40));
        format!("@ @<0.@>= {seed}\n{}", (1..=60).map(link).collect::<String>())
    };
    let string = format!("\"{}\"", "x".repeat(100_000));
    for (web, words) in [
        (format!("@ @p @<60.@>\n{}", doubling(&"x ".repeat(100))), "limit of 4000000 tokens"),
        (format!("@ @p @<60.@>\n{}", doubling(&string)), "limit of 64 MiB"),
        (format!("@ @(a.rs@>= @<60.@>\n{}", doubling(&string)), "limit of 64 MiB"),
    ] {
        let folder = Folder::with(&[("a.web", &format!("@l rust\n{web}")), ("a.rs", "old")]);
        folder.run(TANGLE, &["a"]).fails_with(&[words, "a.web:"]);
        assert_eq!(folder.text("a.rs"), "old");
    }
}
