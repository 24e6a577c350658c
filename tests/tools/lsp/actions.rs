//! Turning a selection into a module, and writing the section for an undefined one.

use fastrand::Rng;
use serde_json::{Value, json};
use tangle_core::{Language, RustOptions, TangleOptions, Web};

use super::client::Editor;
use super::{editor, offset, position, range};
use crate::common::cases;

type Files<'a> = &'a [(&'a str, &'a str)];

fn actions(editor: &mut Editor, name: &str, range: Value, context: Value) -> Vec<Value> {
    let params =
        json!({"textDocument": {"uri": editor.uri(name)}, "range": range, "context": context});
    serde_json::from_value(editor.request("textDocument/codeAction", params).unwrap()).unwrap()
}

/// The text of each file that an action edits, after the edit.
fn applied(editor: &Editor, action: &Value) -> Vec<(String, String)> {
    let apply = |(uri, edits): (&String, &Value)| {
        let name = editor.name(uri);
        let mut text = editor.folder.text(&name);
        for edit in edits.as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|key| offset(&text, &edit["range"][key]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        (name, text)
    };
    action["edit"]["changes"].as_object().unwrap().iter().map(apply).collect()
}

/// The edited files, one after another, if what is between `«` and `»` in the first can be a module.
fn extract(files: Files<'_>) -> Option<String> {
    let (name, marked) = files[0];
    let text = marked.replace(['«', '»'], "");
    let (start, end) = (marked.find('«').unwrap(), marked.find('»').unwrap() - '«'.len_utf8());
    let mut editor = editor(&[&[(name, &*text)], &files[1..]].concat());
    let selection = range(position(&text, start), position(&text, end));
    let action = actions(&mut editor, name, selection, json!({"diagnostics": []})).pop()?;
    assert_eq!(action["kind"], "refactor.extract");
    Some(applied(&editor, &action).into_iter().map(|it| it.1).collect())
}

#[test]
fn rust_is_moved_to_the_margin_and_named_by_its_comment() {
    let web = "@l rust\n@ @p\nfn f() {\n«    // greet Zoé.\n    if a {\n\n        g(\"𝄞\n    x\");\n    }\n»}\n\n@ End.\n";
    let expected = "@l rust\n@ @p\nfn f() {\n    @<Greet Zoé@>\n}\n\n\
                    @ @<Greet Zoé@>=\n// greet Zoé.\nif a {\n\n    g(\"𝄞\n    x\");\n}\n\n@ End.\n";
    assert_eq!(extract(&[("a.web", web)]).unwrap(), expected);
    let windows = |text: &str| text.trim_end().replace('\n', "\r\n");
    assert_eq!(extract(&[("a.web", &windows(web))]).unwrap(), windows(expected));
}

#[test]
fn a_pascal_statement_gets_an_invisible_semicolon() {
    let expected = "@ @p begin {é} @<New module (1)@>@; end.\n\n@ @<New module (1)@>=\na:=1;";
    assert_eq!(extract(&[("a.web", "@ @p begin {é} «a:=1;» end.")]).unwrap(), expected);
    let expected = "@ @p @<New module (1)@> \n\n@ @<New module (1)@>=\na\n\n@ @p b\n";
    assert_eq!(extract(&[("a.web", "@ @p «a» @ @p b\n")]).unwrap(), expected);
}

#[test]
fn the_name_is_confused_with_no_other() {
    for (code, name) in [
        ("@<Sum it all@> «{sum it} a»", "New module (1)"),
        ("@<Sum all@> «{sum it} a» @<Sum...@>", "New module (1)"),
        ("@<New module (1)@> «{me@@home} a»", "New module (2)"),
        ("@<New moon@> «a» @<New...@>", "Unnamed module (1)"),
    ] {
        let edited = extract(&[("a.web", &format!("@ @p {code}\n"))]).expect(code);
        assert!(edited.contains(&format!("@ @<{name}@>=")), "{edited}");
    }
}

#[test]
fn a_selection_that_would_change_the_program_is_not_offered() {
    for web in [
        "@ @p a«»b",
        "@ @p a«b» c",
        "@ @p «f(a» )",
        "@ @p (a«)+(»b)",
        "@ @p «@{ a» @}",
        "@ @p «begin a;» end",
        "@ @p repeat «a until b»",
        "@ @p x:=«1».5",
        "@ «Prose.» @p a",
        "@ @p «a @ @p b»",
        "@ @d mm==«a» @p mm",
        "@ @d mm(#)==# @p mm«(a)»",
        "@ @p «f(\"one\")»; f(\"two\")",
        "@ @p x:=1+«2»",
        "@ @p a@&«b»",
        "@ @p «@<In full@>» @<In...@> @ @<In full@>= a",
        "@l rust\n@ @p fn f() «-»> u8 {}",
        "@l rust\n@ @p fn f() { \"«é»\" }",
        "@l rust\n@ @(f@>=\n«a»",
    ] {
        assert_eq!(extract(&[("a.web", web)]), None, "{web}");
    }
    assert!(extract(&[("a.web", "@ @p f(\"one\"); «f(\"two\")»; f(\"one\")")]).is_some());
}

#[test]
fn an_included_file_keeps_the_section_if_its_own_ends_there() {
    let section = "@ @<New module (1)@>=\na\n";
    let edited = extract(&[("b.web", "{é} «a»\n"), ("a.web", "@ @p\n@i b.web\n@ @p b\n")]);
    assert_eq!(edited.unwrap(), format!("{{é}} @<New module (1)@>\n\n{section}"));
    let edited = extract(&[("b.web", "«a»\n"), ("a.web", "@ @p\n@i b.web\nb\n")]);
    assert_eq!(edited.unwrap(), format!("@ @p\n@i b.web\nb\n\n{section}@<New module (1)@>\n"));
}

#[test]
fn a_module_for_a_change_stays_in_the_change_file() {
    let web = "@ @p\na;\nb;\n\n@ Thé.\n@p\nc;\nd;\n";
    let section = "@ @<New module (1)@>=\nz\n";
    for (old, rest) in [
        ("b;", format!("\n{section}@z\n")),
        ("a;", format!("@z\n\n@x\n@ Thé.\n@y\n{section}\n@ Thé.\n@z\n")),
        ("c;", format!("@z\n\n@x\nd;\n@y\nd;\n\n{section}@z\n")),
    ] {
        let edited = extract(&[("a.ch", &format!("@x\n{old}\n@y\n«z»;\n@z\n")), ("a.web", web)]);
        assert_eq!(edited.unwrap(), format!("@x\n{old}\n@y\n@<New module (1)@>;\n{rest}"));
    }
    assert_eq!(extract(&[("a.ch", "@x\n«a»;\n@y\nz;\n@z\n"), ("a.web", web)]), None);
}

#[test]
fn the_changes_of_a_web_go_on_matching() {
    let web = "@ @p\n«a»;\nb;\n@ @p\nc;\n";
    assert_eq!(extract(&[("a.web", web), ("a.ch", "@x\na;\n@y\n@z\n")]), None);
    let edited = extract(&[("a.web", web), ("a.ch", "@x\nb;\n@ @p\n@y\n@z\n")]);
    assert_eq!(
        edited.unwrap(),
        "@ @p\n@<New module (1)@>;\nb;\n@ @p\nc;\n\n@ @<New module (1)@>=\na\n"
    );
}

#[test]
fn the_fix_for_an_undefined_module_is_tied_to_its_diagnostic() {
    let pascal = "@ @p program p; begin\r\n{𝄞} @<Thé  à@@deux@>\r\nend.\r\n\r\n@ Next.\r\n";
    let rust = "@l rust\n@ @p\nfn f() {\n}\n";
    let change = "@x\n}\n@y\n@<Thé@> }\n@z\n";
    for (files, expected) in [
        (&[("a.web", pascal)][..], pascal.replace("@ Next", "@ @<Thé à@@deux@>=\r\n\r\n@ Next")),
        (&[("a.ch", change), ("a.web", rust)], change.replace("@z", "\n@ @<Thé@>=\n@z")),
    ] {
        let (name, mut editor) = (files[0].0, editor(files));
        let diagnostics = editor.diagnostics(name);
        let line = diagnostics[0]["range"]["start"]["line"].as_u64().unwrap() as usize;
        let mut ask = |only: &str| {
            let context = json!({"diagnostics": diagnostics, "only": [only]});
            actions(&mut editor, name, range((line, 0), (line, 0)), context)
        };
        assert!(ask("refactor").is_empty() && ask("quick").is_empty());
        let [action] = &ask("quickfix")[..] else { panic!("there must be one fix") };
        assert_eq!(action["diagnostics"], json!(diagnostics));
        assert_eq!(applied(&editor, action), [(name.to_owned(), expected.clone())]);
        editor.edit(name, Value::Null, &expected);
        assert_eq!(editor.diagnostics(name), [Value::Null; 0]);
    }
}

const PASCAL: &str = "@* Thé. @d size = 4 @d twice(#) == 2 * ( # ) @d old(#) == o @& #\n\
    @p program p ; var a : array [ 1 .. size ] of real ;\n\
    begin {é𝄞} a [ 1 ] := twice ( size + 1 ) - 3 + 4 ;\n  \
      f ( \"one\" , 'é  é' , \"two\" ) ; @{ x := 1.5e-3 ; @}\n  \
      @<Do it all@> ; old ( x ) := - size ; @<Do...@>\nend .\n\
    @ @<Do it all@>= if a [ 2 ] >= 0 then f ( \"three\" , \"one\" )\n";

const RUST: &str = "@l rust\n@* Thé. Prose.\n@d size = 3 - 8\n@d area(w, h) == w * h\n@p\n\
    /// Doc é\nfn f ( é : & str ) -> i32 {\n    // first\n    let n = area ( size , 2 ) - size . pow ( 2 ) ;\n    \
    match n {\n        m @ 1 ..= 9 => g ( \"𝄞\n        x\" ) ,\n        _ => { @<Rest@> }\n    }\n}\n\
    @ @<Rest@>=\nlet o @& ld = [ 1 , 2 ] ; old [ 0 ] << 1\n";

/// The program without its section numbers and layout, and the pool.
fn tangle(text: &str) -> (String, Option<Vec<u8>>) {
    let web = Web::from_text("a.web", text).unwrap();
    if web.language() == Language::Rust {
        let rust = web.to_rust(&RustOptions::default());
        assert!(!rust.has_errors(), "{text}\n{:?}", rust.diagnostics);
        let file = syn::parse_str::<proc_macro2::TokenStream>(&rust.program).unwrap();
        return (spelled(file), None);
    }
    let pascal = web.to_pascal(&TangleOptions::default());
    assert!(!pascal.has_errors(), "{text}\n{:?}", pascal.diagnostics);
    let mut program = String::from_utf8(pascal.program).unwrap();
    for n in 1..=3 {
        for mark in [format!("{{{n}:}}"), format!("{{:{n}}}"), format!("[{n}:]"), format!("[:{n}]")]
        {
            program = program.replace(&mark, "");
        }
    }
    (program.split_whitespace().collect(), pascal.pool)
}

/// Each token on a line. Whether an operator's characters touch is left to the check of the syntax.
fn spelled(tokens: proc_macro2::TokenStream) -> String {
    let spell = |token| match token {
        proc_macro2::TokenTree::Group(it) => {
            format!("{:?}\n{}end\n", it.delimiter(), spelled(it.stream()))
        }
        token => format!("{token}\n"),
    };
    tokens.into_iter().map(spell).collect()
}

#[test]
fn random_selections_keep_the_program() {
    for web in [PASCAL, RUST] {
        let (mut editor, before) = (editor(&[("a.web", web)]), tangle(web));
        let cuts: Vec<_> =
            web.char_indices().filter(|it| !it.1.is_alphabetic()).map(|it| it.0).collect();
        let mut offered = 0;
        for seed in 0..cases(300) {
            let mut rng = Rng::with_seed(seed);
            let first = rng.usize(..cuts.len());
            let last = (first + rng.usize(1..=1 << (seed % 7))).min(cuts.len() - 1);
            let selection = range(position(web, cuts[first]), position(web, cuts[last]));
            for action in actions(&mut editor, "a.web", selection, json!({"diagnostics": []})) {
                let (_, edited) = applied(&editor, &action).remove(0);
                assert_eq!(tangle(&edited), before, "{edited}");
                offered += 1;
            }
        }
        assert!(offered >= 30, "only {offered} selections were offered");
    }
}
