//! `web_include!` under the real rust-analyzer. A start is slow, so each test makes many checks.

use crate::analyzer_client::Analyzer;
use crate::project::{Project, manifest};

/// A calling file, the path in its call, the web that cargo finds for it, and that web's one item.
const CALLS: [(&str, &str, &str, &str); 18] = [
    ("src/main.rs", "x.web", "src/x.web", "InSrc"),
    ("src/a/mod.rs", "x.web", "src/a/x.web", "InA"),
    ("src/a/b/mod.rs", "x.web", "src/a/b/x.web", "InB"),
    ("src/a/b/leaf.rs", "../x.web", "src/a/x.web", "InA"),
    ("src/type/mod.rs", "x.web", "src/type/x.web", "InType"),
    ("src/bare/mod.rs", "x.web", "x.web", "InPackage"),
    ("src/inline/deep.rs", "x.web", "src/inline/x.web", "InInline"),
    ("src/pasted/items.rs", "pasted.web", "src/pasted/pasted.web", "InPasted"),
    ("far/away.rs", "x.web", "far/x.web", "InFar"),
    ("src/bin/my-tool.rs", "x.web", "src/bin/x.web", "InBin"),
    ("src/bin/big/main.rs", "x.web", "src/bin/big/x.web", "InBig"),
    ("examples/show.rs", "x.web", "examples/x.web", "InExamples"),
    ("tests/try_it.rs", "x.web", "tests/x.web", "InTests"),
    ("tests/common/mod.rs", "x.web", "tests/common/x.web", "InCommon"),
    ("member/code/root.rs", "x.web", "member/code/x.web", "InMember"),
    ("member/code/up.rs", "../../x.web", "x.web", "InPackage"),
    ("member/code/whole.rs", "webs/y.web", "member/webs/y.web", "InWebs"),
    ("outside/odd.rs", "x.web", "outside/x.web", "InOutside"),
];

/// What some of those files have before their calls.
const HEADS: [(&str, &str); 5] = [
    (
        "src/main.rs",
        "mod a; mod r#type; mod bare; mod changed; mod inline { mod deep; }\n\
         #[path = \"../far/away.rs\"] mod near;\n\
         #[cfg(any())] mod off;\n\
         mod pasted { include!(\"pasted/items.rs\"); }",
    ),
    (
        "src/a/mod.rs",
        "mod b; use super::*; const _: [u8; 2] = match 1 { n @ 1 => [n; 2], _ => [0; 2] };",
    ),
    ("src/a/b/mod.rs", "mod leaf; use crate::*;"),
    ("tests/try_it.rs", "mod common;"),
    ("member/code/root.rs", "mod up; mod whole;"),
];

const CHANGED: &str = r#"
mod rust { web_macro::web_include!("x.web", change = "x.ch"); }
mod pascal { web_macro::web_include!("p.web", change = "p.ch"); }
type Both = (rust::Changed, pascal::Program);
"#;

const PASCAL: &str = "@ @p\nprogram p(output);\nbegin\nwrite_ln(unknown)\nend.\n";

