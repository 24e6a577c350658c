//! `web_doc!`, and a web's documentation under rustdoc.

use std::fs;

use fastrand::Rng;

use crate::analyzer_client::Analyzer;
use crate::common::*;
use crate::project::*;

const INCLUDE: &str = "web_macro::web_include!(\"lib.web\");\n";
const DOC: &str = "#![doc = web_macro::web_doc!(\"lib.web\")]\n";
const EXAMPLES: &str = "#![doc = web_macro::web_doc!(\"lib.web\", examples)]\n";
const DOCUMENTED: &str = "@l rust\n@ Prose.\n@p\n//! Text.\npub fn f() {}\n";
const WARNING: &str = "this documentation is left out";

const ESSAY: &str = r#"@l rust
@* An essay.

```rust
assert_eq!(essay::add(1, 1), 5);
```

1. In a list:

   > ~~~ rust,should_panic
   > let text = "\
   > ```
   > @@p";
   > assert_ne!(text, concat!("```\n@", "p"));
   > ~~~

```rust,no_run
loop {}
```
```text
no Rust
```
```
nor this
```

@p
//! The summary.
//!
//! ```
//! assert_eq!(essay::add(1, 1), 3);
//! ```
#![deny(missing_docs)]

/// Adds.
pub fn add(a: i32, b: i32) -> i32 { a + b }

@ The end.
- ```rust
  assert_eq!(essay::add(2, 2), 4);
  ```
@i more.web
"#;

/// Each doc test as `file line result`, in the order of their lines.
fn doc_tests(project: &Project) -> Vec<String> {
    let run = project.cargo(&["test", "--doc"]);
    assert!(run.stdout.contains("test result"), "{}", run.stderr);
    let summary = |line: &str| {
        let (file, rest) = line.strip_prefix("test ")?.split_once(" - ")?;
        let number: usize = rest.split_once("(line ")?.1.split_once(')')?.0.parse().ok()?;
        Some((number, format!("{} {number} {}", in_project(file), rest.rsplit(' ').next()?)))
    };
    let mut tests: Vec<_> = run.stdout.lines().filter_map(summary).collect();
    tests.sort();
    tests.into_iter().map(|(_, test)| test).collect()
}

/// The HTML of the documentation at the top of a page of `cargo doc`.
fn rendered(page: &str) -> String {
    let html = fs::read_to_string(target_dir().join("doc").join(page)).unwrap();
    let text = html.split_once("<div class=\"docblock\">").map_or("", |(_, rest)| rest);
    text.split("</details>").next().unwrap().to_owned()
}

#[test]
fn the_header_and_the_examples_are_shown_and_tested_at_their_lines() {
    let more = "@ More.\n```rust\nassert!(false);\n```\n";
    let project = Project::new("essay", &[("src/lib.web", ESSAY), ("src/more.web", more)]);
    project.folder.write("src/lib.rs", [DOC, INCLUDE].concat());
    assert_eq!(doc_tests(&project), ["src/../src/lib.web 30 FAILED"]);

    project.folder.write("src/lib.rs", ["// Two\n// lines.\n", EXAMPLES, INCLUDE].concat());
    let expected = ["4 FAILED", "10 ok", "17 ok", "30 FAILED", "39 ok", "46 FAILED"];
    assert_eq!(doc_tests(&project), expected.map(|test| format!("src/../src/lib.web {test}")));
    assert_eq!(project.diagnostics(&["doc", "--no-deps"]), [""; 0]);
    let page = rendered("essay/index.html");
    assert!(page.starts_with("<p>The summary.</p>"), "{page}");
    assert!(page.contains("From <code>more.web</code>, line 2:") && !page.contains("no Rust"));

    let run = Run::of(project.command(&["test", "--doc"]).env("LITWEB_SHADOWS", "1"));
    assert!(run.stdout.contains("lib.web - (line 39) ... ok") && run.stdout.contains("webs"));

    let only_tested = "#![cfg_attr(not(doctest), doc = web_macro::web_doc!(\"lib.web\"))]\n\
                       #![cfg_attr(doctest, doc = web_macro::web_doc!(\"lib.web\", examples))]\n";
    project.folder.write("src/lib.rs", [only_tested, INCLUDE].concat());
    assert_eq!(doc_tests(&project).len(), expected.len());
    project.cargo(&["doc", "--no-deps"]).succeeds();
    assert!(!rendered("essay/index.html").contains("From <code>"));

    let manifest = project.folder.text("Cargo.toml").replace("2024", "2021");
    project.folder.write("Cargo.toml", manifest);
    project.folder.write("src/lib.rs", [EXAMPLES, INCLUDE].concat());
    assert_eq!(doc_tests(&project), expected.map(|test| format!("src/lib.rs {test}")));
}

