//! Any language server, as an editor drives it for completion. Unlike the tests' client, it reads on
//! a thread, so that a server is never held up by a full pipe while the other one is being timed.

use std::io::BufReader;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{iter, thread};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::common::Folder;

/// The longest that a server may be silent. It may be compiling `web-macro`.
const PATIENCE: Duration = Duration::from_secs(300);

/// How long a server must stay idle. rust-analyzer is also idle for moments while it loads a project.
const SETTLED: Duration = Duration::from_secs(3);

pub struct Server<'a> {
    pub folder: &'a Folder,
    process: Child,
    input: ChildStdin,
    output: Receiver<Message>,
    /// What the last `experimental/serverStatus` said.
    is_idle: bool,
    /// The source of both request ids and document versions.
    count: i32,
}

impl<'a> Server<'a> {
    pub fn start(mut command: Command, folder: &'a Folder, options: Value) -> Server<'a> {
        command.env("CARGO_TARGET_DIR", folder.join("target"));
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = spawned.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let input = process.stdin.take().expect("it is piped");
        let mut reader = BufReader::new(process.stdout.take().expect("it is piped"));
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            iter::from_fn(|| Message::read(&mut reader).ok()?)
                .try_for_each(|it| sender.send(it).ok())
        });
        let mut server = Server { folder, process, input, output, is_idle: false, count: 0 };
        // rust-analyzer offers names to import only to an editor that fetches their edits later.
        let lazy = json!({"properties": ["documentation", "detail", "additionalTextEdits"]});
        let item =
            json!({"snippetSupport": true, "labelDetailsSupport": true, "resolveSupport": lazy});
        let capabilities = json!({
            "textDocument": {"completion": {"completionItem": item}},
            "experimental": {"serverStatusNotification": true},
        });
        let root = server.uri("");
        let params = json!({"rootUri": root, "capabilities": capabilities, "initializationOptions": options});
        server.request("initialize", params);
        server.notify("initialized", json!({}));
        server
    }

    pub fn open(&mut self, name: &str) {
        let (uri, text) = (self.uri(name), self.folder.text(name));
        let language = if name.ends_with(".rs") { "rust" } else { "web" };
        let document = json!({"uri": uri, "languageId": language, "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn edit(&mut self, name: &str, range: Value, text: &str) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "version": self.count});
        let params =
            json!({"textDocument": document, "contentChanges": [{"range": range, "text": text}]});
        self.notify("textDocument/didChange", params);
    }

    pub fn complete(&mut self, name: &str, (line, character): (usize, usize)) -> Value {
        let position = json!({"line": line, "character": character});
        let params = json!({"textDocument": {"uri": self.uri(name)}, "position": position});
        self.request("textDocument/completion", params)
    }

    pub fn wait_until_idle(&mut self) {
        while self.receive(if self.is_idle { SETTLED } else { PATIENCE }).is_some() {}
        assert!(self.is_idle, "rust-analyzer has not loaded the project");
    }

    /// As an editor does, it asks again if the server says that the text has changed meanwhile.
    fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        self.send(Request::new(self.count.into(), method.to_owned(), &params).into());
        loop {
            if let Message::Response(response) = self.receive(PATIENCE).expect("no answer came") {
                return match response.response_result {
                    Err(it) if it.code == ErrorCode::ContentModified as i32 => {
                        self.request(method, params)
                    }
                    result => result.expect(method),
                };
            }
        }
    }

    fn receive(&mut self, patience: Duration) -> Option<Message> {
        let message = self.output.recv_timeout(patience).ok()?;
        match &message {
            Message::Notification(it) if it.method == "experimental/serverStatus" => {
                self.is_idle = it.params["quiescent"] == true;
            }
            Message::Request(it) => self.send(Response::new_ok(it.id.clone(), ()).into()),
            Message::Notification(_) | Message::Response(_) => {}
        }
        Some(message)
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params).into());
    }

    fn send(&mut self, message: Message) {
        message.write(&mut self.input).expect("the server has died");
    }

    fn uri(&self, name: &str) -> String {
        url::Url::from_file_path(self.folder.join(name)).expect("the path is absolute").into()
    }
}

impl Drop for Server<'_> {
    fn drop(&mut self) {
        // It may have died already. Otherwise this lets it stop the processes that it has started.
        let _ =
            Message::from(Request::new(0.into(), "shutdown".to_owned(), ())).write(&mut self.input);
        let _ = Message::from(Notification::new("exit".to_owned(), ())).write(&mut self.input);
        let _ = self.process.wait();
    }
}
