//! The server's life, and editors that misbehave.

use std::io::Write;
use std::process::Stdio;

use lsp_server::{Message, Request};
use serde_json::{Value, json};

use super::{editor, range};
use crate::common::*;

const FILES: &[(&str, &str)] = &[("a.web", "@ @d one=1\n@p one\n")];

#[test]
fn the_exit_status_says_whether_it_was_shut_down() {
    let mut orderly = editor(FILES);
    assert_eq!(orderly.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(orderly.request("textDocument/hover", json!({})).unwrap_err().0, -32600);
    orderly.notify("exit", Value::Null);
    assert_eq!(orderly.end(), Some(0));
    let mut abrupt = editor(FILES);
    abrupt.notify("exit", Value::Null);
    assert_eq!(abrupt.end(), Some(1));
}

#[test]
fn an_editor_that_has_gone_ends_it_quietly() {
    let folder = Folder::new();
    Run::of(folder.command(LITWEB).arg("lsp").stdin(Stdio::null())).is_silent();
    let closed = std::io::pipe().unwrap().1;
    let (input, mut writer) = std::io::pipe().unwrap();
    Message::from(Request::new(1.into(), "initialize".into(), json!({})))
        .write(&mut writer)
        .unwrap();
    Run::of(folder.command(LITWEB).arg("lsp").stdin(input).stdout(closed)).is_silent();
}

#[test]
fn nonsense_is_survived() {
    let mut editor = editor(FILES);
    editor.input().write_all(b"Content-Length: 5\r\n\r\n{nope").unwrap();
    assert_eq!(editor.response()["error"]["code"], -32700);
    editor.notify("textDocument/didChange", json!({"textDocument": 3}));
    editor.edit("never opened.web", Value::Null, "");
    editor.edit("a.web", range((9, 9), (0, 0)), "\n");
    assert_eq!(editor.request("textDocument/hover", json!({})).unwrap_err().0, -32602);
    assert_eq!(editor.request("textDocument/moniker", json!({})).unwrap_err().0, -32601);
    for uri in [editor.uri("a.web"), editor.uri("absent.web"), "untitled:1".to_owned()] {
        let params = json!({"textDocument": {"uri": uri}, "position": {"line": u32::MAX, "character": u32::MAX}});
        assert_eq!(editor.request("textDocument/hover", params), Ok(Value::Null));
    }
    assert_eq!(editor.places("definition", "a.web", "@p ‸one"), ["a.web:1 one"]);
}

#[test]
fn any_text_can_be_opened() {
    let mut editor = editor(FILES);
    for (name, text, message) in [
        ("empty.web", "", "this file has no sections"),
        ("[odd] name.web", "@ @p @<A@>", "is never defined"),
        ("binary.web", "@ \0\0\0\u{1}", "binary file"),
        ("folder.web", "@ @p\n@i .\n", "it is a folder"),
    ] {
        editor.open_as(name, text);
        let diagnostics = editor.diagnostics(name);
        assert!(diagnostics[0]["message"].as_str().unwrap().contains(message), "{diagnostics:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_is_not_waited_for() {
    let mut editor = editor(FILES);
    editor.folder.run("mkfifo", &["pipe.web"]).is_silent();
    editor.open_as("b.web", "@ @p\n@i pipe.web\n");
    assert!(
        editor.diagnostics("b.web")[0]["message"]
            .as_str()
            .unwrap()
            .ends_with("not an ordinary file")
    );
}
