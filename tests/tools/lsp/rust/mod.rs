//! Rust in a web, through the real rust-analyzer. It takes seconds to load, so each test tries many
//! features in one project.

#[cfg(unix)]
mod failure;
mod in_crate;
mod loose;
#[allow(dead_code, reason = "these tests use a part of it")]
#[path = "../../../cargo/project.rs"]
mod project;

use serde_json::{Value, json};

use super::{Editor, offset};
use crate::common::{Folder, LITWEB};
use project::Project;

fn capabilities() -> Value {
    json!({
        "experimental": {"serverStatusNotification": true},
        "textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "codeAction": {"disabledSupport": true},
            "completion": {"completionItem": {"resolveSupport": {"properties": ["additionalTextEdits"]}}},
        },
    })
}

/// An editor with some files open, once rust-analyzer has loaded. The cargo that it runs shares the
/// build directory of the other tests.
fn loaded(folder: Folder, open: &[&str]) -> Editor {
    let project = Project { folder };
    let mut command = project.folder.command(LITWEB);
    for (name, value) in project.command(&[]).get_envs() {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    // Offline it lacks the standard library's dependencies, and finds errors in correct code.
    command.arg("lsp").env_remove("CARGO_NET_OFFLINE");
    let options = json!({"rust-analyzer": {"cachePriming": {"enable": false}}});
    let params = json!({"capabilities": capabilities(), "initializationOptions": options});
    let mut editor = Editor::connect(project.folder, command, params);
    open.iter().for_each(|name| editor.open(name));
    editor.wait_until_loaded();
    editor
}

/// The protocol's error for a request that is to be sent again, as the server's input has changed.
const CONTENT_MODIFIED: i32 = -32801;

impl Editor {
    #[track_caller]
    fn ask(&mut self, method: &str, params: Value) -> Result<Value, String> {
        let method = format!("textDocument/{method}");
        self.eventually(|editor| match editor.request(&method, params.clone()) {
            Err((CONTENT_MODIFIED, _)) => None,
            result => Some(result.map_err(|(_, message)| message)),
        })
    }

    /// A request at the `‸` of a text that the editor has and the disk has not.
    #[track_caller]
    fn ask_in(&mut self, method: &str, name: &str, text: &str) -> Result<Value, String> {
        let (line, character) = super::position(text, text.find('‸').unwrap());
        self.edit(name, Value::Null, &text.replace('‸', ""));
        let at = json!({"line": line, "character": character});
        self.ask(method, json!({"textDocument": {"uri": self.uri(name)}, "position": at}))
    }

    #[track_caller]
    fn hover_text(&mut self, name: &str, phrase: &str) -> String {
        let hover = self.ask("hover", self.at(name, phrase)).unwrap();
        hover["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    /// The completion with a label, at the `‸` of an unsaved text.
    #[track_caller]
    fn completion(&mut self, name: &str, text: &str, label: &str) -> Value {
        let list = self.ask_in("completion", name, text).unwrap();
        let items = list["items"].as_array().unwrap();
        let labels: Vec<_> = items.iter().map(|it| it["label"].as_str().unwrap()).collect();
        let found = labels.iter().position(|it| it.split(['(', ' ']).next() == Some(label));
        items[found.unwrap_or_else(|| panic!("no {label} in {labels:?}"))].clone()
    }

    /// Takes back what was not saved.
    fn revert(&mut self, name: &str) {
        self.edit(name, Value::Null, &self.folder.text(name));
    }

    fn save(&mut self, name: &str, text: &str) {
        self.edit(name, Value::Null, text);
        self.folder.write(name, text);
        self.notify("textDocument/didSave", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    #[track_caller]
    fn renamed(
        &mut self,
        name: &str,
        phrase: &str,
        new: &str,
    ) -> Result<Vec<(String, String)>, String> {
        let mut params = self.at(name, phrase);
        params["newName"] = new.into();
        self.ask("rename", params).map(|edit| self.after(&edit))
    }

    /// The action whose title has some words, for the place of a phrase.
    #[track_caller]
    fn action(&mut self, name: &str, phrase: &str, title: &str) -> Value {
        let at = self.at(name, phrase);
        let range = json!({"start": at["position"], "end": at["position"]});
        let params = json!({"textDocument": at["textDocument"], "range": range, "context": {"diagnostics": []}});
        let actions = self.ask("codeAction", params).unwrap();
        let mut all = actions.as_array().unwrap().iter();
        let found = all.find(|it| it["title"].as_str().unwrap().contains(title));
        found.unwrap_or_else(|| panic!("no {title} in {actions:#}")).clone()
    }

    /// The name and the new text of each file that an edit changes, in order.
    fn after(&self, edit: &Value) -> Vec<(String, String)> {
        let file = |(uri, edits): (&String, &Value)| {
            let name = self.name(uri);
            let text = edited(&self.folder.text(&name), edits.as_array().unwrap());
            (name, text)
        };
        let mut files: Vec<_> = edit["changes"].as_object().unwrap().iter().map(file).collect();
        files.sort();
        files
    }

    /// Waits for a diagnostic with a code, and gives its range.
    #[track_caller]
    fn diagnostic(&mut self, name: &str, source: &str, code: &str) -> Value {
        self.eventually(|editor| {
            let mut all = editor.diagnostics(name).into_iter();
            let is_wanted =
                |it: &Value| it["source"] == source && it["code"] == code && it["severity"] != 4;
            all.find(is_wanted).map(|it| it["range"].clone())
        })
    }
}

fn edited(text: &str, edits: &[Value]) -> String {
    let range =
        |edit: &Value| offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]);
    let mut edits: Vec<_> =
        edits.iter().map(|it| (range(it), it["newText"].as_str().unwrap())).collect();
    edits.sort_by_key(|(range, _)| range.start);
    let mut text = text.to_owned();
    edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new));
    text
}

/// A text after the user has accepted a completion at its `‸`.
fn accepted(text: &str, item: &Value) -> String {
    let further = item["additionalTextEdits"].as_array().cloned().unwrap_or_default();
    edited(&text.replace('‸', ""), &[further, vec![item["textEdit"].clone()]].concat())
}
