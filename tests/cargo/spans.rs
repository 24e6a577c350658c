//! The compiler, clippy and panics speak of the web's own lines.

use crate::common::*;
use crate::project::*;

const MAIN: &str = r#"web_macro::web_include!("story.web", change = "local.ch");"#;

/// Each `$` is a place for a faulty statement.
const FILES: [(&str, &str); 4] = [
    (
        "src/story.web",
        "@l rust\n@ It's a story, with \"odd quotes and (brackets.\n@d block(#) == { # }\n@p\n\
         fn main() {\n    let n = std::env::args().len();\n    let _é = n; $\n    @<Outer's@>\n    \
         block($);\n@i parts/line.web\n    if false {\n    }\n}\n@i parts/more.web\n\
         @ @<Outer's@>=\n\t{ @<Inner@> } @<Included@>\n@ @<Inner@>=\n  $\n",
    ),
    ("src/parts/more.web", "@ Prose.\n@<Included@>=\n$\n"),
    ("src/parts/line.web", "$\n"),
    ("src/local.ch", "Why.\n@x\n    if false {\n@y\n    if n > 0 { $\n@z\n"),
];

/// Puts a statement in each place, and says where its `^` is each time. `N` counts the places.
fn fill(statement: &str) -> (Vec<(&'static str, String)>, Vec<String>) {
    let mut places = Vec::new();
    let files = FILES.map(|(name, template)| {
        let mut parts = template.split('$');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            let statement = statement.replace('N', &places.len().to_string());
            let (before, after) = statement.split_once('^').unwrap();
            text += before;
            let column = text.rsplit('\n').next().unwrap().chars().count() + 1;
            places.push(format!("{name}:{}:{column}", text.matches('\n').count() + 1));
            text = text + after + part;
        }
        (name, text)
    });
    (files.into(), places)
}

fn project(name: &str, files: &[(&str, String)]) -> Project {
    let project = Project::new(name, &[("src/main.rs", MAIN)]);
    files.iter().for_each(|(name, text)| project.folder.write(name, text));
    project
}

#[track_caller]
fn check(name: &str, command: &str, statement: &str, code: &str) {
    let (files, places) = fill(statement);
    let mut expected: Vec<_> = places.iter().map(|place| format!("{code} {place}")).collect();
    expected.sort();
    assert_eq!(project(name, &files).diagnostics(&[command]), expected);
}

#[test]
fn a_type_error() {
    check("type-error", "check", "let _: bool = ^n + N;", "E0308");
}

#[test]
fn a_borrow_error() {
    check("borrow-error", "check", "let s = n.to_string(); drop(s); drop(^s);", "E0382");
}

#[test]
fn a_warning() {
    check("warning", "check", "let ^unusedN = n;", "unused_variables");
}

#[test]
#[ignore = "needs clippy"]
fn a_lint() {
    check("lint", "clippy", "let _ = ^n.to_string().len() == 0;", "clippy::len_zero");
}

#[test]
fn a_panic() {
    let (files, places) = fill("if n == N + 1 { ^panic!(\"{n}\") }");
    let project = project("panics", &files);
    project.cargo(&["build"]).succeeds();
    for (count, place) in places.iter().enumerate() {
        let run = project.folder.run(target_dir().join("debug/panics"), &vec!["x"; count]);
        let at = run.stderr.lines().find_map(|line| Some(line.split_once("panicked at ")?.1));
        assert_eq!(at.map(in_project), Some(format!("{place}:")), "{}", run.stderr);
    }
}

#[test]
fn files_may_be_saved_in_any_way() {
    let (files, places) = fill("let _: bool = ^n;");
    let mut expected: Vec<_> = places.iter().map(|place| format!("E0308 {place}")).collect();
    expected.sort();
    let forms: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{}\x1a", text.replace('\n', "\r\n")).into(),
        |text| text.trim_end().replace('\n', "\r").into(),
        |text| text.replace('\n', " \t\n").replace("\n@ ", "\n\x0c@ ").replace("@p", "@P").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|it| it as u8).collect(),
    ];
    let project = project("forms", &files);
    for first in 0..forms.len() {
        for ((name, text), form) in files.iter().zip(forms.iter().cycle().skip(first)) {
            project.folder.write(name, form(text));
        }
        assert_eq!(project.diagnostics(&["check"]), expected, "from form {first}");
    }
}

#[test]
fn a_macros_text_is_at_its_use_and_a_format_string_is_exact() {
    let web = "@l rust\n@ @d twice(#) == # * 2\n@p pub fn f() {\n    let _: () = twice(1);\n    \
               println!(\"é {missing}\");\n}\n";
    let files = [("src/lib.rs", "web_macro::web_include!(\"é b.web\");"), ("src/é b.web", web)];
    let expected = ["E0308 src/é b.web:4:17", "E0425 src/é b.web:5:18"];
    assert_eq!(Project::new("inside", &files).diagnostics(&["check"]), expected);
}

#[test]
fn our_own_error_has_its_place_and_comes_alone() {
    let (mut files, _) = fill("^");
    files[1].1 = "@ @<Included@>=\nif n > 1 {\n".into();
    let run: Run = project("own-error", &files).cargo(&["check"]);
    assert!(run.stderr.contains("--> src/parts/more.web:2:10"), "{}", run.stderr);
    assert!(run.stderr.contains("due to 1 previous error\n"), "{}", run.stderr);
}
