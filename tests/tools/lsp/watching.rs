//! Files that change on the disk.

use std::fs;

use serde_json::json;

use super::{Editor, editor};
use crate::common::Folder;

const WEB: &str = "@ @p @<A@>\n@i parts/a.inc\n";
const PART: &str = "@ @<A@>= x\n";

fn watching(files: &[(&str, &str)], relative_patterns: bool) -> Editor {
    let watch = json!({"dynamicRegistration": true, "relativePatternSupport": relative_patterns});
    let params = json!({"capabilities": {"workspace": {"didChangeWatchedFiles": watch}}});
    let mut editor = Editor::start(Folder::with(files), &["--no-pascal-check"], params);
    editor.open(files[0].0);
    editor
}

impl Editor {
    fn report_change(&mut self, name: &str) {
        let changes = json!([{"uri": self.uri(name), "type": 2}]);
        self.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    }
}

#[test]
fn an_included_file_may_come_change_and_go() {
    let mut editor = watching(&[("a.web", WEB)], false);
    assert!(editor.errors("a.web").contains(&"@i parts/a.inc".to_owned()));
    for (text, errors) in [(PART, &[][..]), ("@ Nothing.\n", &["@<A@>"]), (PART, &[])] {
        editor.folder.write("parts/a.inc", text);
        editor.report_change("parts/a.inc");
        assert_eq!(editor.errors("a.web"), errors);
    }
    fs::remove_dir_all(editor.folder.join("parts")).unwrap();
    editor.report_change("target/unrelated.o");
    assert_eq!(editor.errors("a.web"), [""; 0]);
    editor.report_change("parts");
    assert!(editor.errors("a.web").contains(&"@i parts/a.inc".to_owned()));
    assert_eq!(editor.watched, ["**/*"]);
}

#[test]
fn a_change_file_finds_a_web_that_appears() {
    let mut editor = watching(&[("local.ch", "@x\nold\n@y\nnew\n@z\n")], false);
    assert_eq!(editor.diagnostics("local.ch").len(), 1);
    editor.folder.write("a.web", "@ @p\nold\n");
    editor.report_change("a.web");
    assert_eq!(editor.errors("local.ch"), [""; 0]);
}

#[cfg(unix)]
#[test]
fn a_folder_outside_the_workspace_is_watched_too() {
    let outside = Folder::with(&[("a.inc", PART)]);
    let path = fs::canonicalize(outside.path()).unwrap().display().to_string();
    let web = format!("@ @p @<A@>\n@i {path}/a.inc\n");
    let relative = json!({"baseUri": format!("file://{path}"), "pattern": "*"});
    for (is_relative, pattern) in [(true, relative), (false, json!(format!("{path}/*")))] {
        let mut editor = watching(&[("a.web", &web)], is_relative);
        editor.edit("a.web", serde_json::Value::Null, &web);
        assert_eq!(editor.errors("a.web"), [""; 0]);
        assert_eq!(editor.watched, [json!("**/*"), pattern]);
    }
}

#[test]
fn an_editor_that_cannot_watch_is_not_asked() {
    let mut editor = editor(&[("a.web", WEB)]);
    assert!(!editor.errors("a.web").is_empty());
    assert_eq!(editor.watched, [""; 0]);
}
