//! Folding ranges.

use serde_json::json;

use super::client::Editor;
use super::editor;
use super::semantic_tokens::type_at_random;

/// Each range's first and last line, counted from zero.
fn folds(editor: &mut Editor, name: &str) -> Vec<(u64, u64)> {
    let params = json!({"textDocument": {"uri": editor.uri(name)}});
    let reply = editor.request("textDocument/foldingRange", params).unwrap();
    let line = |it: &serde_json::Value, key| it[key].as_u64().unwrap();
    reply
        .as_array()
        .unwrap()
        .iter()
        .map(|it| (line(it, "startLine"), line(it, "endLine")))
        .collect()
}

#[test]
fn rust_folds_sections_parts_brackets_and_comments() {
    let web = "@l rust\n@* Thé. Prose {\n}\n@p\n// one\n// two\nfn f() {\n    if a {\n        \"}\";\n    \
               } else {\n        /* é\n        */\n    }\n}\n\n@ Next.\n@p\n\n\n@* Last.\nMore.\n";
    let expected =
        [(1, 16), (1, 13), (3, 13), (4, 5), (6, 13), (7, 8), (9, 12), (10, 11), (15, 16), (19, 20)];
    assert_eq!(folds(&mut editor(&[("a.web", web)]), "a.web"), expected);
}

#[test]
fn pascal_folds_its_blocks() {
    let web = "@ @f endcases==end\n@p type t=record\ncase b:boolean of true:()\nend;\nBEGIN\nrepeat\n\
               case n of\n1: {end é}\nendcases\nuntil done\nend.\n";
    let expected = [(0, 10), (1, 10), (1, 3), (4, 10), (5, 9), (6, 8)];
    assert_eq!(folds(&mut editor(&[("a.web", web)]), "a.web"), expected);
}

#[test]
fn each_file_folds_its_own_lines() {
    let web = "@ @p begin\na;\n@i b.web\nb;\nend\n";
    let change = "Note.\n@x\na;\n@y\nbegin\nc\nend; begin\n@z\n\n@x\nb;\n@y\nend\n@z\n";
    let mut editor = editor(&[("a.web", web), ("b.web", "repeat\nuntil é;\n"), ("a.ch", change)]);
    assert_eq!(folds(&mut editor, "a.web"), [(0, 4)]);
    assert_eq!(folds(&mut editor, "b.web"), [(0, 1)]);
    assert_eq!(folds(&mut editor, "a.ch"), [(1, 7), (4, 6), (9, 13)]);
}

#[test]
fn ranges_of_half_typed_text_form_a_tree() {
    type_at_random(|editor, name, text| {
        let folds = folds(editor, name);
        for (index, &(first, last)) in folds.iter().enumerate() {
            assert!(first < last && last < text.lines().count() as u64, "{text}");
            assert!(folds[index..].iter().all(|it| it.0 > last || it.1 <= last), "{text}");
        }
    });
}