const SHAPES: &str = "@l rust\n@* Shapes.\n@p
pub struct Point { pub x: i32 }
pub enum Side { Left } pub mod inner { pub struct Deep; }
pub const ORIGIN: Point = Point { x: 0 };
macro_rules! twice { ($n:expr) => { 2 * $n }; }
impl Point {
    pub fn norm(&self) -> i32 { @<Compute@> }
    pub fn gen(&self) -> String { let x = self.x; format!(\"{x}\") }
}
pub fn scaled() -> crate::Unit { shapes() }
#[allow(non_snake_case)] pub fn Loud() -> usize { include_str!(\"shapes.web\").len() }
@ @<Compute@>=
let unused = 1;
twice!(self.x)
";

const USES: &str = r#"web_macro::web_include!("shapes.web");
pub mod pascal { web_macro::web_include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/p.web")); }
pub mod text { web_macro::web_include!("p.web", emit = "pascal"); }
pub mod warned { web_macro::web_include!("warned.web"); }
pub struct Unit { pub size: u8 }
fn shapes() -> Unit { Unit { size: 1 } }
pub fn all(_: Side, _: pascal::Program) {
    let _ = (ORIGIN.norm(), ORIGIN.gen(), ORIGIN.x, Side::Left, twice!(1), scaled().size);
    let _ = (pascal::main(), text::POOL, warned::Kept, inner::Deep);
}
"#;

#[test]
#[ignore = "needs rust-analyzer"]
fn a_web_is_found_wherever_cargo_finds_it() {
    let member =
        "[lib]\npath = \"code/root.rs\"\n[[bin]]\nname = \"other\"\npath = \"../outside/odd.rs\"";
    let change = |old: &str, new: &str| format!("@x\n{old}\n@y\n{new}\n@z\n");
    let project = Project::new(
        "analyzer_places",
        &[
            ("Cargo.toml", &manifest("analyzer_places", "[workspace]\nmembers = [\"member\"]")),
            ("member/Cargo.toml", &manifest("analyzer-member", member)),
            ("src/off/mod.rs", "web_macro::web_include!(\"x.web\"); mod half { fn f("),
            ("src/off/x.web", &web("InOff")),
            ("src/new/mod.rs", ""),
            ("src/new/x.web", &web("InNew")),
            ("src/new/only.web", &web("InOnly")),
            ("src/changed/mod.rs", CHANGED),
            ("src/changed/x.web", &web("Old")),
            ("src/changed/x.ch", &change("pub struct Old;", "pub struct Changed;")),
            ("src/changed/p.web", PASCAL),
            ("src/changed/p.ch", &change("write_ln(unknown)", "write_ln(1)")),
            ("src/p.web", PASCAL),
            ("p.ch", &change("write_ln(unknown)", "write_ln(still_unknown)")),
        ],
    );
    for (file, path, web_file, item) in CALLS {
        let head = HEADS.iter().find(|(it, _)| *it == file).map_or("", |(_, head)| head);
        project.folder.write(file, format!("{head}\n{}fn main() {{}}\n", caller(path, item)));
        project.folder.write(web_file, web(item));
    }
    project.cargo(&["check", "--workspace", "--all-targets"]).succeeds();

    let analyzer = &mut Analyzer::start(&project);
    for (file, path, _, item) in CALLS {
        assert_eq!(analyzer.definitions(file, item).first(), Some(&call(path)), "{file}");
        assert_eq!(own_errors(analyzer, file), [""; 0], "{file}");
    }
    for item in ["Changed", "Program"] {
        assert_eq!(analyzer.definitions("src/changed/mod.rs", item).len(), 1, "{item}");
    }
    assert_eq!(own_errors(analyzer, "src/changed/mod.rs"), [""; 0]);
    assert!(analyzer.rename("src/a/mod.rs", "InA").is_err());
    unsaved_calls_find_their_webs(analyzer);
    a_call_that_cannot_be_placed_is_an_error(analyzer, &project);
}

fn unsaved_calls_find_their_webs(analyzer: &mut Analyzer<'_>) {
    analyzer.edit("src/main.rs", &(analyzer.text("src/main.rs") + "mod new;\n"));
    for (path, item) in [("x.web", "InNew"), ("only.web", "InOnly")] {
        analyzer.edit("src/new/mod.rs", &caller(path, item));
        assert_eq!(analyzer.definitions("src/new/mod.rs", item), [call(path)]);
    }
}

fn a_call_that_cannot_be_placed_is_an_error(analyzer: &mut Analyzer<'_>, project: &Project) {
    let file = "src/new/mod.rs";
    for around in ["fn f()", "mod unsaved"] {
        analyzer.edit(file, &format!("{around} {{\n{}}}", caller("x.web", "InNew")));
        let errors = own_errors(analyzer, file);
        let advice = "write the path from the folder of `Cargo.toml`";
        assert!(errors.first().is_some_and(|it| it.contains(advice)), "{around}: {errors:?}");
        assert_eq!(analyzer.definitions(file, "InNew"), [""; 0]);

        analyzer.edit(file, &format!("{around} {{\n{}}}", caller("src/new/x.web", "InNew")));
        assert_eq!(analyzer.definitions(file, "InNew"), [call("src/new/x.web")]);
    }
    let wrapper = format!("macro_rules! wrapper {{ () => {{ {} }} }}", call("x.web"));
    project.folder.write("src/bare/wrapper.rs", &wrapper);
    analyzer.edit(file, &format!("{wrapper} wrapper!();"));
    let errors = own_errors(analyzer, file);
    assert!(errors.first().is_some_and(|it| it.contains("it may mean")), "{errors:?}");

    analyzer.edit(file, &call("missing.web"));
    let errors = own_errors(analyzer, file);
    assert!(errors[0].contains("missing.web`: no such file"), "{errors:?}");
}

#[test]
#[ignore = "needs rust-analyzer"]
fn an_editor_sees_a_web_and_leaves_its_call_alone() {
    let project = Project::new(
        "analyzer_shapes",
        &[
            ("Cargo.toml", &manifest("analyzer_shapes", "[workspace]").replace("2024", "2021")),
            ("src/lib.rs", USES),
            ("src/shapes.web", SHAPES),
            ("src/p.web", &PASCAL.replace("unknown", "1")),
            ("src/warned.web", &(web("Kept") + "@ @<Never used@>= 1\n")),
            ("src/broken.web", &(web("Broken") + "@<Never defined@>\n")),
        ],
    );
    let (analyzer, file) = (&mut Analyzer::start(&project), "src/lib.rs");
    assert_eq!(analyzer.diagnostics(file), [""; 0]);

    let items = ["Side", "Left", "ORIGIN", "norm", "gen", "x, ", "twice", "scaled"];
    for item in items.into_iter().chain(["Program", "main", "POOL", "Kept"]) {
        let lines = analyzer.definitions(file, item);
        assert!(matches!(&lines[..], [line] if line.contains("web_include!")), "{item}: {lines:?}");
        assert_eq!(analyzer.rename(file, item).ok(), None, "{item}");
    }
    for path in ["shapes.web", "warned.web", "p.web"] {
        assert_eq!(analyzer.rename(file, path).ok(), None, "{path}");
    }
    assert!(analyzer.offers_rename(file, "Unit") && !analyzer.offers_rename(file, "inner"));
    assert_eq!(analyzer.rename(file, "inner").unwrap(), ["", "inner"]);
    // The web sees the caller's items, and their renaming stays out of the call.
    assert_eq!(analyzer.definitions(file, "size"), ["pub struct Unit { pub size: u8 }"]);
    assert_eq!(analyzer.rename(file, "shapes()").unwrap(), ["shapes"]);

    // The server drops cargo's diagnostics for a file that the editor has not told it of.
    analyzer.edit("src/shapes.web", SHAPES);
    assert_eq!(analyzer.diagnostics("src/shapes.web"), [""; 0]);
    assert_eq!(analyzer.check("src/shapes.web"), ["unused_variables 15:5"]);
    a_broken_web_has_its_error_at_the_call(analyzer);
    an_edited_web_is_read_again_when_its_call_changes(analyzer, &project);
}

fn a_broken_web_has_its_error_at_the_call(analyzer: &mut Analyzer<'_>) {
    let file = "src/lib.rs";
    analyzer.edit(file, &caller("broken.web", "Broken"));
    let mut errors = analyzer.diagnostics(file);
    errors.dedup();
    assert!(matches!(&errors[..], [it] if it.contains("is never defined")), "{errors:?}");
    assert_eq!(analyzer.rename(file, "Broken").ok(), None);
    for web in ["broken.web", "missing.web"] {
        analyzer.edit(file, &format!("{}\nfn f() {{ main(); }}", call(web)));
        assert_eq!(analyzer.rename(file, "main").ok(), None);
        assert_eq!(analyzer.rename(file, web).ok(), None);
    }
}

fn an_edited_web_is_read_again_when_its_call_changes(
    analyzer: &mut Analyzer<'_>,
    project: &Project,
) {
    let file = "src/lib.rs";
    let text = format!("{}type Later = Second;", caller("warned.web", "Kept"));
    analyzer.edit(file, &text);
    assert_eq!(analyzer.definitions(file, "Kept").len(), 1);

    project.folder.write("src/warned.web", web("Second"));
    analyzer.edit(file, &text.replace("!(", "!( "));
    assert_eq!(analyzer.definitions(file, "Second").len(), 1);
}

/// The server's own diagnostics, but for its note on code that `#[cfg]` turns off.
fn own_errors(analyzer: &mut Analyzer<'_>, file: &str) -> Vec<String> {
    analyzer.diagnostics(file).into_iter().filter(|it| !it.contains("is inactive")).collect()
}

fn web(item: &str) -> String {
    format!("@l rust\n@ @p\npub struct {item};\n")
}

fn call(path: &str) -> String {
    format!("web_macro::web_include!({path:?});")
}

fn caller(path: &str, item: &str) -> String {
    format!("{}\ntype Used = {item};\n", call(path))
}
