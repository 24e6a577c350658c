//! The language server, driven over its standard input and output.

mod actions;
mod capabilities;
mod client;
mod features;
mod folding;
mod format;
#[cfg(unix)]
mod links;
mod neovim;
mod parts;
mod protocol;
mod rename;
mod rust;
mod semantic_tokens;
mod transport;
mod typing;
#[cfg(unix)]
mod vscode;
mod watching;

use serde_json::{Value, json};

use crate::common::Folder;
use client::{Editor, range};

/// An editor in a folder of these files, with the first of them open.
fn editor(files: &[(&str, &str)]) -> Editor {
    let mut editor = Editor::start(Folder::with(files), &[], json!({"capabilities": {}}));
    editor.open(files[0].0);
    editor
}

fn position(text: &str, offset: usize) -> (usize, usize) {
    let line_start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    (text[..offset].matches('\n').count(), text[line_start..offset].encode_utf16().count())
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<u16> = text[start..].encode_utf16().take(column).collect();
    start + String::from_utf16(&units).unwrap().len()
}

/// These go by the files in the folder, so a test that edits one in the editor saves it too.
impl Editor {
    /// The position of the `‸` in a phrase of a file.
    #[track_caller]
    fn at(&self, name: &str, phrase: &str) -> Value {
        let text = self.folder.text(name);
        let start = text.find(&phrase.replace('‸', "")).expect("the phrase is in the file");
        let (line, character) = position(&text, start + phrase.find('‸').unwrap());
        json!({"textDocument": {"uri": self.uri(name)}, "position": {"line": line, "character": character}})
    }

    #[track_caller]
    fn query(&mut self, method: &str, name: &str, phrase: &str) -> Value {
        let mut params = self.at(name, phrase);
        params["context"] = json!({"includeDeclaration": false, "triggerKind": 1});
        self.request(&format!("textDocument/{method}"), params).unwrap()
    }

    fn text_in(&self, name: &str, range: &Value) -> String {
        let text = self.folder.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].to_owned()
    }

    /// The locations that a request answers with, each as `file:line text`.
    #[track_caller]
    fn places(&mut self, method: &str, name: &str, phrase: &str) -> Vec<String> {
        let show = |editor: &Editor, location: &Value| {
            let (name, range) =
                (editor.name(location["uri"].as_str().unwrap()), &location["range"]);
            let line = range["start"]["line"].as_u64().unwrap() + 1;
            format!("{name}:{line} {}", editor.text_in(&name, range))
        };
        let locations = self.query(method, name, phrase);
        locations.as_array().into_iter().flatten().map(|it| show(self, it)).collect()
    }

    /// Replaces a phrase, in the editor by an edit of that range.
    #[track_caller]
    fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.folder.text(name);
        let start = text.find(old).expect("the phrase is in the file");
        self.edit(name, range(position(&text, start), position(&text, start + old.len())), new);
        self.folder.write(name, text.replacen(old, new, 1));
    }

    /// The text under each error of a file.
    fn errors(&mut self, name: &str) -> Vec<String> {
        let errors = self.diagnostics(name).into_iter().filter(|it| it["severity"] == 1);
        errors.map(|it| self.text_in(name, &it["range"])).collect()
    }
}
