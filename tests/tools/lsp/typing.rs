//! Half-typed text.

use fastrand::Rng;
use serde_json::{Value, json};

use super::features::WEB;
use super::{editor, offset, position, range};
use crate::common::cases;

#[test]
fn names_are_found_around_a_broken_line() {
    for broken in ["n:=(", "if n then then", "@<Comp", "{open", "'open", "add(n,", "@d"] {
        let mut editor = editor(&[("a.web", WEB)]);
        editor.replace("a.web", "n:=last;", broken);
        assert!(!editor.errors("a.web").is_empty(), "{broken}");
        for (phrase, expected) in [
            ("add(n,‸size", "a.web:2 size"),
            ("add(‸n,s", "a.web:6 n"),
            ("‸show('", "a.web:7 show"),
        ] {
            assert_eq!(editor.places("definition", "a.web", phrase), [expected], "{broken}");
        }
    }
}

const RUST: &str = "@l rust\n@* Title. See @<Body@>.\n@d size = 3\n@d twice(x) == 2 * x\n\
                    @p fn main() { @<Bo...@> }\n@ @<Body@>=\nlet é = twice(size); // 𝄞\n@ @(f@>=\n@<Body@>\n";
const CHANGE: &str = "@x\n@d size=4+6 {é𝄞}\n@y\n@d size=1 @<Compté à part@>= n:=1;\n@ \n@z\n";
const KEYS: &[&str] = &[
    "@",
    "@<",
    "@>",
    "@ ",
    "@*",
    "@d ",
    "@p ",
    "@(",
    "@i b.web\n",
    "@x\n",
    "@y\n",
    "@z\n",
    "@&",
    "@{",
    "...",
    "=",
    "==",
    "#",
    "(",
    ")",
    "{",
    "}",
    "'",
    "\"",
    "|",
    ",",
    ";",
    "\n",
    " ",
    "é",
    "𝄞",
    "size",
    "last",
    "end",
    "@!",
];

/// Each range in an answer must lie between characters of the text that the editor has.
fn check_ranges(answer: &Value, text: &str) {
    match answer {
        Value::Object(fields) if fields.contains_key("start") => {
            assert!(offset(text, &answer["start"]) <= offset(text, &answer["end"]));
        }
        Value::Object(fields) if !fields.contains_key("uri") => {
            fields.values().for_each(|it| check_ranges(it, text))
        }
        Value::Array(items) => items.iter().for_each(|it| check_ranges(it, text)),
        _ => {}
    }
}

#[test]
fn every_request_is_answered_whatever_is_typed() {
    for seed in 0..cases(24) {
        let mut rng = Rng::with_seed(seed);
        let (name, text) = [("b.web", WEB), ("b.web", RUST), ("a.ch", CHANGE)][seed as usize % 3];
        let mut editor = editor(&[(name, text), ("a.web", WEB)]);
        let mut text = text.to_owned();
        for _ in 0..12 {
            let places: Vec<_> =
                text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
            let first = rng.usize(..places.len());
            let (start, end) =
                (places[first], places[(first + rng.usize(..3).pow(3)).min(places.len() - 1)]);
            let key = rng.choice(KEYS).unwrap();
            editor.edit(name, range(position(&text, start), position(&text, end)), key);
            text.replace_range(start..end, key);
            let anywhere = rng.choice(text.char_indices().collect::<Vec<_>>()).unwrap().0;
            let (line, character) =
                position(&text, if rng.bool() { start + key.len() } else { anywhere });
            let params = json!({
                "textDocument": {"uri": editor.uri(name)}, "position": {"line": line, "character": character},
                "context": {"includeDeclaration": true, "triggerKind": 1}, "newName": "Other name",
            });
            let whole = format!("{text}\n");
            check_ranges(&editor.diagnostics(name).into(), &whole);
            for method in [
                "definition",
                "references",
                "hover",
                "completion",
                "documentSymbol",
                "prepareRename",
            ] {
                let answer = editor.request(&format!("textDocument/{method}"), params.clone());
                check_ranges(
                    &answer.unwrap_or_else(|error| panic!("seed {seed}: {error:?}")),
                    &whole,
                );
            }
            let renamed = editor.request("textDocument/rename", params);
            assert!(renamed.err().is_none_or(|(code, _)| code == -32803), "seed {seed}");
        }
    }
}
