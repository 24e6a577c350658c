//! What the macro accepts, and what it gives.

use crate::common::*;
use crate::project::*;

const STRICT: &str = "//! A crate.\n#![forbid(unsafe_code)]\n#![deny(warnings, missing_docs)]\n";

#[test]
fn a_rust_web_loses_nothing() {
    let web = r#"@l rust
@ @d greeting == "hello"
@p
//! About the file.
#![allow(dead_code)]

mod beside_the_call;

fn unused() {}

thread_local!(static ALSO_A_MACRO: u8 = const { 0 });

macro_rules! add { (@to $x:ident) => { $x += 1 }; }

/**
 * Counts.
 * ```
 * assert_eq!(loses_nothing::count(), "hello 2 beside the web");
 * ```
 */
pub fn count<'a>() -> String where &'a str: Sized {
    let mut r#type = beside_the_call::ONE;
    @<Add one@>
    format!("{} {type} {}", greeting, include_str!("text"))
}

@ @<Add one@>=
add!(@to r#type);

@ @p
#[test]
fn inside_the_web() {
    assert!(file!().ends_with("a.web"));
}
"#;
    let lib = r#"
        web_macro::web_include!(concat!(env!("CARGO_MANIFEST_DIR"), "/webs/a.web"),);
        macro_rules! through { ($path:expr, $text:expr) => { web_macro::web_include!($path, define(text = $text)); } }
        #[test]
        fn in_a_function() {
            through!("../webs/b.web", "a string");
            let mut n = 0;
            add!(@to n);
            assert_eq!((TEXT, n), ("a string", 1));
        }"#;
    let project = Project::new(
        "loses-nothing",
        &[
            (
                "src/lib.rs",
                &format!("{STRICT}{lib}")
                    .replace("macro_rules! through", "#[cfg(test)] macro_rules! through"),
            ),
            ("src/beside_the_call.rs", "pub const ONE: u8 = 1;"),
            ("webs/a.web", web),
            ("webs/b.web", "@l rust\n@ @p const TEXT: &str = text;"),
            ("webs/text", "beside the web"),
        ],
    );
    let tests = project.cargo(&["test"]).succeeds().stdout;
    assert!(tests.contains("2 passed") && tests.contains("1 passed"), "{tests}");
    project.cargo(&["doc", "--no-deps"]).succeeds();
    let page = std::fs::read_to_string(target_dir().join("doc/loses_nothing/fn.count.html"));
    assert!(page.unwrap().contains("<p>Counts.</p>"));
}

#[test]
fn pascal_as_text() {
    let main = r#"
        mod a { web_macro::web_include!("a.web", emit = "pascal", define(name = "'it''s'", n = -2)); }
        fn main() { print!("{}{}", a::PASCAL, a::POOL) }"#;
    let web = "@ @d name == 'x'\n@p not even Pascal(name, \"pooled\", n+1, '\\\"')\n";
    let project =
        Project::new("as-text", &[("src/main.rs", &format!("{STRICT}{main}")), ("src/a.web", web)]);
    let printed = project.cargo(&["run"]).succeeds().stdout;
    project
        .folder
        .run(TANGLE, &["src/a.web", "--define=name='it''s'", "--define=n=-2"])
        .is_silent();
    assert_eq!(printed, project.folder.text("a.p") + &project.folder.text("a.pool"));
    assert!(printed.contains("('it''s',256,-1,"), "{printed}");
}

#[test]
fn arguments_in_every_form() {
    let main = r##"
        mod macros;
        mod direct {
            web_macro::web_include!(
                ::core::concat![r#"a"#, concat!(), std::env!("CARGO_PKG_NAME", "why",), "\x2eweb",],
                define[type = 1, self=-2, empty =, list = f(a, b)[c] <= 'x',],
                define(),
                checks = false,
                emit = r"pascal",
            );
        }
        mod indirect { crate::macros::through!("aforms.web", type, 1, -2, f(a, b)[c] <= 'x', false); }
        fn main() {
            assert_eq!(direct::PASCAL, indirect::PASCAL);
            print!("{}", direct::PASCAL);
        }"##;
    // It lies in another folder, and the path must still be relative to the file that has it.
    let macros = r#"
        macro_rules! through {
            ($path:expr, $name:ident, $one:literal, $two:literal, $list:expr, $checks:expr) => {
                web_macro::web_include!(
                    $path, define($name = $one, self = $two, list = $list, empty =), checks = $checks,
                    emit = concat!("pas", "cal")
                );
            };
        }
        pub(crate) use through;"#;
    let project = Project::new(
        "forms",
        &[
            ("src/main.rs", main),
            ("src/macros/mod.rs", macros),
            ("src/aforms.web", "@ @p p(type, self, list empty)\n"),
        ],
    );
    assert_eq!(project.cargo(&["run"]).succeeds().stdout, "{1:}p(1,-2,f(a,b)[c]<='x'){:1}\n");
}

#[test]
fn nothing_overflows_the_compilers_stack() {
    let project = Project::new("deep", &[]);
    let check = |scale: f64| {
        let mut lib = "#![allow(warnings)]\n".to_owned();
        for (name, code) in deep_rust(scale) {
            project.folder.write(&format!("src/{name}.web"), format!("@l rust\n@ @p {code}"));
            lib += &format!("mod {name} {{ web_macro::web_include!(\"{name}.web\"); }}\n");
        }
        project.folder.write("src/lib.rs", lib);
        project.cargo(&["check"]).stderr
    };
    let within = check(1.0);
    assert!(within.contains("Finished"), "{}", &within[..within.len().min(2000)]);
    assert_eq!(check(5.0).matches("deeper than the limit").count(), deep_rust(0.0).len());
}

fn translated_three_ways(name: &str) -> Project {
    let main = r#"
        mod plain { web_macro::web_include!("a.web"); }
        mod checked { web_macro::web_include!("a.web", checks, real32 = true, area(Data = "data")); }
        mod changed { web_macro::web_include!("a.web", change = "a.ch", define(top = 20), checks); }
        fn main() {
            plain::main();
            changed::main();
            let fault = checked::Program::new(checked::Host::system()).run().unwrap_err();
            print!("{}:{}", fault.file(), fault.line());
        }"#;
    let web = "@ @p program a(output);\nconst top=9;\nvar n:0..top; x:real; f:text;\nbegin\n\
               reset(f,'Data:file','/O'); x:=16777217.0; n:=top; n:=n-top+9;\n\
               write(eof(f),x:11:1); n:=n+1;\nwrite_ln(n:3);\nend.\n";
    Project::new(
        name,
        &[
            ("src/main.rs", &format!("{STRICT}{main}")),
            ("src/a.web", web),
            ("a.ch", "@x\nwrite_ln(n:3);\n@y\nwrite_ln(-n:4);\n@z\n"),
            ("data/file", "text"),
        ],
    )
}

#[test]
fn pascal_as_rust() {
    let expected = " true 16777217.0 10\n true 16777217.0 -10\nfalse 16777216.0a.web:6";
    assert_eq!(translated_three_ways("as-rust").cargo(&["run"]).succeeds().stdout, expected);
}

#[test]
#[ignore = "needs clippy"]
fn pascal_as_rust_passes_clippy() {
    translated_three_ways("linted-as-rust").cargo(&["clippy"]).succeeds();
}
