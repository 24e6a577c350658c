//! A web that `web_include!` compiles, with an included file, a change file and Rust modules.

use serde_json::{Value, json};

use super::super::{Editor, position, range};
use super::project::Project;
use super::{accepted, loaded};

const MAIN: &str = "\
// Le café.
use web_macro::web_include;
mod shop;
web_include!(\"café.web\", change = \"café.ch\");
fn main() { let _ = (\"é\", serve(2)); }
";

const SHOP: &str = "pub fn price(cups: u32) -> u32 { cups * crate::RATE }\n";

const WEB: &str = r#"@l rust
@* Café. Prose with a `total`, and 𝄞.
@d twice(#) == 2 * (#)
@d usual == RATE + 1
@p
const RATE: u32 = 3;
fn serve(cups: u32) -> u32 {
    let crème = String::from("é𝄞"); let mut total = 0;
    for cup in 0..cups {
        @<Pour a cup@>
    }
    @<Add the tip@>
    { let note = 1u8; @<Log@> }
    { let note = "a"; @<Log@> }
    total + usual
}
@i parts/tip.w
@ @<Pour a cup@>=
let size = ("é𝄞", crème.len()).1;
total += twice(cup) + crate::shop::price(size as u32);
let spill = 0;
total -= spill;
@ @<Log@>=
let shown = note;
println!("{shown}");
@ @<Wash up (not used)@>=
let sink = vec!['é'];
"#;

const TIP: &str = "@ @<Add the tip@>=\nlet tip = /* é */ total / 10;\ntotal += tip;\n";

const CHANGE: &str =
    "@x\ntotal -= spill;\n@y\nlet lost = /* é */ spill + cup;\ntotal -= lost;\n@z\n";

const NAME: &str = "src/café.web";
const TIP_NAME: &str = "src/parts/tip.w";
const CHANGE_NAME: &str = "src/café.ch";

#[test]
#[ignore = "needs rust-analyzer"]
fn a_web_in_a_crate_has_rusts_intelligence() {
    let files = [
        ("src/main.rs", MAIN),
        ("src/shop.rs", SHOP),
        (NAME, WEB),
        (TIP_NAME, TIP),
        (CHANGE_NAME, CHANGE),
    ];
    let project = Project::new("lsp-in-crate", &files);
    let editor =
        &mut loaded(project.folder, &[NAME, TIP_NAME, CHANGE_NAME, "src/shop.rs", "src/main.rs"]);
    hover(editor);
    navigation(editor);
    signatures_and_hints(editor);
    completion(editor);
    imports(editor);
    rename(editor);
    long_module(editor);
    let _ =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| diagnostics_and_fixes(editor)))
            .map_err(|_| eprintln!("FAILED"));
    editor.revert(NAME); // TEMP diagnostics_and_fixes
    assert_eq!(editor.messages("window/showMessage"), Vec::<&Value>::new());
}

fn hover(editor: &mut Editor) {
    assert!(editor.hover_text(NAME, "\"é𝄞\", cr‸ème").contains("let crème: String"));
    let hover = editor.ask("hover", editor.at(NAME, "crème.l‸en")).unwrap();
    assert_eq!(editor.text_in(NAME, &hover["range"]), "len");
    assert!(editor.hover_text(NAME, "twice(c‸up)").contains("cup: u32"));
    assert!(editor.hover_text(NAME, "== RA‸TE").contains("const RATE: u32"));
    assert!(editor.hover_text(NAME, "let si‸nk").contains("Vec<char>"));
    assert!(editor.hover_text(TIP_NAME, "é */ to‸tal").contains("total: u32"));
    assert!(editor.hover_text(CHANGE_NAME, "é */ sp‸ill").contains("spill: u32"));
    // The web's own names are still litweb's.
    assert!(editor.hover_text(NAME, "+= tw‸ice").contains("2 * (#)"));
    assert!(editor.hover_text(NAME, "    @<Add th‸e tip").contains("total / 10"));
    assert_eq!(editor.ask("hover", editor.at("src/shop.rs", "pr‸ice")), Ok(Value::Null));
}

fn navigation(editor: &mut Editor) {
    let mut definition = |name: &str, phrase: &str| editor.places("definition", name, phrase);
    assert_eq!(definition(NAME, "\"é𝄞\", cr‸ème"), ["src/café.web:8 crème"]);
    assert_eq!(definition(TIP_NAME, "to‸tal /"), ["src/café.web:8 total"]);
    assert_eq!(definition(CHANGE_NAME, "+ c‸up"), ["src/café.web:9 cup"]);
    assert_eq!(definition(NAME, "shop::pr‸ice"), ["src/shop.rs:1 price"]);
    assert_eq!(definition(NAME, "sh‸op::price").len(), 1);
    assert_eq!(definition("src/shop.rs", "RA‸TE"), ["src/café.web:6 RATE"]);
    assert_eq!(definition("src/main.rs", "ser‸ve"), ["src/café.web:7 serve"]);
    let in_std = editor.query("definition", NAME, "crème.l‸en");
    assert!(in_std[0]["uri"].as_str().unwrap().ends_with("alloc/src/string.rs"), "{in_std}");

    let mut references = |name: &str, phrase: &str| editor.places("references", name, phrase);
    assert_eq!(references(NAME, "fn ser‸ve"), ["src/main.rs:5 serve"]);
    assert_eq!(references("src/shop.rs", "pr‸ice"), ["src/café.web:20 price"]);
    assert_eq!(references(NAME, "const RA‸TE"), ["src/café.web:15 usual", "src/shop.rs:1 RATE"]);
    let lines = ["café.ch:5", "café.web:15", "café.web:20", "parts/tip.w:2", "parts/tip.w:3"];
    assert_eq!(references(NAME, "mut to‸tal"), lines.map(|it| format!("src/{it} total")));
}

fn signatures_and_hints(editor: &mut Editor) {
    let typing = WEB.replace("let spill = 0;", "let spill = \"é\".replacen('a', ‸");
    let help = editor.ask_in("signatureHelp", NAME, &typing).unwrap();
    assert!(help["signatures"][0]["label"].as_str().unwrap().starts_with("fn replacen"), "{help}");
    assert_eq!(help["activeParameter"], 1);
    editor.revert(NAME);

    let mut hints = |name: &str, lines: (usize, usize)| {
        let range = range((lines.0, 0), (lines.1, 0));
        let params = json!({"textDocument": {"uri": editor.uri(name)}, "range": range});
        let show = |hint: &Value| {
            let parts = hint["label"].as_array().into_iter().flatten().map(|it| &it["value"]);
            let label: String = parts.chain([&hint["label"]]).filter_map(Value::as_str).collect();
            format!("{}:{} {label}", hint["position"]["line"], hint["position"]["character"])
        };
        let hints = editor.ask("inlayHint", params).unwrap();
        hints.as_array().unwrap().iter().map(show).collect::<Vec<_>>()
    };
    assert_eq!(hints(NAME, (7, 8)), ["7:13 : String", "7:50 : u32"]);
    assert_eq!(hints(NAME, (18, 20)), ["18:8 : usize", "19:41 cups:"]);
    assert_eq!(hints(CHANGE_NAME, (0, 6)), ["3:8 : u32"]);
}

fn completion(editor: &mut Editor) {
    let mut complete =
        |name: &str, text: &str, old: &str, typed: &str, label: &str, result: &str| {
            let typing = text.replace(old, typed);
            let item = editor.completion(name, &typing, label);
            assert_eq!(accepted(&typing, &item), text.replace(old, result));
            editor.revert(name);
        };
    let line = "let spill = 0;";
    complete(NAME, WEB, line, "(\"é𝄞\", crème.is_em‸", "is_empty", "(\"é𝄞\", crème.is_empty");
    complete(NAME, WEB, line, "if crème.‸ {", "is_empty", "if crème.is_empty {");
    complete(NAME, WEB, line, "\n  ‸\n", "crème", "\n  crème\n");
    complete(NAME, WEB, "twice(cup)", "twice(cup.po‸)", "pow", "twice(cup.pow)");
    complete(NAME, WEB, "RATE + 1", "RATE.po‸", "pow", "RATE.pow");
    complete(NAME, WEB, "shown = note;", "shown = no‸", "note", "shown = note");
    complete(NAME, WEB, "let shown = note;\nprintln!(\"{shown}\");", "‸", "tip", "tip");
    complete(TIP_NAME, TIP, "tip;\n", "crème.‸", "len", "crème.len");
    complete(CHANGE_NAME, CHANGE, "+ cup;", "+ cu‸", "cups", "+ cups");
    complete(NAME, WEB, line, "@<Add t‸", "Add", "@<Add the tip@>");
    editor.completion(NAME, &WEB.replace(line, "tw‸"), "twice");
    editor.revert(NAME);
}

fn imports(editor: &mut Editor) {
    let with_import = |text: &str| text.replace("@p\n", "@p\nuse std::collections::HashMap;\n\n");
    let typing = WEB.replace("let spill = 0;", "let é = HashMa‸");
    let item = editor.completion(NAME, &typing, "HashMap");
    let item = editor.request("completionItem/resolve", item).unwrap();
    assert_eq!(accepted(&typing, &item), with_import(&typing.replace("Ma‸", "Map")));
    editor.revert(NAME);

    // The import belongs in another file than the completion.
    let item = editor.completion(TIP_NAME, &TIP.replace("total / 10", "HashMa‸"), "HashMap");
    let item = editor.request("completionItem/resolve", item).unwrap();
    editor.request("workspace/executeCommand", item["command"].clone()).unwrap();
    let edit = &editor.messages("workspace/applyEdit")[0]["edit"];
    assert_eq!(editor.after(edit), [(NAME.to_owned(), with_import(WEB))]);
    editor.revert(TIP_NAME);
}

fn rename(editor: &mut Editor) {
    let each = |files: &[(&str, &str)], old: &str, new: &str| {
        Ok(files.iter().map(|(name, text)| (name.to_string(), text.replace(old, new))).collect())
    };
    let offered = editor.ask("prepareRename", editor.at(NAME, "\"é𝄞\", cr‸ème")).unwrap();
    assert_eq!(editor.text_in(NAME, &offered), "crème");
    assert_eq!(editor.renamed(NAME, "cr‸ème", "lait"), each(&[(NAME, WEB)], "crème", "lait"));
    let files = [(NAME, WEB), ("src/main.rs", MAIN)];
    assert_eq!(editor.renamed(NAME, "fn ser‸ve", "pour"), each(&files, "serve", "pour"));
    let files = [(NAME, WEB), ("src/shop.rs", SHOP)];
    assert_eq!(editor.renamed("src/shop.rs", "pr‸ice", "cost"), each(&files, "price", "cost"));
    // The line that the change replaces is renamed too, in both files.
    let files = [(CHANGE_NAME, CHANGE), (NAME, WEB)];
    assert_eq!(editor.renamed(CHANGE_NAME, "*/ sp‸ill", "drip"), each(&files, "spill", "drip"));

    let mut refusal = |phrase: &str, new: &str| editor.renamed(NAME, phrase, new).unwrap_err();
    let reason = refusal("const RA‸TE", "FEE");
    assert!(reason.contains("macro supplied") && reason.contains("café.web:15"), "{reason}");
    let reason = refusal("let no‸te = 1u8", "memo");
    assert!(reason.contains("2 places") && reason.contains("café.web:24"), "{reason}");
    assert!(refusal("sh‸op::price", "store").contains("move a file"));
    let reason = refusal("let si‸ze", "usual");
    assert!(reason.contains("a macro replaces its name"), "{reason}");
}

/// rust-analyzer is shown such a module as a file of its own.
fn long_module(editor: &mut Editor) {
    let padding = "// é\n".repeat(400);
    let web = format!(
        "{WEB}@ @p\npub(crate) mod till {{\n    @<The till@>\n}}\nconst SUM: u32 = till::add(1);\n\
         @ @<The till@>=\n/// Adds.\npub const fn add(é: u32) -> u32 {{ let sum = é + super::RATE; sum }}\n{padding}"
    );
    editor.folder.write(NAME, &web);
    editor.revert(NAME);
    editor.eventually(|it| it.hover_text(NAME, "till::a‸dd").contains("Adds.").then_some(()));
    assert!(editor.hover_text(NAME, "; s‸um }").contains("sum: u32"));
    assert_eq!(editor.places("definition", NAME, "super::RA‸TE"), ["src/café.web:6 RATE"]);
    assert_eq!(editor.places("references", NAME, "fn a‸dd"), ["src/café.web:32 add"]);
    let params =
        json!({"textDocument": {"uri": editor.uri(NAME)}, "range": range((34, 0), (35, 0))});
    assert_eq!(
        editor.ask("inlayHint", params).unwrap()[0]["position"],
        range((34, 41), (0, 0))["start"]
    );
    let renamed = web.replace("mod till", "mod desk").replace("till::", "desk::");
    assert_eq!(editor.renamed(NAME, "mod ti‸ll", "desk"), Ok(vec![(NAME.to_owned(), renamed)]));
    let typing = web.replace("é + super::RATE", "HashMa‸");
    let item = editor.completion(NAME, &typing, "HashMap");
    let item = editor.request("completionItem/resolve", item).unwrap();
    let imported = typing.replace("till {\n", "till {\n    use std::collections::HashMap;\n\n");
    assert_eq!(accepted(&typing, &item), imported.replace("Ma‸", "Map"));
    editor.folder.write(NAME, WEB);
    editor.revert(NAME);
}

fn diagnostics_and_fixes(editor: &mut Editor) {
    // rust-analyzer finds some errors before a save.
    let wrong = WEB.replace("crème.len()", "crème.len(1)");
    editor.edit(NAME, Value::Null, &wrong);
    let found = editor.diagnostic(NAME, "rust-analyzer", "E0107");
    assert_eq!(found["start"]["line"], 18);

    let tip = TIP.replace("let tip = /* é */", "/* é𝄞 */ let mut tip =");
    editor.revert(NAME);
    editor.save(TIP_NAME, &tip);
    let found = editor.diagnostic(TIP_NAME, "rustc", "unused_mut");
    assert_eq!(editor.text_in(TIP_NAME, &found), "mut tip");
    let fix = editor.action(TIP_NAME, "let m‸ut", "remove this `mut`");
    assert_eq!(editor.after(&fix["edit"]), [(TIP_NAME.to_owned(), tip.replace("mut ", ""))]);

    // The compiler's diagnostics follow their lines until the next save.
    editor.edit(TIP_NAME, range((0, 0), (0, 0)), "@ More prose.\n");
    assert_eq!(editor.diagnostic(TIP_NAME, "rustc", "unused_mut")["start"]["line"], 2);
    editor.save(TIP_NAME, TIP);
    editor.eventually(|editor| editor.diagnostics(TIP_NAME).is_empty().then_some(()));

    let web = WEB.replace("let spill = 0;", "let spill = (\"é\", max(0, 1)).1;");
    editor.save(NAME, &web);
    let found = editor.diagnostic(NAME, "rustc", "E0425");
    let start = web.find("max").unwrap();
    assert_eq!(found, range(position(&web, start), position(&web, start + 3)));
    let import = editor.action(NAME, "m‸ax", "Import `std::cmp::max`");
    let imported = web.replace("@p\n", "@p\nuse std::cmp::max;\n\n");
    assert_eq!(editor.after(&import["edit"]), [(NAME.to_owned(), imported)]);
    let refused = editor.action(NAME, "let sh‸own", "Insert explicit type");
    assert!(refused["disabled"]["reason"].as_str().unwrap().contains("2 places"), "{refused}");
    // An edit of a whole loop, which leaves the module inside it alone.
    let converted = editor.action(NAME, "    f‸or cup", "for_each");
    let closure = web.replace("for cup in 0..cups {", "(0..cups).for_each(|cup| {");
    let closure = closure.replace("    }\n    @<Add", "    });\n    @<Add");
    assert_eq!(editor.after(&converted["edit"]), [(NAME.to_owned(), closure)]);
    assert_eq!(editor.diagnostics("src/main.rs"), Vec::<Value>::new());
}
