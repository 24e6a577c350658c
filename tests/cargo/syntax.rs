//! Syntax errors in a Rust web come from rustc, but slips in the web itself come from litweb.

use crate::common::repository;
use crate::project::Project;

const CALLER: &str = "mod web { web_macro::web_include!(\"a.web\"); }\n\
                      use web::Last;\n\
                      fn main() { web::first(); let _: Last = web::last(); }";

/// A web with `code` at its top level, from line 4 on, between the items that the caller uses.
fn write_web(project: &Project, code: &str) {
    let last = "pub struct Last;\npub fn last() -> Last { Last }";
    project
        .folder
        .write("src/a.web", format!("@l rust\n@ @p\npub fn first() {{}}\n{code}\n{last}\n"));
}

#[track_caller]
fn assert_errors(project: &Project, count: usize, words: &[&str]) {
    let stderr = project.cargo(&["check"]).stderr;
    assert!(stderr.contains(&format!("due to {count} previous error")), "{stderr}");
    assert!(words.iter().all(|words| stderr.contains(words)), "{words:?}\n{stderr}");
}

#[test]
fn rustc_reports_every_error_with_its_fix() {
    let project = Project::new("syntax_fixes", &[("src/main.rs", CALLER)]);
    write_web(
        &project,
        "pub fn f() {\nlet v = Vec<u8>::new();\nlet s: String = 1;\nif s = \"a\" {}\nfor i 0..3 {}\n}",
    );
    let fixes = ["Vec::<u8>::new()", "1.to_string()", "s == \"a\"", "for i in 0..3"];
    assert_errors(&project, 4, &fixes);
}

#[test]
fn one_error_causes_no_others_in_the_caller() {
    let project = Project::new("syntax_flood", &[("src/main.rs", CALLER)]);
    for (code, words) in [
        ("let x = 1;", "`let` cannot be used for global variables"),
        ("pub struct S {};", "remove this semicolon"),
        ("pub fn f() -> impl Iterator<Item = u8> { 0..1 };", "remove this semicolon"),
        ("if true { } else { }", "expected item, found keyword `if`"),
        ("{ }", "expected item, found `{`"),
        ("1 + 2;", "expected item, found `1`"),
        ("pub fn (x) {}", "expected identifier, found `(`"),
        ("pub fn f<'1a>() {}", "`'1a` cannot be a name"),
        ("pub fn r#self() {}", "`r#self` cannot be a name"),
        ("pub enum E { 1 }", "expected identifier, found `1`"),
        ("pub struct A { pub a: u8 pub b: u8 }", "try adding a comma"),
    ] {
        write_web(&project, code);
        assert_errors(&project, 1, &[words, "a.web:4:"]);
    }
}

#[test]
fn a_slip_is_explained() {
    let project = Project::new("syntax_slips", &[("src/main.rs", CALLER)]);
    for (code, words) in [
        ("\nThis is the last item.", "this prose is read as part of the code"),
        ("  @ The last item.", "`@` must start its line"),
        ("pub fn f() { <<Greet>>; }", "noweb's way to use a module"),
        ("@ @d size == a + b\n@p pub fn size() {}", "replaces the name of this function"),
    ] {
        write_web(&project, code);
        assert_errors(&project, 1, &[words]);
    }
}

#[test]
fn odd_but_valid_code_is_left_alone() {
    let project = Project::new("syntax_valid", &[("src/main.rs", CALLER)]);
    write_web(
        &project,
        "macro_rules! any { ($($t:tt)*) => {} }\n\
         macro_rules! byte { () => { u8 } }\n\
         any! {\n\nThis is not prose at all.\n  @ Nor is this.\n<<name>>;\n}\n\
         #[cfg(any())] impl A<{ 1 }, { 2 }> for byte! {} where byte! {}: Copy {}\n\
         const _: byte! {} = if true { 1 } else { 2 } + 3;\n\
         const _: fn() = || {};\n\
         #[allow(unused_imports)] use std::{fmt};\n\
         ::std::thread_local! {}",
    );
    assert_eq!(project.diagnostics(&["check"]), [""; 0]);
}

#[test]
fn to_rust_checks_the_syntax_inside_another_macro() {
    let tangle_core = repository().join("tangle-core");
    let manifest = format!(
        "[package]\nname = \"syntax_own_macro\"\nedition = \"2024\"\n[lib]\nproc-macro = true\n\
         [dependencies]\nproc-macro2 = \"1\"\n\
         tangle-core = {{ path = {tangle_core:?}, features = [\"rust\"] }}\n[workspace]"
    );
    let library = r#"
        use proc_macro::TokenStream;
        use tangle_core::{Input, Web};

        #[proc_macro]
        pub fn errors(code: TokenStream) -> TokenStream {
            let code = proc_macro2::TokenStream::from(code);
            let mut load = |_: &std::path::Path| Ok(format!("@l rust\n@ @p {code}").into_bytes());
            let rust = Web::read(&Input::new("a.web"), &mut load).unwrap().to_rust(&Default::default());
            let errors = rust.diagnostics.iter().map(|it| format!("{} ", it.primary().unwrap().place));
            format!("{:?}", errors.collect::<String>()).parse().unwrap()
        }"#;
    let main = "use syntax_own_macro::errors;\n\
                fn main() { print!(\"{}{}\", errors!(fn f() {}), errors!(fn 1() {})); }";
    let files = [("Cargo.toml", &*manifest), ("src/lib.rs", library), ("src/main.rs", main)];
    assert_eq!(Project::new("", &files).cargo(&["run"]).succeeds().stdout, "a.web:2:9 ");
}
