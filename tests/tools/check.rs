use serde_json::{Value, json};

use crate::common::*;
use crate::litweb;

fn program(definitions: &str, statements: &str) -> String {
    format!("@ {definitions}\n@p program p(output); var n: integer;\nbegin {statements} end.\n")
}

fn as_json(run: &Run) -> Vec<Value> {
    assert_eq!(run.stderr, "");
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each diagnostic as `severity line:column message`.
#[track_caller]
fn findings(web: &str, options: &[&str]) -> Vec<String> {
    let arguments = [&["check", "a", "--message-format", "json"], options].concat();
    let run = litweb(&[("a.web", web)], &arguments);
    let found = as_json(&run);
    assert_eq!(run.status, Some(found.iter().any(|it| it["severity"] == "error").into()));
    let show = |it: &Value| {
        let text = |key: &str| it[key].as_str().unwrap().to_owned();
        format!("{} {}:{} {}", text("severity"), it["line"], it["column"], text("message"))
    };
    found.iter().map(show).collect()
}

#[test]
fn good_webs_are_passed_in_silence() {
    litweb(&[("a.web", &program("@d one=1", "n:=one"))], &["check", "a"]).is_silent();
    for web in webs_under(&repository().join("examples")) {
        litweb(&[], &["check", web.to_str().unwrap()]).is_silent();
    }
}

#[test]
fn each_stage_has_its_say() {
    let long = format!("write('{}')", "x".repeat(70));
    for (web, expected) in [
        (program("", "@<Lost@>"), "error 3:7 `@<Lost@>` is never defined"),
        (program("", &long), "warning 3:13 this is too long for a line of Pascal"),
        (program("", "m:=1"), "error 3:7 "),
        (program("", "n:=true"), "error 3:10 "),
        (program("An |open bar.", ""), "error 1:"),
        (program("@(../up@>=\ntext\n@ ", ""), "error 1:3 `@(../up@>` leaves the output folder"),
        ("@l rust\n@ @p fn main() { let = 1; }\n".to_owned(), "error 2:"),
        ("No sections.\n".to_owned(), "error 1:1 this file has no sections"),
    ] {
        let found = findings(&web, &[]);
        assert!(found.len() == 1 && found[0].starts_with(expected), "{web}\n{found:#?}");
    }
}

#[test]
fn what_is_never_used_gets_one_warning() {
    let unused = "@d idle==1\n@d again(#)==again(#)\n@f idle==begin\n@<Idle@>= @<Below@>\n@ @<Below@>= n:=1\n@ ";
    assert_eq!(
        findings(&program(unused, ""), &[]),
        [
            "warning 4:1 `@<Idle@>` is never used",
            "warning 1:6 macro `idle` is never used",
            "warning 2:4 macro `again` is never used",
            "warning 5:3 `@<Below@>` is used only by code that is never used",
        ]
    );
    let rust = "@l rust\n@ @d idle = 1\n@p fn main() {}\n";
    assert_eq!(findings(rust, &[]), ["warning 2:6 macro `idle` is never used"]);
}

#[test]
fn the_pascal_check_can_be_turned_off() {
    let web = program("", "n:=cast(1); break");
    assert!(!findings(&web, &[]).is_empty());
    assert_eq!(findings(&web, &["--no-pascal-check"]), [""; 0]);
    assert_eq!(findings(&program("", "@<Lost@>"), &["--no-pascal-check"]).len(), 1);
}

#[test]
fn changes_and_definitions_apply() {
    let web = program("", "n:=limit");
    assert_eq!(findings(&web, &["--define", "limit=3"]), [""; 0]);
    let change = "@x\nbegin n:=limit end.\n@y\nbegin n:=other end.\n@z\n";
    litweb(&[("a.web", &web), ("a.ch", change)], &["check", "a", "--change", "a"])
        .fails_with(&["a.ch:4:10", "`other`"]);
}

#[test]
fn json_has_every_part_of_a_diagnostic() {
    let web =
        "@ @d call==@&x @p 'é'; @<Outer@>\n@ @<Outer@>= @<Inner thng@>\n@ @<Inner thing@>= call\n";
    let run = litweb(&[("a.web", web)], &["check", "a", "--message-format=json"]);
    let mut error = as_json(&run).remove(0);
    assert!(error["rendered"].take().as_str().unwrap().contains("--> a.web:2:14"));
    let step = json!({"file": "a.web", "line": 1, "column": 24, "end_line": 1, "end_column": 33,
                      "label": "in `@<Outer@>`, used"});
    let expected = json!({
        "severity": "error", "message": "`@<Inner thng@>` is never defined",
        "file": "a.web", "line": 2, "column": 14, "end_line": 2, "end_column": 28, "label": null,
        "labels": [], "trace": [step], "help": ["did you mean `@<Inner thing@>`?"], "rendered": null,
    });
    assert_eq!(error, expected);
}

#[test]
fn a_missing_file_is_json_too() {
    let run = litweb(&[], &["check", "a", "--message-format=json"]);
    let [error] = &as_json(&run)[..] else { panic!("{run:?}") };
    assert_eq!(error["message"], "cannot read `a.web`: no such file");
    assert_eq!((run.status, &error["file"]), (Some(1), &Value::Null));
}
