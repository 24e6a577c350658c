//! A client that plays the part of an editor for the real rust-analyzer.

use std::collections::BTreeMap;
use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::{env, fs};

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};
use url::Url;

use crate::project::Project;

/// The error by which a server asks for a request to be sent again, as its input has changed.
const RETRY_CODES: [i32; 2] = [-32801, -32802];

pub struct Analyzer<'p> {
    project: &'p Project,
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// The text of each open file, which may differ from that on the disk.
    open: BTreeMap<String, String>,
    /// The diagnostics last published for each URI. Only cargo's are; the others are asked for.
    published: BTreeMap<String, Value>,
    is_idle: bool,
    /// The number of times that `cargo check` has ended.
    checks: usize,
    /// The source of both request ids and document versions.
    count: i32,
}

impl<'p> Analyzer<'p> {
    /// Starts the server, and waits until it has loaded the project and built the macro.
    pub fn start(project: &'p Project) -> Analyzer<'p> {
        let program = env::var_os("LITWEB_RUST_ANALYZER").unwrap_or("rust-analyzer".into());
        let mut command = Command::new(program);
        let cargo = project.command(&[]);
        for (name, value) in cargo.get_envs() {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        // Offline it lacks the standard library's dependencies, and finds errors in correct code.
        command.env_remove("CARGO_NET_OFFLINE");
        let log = fs::File::create(project.folder.join("server.log")).unwrap();
        command.current_dir(project.folder.path()).stderr(log);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) = (server.stdin.take().unwrap(), server.stdout.take().unwrap());
        let (output, (open, published, is_idle, checks, count)) =
            (BufReader::new(output), Default::default());
        let mut analyzer =
            Analyzer { project, server, input, output, open, published, is_idle, checks, count };
        let capabilities = json!({
            "experimental": {"serverStatusNotification": true},
            "textDocument": {"diagnostic": {}},
            "window": {"workDoneProgress": true},
            // With this the server watches no files itself, so it sees only what it is told.
            "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}},
        });
        let options = json!({
            "cachePriming": {"enable": false},
            "checkOnSave": false,
            // The server reads an open web as Rust.
            "diagnostics": {"disabled": ["syntax-error", "unlinked-file"]},
        });
        let params = json!({
            "rootUri": analyzer.uri(""), "capabilities": capabilities, "initializationOptions": options,
        });
        analyzer.request("initialize", params).unwrap();
        analyzer.notify("initialized", json!({}));
        analyzer.wait_until(|it| it.is_idle);
        analyzer
    }

    /// Changes a file in the editor, and not on the disk.
    pub fn edit(&mut self, file: &str, text: &str) {
        self.count += 1;
        let mut document = json!({"uri": self.uri(file), "version": self.count});
        if self.open.insert(file.to_owned(), text.to_owned()).is_some() {
            let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
            return self.notify("textDocument/didChange", params);
        }
        (document["languageId"], document["text"]) = ("rust".into(), text.into());
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn text(&self, file: &str) -> String {
        self.open.get(file).cloned().unwrap_or_else(|| self.project.folder.text(file))
    }

    /// The lines on which a word is defined.
    pub fn definitions(&mut self, file: &str, word: &str) -> Vec<String> {
        let found = self.request("textDocument/definition", self.position(file, word)).unwrap();
        let line = |place: &Value| {
            let path = Url::parse(place["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap();
            let file = path.strip_prefix(self.project.folder.path()).unwrap_or(&path);
            let number = place["range"]["start"]["line"].as_u64().unwrap() as usize;
            self.text(file.to_str().unwrap()).lines().nth(number).unwrap().trim().to_owned()
        };
        let mut lines: Vec<_> = found.as_array().into_iter().flatten().map(line).collect();
        lines.dedup();
        lines
    }

    /// What an editor asks before it prompts for a new name.
    pub fn offers_rename(&mut self, file: &str, word: &str) -> bool {
        self.request("textDocument/prepareRename", self.position(file, word)).is_ok()
    }

    /// The pieces of the file that renaming a word would replace, or why it is refused.
    pub fn rename(&mut self, file: &str, word: &str) -> Result<Vec<String>, String> {
        let mut params = self.position(file, word);
        params["newName"] = "renamed".into();
        let (edit, text) = (self.request("textDocument/rename", params)?, self.text(file));
        let replaced = |edit: &Value| {
            let at = |end: &str, unit: &str| edit["range"][end][unit].as_u64().unwrap() as usize;
            let line = text.lines().nth(at("start", "line")).unwrap();
            line[at("start", "character")..at("end", "character")].to_owned()
        };
        let files = edit["documentChanges"].as_array().unwrap().iter();
        let ours = files.filter(|it| it["textDocument"]["uri"] == self.uri(file));
        Ok(ours.flat_map(|it| it["edits"].as_array().unwrap()).map(replaced).collect())
    }

    /// The messages of the server's own errors and warnings.
    pub fn diagnostics(&mut self, file: &str) -> Vec<String> {
        let params = json!({"textDocument": {"uri": self.uri(file)}});
        let report = self.request("textDocument/diagnostic", params).unwrap();
        let items = report["items"].as_array().unwrap().iter();
        items.map(|it| it["message"].as_str().unwrap().to_owned()).collect()
    }

    /// Has the server run `cargo check`, and gives a file's diagnostics as `code line:column`.
    pub fn check(&mut self, file: &str) -> Vec<String> {
        let before = self.checks;
        self.notify("rust-analyzer/runFlycheck", json!({"textDocument": null}));
        self.wait_until(|it| it.checks > before);
        // The server publishes what has changed before it reads another request.
        self.request("litweb/nothing", Value::Null).unwrap_err();
        let summary = |it: &Value| {
            let at = |unit: &str| it["range"]["start"][unit].as_u64().unwrap() + 1;
            format!("{} {}:{}", it["code"].as_str().unwrap(), at("line"), at("character"))
        };
        let all = self.published.get(&self.uri(file)).and_then(Value::as_array);
        // A hint repeats the help of a diagnostic.
        all.into_iter().flatten().filter(|it| it["severity"] != 4).map(summary).collect()
    }

    /// The place of the last occurrence of a word, in a file of ASCII.
    fn position(&self, file: &str, word: &str) -> Value {
        let text = self.text(file);
        let before = &text[..text.rfind(word).unwrap_or_else(|| panic!("no {word} in {file}"))];
        let (line, column) = (before.matches('\n').count(), before.rsplit('\n').next().unwrap());
        let position = json!({"line": line, "character": column.len()});
        json!({"textDocument": {"uri": self.uri(file)}, "position": position})
    }

    fn uri(&self, file: &str) -> String {
        Url::from_file_path(self.project.folder.join(file)).unwrap().into()
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params).into());
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        loop {
            self.count += 1;
            self.send(Request::new(self.count.into(), method.to_owned(), &params).into());
            let response = std::iter::repeat_with(|| self.receive()).flatten().next().unwrap();
            match response.response_result {
                Err(error) if RETRY_CODES.contains(&error.code) => {}
                result => return result.map_err(|error| error.message),
            }
        }
    }

    fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self) {
            self.receive();
        }
    }

    /// Deals with one message from the server, and returns it if it is a response.
    fn receive(&mut self) -> Option<Response> {
        let Some(message) = Message::read(&mut self.output).unwrap() else {
            panic!("the server has died:\n{}", self.project.folder.text("server.log"));
        };
        match message {
            Message::Response(response) => return Some(response),
            Message::Request(request) => self.send(Response::new_ok(request.id, ()).into()),
            Message::Notification(Notification { method, mut params }) => match &*method {
                "experimental/serverStatus" => {
                    assert_eq!(params["health"], "ok", "{params}");
                    self.is_idle = params["quiescent"] == true;
                }
                "textDocument/publishDiagnostics" => {
                    let uri = params["uri"].as_str().unwrap().to_owned();
                    self.published.insert(uri, params["diagnostics"].take());
                }
                "$/progress" if params["token"].to_string().contains("flycheck") => {
                    self.checks += usize::from(params["value"]["kind"] == "end");
                }
                _ => {}
            },
        }
        None
    }

    fn send(&mut self, message: Message) {
        message.write(&mut self.input).unwrap();
    }
}

impl Drop for Analyzer<'_> {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
