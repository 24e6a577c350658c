//! A client that plays the part of an editor. The benchmark uses it too.
#![allow(dead_code, reason = "the benchmark uses a part of this")]

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use lsp_server::{Message, Notification, Request, Response};
use percent_encoding::{CONTROLS, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use crate::common::{Folder, LITWEB};

/// Enough for cargo to build the macro on a slow machine. Only a test that fails waits so long.
const PATIENCE: Duration = Duration::from_secs(400);

pub struct Editor {
    pub folder: Folder,
    pub initialize_result: Value,
    /// The patterns of the files that the server has asked to have watched.
    pub watched: Vec<Value>,
    /// The method and parameters of the server's other notifications and requests.
    pub received: Vec<(String, Value)>,
    server: Child,
    input: Option<ChildStdin>,
    output: BufReader<ChildStdout>,
    /// The diagnostics last published, by the name of their file.
    published: BTreeMap<String, Value>,
    /// The source of both request ids and document versions.
    count: i32,
}

impl Editor {
    /// The server finds no rust-analyzer, so that it answers alike on every machine.
    pub fn start(folder: Folder, arguments: &[&str], params: Value) -> Editor {
        let mut command = folder.command(LITWEB);
        command.arg("lsp").args(arguments).env("LITWEB_RUST_ANALYZER", folder.join("absent"));
        Editor::connect(folder, command, params)
    }

    /// Runs any language server.
    pub fn connect(folder: Folder, mut command: Command, mut params: Value) -> Editor {
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (input, output) = (server.stdin.take(), BufReader::new(server.stdout.take().unwrap()));
        let (initialize_result, watched, received, published, count) = Default::default();
        let mut editor = Editor {
            folder,
            initialize_result,
            watched,
            received,
            server,
            input,
            output,
            published,
            count,
        };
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

    /// The parameters of each message of one kind that has come.
    pub fn messages(&self, method: &str) -> Vec<&Value> {
        self.received.iter().filter(|it| it.0 == method).map(|it| &it.1).collect()
    }

    /// Tries until there is a result. rust-analyzer works in the background, and says no more than
    /// that it is busy or idle.
    #[track_caller]
    pub fn eventually<T>(&mut self, mut attempt: impl FnMut(&mut Editor) -> Option<T>) -> T {
        let deadline = Instant::now() + PATIENCE;
        loop {
            self.request("litweb/nothing", Value::Null).unwrap_err();
            match attempt(self) {
                Some(result) => return result,
                None if Instant::now() < deadline => sleep(Duration::from_millis(50)),
                None => panic!("no result came: {:#?}\n{:?}", self.published, self.received.last()),
            }
        }
    }

    /// Waits until rust-analyzer has loaded its projects. The editor's capabilities must include
    /// `experimental.serverStatusNotification`.
    pub fn wait_until_loaded(&mut self) {
        let status = self.eventually(|editor| {
            let status = editor.messages("experimental/serverStatus").pop()?;
            (status["quiescent"] == true).then(|| status.clone())
        });
        assert_eq!(status["health"], "ok", "{status}");
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params).into());
    }

    /// The result, or the error's code and message.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, (i32, String)> {
        self.count += 1;
        self.send(Request::new(self.count.into(), method.to_owned(), params).into());
        let response: Response = serde_json::from_value(self.response()).unwrap();
        assert_eq!(response.id, self.count.into());
        response.response_result.map_err(|error| (error.code, error.message))
    }

    /// The next response, after dealing with whatever the server sends before it.
    pub fn response(&mut self) -> Value {
        loop {
            let mut message = self.receive();
            let mut params = message.get("params").cloned().unwrap_or_default();
            match message.get("method").and_then(Value::as_str) {
                None => return message,
                Some("textDocument/publishDiagnostics") => {
                    let name = self.name(params["uri"].as_str().unwrap());
                    self.published.insert(name, params["diagnostics"].take());
                }
                Some("client/registerCapability") => {
                    let registration = &params["registrations"][0];
                    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
                    let watchers = registration["registerOptions"]["watchers"].as_array().unwrap();
                    self.watched.extend(watchers.iter().map(|it| it["globPattern"].clone()));
                    let id = serde_json::from_value(message["id"].take()).unwrap();
                    self.send(Response::new_ok(id, ()).into());
                }
                Some(method) => {
                    self.received.push((method.to_owned(), params));
                    if let Ok(id) = serde_json::from_value(message["id"].take()) {
                        self.send(Response::new_ok(id, ()).into());
                    }
                }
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

    fn receive(&mut self) -> Value {
        let header: Vec<_> = (&mut self.output).lines().take(2).map(Result::unwrap).collect();
        let length = header.first().expect("the server has died").strip_prefix("Content-Length: ");
        let body = (&mut self.output).take(length.unwrap().parse().unwrap());
        serde_json::from_reader(body).unwrap()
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
