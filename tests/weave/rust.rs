//! Rust webs, Markdown, and what classic webs have gained.

use crate::common::{Folder, WEAVE, assert_snapshot};
use crate::{gives, tex, weave, webs_in};

/// TeX Live cannot weave these. Their TeX is typeset by another test.
#[test]
fn samples() {
    let folder = Folder::new();
    for web in webs_in("tests/weave/webs") {
        let run = folder.run(WEAVE, &[web.to_str().unwrap(), "-", "a"]);
        // That web has a formula that is not set, and a character that TeX lacks.
        let warnings = if web.ends_with("markdown.web") { 2 } else { 0 };
        assert_eq!(run.stderr.matches("warning: ").count(), warnings, "{}", run.stderr);
        assert_eq!((run.status, run.stdout.as_str()), (Some(0), ""));
        let tex = folder.text("a.tex");
        let (_macros, sections) = tex.split_once("\n\n\\N1.").unwrap();
        assert_snapshot(&web.with_extension("tex"), &format!("\\N1.{sections}"));
    }
}

fn code(code: &str) -> String {
    format!("@l rust\n@ Text.\n@p\n{code}\n")
}

fn prose(prose: &str) -> String {
    format!("@l rust\n@ {prose}\n@p fn known() {{}}\n")
}

#[test]
fn lines_keep_their_indentation_but_for_what_they_share() {
    gives(
        &code("    a\n        b\n\n\n    c"),
        r"\codeline{0}\|a\codeline{4}\|b\codegap\codeline{0}\|c",
    );
    gives(&code("a\n\tb"), r"\codeline{4}\|b");
    gives("@l rust\n@ Text.\n@p a\n    b\n", r"\codeline{0}\|a\codeline{4}\|b");
    gives(&code("a\n@^entry@>\nb"), r"\|a\codeline{0}\|b");
}

#[test]
fn keywords_are_bold() {
    gives(&code("pub fn r#fn"), r"\&{pub}\ \&{fn}\ \\{fn}");
    gives("@l rust\n@ Text.\n@f unless == if\n@p unless\n", r"\codeline{0}\&{unless}");
}

#[test]
fn what_is_declared_is_underlined() {
    let declarations = "fn name|struct name|enum name|trait name|type name|mod name|const name|\
                        const fn name|static mut name|let name|let mut name|macro_rules! name|@!name";
    for declaration in declarations.split('|') {
        gives(&code(declaration), r"\:\\{name}, \[1].");
    }
    for mention in ["*const name", "fn(name)", "&'static name", "impl name", "let Some(name)"] {
        gives(&code(mention), r"\:\\{name}, 1.");
    }
    gives(&code("let Some(x)"), r"\:\\{Some}, 1.");
    assert!(!tex(code("// name\n\"name\"")).contains(r"\:\\{name}"));
}

#[test]
fn backticks_hold_code_only_if_the_web_knows_it() {
    gives(&prose("`known()`"), r"\\{known}\typed{()}");
    gives(&prose("`cargo known`"), r"\typed{cargo\ known}");
    gives(&prose("`known \"`"), r#"\typed{known\ "}"#);
    gives("@l rust\n@ @p fn known() {}\n@ On `known`.\n", r"\:\\{known}, \[1], 2.");
}

#[test]
fn a_title_is_the_first_sentence() {
    let starred = |text: &str| format!("@l rust\n@* {text}\n");
    gives(&starred("Version 1.5. More."), r"\N1. {Version 1.5}More.");
    gives(&starred("*A. B* c.\nMore."), r"\N1. {{\it A. B\/} c} More.");
    gives(&starred("No period\n\nMore."), r"\N1. {No period}More.");
    gives(&starred("\n- a list"), r"\N1. {}\beginblock");
}

#[test]
fn markdown_cannot_command_tex() {
    gives(&prose(r"\input x"), r"$\backslash$input x");
    for formula in [r"\input x", r"^^5cinput", r"\csname a\endcsname"] {
        gives(&prose(&format!("${formula}$")), r"\typed{\char36 ");
    }
    gives(&prose("$a % b$"), r"$a{\rm\mathchar37}b $");
    gives(&prose(r"one$\def\a{}$two"), "onetwo");
    gives(&prose(r"$\sqrt{x_1}$"), r"$\sqrt{x_1} $");
}

#[test]
fn characters_beyond_ascii_are_defined_for_tex() {
    gives(&prose("&eacute;"), r"\unicode{é}");
    let latin_1 = weave(b"@l rust\n@ \xe9\n@p // \xe8\n").text;
    let tex = String::from_utf8(latin_1).unwrap();
    assert!(tex.contains(r"\unicode{è}") && tex.contains(r"\remark{//\ è}"), "{tex}");
}

#[test]
fn named_parameters_are_names() {
    gives("@ @d area(wide,h)==wide*h", r"\D \37$\\{area}(\\{wide},\39\|h)\S\\{wide}\ast\|h$");
}
