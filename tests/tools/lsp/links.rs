//! Files that are reached through symbolic links.

use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use super::Editor;
use crate::common::Folder;

const WEB: &str = "@ @p @<Old@>\n@i ../part.web\n";
const PART: &str = "@ @<Old@>= x\n";
const UNRELATED: &str = "@ This is another file altogether.\n";

/// `link/a.web` includes `real/part.web`, and not the `part.web` beside `link`.
fn linked(options: Value) -> Editor {
    let files = [("real/sub/a.web", WEB), ("real/part.web", PART), ("part.web", UNRELATED)];
    let folder = Folder::with(&files);
    symlink("real/sub", folder.join("link")).unwrap();
    let mut editor =
        Editor::start(folder, &["--no-pascal-check"], json!({"initializationOptions": options}));
    editor.open("link/a.web");
    editor
}

#[test]
fn dots_after_a_link_lead_where_the_system_takes_them() {
    for also_open in [None, Some("part.web"), Some("real/part.web")] {
        let mut editor = linked(json!({}));
        also_open.inspect(|name| editor.open(name));
        assert_eq!(editor.errors("link/a.web"), [""; 0]);
        let found = editor.query("definition", "link/a.web", "‸@<Old");
        assert!(found[0]["uri"].as_str().unwrap().ends_with("/real/part.web"), "{found}");
        editor.rename("link/a.web", "‸@<Old", "New").unwrap();
        assert_eq!(editor.folder.text("real/part.web"), "@ @<New@>= x\n");
        assert_eq!(editor.folder.text("part.web"), UNRELATED);
    }
}

#[test]
fn an_edit_shows_through_a_link() {
    let mut editor = linked(json!({}));
    editor.open("real/part.web");
    assert_eq!(editor.places("references", "real/part.web", "‸@<Old"), ["link/a.web:1 @<Old@>"]);
    editor.edit("real/part.web", Value::Null, "@ Nothing.\n");
    assert_eq!(editor.errors("link/a.web"), ["@<Old@>"]);
}

#[test]
fn a_described_web_may_have_dots_after_a_link() {
    let webs = json!([{"web": "link/../sub/a.web", "changes": ["link/../one.ch"]}]);
    let mut editor = linked(json!({"webs": webs}));
    editor.folder.write("real/one.ch", "@x\n@ @<Old@>= x\n@y\n@ @<Old@>= y\n@z\n");
    editor.rename("link/a.web", "‸@<Old", "New").unwrap();
    assert_eq!(editor.folder.text("real/one.ch"), "@x\n@ @<New@>= x\n@y\n@ @<New@>= y\n@z\n");
}

#[test]
fn a_file_with_two_paths_is_edited_once() {
    let web = "@ @p @<Old@>\n@i real/part.web\n@i link/part.web\n";
    let folder = Folder::with(&[("a.web", web), ("real/part.web", PART)]);
    symlink("real", folder.join("link")).unwrap();
    let mut editor = Editor::start(folder, &[], json!({}));
    editor.open("a.web");
    editor.rename("a.web", "‸@<Old", "A longer name").unwrap();
    assert_eq!(editor.folder.text("real/part.web"), "@ @<A longer name@>= x\n");
}

#[test]
fn a_file_keeps_the_path_that_the_editor_knows() {
    let folder = Folder::with(&[("real/sub/a.web", WEB), ("real/part.web", PART)]);
    symlink("real", folder.join("link")).unwrap();
    let mut editor = Editor::start(folder, &[], json!({}));
    editor.open("link/sub/a.web");
    assert_eq!(
        editor.places("definition", "link/sub/a.web", "‸@<Old"),
        ["link/part.web:1 @<Old@>"]
    );
}
