//! Change files and included files, which are parts of some other file's web.

use serde_json::json;

use super::{Editor, editor};
use crate::common::Folder;

const WEB: &str = "@ @d size=3\n@p program p(output); var n:integer;\nbegin\n@<Start@>;\nn:=size\nend.\n@i parts/more.web\n";
const PART: &str = "@ Déjà.\n@<Start@>= {é} n:=size\n";
const CHANGE: &str = "@x\n@<Start@>;\nn:=size\n@y\n{é} n:=size; @<Start@>\n@z\n";

#[test]
fn a_change_file_finds_its_web() {
    for name in ["a.ch", "local.ch", "parts/local.ch"] {
        let files = [(name, CHANGE), ("a.web", WEB), ("parts/more.web", PART), ("z.web", "@ @p\n")];
        let mut editor = editor(&files);
        assert_eq!(editor.errors(name), [""; 0]);
        for (phrase, expected) in [
            ("n:=‸size;", "a.web:1 size"),
            ("} ‸n:=", "a.web:2 n"),
            ("; @<‸Start", "parts/more.web:2 @<Start@>"),
            ("@x\n@<‸Start", "parts/more.web:2 @<Start@>"),
            ("n:=‸size\n@y", "a.web:1 size"),
        ] {
            assert_eq!(editor.places("definition", name, phrase), [expected], "{name}: {phrase}");
        }
        editor.replace(name, "} n:=", "} m:=");
        assert_eq!(editor.errors(name), ["m"]);
        editor.replace(name, "size\n@y", "sise\n@y");
        assert_eq!(editor.errors(name), ["n:=sise"]);
    }
}

#[test]
fn a_change_file_with_no_web_says_so() {
    let mut editor = editor(&[("a.ch", CHANGE)]);
    assert!(
        editor.diagnostics("a.ch")[0]["message"]
            .as_str()
            .unwrap()
            .ends_with("a.web`: no such file")
    );
    assert_eq!(editor.places("definition", "a.ch", "‸size"), [""; 0]);
}

#[test]
fn an_included_file_finds_its_web() {
    let part = "parts/more.web";
    let mut editor = editor(&[(part, PART), ("a.web", WEB), ("a.ch", CHANGE)]);
    assert_eq!(editor.errors(part), [""; 0]);
    assert_eq!(editor.places("definition", part, "‸size"), ["a.web:1 size"]);
    assert_eq!(
        editor.places("references", part, "‸size"),
        ["a.ch:5 size", "a.web:5 size", "parts/more.web:2 size"]
    );
    assert_eq!(editor.query("documentSymbol", part, "‸@")[0]["name"], "⟨Start⟩");
}

#[test]
fn an_edit_that_is_not_saved_shows_in_other_files() {
    let mut editor = editor(&[("a.web", WEB), ("parts/more.web", PART)]);
    editor.edit("a.web", json!(null), &WEB.replace("@d size=3", "@d other=3"));
    assert_eq!(editor.errors("parts/more.web"), ["size"]);
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri("a.web")}}));
    assert_eq!(
        (editor.diagnostics("a.web"), editor.diagnostics("parts/more.web")),
        (vec![], vec![])
    );
}

#[test]
fn a_file_on_the_disk_may_be_in_latin_1() {
    let mut editor = editor(&[("a.web", WEB)]);
    editor.folder.write("parts/more.web", b"@ D\xe9j\xe0 @<Start@>= n:=1\r\n");
    editor.notify("textDocument/didSave", json!({"textDocument": {"uri": editor.uri("a.web")}}));
    assert_eq!(
        editor.query("definition", "a.web", "‸@<Start")[0]["range"],
        super::range((0, 7), (0, 16))
    );
}

#[test]
fn a_chain_of_changes_can_be_described() {
    let second = "@x\n{é} n:=size; @<Start@>\n@y\nn:=limit; @<Start@>\n@z\n";
    let folder = Folder::with(&[
        ("a.web", WEB),
        ("parts/more.web", PART),
        ("1.ch", CHANGE),
        ("2.ch", second),
    ]);
    let webs = json!([{"web": "a.web", "changes": ["1.ch", "2.ch"], "define": {"limit": 7}}]);
    let mut editor = Editor::start(folder, &[], json!({"initializationOptions": {"webs": webs}}));
    editor.open("2.ch");
    assert_eq!(editor.errors("2.ch"), [""; 0]);
    assert!(
        editor.query("hover", "2.ch", "‸limit")["contents"]["value"]
            .as_str()
            .unwrap()
            .ends_with("Value: 7")
    );
}

#[test]
fn another_dialect_can_go_unchecked() {
    let web = "@ @p program p; procedure go; begin x:=y++ end; begin go end.\n";
    let mut editor =
        Editor::start(Folder::with(&[("a.web", web)]), &["--no-pascal-check"], json!({}));
    editor.open("a.web");
    assert_eq!(editor.errors("a.web"), [""; 0]);
    assert_eq!(editor.places("definition", "a.web", "begin ‸go"), ["a.web:1 go"]);
}

#[test]
fn a_file_is_one_file_however_its_uri_is_spelled() {
    let (web, part) = ("c++ #1 é.web", "[50%]+é#.web");
    let text = format!("@ @p @<A@>\n@i {part}\n");
    let mut editor = Editor::start(Folder::with(&[(part, "@ @<A@>=\n")]), &[], json!({}));
    editor.open_as(web, &text);
    let root = editor.uri("");
    for uri in [
        editor.uri(web),
        format!("{root}c%2B%2b%20%231%20%C3%A9.web"),
        editor.uri(&format!("absent/../{web}")),
        editor.uri(web).replace("file://", "file://localhost"),
        editor.uri(web).replace("file://", "file:"),
    ] {
        let at = json!({"textDocument": {"uri": uri}, "position": {"line": 0, "character": 7}});
        let found = editor.request("textDocument/definition", at).unwrap();
        assert_eq!(found[0]["uri"], format!("{root}%5B50%25%5D%2B%C3%A9%23.web"), "{uri}");
    }
}
