//! What `check` and `expand` say where only the `.p` file is wrong, or cannot hold the program.

use crate::litweb;

fn program(statement: &str) -> String {
    format!("@ @p program p(output); var r: real;\nbegin {statement} end.\n")
}

/// The first line of each diagnostic of a web that passes.
#[track_caller]
fn warnings(web: &str) -> Vec<String> {
    let run = litweb(&[("a.web", web)], &["check", "a"]).succeeds();
    run.stderr.lines().filter(|line| line.starts_with("warning")).map(str::to_owned).collect()
}

#[test]
fn a_limit_of_the_text_is_a_warning() {
    for web in [
        program(&format!("write('{}')", "x ".repeat(40))),
        program(&format!("write('{0}''{0}')", "x ".repeat(20))),
        program(&format!("r:=0.{}", "3".repeat(72))),
        program(&format!("r:=@=1{}@>", " ".repeat(80))),
        program("r:=2147483647"),
        program("r:=4294967296.0"),
        format!("@ @d most=2147483647\n{}", program("r:=most")),
    ] {
        let found = warnings(&web);
        assert!(
            found.len() == 1 && found[0].ends_with("only the `.p` file cannot hold it"),
            "{found:?}"
        );
        litweb(&[("a.web", &web)], &["check", "a", "--no-pascal-check"]).fails_with(&["error"]);
        litweb(&[("a.web", &web)], &["expand", "a", "--names"]).succeeds();
    }
}

#[test]
fn such_a_limit_hides_no_error() {
    let web = program("r:=2147483647; s:=1");
    litweb(&[("a.web", &web)], &["check", "a"]).fails_with(&["only the `.p` file", "`s`"]);
    let web = program("r:=2147483648");
    let run = litweb(&[("a.web", &web)], &["check", "a"]).fails_with(&["error: this constant"]);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn a_warning_says_whether_it_is_about_the_file_alone() {
    for (statement, expected) in [
        ("r:=1+8 Div 2", "in the `.p` file this sum is folded to 9"),
        ("r:=r+2000000000+2000000000", "wraps around to -294967296 in the `.p` file"),
        ("r:=2000000000+2000000000", "this sum is 4000000000, which overflows an integer"),
        ("r:=10 20", "run together"),
    ] {
        let found = warnings(&program(statement));
        assert!(found.len() == 1 && found[0].contains(expected), "{found:?}");
    }
}

#[test]
fn expand_shows_what_is_translated() {
    let web = "@ @p f(1+2+8 Div 2, r+2000000000+2000000000, 4294967296.5, \"pool\")";
    let run = litweb(&[("a.web", web)], &["expand", "a", "--dialect", "omega"]).succeeds();
    let shown: String = run.stdout.split_whitespace().collect();
    assert!(shown.ends_with("f(3+8Div2,r+2000000000+2000000000,4294967296.5,65536)"), "{shown}");
    assert_eq!(run.stderr, "");
}
