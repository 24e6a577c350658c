//! Semantic tokens.

use fastrand::Rng;
use serde_json::{Value, json};

use super::client::Editor;
use super::{editor, range};
use crate::common::{Folder, cases};

const PASCAL: &str = "Limbo: begin.\n\
    @* Café 𝄞. Prose: begin 'x' 12.\n\
    @^thé@>\n\
    @d size=@'17 {é𝄞}\n\
    @d twice(#)==2*(#)\n\
    @p program p; const c=1.5; type t=record f:char end;\n\
    var v:t;\n\
    procedure q(n:integer); BEGIN {two\n\
    lines} end;\n\
    begin v.f:='é'; q(twice(size)+\"ab\"); @<Go@>@; end.\n\
    @ @<Go@>= q(1)\n";

const RUST: &str = "@l rust\n\
    @* Thé. See @<Body@>, not `@p`; let me@place.org say \"fn\".\n\
    @d area(w, h) == w * h\n\
    @p\n\
    /// Doc é\n\
    fn f<'a>(é: &'a str) { @<Body@> }\n\
    @ @<Body@>=\n\
    if é != \"𝄞\n\n  b\" { println!(\"{}\", area(1, 2.5), 'c'); } // end\n\
    @ @(run.sh@>=\n\
    if true; then echo \"@@\" 1; fi\n";

/// Each token of a reply as its line, its text and its type. It checks that none is empty, overlaps
/// another or leaves its line.
fn decode(editor: &Editor, text: &str, reply: &Value) -> Vec<(usize, String)> {
    let capabilities = &editor.initialize_result["capabilities"];
    let types = &capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let data: Vec<usize> = serde_json::from_value(reply["data"].clone()).unwrap();
    let lines: Vec<_> = text.lines().collect();
    let (mut line, mut column, mut end) = (0, 0, 0);
    let tokens = data.as_chunks().0.iter().map(|&[down, along, length, kind, modifiers]| {
        (line, column) = (line + down, if down == 0 { column + along } else { along });
        assert!(length > 0 && (down > 0 || column >= end), "{text}");
        end = column + length;
        let word = match capabilities["positionEncoding"] == "utf-8" {
            true => lines[line][column..end].to_owned(),
            false => {
                let units: Vec<_> = lines[line].encode_utf16().collect();
                String::from_utf16(&units[column..end]).unwrap()
            }
        };
        let readonly = if modifiers == 1 { "readonly " } else { "" };
        (line, format!("{word}→{readonly}{}", types[kind].as_str().unwrap()))
    });
    tokens.collect()
}

fn full(editor: &mut Editor, name: &str) -> Value {
    let params = json!({"textDocument": {"uri": editor.uri(name)}});
    editor.request("textDocument/semanticTokens/full", params).unwrap()
}

/// The tokens of each line.
fn colours(editor: &mut Editor, name: &str) -> Vec<String> {
    let (reply, text) = (full(editor, name), editor.folder.text(name));
    let mut lines = vec![Vec::new(); text.lines().count()];
    decode(editor, &text, &reply).into_iter().for_each(|(line, token)| lines[line].push(token));
    lines.iter().map(|tokens| tokens.join(" ")).collect()
}

#[test]
fn pascal_has_its_declared_names_by_kind() {
    let expected = [
        "",
        "@*→keyword Café 𝄞.→class",
        "@^→keyword thé→string @>→keyword",
        "@d→keyword size→macro @'17→number {é𝄞}→comment",
        "@d→keyword twice→macro #→parameter 2→number #→parameter",
        "@p→keyword program→keyword const→keyword c→readonly variable 1→number 5→number \
         type→keyword t→type record→keyword f→property end→keyword",
        "var→keyword v→variable t→type",
        "procedure→keyword q→function n→parameter BEGIN→keyword {two→comment",
        "lines}→comment end→keyword",
        "begin→keyword v→variable f→property 'é'→string q→function twice→macro size→macro \
         \"ab\"→string @<Go@>→namespace @;→keyword end→keyword",
        "@ →keyword @<Go@>→namespace q→function 1→number",
    ];
    assert_eq!(colours(&mut editor(&[("a.web", PASCAL)]), "a.web"), expected);
}

#[test]
fn rust_has_only_what_the_lexer_knows_in_any_encoding_and_line_end() {
    let expected = [
        "@l rust→keyword",
        "@*→keyword Thé.→class @<Body@>→namespace",
        "@d→keyword area→macro w→parameter h→parameter w→parameter h→parameter",
        "@p→keyword",
        "/// Doc é→comment",
        "fn→keyword 'a→typeParameter 'a→typeParameter @<Body@>→namespace",
        "@ →keyword @<Body@>→namespace",
        "if→keyword \"𝄞→string",
        "",
        "  b\"→string println!→macro \"{}\"→string area→macro 1→number 2.5→number 'c'→string \
         // end→comment",
        "@ →keyword @(run.sh@>→namespace",
        "@@→keyword",
    ];
    let windows = format!("\u{feff}{}", RUST.trim_end().replace('\n', "\r\n"));
    for (text, encoding) in [(RUST, "utf-16"), (RUST, "utf-8"), (&windows, "utf-16")] {
        let params = json!({"capabilities": {"general": {"positionEncodings": [encoding]}}});
        let mut editor = Editor::start(Folder::with(&[("a.web", text)]), &[], params);
        editor.open("a.web");
        assert_eq!(colours(&mut editor, "a.web"), expected);
    }
}

