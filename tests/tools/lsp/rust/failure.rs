//! rust-analyzer is missing, dies or hangs. Shell scripts play its part.

use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use super::super::Editor;
use crate::common::{Folder, LITWEB};

const WEB: &str = "@l rust\n@ @p\nfn one() -> u8 { 1 }\nfn main() { one(); }\n";

/// Answers `initialize`, and says so with a message that reaches the editor.
const STARTS: &str = r#"
say() { printf 'Content-Length: %d\r\n\r\n%s' "${#1}" "$1"; }
say '{"jsonrpc":"2.0","id":0,"result":{"capabilities":{}}}'
say '{"jsonrpc":"2.0","method":"started"}'
"#;

fn editor(script: Option<&str>) -> Editor {
    let folder = Folder::with(&[("a.web", WEB), ("p.web", "@ @p program p; begin end.\n")]);
    if let Some(script) = script {
        folder.write("server", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(folder.join("server"), PermissionsExt::from_mode(0o755)).unwrap();
    }
    let mut command = folder.command(LITWEB);
    command.arg("lsp").env("LITWEB_RUST_ANALYZER", folder.join("server"));
    let options = json!({"rust-analyzer": {"checkOnSave": false}});
    Editor::connect(folder, command, json!({"initializationOptions": options}))
}

fn wait_for(editor: &mut Editor, method: &str) {
    editor.eventually(|it| it.messages(method).pop().map(drop));
}

/// The server goes on as it would without rust-analyzer, and has given just one message.
#[track_caller]
fn only_message(editor: &mut Editor) -> String {
    wait_for(editor, "window/showMessage");
    editor.replace("a.web", "{ 1 }", "{ 2 }");
    assert_eq!(editor.places("definition", "a.web", "{ o‸ne"), ["a.web:3 one"]);
    let [message] = editor.messages("window/showMessage")[..] else {
        panic!("{:?}", editor.received)
    };
    message["message"].as_str().unwrap().to_owned()
}

#[test]
fn a_missing_server_is_reported_once_and_only_if_it_is_needed() {
    let editor = &mut editor(None);
    editor.open("p.web");
    editor.diagnostics("p.web");
    assert_eq!(editor.received, []);
    editor.open("a.web");
    let message = only_message(editor);
    assert!(message.contains("cannot be started") && message.contains("LITWEB_RUST_ANALYZER"));
}

#[test]
fn the_last_words_of_a_server_are_shown() {
    let editor = &mut editor(Some("echo 'error: no such component' >&2; echo more >&2; exit 1"));
    editor.open("a.web");
    assert!(only_message(editor).contains("has stopped: error: no such component"));
}

#[test]
fn a_request_is_answered_if_the_server_dies_of_it() {
    let dies = "while read -r line; do test -e asked && exit; done";
    let editor = &mut editor(Some(&format!("{STARTS}{dies}")));
    editor.open("a.web");
    wait_for(editor, "started");
    editor.folder.write("asked", "");
    assert_eq!(editor.places("definition", "a.web", "{ o‸ne"), ["a.web:3 one"]);
    assert!(only_message(editor).contains("has stopped"));
}

#[test]
fn a_server_that_hangs_holds_up_only_what_it_was_asked() {
    let editor = &mut editor(Some(&format!("{STARTS}exec cat 3>&1 >/dev/null")));
    editor.open("a.web");
    wait_for(editor, "started");
    let hover = lsp_server::Request::new(
        "hover".to_owned().into(),
        "textDocument/hover".into(),
        editor.at("a.web", "{ o‸ne"),
    );
    lsp_server::Message::from(hover).write(editor.input()).unwrap();
    let outline = json!({"textDocument": {"uri": editor.uri("a.web")}});
    assert!(editor.request("textDocument/documentSymbol", outline).unwrap().is_array());
    editor.notify("$/cancelRequest", json!({"id": "hover"}));
    let cancelled = editor.response();
    assert_eq!((&cancelled["id"], &cancelled["error"]["code"]), (&json!("hover"), &json!(-32800)));
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
}