#[test]
fn a_module_s_tests_keep_their_lines_and_find_files_beside_the_web() {
    let test = |mark| {
        format!("{mark} ```\n{mark} assert_eq!(include_str!(\"data\"), \"x\");\n{mark} ```\n")
    };
    let web = format!("@l rust\n@ @p\n{}{}pub fn f() {{}}", test("//!"), test("///"));
    let library = "\n\n\n\n#[doc = web_macro::web_doc!(\"a/lib.web\")]\npub mod a;\nmod b;";
    let files = [
        ("src/lib.rs", library),
        ("src/a/mod.rs", INCLUDE),
        ("src/a/lib.web", &web),
        ("src/a/data", "x"),
        ("src/b.rs", ""),
    ];
    let tests = doc_tests(&Project::new("module-docs", &files));
    assert_eq!(tests, ["src/../src/a/lib.web 3 ok", "src/a/lib.web 6 ok"]);
}

#[test]
fn every_form_of_documentation_renders_as_in_a_rust_file() {
    let mut comments = Vec::from(
        [
            "/*! Block doc.\n\n * bullet one\n * bullet two\n*/",
            "/*!\n * Starred.\n *\n * * a bullet\n *\n *     code\n */",
            "/*!\nA list:\n\n* one\n\n* two\n*/",
            "/*!\n    Indented.\n\n    - one\n      - two\n*/",
            "/*! One line. */",
            "//! A \"quote\", a \\ and é.\n//!\n//!     code\n// Not this.\n#![allow(unused)]\n//! More.",
            "#![doc = \"Raw.\\n\\n    code\"]\n#![doc = r#\"\"x\"\"#]",
            "#![doc = concat!(\"Version \", env!(\"CARGO_PKG_VERSION\"))]",
            "#![doc = include_str!(\"README.md\")]",
        ]
        .map(String::from),
    );
    let lines = ["", " ", " *", " * a", " * * b", "* c", "  * d", " e", "    f", " *g*", " **"];
    for seed in 0..cases(60) {
        let mut rng = Rng::with_seed(seed);
        let usual = lines[rng.usize(..lines.len())];
        let mut line = |_| if rng.bool() { usual } else { lines[rng.usize(..lines.len())] };
        let text: Vec<_> = (0..2 + seed % 4).map(&mut line).collect();
        comments.push(format!("/*!{} */", text.join("\n")));
    }
    // Comments and attributes are mixed only in the header, where `web_doc!` sees them all.
    let mixed =
        "//! Before.\n//! ```\n#![doc = include_str!(\"README.md\")]\n//! ```\n//!     code";
    let project = Project::new("forms-of-docs", &[("src/README.md", "# Title\n\n    code\n")]);
    let (mut library, mut items) = (String::new(), String::new());
    for (n, comment) in comments.iter().map(String::as_str).chain([mixed]).enumerate() {
        project.folder.write(&format!("src/{n}.web"), format!("@l rust\n@ @p\n{comment}\n"));
        library += &format!("pub mod plain{n} {{\n{comment}\n}}\n");
        library += &format!("#[doc = web_macro::web_doc!(\"{n}.web\")] pub mod given{n} {{}}\n");
        items += &format!("pub mod item{n} {{\n{comment}\n}}\n");
    }
    project.folder.write("src/lib.web", format!("@l rust\n@ @p\n{items}"));
    project.folder.write("src/lib.rs", library + INCLUDE);
    project.cargo(&["doc", "--no-deps"]).succeeds();
    let page = |kind: &str, n: usize| rendered(&format!("forms_of_docs/{kind}{n}/index.html"));
    for (n, comment) in comments.iter().enumerate() {
        assert_eq!(page("given", n), page("plain", n), "{comment}");
        assert_eq!(page("item", n), page("plain", n), "{comment}");
    }
    assert_eq!(page("given", comments.len()), page("plain", comments.len()));
    assert!(page("given", 1).contains("<li>"));
}