#[test]
fn a_range_has_the_tokens_that_overlap_it() {
    let mut editor = editor(&[("a.web", PASCAL)]);
    let params =
        json!({"textDocument": {"uri": editor.uri("a.web")}, "range": range((3, 4), (4, 2))});
    let reply = editor.request("textDocument/semanticTokens/range", params).unwrap();
    let tokens: Vec<_> = decode(&editor, PASCAL, &reply).into_iter().map(|it| it.1).collect();
    assert_eq!(tokens, ["size→macro", "@'17→number", "{é𝄞}→comment", "@d→keyword"]);
}

#[test]
fn changes_and_included_files_are_coloured_as_parts_of_their_web() {
    let web = "@ Begin in prose,\nand end.\n@p program p; var n:integer;\nbegin\n@i b.web\nend.\n";
    let change = "Pour l'été.\n@x 1\nand end.\n@y\nor end.\n@z\n\
                  @x\n\nn:=1; {é}\n@y\nn:=2;\n@z\n@x\nif no then match;\n@y\nwhile n do;\n";
    let files = [("a.web", web), ("b.web", "n:=1; {é}\nn:=3\n"), ("a.ch", change)];
    let webs = json!({"webs": [{"web": "a.web", "changes": ["a.ch"]}]});
    let mut editor =
        Editor::start(Folder::with(&files), &[], json!({"initializationOptions": webs}));
    let replaced = "n→variable 1→number {é}→comment";
    assert_eq!(colours(&mut editor, "b.web"), [replaced, "n→variable 3→number"]);
    assert_eq!(colours(&mut editor, "a.web")[4], "@i→keyword  b.web→string");
    let (x, y, z) = ("@x→keyword", "@y→keyword", "@z→keyword");
    let expected = [
        &["Pour l'été.→comment", "@x→keyword  1→comment", "", y, "", z][..],
        &[x, "", replaced, y, "n→variable 2→number", z],
        &[x, "if→keyword then→keyword", y, "while→keyword n→variable do→keyword"],
    ];
    assert_eq!(colours(&mut editor, "a.ch"), expected.concat());
}

#[test]
fn names_keep_their_colours_on_a_line_that_does_not_parse() {
    let web = PASCAL.replace("q(1)", "if then then q(v");
    let expected =
        "@ →keyword @<Go@>→namespace if→keyword then→keyword then→keyword q→function v→variable";
    assert_eq!(colours(&mut editor(&[("a.web", &web)]), "a.web")[10], expected);
}

#[test]
fn an_open_string_or_name_ends_with_its_line() {
    let web = "@l rust\n@ @p\nlet s = \"é\nlet t = 1;\n@ Prose: let it be.\n";
    let lines = colours(&mut editor(&[("a.web", web)]), "a.web");
    assert_eq!(lines[2..], ["let→keyword \"é→string", "let→keyword 1→number", "@ →keyword"]);
    let lines = colours(&mut editor(&[("a.web", "@ @p @<No...@> @<Hal\nend\n")]), "a.web");
    assert_eq!(lines, ["@ →keyword @p→keyword @<No...@>→namespace @<Hal→namespace", "end→keyword"]);
}

/// Types keys at random into webs and a change file, and calls `check` with each text.
pub(super) fn type_at_random(check: impl Fn(&mut Editor, &str, &str)) {
    let keys =
        "@|@<|@>|@ |@*|@d |@p |@^|@i b.web\n|\n@x\n|\n@y\n|\n@z\n|=|(|)|{|}|'|\"|/*|\n|é|𝄞|end ";
    let keys: Vec<_> = keys.split('|').collect();
    let change = "@x\nvar v:t;\n@y\nvar v:t; {é\n}\n@z\n@x\n@p\n@y\n@p fn g() {\n}\n@z\n";
    for (web, name) in [(PASCAL, "a.web"), (RUST, "a.web"), (PASCAL, "a.ch"), (RUST, "a.ch")] {
        let files = [("a.web", web), ("a.ch", change), ("b.web", "begin (\n)\nend\n")];
        let mut editor = Editor::start(Folder::with(&files), &[], json!({}));
        editor.open(name);
        for seed in 0..cases(25) {
            let (mut rng, mut text) = (Rng::with_seed(seed), editor.folder.text(name));
            for _ in 0..rng.usize(1..5) {
                let (at, _) = text.char_indices().nth(rng.usize(..text.chars().count())).unwrap();
                text.insert_str(at, keys[rng.usize(..keys.len())]);
            }
            editor.edit(name, Value::Null, &text);
            check(&mut editor, name, &text);
        }
    }
}

#[test]
fn tokens_of_half_typed_text_stay_apart_and_on_their_lines() {
    type_at_random(|editor, name, text| {
        let reply = full(editor, name);
        decode(editor, text, &reply);
    });
}
