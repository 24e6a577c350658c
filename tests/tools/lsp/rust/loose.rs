//! Webs that no `web_include!` compiles: one in no crate, and one whose crate has it tangled.

use super::{accepted, loaded};
use crate::common::{Folder, Run, TANGLE};

const SCRIPT: &str = "\u{feff}@l rust\r\n@ Un été.\r\n@p\r\nmod side;\r\nfn main() {\r\n    \
                      let été = vec![side::half(4)];\r\n    @<Print@>\r\n}\r\n\
                      @ @<Print@>=\r\nprintln!(\"é {}\", été.len());\r\n";

const LIBRARY: &str = "@l rust\n@ @p\npub fn count(words: &[&str]) -> usize {\n    @<Count@>\n}\n\
                       @ @<Count@>=\nlet é = words.len();\né\n\
                       @ @(tests/it.rs@>=\n#[test]\nfn counts() {\n    @<Try@>\n}\n\
                       @ @<Try@>=\nlet né = kept::count(&[]);\nassert_eq!(né, 0);\n";

#[test]
#[ignore = "needs rust-analyzer"]
fn webs_outside_the_macro_have_it_too() {
    let manifest = "[package]\nname = \"kept\"\nedition = \"2024\"\n[workspace]\n";
    let folder = Folder::with(&[
        ("scripts/a.web", SCRIPT),
        ("scripts/side.rs", "pub fn half(n: u8) -> u8 { n / 2 }\n"),
        ("kept/Cargo.toml", manifest),
        ("kept/kept.web", LIBRARY),
        ("kept/src/lib.rs", ""),
    ]);
    let tangle = |folder: &Folder| {
        let mut tangle = folder.command(TANGLE);
        Run::of(tangle.current_dir(folder.join("kept")).arg("kept.web")).succeeds();
        std::fs::rename(folder.join("kept/kept.rs"), folder.join("kept/src/lib.rs")).unwrap();
    };
    tangle(&folder);
    let (script, kept) = ("scripts/a.web", "kept/kept.web");
    let editor = &mut loaded(folder, &[script]);

    assert!(editor.hover_text(script, "\", ét‸é").contains("Vec<u8>"));
    assert_eq!(editor.places("definition", script, "ha‸lf"), ["scripts/side.rs:1 half"]);
    let typing = SCRIPT.replace("été.len()", "été.is_em‸");
    let item = editor.completion(script, &typing, "is_empty");
    assert_eq!(accepted(&typing, &item), typing.replace('‸', "pty"));
    editor.revert(script);
    let renamed = editor.renamed(script, "let ét‸é", "hiver").unwrap();
    assert_eq!(
        renamed[0].1,
        SCRIPT.replace("let été", "let hiver").replace("été.len", "hiver.len")
    );

    let wrong = SCRIPT.replace("println!(\"é {}\", été.len())", "(\"é\", été.push(1))");
    editor.save(script, &wrong);
    let found = editor.diagnostic(script, "rustc", "E0596");
    assert_eq!(editor.text_in(script, &found), "été");
    let fix = editor.action(script, "\", ét‸é", "consider changing this to be mutable");
    assert_eq!(editor.after(&fix["edit"])[0].1, wrong.replace("let été", "let mut été"));

    // A project that is opened later is added to the running server.
    editor.open(kept);
    editor.eventually(|it| it.hover_text(kept, "let ‸é").contains("usize").then_some(()));
    assert!(editor.hover_text(kept, "let n‸é").contains("usize"));
    assert_eq!(editor.places("references", kept, "fn co‸unt("), ["kept/kept.web:15 count"]);
    let wrong = LIBRARY.replace("let é =", "let mut é =");
    editor.folder.write(kept, &wrong);
    tangle(&editor.folder);
    editor.save(kept, &wrong);
    let found = editor.diagnostic(kept, "rustc", "unused_mut");
    assert_eq!(editor.text_in(kept, &found), "mut é");
}
