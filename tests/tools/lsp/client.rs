//! A client that plays the part of an editor. The benchmark uses it too.
#![allow(dead_code, reason = "the benchmark uses a part of this")]

use std::collections::BTreeMap;
use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use percent_encoding::{CONTROLS, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use crate::common::{Folder, LITWEB};

pub struct Editor {
    pub folder: Folder,
    pub initialize_result: Value,
    server: Child,
    input: Option<ChildStdin>,
    output: BufReader<ChildStdout>,
    /// The diagnostics last published, by the name of their file.
    published: BTreeMap<String, Value>,
    /// The source of both request ids and document versions.
    count: i32,
}

impl Editor {
    pub fn start(folder: Folder, arguments: &[&str], mut params: Value) -> Editor {
        let mut command = folder.command(LITWEB);
        command.arg("lsp").args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (input, output) = (server.stdin.take(), BufReader::new(server.stdout.take().unwrap()));
        let (initialize_result, published) = Default::default();
        let mut editor =
            Editor { folder, initialize_result, server, input, output, published, count: 0 };
        params["rootUri"] = editor.uri("").into();
        editor.initialize_result = editor.request("initialize", params).unwrap();
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.folder.join(name).display().to_string();
        format!("file://{}", utf8_percent_encode(&path, const { &CONTROLS.add(b' ') }))
    }

    pub fn name(&self, uri: &str) -> String {
        let root = format!("file://{}/", self.folder.path().display());
        percent_decode_str(uri).decode_utf8().unwrap().replace(&root, "")
    }

    pub fn open(&mut self, name: &str) {
        self.open_as(name, &self.folder.text(name));
    }

    pub fn open_as(&mut self, name: &str, text: &str) {
        let document =
            json!({"uri": self.uri(name), "languageId": "web", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Replaces a range, or with `Value::Null` the whole text.
    pub fn edit(&mut self, name: &str, range: Value, text: &str) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "version": self.count});
        let changes = json!([{"range": range, "text": text}]);
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    /// The diagnostics of a file, once the server has dealt with all that it was told.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("litweb/nothing", Value::Null).unwrap_err();
        self.published.get(name).and_then(Value::as_array).cloned().unwrap_or_default()
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params).into());
    }

    /// The result, or the error's code and message.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, (i32, String)> {
        self.count += 1;
        self.send(Request::new(self.count.into(), method.to_owned(), params).into());
        loop {
            match Message::read(&mut self.output).unwrap().expect("the server has died") {
                Message::Response(response) => {
                    assert_eq!(response.id, self.count.into());
                    return response.response_result.map_err(|error| (error.code, error.message));
                }
                Message::Notification(Notification { method, mut params }) => {
                    assert_eq!(method, "textDocument/publishDiagnostics");
                    let name = self.name(params["uri"].as_str().unwrap());
                    self.published.insert(name, params["diagnostics"].take());
                }
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    pub fn input(&mut self) -> &mut ChildStdin {
        self.input.as_mut().unwrap()
    }

    /// Closes the server's input, and gives its exit status.
    pub fn end(&mut self) -> Option<i32> {
        self.input = None;
        self.server.wait().unwrap().code()
    }

    fn send(&mut self, message: Message) {
        message.write(self.input()).unwrap();
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.server.kill();
        self.end();
    }
}

pub fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}
