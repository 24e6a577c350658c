//! Bytes that are not a message.

use std::io::Write;

use serde_json::{Value, json};

use super::{Editor, editor};

const FILES: &[(&str, &str)] = &[("a.web", "@ @d one=1\n@p one\n")];

fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

#[track_caller]
fn assert_still_serves(editor: &mut Editor) {
    assert_eq!(editor.places("definition", "a.web", "@p ‸one"), ["a.web:1 one"]);
}

#[test]
fn each_gets_its_error_and_the_server_goes_on() {
    let mut editor = editor(FILES);
    for (bytes, code, id) in [
        (framed(br#"{"id": 1, "method": "#), -32700, Value::Null),
        (framed(b""), -32700, Value::Null),
        (framed(b"\"\xff\""), -32700, Value::Null),
        (framed(&[b'['; 100_000]), -32700, Value::Null),
        (b"Content-Length: many\r\n\r\n{}".to_vec(), -32700, Value::Null),
        (b"Content-Length: 2\r\n\r\n{\"id\": 1}".to_vec(), -32700, Value::Null),
        (framed(b"42"), -32600, Value::Null),
        (framed(br#"["exit"]"#), -32600, Value::Null),
        (framed(b"{}"), -32600, Value::Null),
        (framed(br#"{"jsonrpc": "2.0", "id": 7}"#), -32600, json!(7)),
        (framed(br#"{"id": "x", "method": 1}"#), -32600, json!("x")),
        (framed(br#"{"id": [], "method": "shutdown"}"#), -32600, Value::Null),
    ] {
        editor.input().write_all(&bytes).unwrap();
        let response = editor.response();
        assert_eq!((&response["error"]["code"], response.get("id")), (&json!(code), Some(&id)));
        assert_still_serves(&mut editor);
    }
}

#[test]
fn a_response_is_never_answered() {
    let mut editor = editor(FILES);
    let error = br#"{"id": null, "error": {"code": -32700, "message": ""}}"#;
    editor.input().write_all(&framed(error)).unwrap();
    assert_still_serves(&mut editor);
}

#[test]
fn a_huge_length_takes_no_memory() {
    let mut editor = editor(FILES);
    write!(editor.input(), "Content-Length: {}\r\n\r\n{{}}", u64::MAX).unwrap();
    assert_eq!(editor.end(), Some(0));
}
