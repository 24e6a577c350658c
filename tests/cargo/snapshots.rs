//! Libraries that rewrite a test's expected values find the web.

use crate::common::*;
use crate::project::*;

const WEB: &str = r#"@l rust

@* Snapshots. Prose that must survive — it's here.

@p
#[test]
fn expect() {
    @<Expect a greeting@>
    expect_test::expect![[""]].assert_eq("bye");
}

@i more.web

@ More prose.

@<Expect a greeting@>=
expect_test::expect![[""]].assert_eq("hello");
"#;

const MORE: &str = r#"@ An included file.
@p
#[test]
fn file() {
    insta::assert_snapshot!("hello");
}

#[test]
fn inline() {
    insta::assert_snapshot!("hello", @"");
}
"#;

#[test]
fn expect_test_updates_the_web_and_insta_writes_beside_it() {
    let more =
        "expect-test = \"1\"\ninsta = { version = \"1\", default-features = false }\n[workspace]";
    let files = [
        ("Cargo.toml", &*manifest("snap", more)),
        ("src/lib.rs", "web_macro::web_include!(\"snap.web\");"),
        ("src/snap.web", WEB),
        ("src/more.web", MORE),
    ];
    let project = Project::new("", &files);
    let mut update = project.command(&["test", "--lib"]);
    let update = Run::of(update.envs([("UPDATE_EXPECT", "1"), ("INSTA_UPDATE", "always")]));
    assert!(update.stdout.contains("2 passed; 1 failed"), "{}{}", update.stdout, update.stderr);

    let updated = WEB.replacen("[[\"\"]]", "[\"bye\"]", 1).replace("[[\"\"]]", "[\"hello\"]");
    assert_eq!(project.folder.text("src/snap.web"), updated);
    let snapshot = project.folder.text("src/snapshots/snap__file.snap").replace('\\', "/");
    assert!(snapshot.contains("source: src/more.web\n") && snapshot.ends_with("\nhello\n"));
    // Only `cargo insta` rewrites an inline snapshot, from this note.
    assert!(project.folder.text("src/.more.web.pending-snap").contains("\"line\":10,"));
    project.cargo(&["test", "--lib", "--", "--skip=inline"]).succeeds();
}
