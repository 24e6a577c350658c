//! The text that macros show of their arguments, and literals that the compiler refuses.

use crate::project::*;

#[test]
fn macros_show_their_arguments_as_they_were_typed() {
    let web = "@l rust\n@ @d size = 4\n@p\n\
               macro_rules! show { ($($t:tt)*) => { println!(\"{}\", stringify!($($t)*)) } }\n\
               pub fn run() {\n    show!(Vec<u8>, a :: b);\n    @<Module@>\n\
               println!(\"{}\", stringify!([Vec<u8>; size]));\n@i part.web\n}\n\
               @ @<Module@>=\ndbg!([1].iter().map(|v| v + 1).count());\n";
    let main = "mod inline { web_macro::web_include!(\"a.web\"); }\nfn main() { inline::run() }";
    let part = "    println!(\"{}\", stringify!(std::fmt::Debug));\n";
    let files = [("src/main.rs", main), ("src/a.web", web), ("src/part.web", part)];
    let run = Project::new("spacing", &files).cargo(&["run", "--quiet"]).succeeds();
    assert_eq!(run.stdout, "Vec<u8>, a :: b\n[Vec<u8>; 4]\nstd::fmt::Debug\n");
    assert_eq!(run.stderr, "[src/a.web:12:1] [1].iter().map(|v| v + 1).count() = 1\n");
}

#[test]
fn a_malformed_literal_is_reported_once_at_its_place() {
    let files = [
        ("src/lib.rs", "web_macro::web_include!(\"a.web\");\nweb_macro::web_include!(\"b.web\");"),
        ("src/a.web", "@l rust\n@ @p\npub const A: u8 = 0x;\n@i part.web\n"),
        ("src/part.web", "    pub const B: u8 = 0b;\n"),
        ("src/b.web", "@l rust\n@ @d bad == \"\\q\"\n@p\npub const C: &str = bad;\n"),
    ];
    assert_eq!(
        Project::new("literals", &files).diagnostics(&["check"]),
        [
            "E0768 src/a.web:3:19",
            "E0768 src/part.web:1:23",
            "`\"\\q\"` is malformed src/b.web:4:21"
        ]
    );
}
