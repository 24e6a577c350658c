//! Each feature in one web, whose names come after text with a different width in each encoding.

use serde_json::{Value, json};

use super::{Editor, editor};
use crate::common::Folder;

pub const WEB: &str = "\
@* Été 𝄞. Counting up to |size|.
@d size=4+6 {é𝄞}
@d last=={é𝄞} size-1
@d add(sum,term)=={é𝄞} sum:=sum+term
@p program p(output);
var {é𝄞} n:integer;
procedure show({é𝄞} n:char); begin {é𝄞} write(n) end;
begin {é𝄞} @<Compté à part@>; show('x'); write(n,\"ab\") end.
@ The loop.
@<Compté...@>= {é𝄞} n:=last;
@ @<Compté à
  part@>= {é𝄞} add(n,size)
@* Index.
";

const A: &str = "mon été.web";

fn opened() -> Editor {
    editor(&[(A, WEB)])
}

fn at(line: usize, text: &str) -> String {
    format!("{A}:{line} {text}")
}

#[test]
fn diagnostics_follow_edits() {
    let mut editor = opened();
    assert_eq!(editor.diagnostics(A), [Value::Null; 0]);
    editor.replace(A, "n:=last", "n:=lost");
    assert_eq!(editor.errors(A), ["lost"]);
    let [error, warning] = &editor.diagnostics(A)[..] else { panic!() };
    let step = &error["relatedInformation"][0];
    assert_eq!(editor.text_in(A, &step["location"]["range"]), "@<Compté à part@>");
    assert_eq!(
        (&warning["severity"], &warning["message"]),
        (&json!(2), &json!("macro `last` is never used"))
    );
    editor.replace(A, "lost", "last");
    assert_eq!(editor.diagnostics(A), [Value::Null; 0]);
}

#[test]
fn definitions() {
    let mut editor = opened();
    let module = [at(10, "@<Compté...@>"), at(11, "@<Compté à\n  part@>")];
    for (phrase, expected) in [
        ("@<Compté ‸à part@>;", &module[..]),
        ("‸@<Compté à part@>;", &module),
        ("add(n,‸size)", &[at(2, "size")]),
        ("add(n,size‸)", &[at(2, "size")]),
        ("|si‸ze|", &[at(2, "size")]),
        ("sum+‸term", &[at(4, "term")]),
        ("‸show('x')", &[at(7, "show")]),
        ("write(‸n) end;", &[at(7, "n")]),
        ("write(‸n,", &[at(6, "n")]),
        ("add(‸n,", &[at(6, "n")]),
        ("‸begin", &[]),
    ] {
        assert_eq!(editor.places("definition", A, phrase), expected, "{phrase}");
    }
}

#[test]
fn references() {
    let mut editor = opened();
    for (phrase, expected) in [
        ("@<‸Compté...", &[at(8, "@<Compté à part@>")][..]),
        ("@d ‸size", &[at(3, "size"), at(12, "size")]),
        ("‸n:char", &[at(7, "n")]),
        ("‸n:integer", &[at(8, "n"), at(10, "n"), at(12, "n")]),
    ] {
        assert_eq!(editor.places("references", A, phrase), expected, "{phrase}");
    }
    let mut params = editor.at(A, "@d ‸size");
    params["context"] = json!({"includeDeclaration": true});
    assert_eq!(
        editor.request("textDocument/references", params).unwrap().as_array().unwrap().len(),
        3
    );
}

#[test]
fn hovers() {
    let mut editor = opened();
    for (phrase, word, expected) in [
        ("n,‸size", "size", "```pascal\n@d size= 4+6 {é𝄞}\n```\n\nValue: 10"),
        (
            ":=la‸st",
            "last",
            "```pascal\n@d last== {é𝄞} size-1\n```\n\nExpands to:\n\n```pascal\n9\n```",
        ),
        ("‸add(n", "add", "```pascal\n@d add(sum,term)== {é𝄞} sum:=sum+term\n```"),
        ("\"a‸b\"", "\"ab\"", "```pascal\n\"ab\"\n```\n\nValue: 256"),
        ("‸show('x')", "show", "```pascal\nprocedure show(n: char)\n```"),
        (
            "‸@<Compté...",
            "@<Compté...@>",
            "```pascal\n@<Compté à part@>= {é𝄞} n:=last;\n```\n\nDefined in sections 2, 3",
        ),
    ] {
        let hover = editor.query("hover", A, phrase);
        assert_eq!(hover["contents"]["value"], expected);
        assert_eq!(editor.text_in(A, &hover["range"]), word);
    }
}

#[test]
fn completions() {
    for (typed, replaced, expected) in [
        ("@<‸", "", &["Compté à part@>"][..]),
        ("@<compté‸", "compté", &["Compté à part@>"]),
        ("@<Com‸pte@>", "Compte@>", &["Compté à part@>"]),
        ("@<Other‸", "", &[]),
    ] {
        let mut editor = opened();
        editor.replace(A, "n:=last;", &format!("{}\n", typed.replace('‸', "")));
        let list = editor.query("completion", A, &format!("= {{é𝄞}} {typed}"));
        let edits: Vec<_> =
            list["items"].as_array().unwrap().iter().map(|it| &it["textEdit"]).collect();
        assert_eq!(edits.iter().map(|it| &it["newText"]).collect::<Vec<_>>(), expected, "{typed}");
        assert!(edits.iter().all(|it| editor.text_in(A, &it["range"]) == replaced), "{typed}");
    }
    let list = opened().query("completion", A, "s‸how('x')");
    let labels: Vec<_> = list["items"].as_array().unwrap().iter().map(|it| &it["label"]).collect();
    assert_eq!(labels, ["size", "show"]);
}

fn outline(symbols: &Value) -> String {
    let show = |symbol: &Value| {
        let lines = ["start", "end"].map(|end| symbol["range"][end]["line"].to_string()).join("-");
        format!("{} {lines} [{}]", symbol["name"].as_str().unwrap(), outline(&symbol["children"]))
    };
    symbols.as_array().into_iter().flatten().map(show).collect::<Vec<_>>().join(", ")
}

#[test]
fn outlines() {
    let symbols = json!({"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}});
    let params = json!({"capabilities": {"textDocument": symbols}});
    let mut nesting = Editor::start(Folder::with(&[(A, WEB)]), &[], params);
    nesting.open(A);
    assert_eq!(
        outline(&nesting.query("documentSymbol", A, "‸@")),
        "Été 𝄞 0-12 [size 1-1 [], last 2-2 [], add 3-3 [], \
         ⟨Compté à part⟩ 8-10 [], ⟨Compté à part⟩ 10-12 []], Index 12-13 []"
    );
    let flat = opened().query("documentSymbol", A, "‸@");
    assert_eq!((flat.as_array().unwrap().len(), &flat[4]["containerName"]), (7, &json!("Été 𝄞")));
}

#[test]
fn a_depth_is_no_part_of_a_title() {
    let folder = Folder::with(&[(A, "@l rust\n@*1 Small arrays.\n@p fn main() {}\n")]);
    let mut editor = Editor::start(folder, &[], json!({"capabilities": {}}));
    editor.open(A);
    assert_eq!(editor.query("documentSymbol", A, "‸@")[0]["name"], "Small arrays");
}

#[test]
fn symbols_are_searched() {
    let found = opened().request("workspace/symbol", json!({"query": "COMPTÉ"})).unwrap();
    assert_eq!((found.as_array().unwrap().len(), &found[0]["name"]), (1, &json!("Compté à part")));
}

#[test]
fn columns_are_counted_as_agreed() {
    for (offered, agreed, column) in [
        (json!(null), "utf-16", 10),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 13),
        (json!(["utf-32"]), "utf-32", 9),
    ] {
        let params = json!({"capabilities": {"general": {"positionEncodings": offered}}});
        let mut editor = Editor::start(Folder::new(), &[], params);
        assert_eq!(editor.initialize_result["capabilities"]["positionEncoding"], agreed);
        editor.open_as("a.web", "@ @p\r\n\rx:='é𝄞'; y\r\n");
        editor.edit("a.web", super::range((2, column), (2, column + 1)), "@<A@>");
        assert_eq!(
            editor.diagnostics("a.web")[0]["range"],
            super::range((2, column), (2, column + 5))
        );
    }
}

#[test]
fn rust_webs_are_served_too() {
    let web = "@l rust\n@ See @<The body@>.\n@d size = 3\n@p fn helper() {}\nfn main() { @<The body@> }\n\
               @ @<The...@>=\nlet s = \"é @<The body@>\"; helper(); size;\n";
    let mut editor = editor(&[("a.web", web)]);
    assert_eq!(editor.errors("a.web"), [""; 0]);
    assert_eq!(editor.places("definition", "a.web", "; ‸helper"), ["a.web:4 helper"]);
    assert_eq!(editor.places("definition", "a.web", "; ‸size"), ["a.web:3 size"]);
    assert_eq!(
        editor.places("references", "a.web", "@ @<‸The"),
        ["a.web:2 @<The body@>", "a.web:5 @<The body@>"]
    );
    editor.replace("a.web", "helper();", "helper(];");
    assert_eq!(editor.errors("a.web").len(), 1);
}
