//! `cargo fix` and `cargo clippy --fix` mend a web rightly, or leave it whole.
//!
//! In the files here, `«old→new»` is text that must be mended. All else must stay.

use crate::common::*;
use crate::project::*;

/// The text before and after the fixes.
fn versions(template: &str) -> [String; 2] {
    let mut parts = template.split('«');
    let mut versions = [(); 2].map(|()| String::new());
    versions.fill(parts.next().unwrap().to_owned());
    for part in parts {
        let (change, rest) = part.split_once('»').unwrap();
        let (old, new) = change.split_once('→').unwrap();
        versions[0].extend([old, rest]);
        versions[1].extend([new, rest]);
    }
    versions
}

/// A file's name says how it is saved.
fn saved(name: &str, text: &str) -> Vec<u8> {
    match name {
        "src/crlf.web" => text.replace('\n', "\r\n").into(),
        "src/bom.web" => format!("\u{feff}{text}").into(),
        "src/latin1.web" => text.chars().map(|it| it as u8).collect(),
        "src/utf16.web" => {
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
        _ => text.into(),
    }
}

#[track_caller]
fn check(name: &str, command: &[&str], files: &[(&str, &str)]) -> Project {
    let project = Project::new(name, &[]);
    for (name, template) in files {
        project.folder.write(name, saved(name, &versions(template)[0]));
    }
    project.fix(command);
    for (name, template) in files {
        let expected = saved(name, &versions(template)[1]);
        assert_same(&project.folder.bytes(name).unwrap(), &expected, name);
    }
    project
}

/// A library that includes each web in a module of its own, and needs a fix itself.
fn library(calls: &[&str]) -> String {
    let module =
        |(index, call)| format!("pub mod m{index} {{ web_macro::web_include!({call}); }}\n");
    let modules: String = calls.iter().enumerate().map(module).collect();
    modules + "pub fn f() -> u8 { let «mut →»n = 1; n + 1 }\n"
}

const MENDED: &str = "@l rust\n@ Café's prose.\n@p pub fn f() -> u8 {\n    @<Set `n`@>\n    «(n)→n»\n}\n\
                      @ More.\n@<Set `n`@>=\nlet «mut →»n = 1; // Why.\n";

#[test]
fn files_of_each_kind() {
    let whole = &versions(MENDED)[0];
    let calls = ["crlf", "bom", "latin1", "utf16", "../beside"].map(|it| format!("\"{it}.web\""));
    let mut calls: Vec<_> = calls.iter().map(String::as_str).collect();
    calls.push(r#""a.web", change = "a.ch""#);
    let web = "@l rust\n@ @p pub fn f() -> u8 {\nlet mut a = 1;\n@i part.web\nlet «mut →»c = b;\nc }\n\
               @ @p #[test] fn test() { let «mut →»n = 1; assert_eq!(n, 1); }\n";
    let files = [
        ("src/lib.rs", &*library(&calls)),
        ("src/crlf.web", MENDED),
        ("src/bom.web", MENDED),
        // Cargo can edit only UTF-8.
        ("src/latin1.web", whole),
        ("src/utf16.web", whole),
        ("beside.web", MENDED),
        ("src/a.web", web),
        ("src/part.web", "// Included.\nlet «mut →»b = a;\n"),
        ("src/a.ch", "Why.\n@x\nlet mut a = 1;\n@y\nlet «mut →»a = 2;\n@z\n"),
        ("tests/t.rs", "web_macro::web_include!(\"t.web\");\n#[test] fn t() { f(); }"),
        ("tests/t.web", MENDED),
    ];
    check("fix-files", &["fix", "--all-targets"], &files);
}

#[test]
fn code_that_is_compiled_twice_is_left() {
    let module = "@l rust\n@ @p pub fn f() -> u8 { @<Set@> n }\npub fn g() -> u8 { @<Set@> n += 1; n }\n\
                  pub fn h() -> u8 { let «mut →»n = 1; n }\n@ @<Set@>= let mut n = 1;\n";
    let web = "@l rust\n@ @d step ==\n@p pub fn f() -> u8 {\nlet mut n = 1;\nstep\nn }\n";
    let calls = [
        r#""module.web""#,
        r#""defined.web""#,
        r#""defined.web", define(step = n += 1;)"#,
        r#""changed.web""#,
        r#""changed.web", change = "a.ch""#,
        r#""first.web""#,
        r#""second.web""#,
    ];
    let files = [
        ("src/lib.rs", &*library(&calls)),
        ("src/module.web", module),
        ("src/defined.web", web),
        ("src/changed.web", web),
        ("src/a.ch", "@x\nstep\n@y\nn += 1;\n@z\n"),
        ("src/first.web", "@l rust\n@ @p pub fn f() -> u8 {\n@i part.web\nlet «mut →»m = n; m }\n"),
        ("src/second.web", "@l rust\n@ @p pub fn f() -> u8 {\n@i part.web\nn += 1; n }\n"),
        ("src/part.web", "// Shared.\nlet mut n = 1;\n"),
    ];
    check("fix-twice", &["fix", "--lib"], &files);
}

#[test]
fn a_statement_that_a_module_splits_is_mended_only_where_its_spans_hold() {
    let web = "@l rust\n@ @p pub fn f() -> bool {\n    let «mut →»n = @<One@>;\n    \
               let _: &«→dyn »Send = &n;\n    <@<The trait@>>::is::<u8>(&n)\n}\n\
               pub fn g() -> bool { @<The trait again@>::is::<u8>(&1) }\n\
               @ @<One@>= 1\n@ @<The trait@>= dyn std::any::Any\n@ @<The trait again@>= std::any::Any\n";
    let manifest = manifest("fix-split", "[workspace]").replace("\"2024\"", "\"2018\"");
    let files =
        [("Cargo.toml", &*manifest), ("src/lib.rs", &library(&["\"a.web\""])), ("src/a.web", web)];
    check("", &["fix", "--lib"], &files);
}

#[test]
fn a_web_without_its_real_path_is_left() {
    let lib = "#![allow(dead_code)]\nmod facade_call {\nfacade::web_include!(\"a.web\");\n}\n\
               macro_rules! body { () => { web_macro::web_include!(\"a.web\"); } }\nmod body { body!(); }\n\
               mod pascal { web_macro::web_include!(\"p.web\"); }\n";
    let (lib, web) = (lib.to_owned() + &library(&[]), &versions(MENDED)[0]);
    let facade = manifest("fix-facade", "");
    let files = |lib| {
        [
            ("src/lib.rs", lib),
            ("src/a.web", &**web),
            ("src/p.web", "@ @p program p; var n:integer; begin n:=(1) end.\n"),
            ("facade/Cargo.toml", &facade),
            ("facade/src/lib.rs", "pub use web_macro::web_include;"),
        ]
    };
    let more = "facade = { path = \"facade\", package = \"fix-facade\" }\n[workspace]";
    let direct = manifest("fix-shadows", more);
    check("", &["fix", "--lib"], &[&files(&*lib)[..], &[("Cargo.toml", &direct)]].concat());

    let indirect =
        format!("[package]\nname = \"fix-indirect\"\nedition = \"2024\"\n[dependencies]\n{more}");
    let lib = "facade::web_include!(\"a.web\");\npub fn g() -> u8 { let «mut →»n = 1; n }\n";
    check("", &["fix", "--lib"], &[&files(lib)[..], &[("Cargo.toml", &indirect)]].concat());

    let switch = (".cargo/config.toml", "[env]\nLITWEB_SHADOWS = \"1\"");
    let files = [("src/lib.rs", &*library(&["\"a.web\""])), ("src/a.web", web), switch];
    check("fix-switch", &["fix", "--lib"], &files);
}

#[test]
fn to_the_next_edition() {
    let web = "@l rust\n@ Prose.\n@p «→unsafe »extern \"C\" {}\n@<Export it@>\n\
               @ @<Export it@>=\n#[«no_mangle→unsafe(no_mangle)»]\npub fn exported() {}\n";
    let manifest = manifest("fix-edition", "[workspace]").replace("\"2024\"", "\"2021\"");
    let lib = "web_macro::web_include!(\"a.web\");\npub fn «gen→r#gen»() {}\n";
    let files = [("Cargo.toml", &*manifest), ("src/lib.rs", lib), ("src/a.web", web)];
    let project = check("", &["fix", "--edition", "--lib"], &files);
    project.folder.write("Cargo.toml", manifest.replace("\"2021\"", "\"2024\""));
    assert_eq!(project.diagnostics(&["check"]), [""; 0]);
}

#[test]
#[ignore = "needs clippy"]
fn clippy_keeps_prose_uses_and_calls() {
    let web = r#"@l rust
@* Hazards — it's prose.
@d empty(v) == v.len() == 0
@p
pub fn f(v: &[u8]) {
    if empty(v) { println!("none"); }
    if «v.len() == 0→v.is_empty()» { @<Say `none`@> }
    «match v.first() {
        Some(v) => { @<Say it@> }
        _ => {}
    }→if let Some(v) = v.first() { @<Say it@> }»
    match v.last() {
        Some(v) => { @<Say `v`@> }
        _ => {}
    }
    if @<The length@> == 0 { return; }
    if v.len() > 1« {→»
        «if→&&» v.len() > 2 {
            @<Say `many`@>
        }«
    }→»
}
@ @<Say `none`@>= println!("none");
@ @<Say it@>= println!("{v}");
@ @<Say `v`@>= println!("{v}");
@ @<The length@>= v.len()
@ @p pub fn g() -> u8 { @<Return@> }
@ @<Return@>= return 1;
@ Prose.
@<Say `many`@>=
println!("{}", «v.iter().count()→v.len()»);
"#;
    let files = [("src/lib.rs", &*library(&["\"a.web\""])), ("src/a.web", web)];
    check("fix-clippy", &["clippy", "--fix", "--lib"], &files);
}