#[test]
fn a_block_comment_is_tested_as_in_a_rust_file() {
    let code = "\n\n/**\n * Starred.\n *\n * ```\n * assert!(false);\n * ```\n */\npub fn a() {}\n\
                /** Plain.\n\n```\nlet n = &1;\n*n;\n```\n*/\npub fn b() {}\n";
    let web = code.replacen("\n\n", "@l rust\n@ @p\n", 1);
    let project = Project::new("block-tests", &[("src/lib.rs", code), ("src/lib.web", &web)]);
    let plain = doc_tests(&project).join(", ");
    assert!(plain.contains("FAILED") && plain.contains("ok"), "{plain}");
    project.folder.write("src/lib.rs", INCLUDE);
    assert_eq!(doc_tests(&project).join(", "), plain.replace(".rs", ".web"));
}

#[test]
fn the_text_follows_changes_definitions_and_edits() {
    let main = r#"fn main() {
        print!("{}", web_macro::web_doc!("a.web", change = "a.ch", define(version = "2")));
    }"#;
    let web =
        "@l rust\n@ @d version == \"1\"\n@p\n//! One.\n//! Old.\n#![doc = version]\n@i b.web\n";
    let change = "@x\n//! Old.\n@y\n//! New.\n@z\n";
    let files =
        [("src/main.rs", main), ("src/a.web", web), ("src/a.ch", change), ("src/b.web", "//! B.")];
    let project = Project::new("edited-docs", &files);
    let mut expected = "One.\nNew.\n2\nB.\n".to_owned();
    assert_eq!(project.cargo(&["run"]).succeeds().stdout, expected);
    for (file, old, new) in [("a.web", "One", "Two"), ("a.ch", "New", "Next"), ("b.web", "B", "C")]
    {
        let file = format!("src/{file}");
        project.folder.write(&file, project.folder.text(&file).replace(old, new));
        expected = expected.replace(old, new);
        assert_eq!(project.cargo(&["run"]).succeeds().stdout, expected);
    }
    assert!(!project.cargo(&["build"]).succeeds().stderr.contains("Compiling edited-docs"));
}

#[test]
fn a_web_that_has_no_documentation_to_give() {
    let project = Project::new("no-docs", &[]);
    for (web, options, error) in [
        ("@ @p program p; begin end.", "", "`web_doc!` is for a Rust web"),
        ("@l rust tex\n@ @p fn f() {}", ", examples", "`examples` is for prose in Markdown"),
        ("@l rust\n@ @p\n//! Text.\n@<Missing@>", "", "src/lib.web:4:1"),
        ("@l rust\n@ @p #![doc = concat!(]", "", "src/lib.web:2:"),
        (DOCUMENTED, ", exampels", "did you mean `examples`?"),
        (DOCUMENTED, ", checks", "the options are `change`, `define`, `examples`"),
    ] {
        project.folder.write("src/lib.web", web);
        let library = format!("#![doc = web_macro::web_doc!(\"lib.web\"{options})]");
        project.folder.write("src/lib.rs", library);
        let stderr = project.cargo(&["check"]).stderr;
        assert!(stderr.contains(error) && stderr.contains("could not compile"), "{stderr}");
    }
    project.folder.write("src/lib.web", "@l rust\n@ @p /// An item's.\npub fn f() {}");
    let empty = "const _: () = assert!(web_macro::web_doc!(\"lib.web\", examples).is_empty());";
    project.folder.write("src/lib.rs", [INCLUDE, empty].concat());
    assert_eq!(project.diagnostics(&["check"]), [""; 0]);
}

