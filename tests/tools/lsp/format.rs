//! `textDocument/formatting`.

use serde_json::{Value, json};

use super::{Editor, editor, offset};

/// The text after the server's edits, and the edits.
fn format(editor: &mut Editor, name: &str, text: &str) -> (String, Vec<Value>) {
    let options = json!({"tabSize": 8, "insertSpaces": false});
    let params = json!({"textDocument": {"uri": editor.uri(name)}, "options": options});
    let edits =
        editor.request("textDocument/formatting", params).unwrap().as_array().unwrap().clone();
    let mut edited = text.to_owned();
    for edit in edits.iter().rev() {
        let [start, end] = ["start", "end"].map(|key| offset(text, &edit["range"][key]));
        edited.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    (edited, edits)
}

fn messages(editor: &Editor, phrase: &str) -> usize {
    let all = editor.messages("window/showMessage");
    all.iter().filter(|it| it["message"].as_str().unwrap().contains(phrase)).count()
}

#[test]
#[ignore = "needs rustfmt"]
fn unsaved_text_gets_the_smallest_edits() {
    let mut editor = editor(&[("a.web", "@l rust\n@ @p fn saved() {}\n")]);
    assert_eq!(editor.initialize_result["capabilities"]["documentFormattingProvider"], true);
    let text = "@l rust\r\n@ Zoé  𝄞.\r\n@p\r\nfn f() { g(\"é𝄞\" ,1); }\r\n";
    editor.edit("a.web", Value::Null, text);
    let (formatted, edits) = format(&mut editor, "a.web", text);
    assert_eq!(formatted, "@l rust\r\n@ Zoé  𝄞.\r\n@p\r\nfn f() {\r\n    g(\"é𝄞\", 1);\r\n}\r\n");
    let texts: Vec<_> = edits.iter().map(|it| it["newText"].as_str().unwrap()).collect();
    assert_eq!(texts, ["\r\n   ", "", " ", "\r\n"]);
    editor.edit("a.web", Value::Null, &formatted);
    assert_eq!(format(&mut editor, "a.web", &formatted).1.len(), 0);
    assert_eq!(editor.folder.text("a.web"), "@l rust\n@ @p fn saved() {}\n");
}

#[test]
#[ignore = "needs rustfmt"]
fn only_the_file_that_is_asked_for_changes() {
    let files = [
        ("a.web", "@l rust\n@ @p\nfn  f() {\n    @<A@>\n}\n@i b.web\n"),
        ("b.web", "@ @<A@>=\none( );\n@ @<A@>=\ntwo( );\n"),
        ("a.ch", "@x\ntwo( );\n@y\nthree( );\n@z\n"),
    ];
    let mut editor = editor(&files);
    let edits = [("fn  f", "fn f"), ("one( )", "one()"), ("three( )", "three()")];
    for ((name, text), (old, new)) in files.into_iter().zip(edits) {
        editor.open(name);
        assert_eq!(format(&mut editor, name, text).0, text.replace(old, new));
    }
    assert_eq!(messages(&editor, "a.ch` would no longer match"), 1);
}

#[test]
#[ignore = "needs rustfmt"]
fn the_parts_that_are_left_alone_are_named_in_one_message() {
    let text = "@l rust\n@ @p fn  f() {}\n@ @p fn  g(,) {}\n@ @p fn  h(,) {}\n";
    let mut editor = editor(&[("a.web", text)]);
    assert_eq!(format(&mut editor, "a.web", text).0, text.replace("fn  f", "fn f"));
    assert_eq!(messages(&editor, "is not formatted"), 1);
    assert_eq!((messages(&editor, "line 3: `@p`"), messages(&editor, "line 4: `@p`")), (1, 1));
}

#[test]
fn a_pascal_web_gets_one_message() {
    let text = "@ @p program  p; begin end.\n";
    let mut editor = editor(&[("a.web", text)]);
    for _ in 0..2 {
        assert_eq!(format(&mut editor, "a.web", text).0, text);
    }
    assert_eq!(messages(&editor, "is a Pascal web"), 1);
}
