//! A Rust web goes by its real path wherever it is called, or else by its shadow's.

use crate::common::*;
use crate::project::*;

/// `at()` gives the place of line 4.
const WEB: &str = "@l rust\n@ It's prose.\n@p pub fn at() -> String { @<Place@> }\n\
                   @ @<Place@>= format!(\"{}:{}\", file!(), line!())\n";

/// A macro that reads a file from the compiler's working directory.
const READER: &str = r#"
    use proc_macro::TokenStream;
    #[proc_macro]
    pub fn read(_: TokenStream) -> TokenStream {
        std::fs::read_to_string("app/items.txt").unwrap().parse().unwrap()
    }
    #[proc_macro_attribute]
    pub fn keep(_: TokenStream, item: TokenStream) -> TokenStream {
        read(TokenStream::new());
        item
    }"#;

/// Each `NEIGHBOURS` is for items that need the compiler to be in its own working directory.
const CROWD: &str = r#"
    #![allow(dead_code, unused_imports)]
    use inline::*;
    use web_macro::*;
    const EMBEDDED: &str = include_str!("embedded.web");
    macro_rules! embed { ($name:expr) => { include_str!($name) } }
    const WRAPPED: &str = embed!("wrapped.web");

    web_include!("top.web");
    NEIGHBOURS
    mod inline { use super::*; web_include!("a.web"); NEIGHBOURS }
    mod again { web_macro::web_include!("a.web"); NEIGHBOURS }
    mod changed { web_macro::web_include!("a.web", change = "a.ch"); NEIGHBOURS }
    mod included { web_macro::web_include!("includes.web"); NEIGHBOURS }
    mod below { web_macro::web_include!("webs/below.web"); }
    mod beside_manifest { web_macro::web_include!("beside.web"); }
    mod above { web_macro::web_include!("../../../above.web"); }
    mod absolute { web_macro::web_include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/b.web")); }
    mod embedded { web_macro::web_include!("embedded.web"); }
    mod wrapped { web_macro::web_include!("wrapped.web"); }
    mod nested { web_macro::web_include!("nests.web"); }
    mod from_include { include!("webs/call.rs"); }
    mod from_rust { web_macro::web_include!("includes_rust.web"); }
    mod shared;
    mod file;
    #[reader::keep]
    mod attributed { web_macro::web_include!("b.web"); }
    macro_rules! passed { ($path:literal) => { web_macro::web_include!($path); } }
    mod passed { passed!("c.web"); }
    macro_rules! fixed { () => { web_macro::web_include!("b.web"); } }
    mod fixed;

    fn in_function() -> String {
        web_include!("c.web");
        reader::read!();
        at()
    }

    fn main() {
        assert!(EMBEDDED.contains("It's prose") && WRAPPED.contains("It's prose"));
        assert!(include_str!("../../../text").contains("text"));
        for at in [CALLS] { println!("{}", at()) }
    }"#;

const NEIGHBOURS: &str = r#"
    reader::read!();
    include!("plain.rs");
    const _: () = assert!(include_bytes!("plain.rs").len() > READ + PLAIN);"#;

/// Each function of the crowd, what it gives, and what it gives under the switch.
const PLACES: [(&str, &str, &str); 25] = [
    ("at", "app/src/top.web:4", "SHADOWS/app/src/top.web:4"),
    ("child::at", "app/src/child.rs:1", "app/src/child.rs:1"),
    ("inline::at", "app/src/a.web:4", "SHADOWS/app/src/a.web:4"),
    ("again::at", "app/src/a.web:4", "SHADOWS/app/src/a.web:4"),
    ("changed::at", "app/src/a.ch:5", "SHADOWS/app/src/a.ch:5"),
    ("included::at", "app/src/webs/part.web:2", "SHADOWS/app/src/webs/part.web:2"),
    ("below::at", "app/src/webs/below.web:4", "SHADOWS/app/src/webs/below.web:4"),
    ("beside_manifest::at", "app/src/../beside.web:4", "SHADOWS/app/beside.web:4"),
    ("above::at", "app/src/../../../above.web:4", "SHADOWS/above.web:4"),
    ("absolute::at", "app/src/b.web:4", "SHADOWS/app/src/b.web:4"),
    // The compiler has read the real file by the plain name, so the shadow needs another.
    ("embedded::at", "app/src/../src/embedded.web:4", "SHADOWS/app/src/embedded.web:4"),
    ("wrapped::at", "app/src/../src/wrapped.web:4", "SHADOWS/app/src/wrapped.web:4"),
    ("from_rust::at", "app/src/../src/shared.rs:2", "SHADOWS/app/src/shared.rs:2"),
    ("shared::at", "app/src/shared.rs:2", "app/src/shared.rs:2"),
    ("nested::at", "app/src/c.web:4", "SHADOWS/app/src/c.web:4"),
    ("from_include::at", "app/src/webs/below.web:4", "SHADOWS/app/src/webs/below.web:4"),
    ("file::at", "app/src/file.web:4", "SHADOWS/app/src/file.web:4"),
    ("file::child::at", "app/src/file/child.rs:1", "app/src/file/child.rs:1"),
    ("file::inner::at", "app/src/file.web:4", "SHADOWS/app/src/file.web:4"),
    ("file::inner::child::at", "app/src/file/inner/child.rs:1", "app/src/file/inner/child.rs:1"),
    ("attributed::at", "app/src/b.web:4", "SHADOWS/app/src/b.web:4"),
    ("passed::at", "app/src/c.web:4", "SHADOWS/app/src/c.web:4"),
    // As anywhere in a macro's body, `file!()` names that macro's call.
    ("fixed::at", "app/src/fixed.rs:1", "app/src/fixed.rs:1"),
    ("in_function", "app/src/c.web:4", "SHADOWS/app/src/c.web:4"),
    ("member::at", "member/src/a.web:4", "SHADOWS/member/src/a.web:4"),
];

/// A workspace in the folder `root`, with the crowd as its member `app`.
fn crowd() -> Project {
    let at = "pub fn at() -> String { format!(\"{}:{}\", file!(), line!()) }\n";
    let calls = PLACES.map(|it| it.0).join(", ");
    let more = "reader.path = \"../reader\"\nmember = { path = \"../member\", package = \"crowd-member\" }";
    let with_child = format!("{WEB}@ @p pub mod child;\n");
    let call = "web_macro::web_include!(\"file.web\");";
    let project = Project::new("", &[("above.web", WEB), ("text", "text")]);
    for (name, text) in [
        ("Cargo.toml", "[workspace]\nmembers = [\"app\"]\nresolver = \"3\""),
        ("Cargo.lock", &project.folder.text("Cargo.lock")),
        (
            "reader/Cargo.toml",
            "[package]\nname = \"reader\"\nedition = \"2024\"\n[lib]\nproc-macro = true",
        ),
        ("reader/src/lib.rs", READER),
        ("member/Cargo.toml", &manifest("crowd-member", "")),
        ("member/src/lib.rs", "web_macro::web_include!(\"a.web\");"),
        ("member/src/a.web", WEB),
        ("app/Cargo.toml", &manifest("crowd", more)),
        ("app/items.txt", "const READ: usize = 1;"),
        ("app/beside.web", WEB),
        ("app/src/main.rs", &CROWD.replace("NEIGHBOURS", NEIGHBOURS).replace("CALLS", &calls)),
        ("app/src/plain.rs", "const PLAIN: usize = 1;"),
        ("app/src/top.web", &with_child),
        ("app/src/child.rs", at),
        ("app/src/fixed.rs", "fixed!();"),
        ("app/src/a.web", WEB),
        ("app/src/a.ch", &format!("@x\n{0}\n@y\n\n{0}\n@z\n", WEB.lines().last().unwrap())),
        ("app/src/b.web", WEB),
        ("app/src/c.web", WEB),
        ("app/src/embedded.web", WEB),
        ("app/src/wrapped.web", WEB),
        ("app/src/includes.web", "@l rust\n@ @p const N: u8 = 1;\n@i webs/part.web\n"),
        ("app/src/includes_rust.web", "@l rust\n@ @p\n@i shared.rs\n"),
        ("app/src/shared.rs", &format!("// Shared.\n{at}")),
        ("app/src/nests.web", "@l rust\n@ @p web_macro::web_include!(\"c.web\");\n"),
        ("app/src/webs/part.web", &format!("@ @p\n{at}")),
        ("app/src/webs/below.web", WEB),
        ("app/src/webs/call.rs", "web_macro::web_include!(\"below.web\");"),
        ("app/src/file.rs", &format!("{call}\npub mod inner {{ {call} }}")),
        ("app/src/file.web", &with_child),
        ("app/src/file/child.rs", at),
        ("app/src/file/inner/child.rs", at),
    ] {
        project.folder.write(&format!("root/{name}"), text);
    }
    project
}

#[test]
fn many_webs_among_other_macros_with_and_without_the_switch() {
    let project = crowd();
    let run = |switch: Option<&str>, is_compiled: bool| {
        let mut cargo = project.command(&["run"]);
        cargo.current_dir(project.folder.join("root"));
        let run = Run::of(cargo.envs(switch.map(|it| ("LITWEB_SHADOWS", it)))).succeeds();
        assert_eq!(run.stderr.contains("Compiling crowd v"), is_compiled, "{}", run.stderr);
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        let expected = PLACES.map(|it| if switch == Some("1") { it.2 } else { it.1 });
        assert_eq!(run.stdout.lines().map(in_project).collect::<Vec<_>>(), expected);
    };
    run(None, true);
    run(None, false);
    run(Some("1"), true);
    run(Some("1"), false);
    run(Some("0"), true);
}

#[test]
fn an_error_in_one_web_leaves_the_others_their_paths() {
    let lib = r#"
        pub mod before { web_macro::web_include!("before.web"); }
        pub mod faulty { web_macro::web_include!("faulty.web"); }
        include!("plain.rs");
        pub mod after { web_macro::web_include!("after.web"); }
        mod last;"#;
    let web = "@l rust\n@ @p\ncompile_error!(\"web\");\n";
    let files = [
        ("src/lib.rs", lib),
        ("src/before.web", web),
        ("src/after.web", web),
        ("src/plain.rs", "compile_error!(\"plain\");"),
        ("src/last.rs", "compile_error!(\"last\");"),
    ];
    let project = Project::new("one-error", &files);
    let others = [
        "last src/last.rs:1:1",
        "plain src/plain.rs:1:1",
        "web src/after.web:3:1",
        "web src/before.web:3:1",
    ];
    // litweb reports at the call, and the compiler in the web.
    for (code, place) in [
        ("@<Missing@>", "src/lib.rs:3:50"),
        ("const S: &str = \"open;", "src/lib.rs:3:50"),
        ("const S: &str = \"\\q\";", "src/faulty.web:3:19"),
        ("const N: u8 = 0b12;", "src/faulty.web:3:18"),
        ("fn f() { let = ; }", "src/faulty.web:3:14"),
    ] {
        project.folder.write("src/faulty.web", format!("@l rust\n@ @p\n{code}\n"));
        let all = project.diagnostics(&["check"]);
        let (found, own): (Vec<_>, Vec<_>) = all.iter().partition(|it| others.contains(&&***it));
        assert_eq!(found, others, "{code}: {all:#?}");
        assert!(!own.is_empty() && own.iter().all(|it| it.ends_with(place)), "{code}: {own:#?}");
    }
}

#[test]
fn errors_name_the_shadow_if_the_path_is_in_a_macros_body() {
    let lib = "macro_rules! body { () => { web_macro::web_include!(\"a.web\"); } }\nbody!();";
    let files = [("src/lib.rs", lib), ("src/a.web", "@l rust\n@ @p\nconst N: u8 = ();\n")];
    let errors = Project::new("in-body", &files).diagnostics(&["check"]);
    assert_eq!(errors, ["E0308 SHADOWS/src/a.web:3:15"]);
}

#[test]
fn a_module_that_an_outside_macro_declares_is_found_as_at_the_call() {
    let files = [
        ("src/lib.rs", "macro_rules! declare { () => { mod child; } }\nmod file;"),
        ("src/file.rs", "web_macro::web_include!(\"a.web\");"),
        ("src/a.web", "@l rust\n@ @p declare!();\n"),
        ("src/file/child.rs", "compile_error!(\"found\");"),
    ];
    let errors = Project::new("declared", &files).diagnostics(&["check"]);
    assert_eq!(errors, ["found src/file/child.rs:1:1"]);
}

/// A library and a program with debugging information, whose web panics in a module at line 14.
fn debugged(name: &str) -> Project {
    let web = "@l rust\n@ A story.\n@p\n/// ```\n/// assert_eq!(1, 1);\n/// ```\n\
               pub fn run(n: usize) {\n    @<Fail@>\n}\n\n@ Some prose to list.\n@<Fail@>=\n\
               let twice = 2 * n;\nassert!(twice == 0);\n";
    let manifest =
        manifest(name, &format!("[workspace]\n[profile.dev.package.{name}]\ndebug = true"));
    let main =
        format!("@l rust\n@ @p fn main() {{\n    {name}::run(std::env::args().len());\n}}\n");
    let files = [
        ("Cargo.toml", &*manifest),
        ("src/lib.rs", "web_macro::web_include!(\"lib.web\");"),
        ("src/lib.web", web),
        ("src/main.rs", "web_macro::web_include!(\"main.web\");"),
        ("src/main.web", &main),
    ];
    Project::new(name, &files)
}

#[test]
fn backtraces_and_doc_tests() {
    let project = debugged("traced");
    let trace = Run::of(project.command(&["run"]).env("RUST_BACKTRACE", "1")).stderr;
    let trace = trace.replace('\\', "/");
    for place in ["panicked at src/lib.web:14:1", "at ./src/lib.web:14", "at ./src/main.web:3"] {
        assert!(trace.contains(place), "no `{place}` in:\n{trace}");
    }
    let tests = project.cargo(&["test", "--doc"]).succeeds().stdout.replace('\\', "/");
    assert!(tests.contains("test src/lib.web - run (line 4) ... ok"), "{tests}");
}

#[test]
#[ignore = "needs gdb"]
fn gdb_stops_in_a_module_and_lists_the_web() {
    let project = debugged("stepped");
    project.cargo(&["build"]).succeeds();
    let mut gdb = project.folder.command("gdb");
    gdb.args(["--batch", "--nx"]).env_remove("DEBUGINFOD_URLS");
    for command in ["break src/lib.web:14", "run", "print twice", "list", "bt"] {
        gdb.args(["-ex", command]);
    }
    let session = Run::of(gdb.arg(target_dir().join("debug/stepped"))).succeeds().stdout;
    for text in [
        "stepped::run (n=1) at src/lib.web:14\n",
        "$1 = 2\n",
        "11\t@ Some prose to list.\n",
        "stepped::main () at src/main.web:3\n",
    ] {
        assert!(session.contains(text), "no `{text}` in:\n{session}");
    }
}
