//! Editors that take only plain text, or keep a byte-order mark in the buffer.

use serde_json::json;

use super::{Editor, editor, range};
use crate::common::Folder;

#[test]
fn a_hover_is_in_the_format_that_the_editor_prefers() {
    let plain = "@d two == one+one\n\nExpands to:\n\n2";
    let markdown = "```pascal\n@d two == one+one\n```\n\nExpands to:\n\n```pascal\n2\n```";
    for (formats, kind, value) in [
        (json!(["plaintext"]), "plaintext", plain),
        (json!(["plaintext", "markdown"]), "plaintext", plain),
        (json!(["markdown", "plaintext"]), "markdown", markdown),
        (json!(null), "markdown", markdown),
    ] {
        let folder = Folder::with(&[("a.web", "@ @d one=1\n@d two == one+one\n@p two\n")]);
        let capabilities = json!({"textDocument": {"hover": {"contentFormat": formats}}});
        let mut editor = Editor::start(folder, &[], json!({"capabilities": capabilities}));
        editor.open("a.web");
        let hover = editor.query("hover", "a.web", "@p ‸two");
        assert_eq!(hover["contents"], json!({"kind": kind, "value": value}), "{formats}");
    }
}

const MARKED: &str = "\u{feff}@ @p @<Old@> @<Gone@>\n@ @<Old@>= x\n";

#[test]
fn a_byte_order_mark_in_a_buffer_takes_a_column() {
    let mut editor = editor(&[("a.web", MARKED)]);
    assert_eq!(editor.errors("a.web"), ["@<Gone@>"]);
    assert_eq!(editor.places("definition", "a.web", "@<Old@‸> "), ["a.web:2 @<Old@>"]);
    assert_eq!(editor.places("references", "a.web", "‸@<Old@>="), ["a.web:1 @<Old@>"]);
    editor.replace("a.web", "Gone", "Lost");
    assert_eq!(editor.errors("a.web"), ["@<Lost@>"]);
    editor.rename("a.web", "‸@<Old@>=", "New").unwrap();
    assert_eq!(editor.folder.text("a.web"), "\u{feff}@ @p @<New@> @<Lost@>\n@ @<New@>= x\n");
}

#[test]
fn the_mark_is_as_wide_as_the_encoding_makes_it() {
    for (encoding, text, column) in
        [("utf-8", MARKED, 16), ("utf-32", MARKED, 14), ("utf-8", &MARKED[3..], 13)]
    {
        let capabilities = json!({"general": {"positionEncodings": [encoding]}});
        let folder = Folder::with(&[("a.web", MARKED)]);
        let mut editor = Editor::start(folder, &[], json!({"capabilities": capabilities}));
        editor.open_as("a.web", text);
        assert_eq!(editor.diagnostics("a.web")[0]["range"], range((0, column), (0, column + 8)));
    }
}

#[test]
fn a_mark_on_the_disk_takes_none() {
    let mut editor =
        editor(&[("a.web", "@ @p @<A@>\n@i b.web\n"), ("b.web", "\u{feff}@ @<A@>=\n")]);
    assert_eq!(editor.query("definition", "a.web", "‸@<A")[0]["range"], range((0, 2), (0, 7)));
}
