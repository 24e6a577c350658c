//! Code that is not Rust gets one error, at its place.

use crate::tangle;

/// `place` counts the line `@l rust`.
#[track_caller]
fn check(sections: &str, place: &str, words: &str) {
    let diagnostics = tangle(sections).diagnostics;
    let [error] = &diagnostics[..] else { panic!("expected one error, not {diagnostics:#?}") };
    assert_eq!(error.primary().unwrap().place.to_string(), format!("a.web:{place}"), "{error}");
    assert!(error.is_error() && error.to_string().contains(words), "{error}");
}

#[test]
fn brackets_pair_up_in_each_module() {
    let uses = "@ @p fn f() { @<A@> @<A@> }\n@ @<A@>=\n";
    check(&format!("{uses}if x {{"), "4:6", "in `@<A@>`: this `{` is never closed");
    check(&format!("{uses}g() }} fn h() {{"), "4:5", "this `}` closes nothing");
    check(&format!("{uses}g(a];"), "4:2", "this `(` is closed by `]`");
    check("@ @p fn f() {\n", "2:13", "in the program");
    check("@ @d begin == {\n@p fn f() begin\n", "2:15", "in macro `begin`, used at a.web:3:11");
}

#[test]
fn each_faulty_module_is_reported() {
    let rust = tangle("@ @p fn f() { @<A@> @<B@> }\n@ @<A@>= (\n@ @<B@>= ]\n");
    assert_eq!(rust.diagnostics.len(), 2);
}

#[test]
fn syntax() {
    check("@ @p fn f() {\nlet é = 1\nlet y = 2; }", "4:1", "expected `;`");
    check("@ @p fn f() { @<A@>\ng() }\n@ @<A@>= h()", "3:1", "it comes after this");
    check("@ @p fn f() { 1 + }", "2:19", "expected an expression");
    check("@ @p\nstruct", "3:1", "end of input");
    check("@ @p\nprogram p; begin end.", "3:1", "expected an item");
    check("@ @p\nlet x = 1;", "3:1", "expected an item");
    check("@ @p\n#include <stdio.h>\nint main() {}", "3:2", "this is not Rust");
    check("@ @p\nfn f() {}\nThis prose lacks its section.", "4:1", "expected an item");
}

#[test]
fn tokens() {
    check("@ @p const C: &str = \"\\q\";", "2:22", "malformed");
    check("@ @p const C: u8 = 0b12;", "2:20", "malformed");
    check("@ @p const C: u8 =\u{a0}1;", "2:19", "U+00A0");
    check("@ @p const C: char = ‘;", "2:22", "U+2018");
    check("@ @p const C: u8 = 1; /* and\n@ so on", "2:23", "never closed");
    check("@ @p const C: u8 = / @& * 1;", "2:20", "not a token");
    check("@ @p @& fn f() {}", "2:6", "nothing before it");
    check("@ @p fn f() {} @&", "2:16", "nothing after it");
}

#[test]
fn an_earlier_error_hides_those_that_follow_from_it() {
    check("@ @p fn f() { let x = @<Missing@>; }", "2:23", "is never defined");
    check("@ @d pair(a, b) == (a, b)\n@p const C: P = pair(1);", "3:17", "takes 2 arguments");
    check("@ @d n = 2 * 3\n@p const C: u8 = n;", "2:12", "`==` takes any text");
}