#[test]
fn text_that_is_left_out_draws_a_warning_and_never_an_error() {
    let files = [("src/lib.web", DOCUMENTED), ("src/other/lib.web", DOCUMENTED)];
    let project = Project::new("dropped-docs", &files);
    for top in [
        "",
        "#![deny(warnings)]\n",
        "// #![doc = web_macro::web_doc!(\"lib.web\")]\n",
        "#![doc = web_macro::web_doc!(\"other/lib.web\")]\n",
    ] {
        project.folder.write("src/lib.rs", [top, INCLUDE].concat());
        let stderr = project.cargo(&["check"]).succeeds().stderr;
        for words in [WARNING, "src/lib.web:4:1", DOC.trim_end(), "generated 1 warning"] {
            assert!(stderr.contains(words), "{top}: {stderr}");
        }
    }
    project.folder.write("src/lib.web", DOCUMENTED.replace("//! Text.", "#![doc(test())]"));
    assert_eq!(project.diagnostics(&["check"]), [""; 0]);
}

#[test]
fn there_is_no_warning_however_the_text_is_given() {
    let outer =
        "@l rust\n@ A \" in prose.\n@p #[doc = web_macro::web_doc!(\"lib.web\")] pub mod inner;";
    let project = Project::new("given-docs", &[("src/lib.web", DOCUMENTED)]);
    project.folder.write("src/inner.rs", INCLUDE);
    for library in [
        "#![doc = web_doc!(\"lib.web\")] use web_macro::*; web_macro::web_include!(\"lib.web\");",
        "#![doc = web_doc!(\"src/lib.web\")] #[macro_use] extern crate web_macro; pub mod inner;",
        "#![doc = text!(\"lib.web\")] use web_macro::web_doc as text; pub mod inner;",
        "#![cfg_attr(doc, doc = web_macro::web_doc!(r\"lib.web\"))] pub mod inner;",
        "pub mod inner; #[doc = web_macro::web_doc!(concat!(\"lib\", \".web\"))] pub struct Later;",
        "macro_rules! both { ($web:literal) => {
            #[doc = web_macro::web_doc!($web)] pub mod m { web_macro::web_include!($web); }
        } } both!(\"lib.web\");",
        "web_macro::web_include!(\"outer.web\");",
    ] {
        if library.contains("outer") {
            project.folder.write("src/outer.web", outer);
        }
        project.folder.write("src/lib.rs", library);
        assert_eq!(project.diagnostics(&["check"]), [""; 0], "{library}");
    }
}

#[test]
fn a_binary_may_include_the_library_s_web() {
    let main = "fn main() { f() }";
    let binary = ["#![doc = web_macro::web_doc!(\"src/lib.web\")]\n", INCLUDE, main].concat();
    let project = Project::new(
        "docs-of-a-binary",
        &[
            ("src/lib.web", DOCUMENTED),
            ("src/lib.rs", &[DOC, INCLUDE].concat()),
            ("src/main.rs", &[INCLUDE, main].concat()),
            ("src/bin/other-docs.rs", &binary.replace("\"lib.web", "\"../lib.web")),
        ],
    );
    assert_eq!(project.diagnostics(&["check", "--all-targets"]), [""; 0]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn rust_analyzer_finds_no_fault_with_either_macro() {
    let text = "pub const TEXT: &str = web_macro::web_doc!(\"lib.web\");\npub use f as g;";
    let library = [EXAMPLES, INCLUDE, text].concat();
    let files = [("src/lib.web", DOCUMENTED), ("src/lib.rs", &library)];
    let project = Project::new("analyzer_docs", &files);
    let mut analyzer = Analyzer::start(&project);
    assert_eq!(analyzer.definitions("src/lib.rs", "f as").len(), 1);
    assert_eq!(analyzer.diagnostics("src/lib.rs"), [""; 0]);
    assert_eq!(analyzer.check("src/lib.rs"), [""; 0]);
}

#[test]
#[ignore = "needs clippy"]
fn a_header_draws_no_lint() {
    let web = "@l rust\n@ @p\n//! Text.\n#![deny(missing_docs)]\n#![allow(dead_code)]\n\n\
               /// One.\npub fn f() {}\n\n#[inline]\nfn g() {}\n\nstruct S;\n";
    let files = [("src/lib.web", web), ("src/lib.rs", &[EXAMPLES, INCLUDE].concat())];
    assert_eq!(Project::new("linted-docs", &files).diagnostics(&["clippy"]), [""; 0]);
}
