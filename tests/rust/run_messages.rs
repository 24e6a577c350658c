//! rustc's messages, as `litweb run` shows them.

use crate::common::*;
use crate::compile::run;

/// Requires that a program, whose code starts on line 3 of `a.web`, fails with these words.
#[track_caller]
fn fails_with(code: &str, words: &[&str]) {
    let folder = Folder::with(&[("a.web", &format!("@l rust\n@ @p\n{code}\n"))]);
    let run = run(&folder, &["run", "a.web"]).fails_with(words);
    assert!(!run.stderr.contains("<anon>") && !run.stderr.contains("litweb"), "{}", run.stderr);
}

#[test]
fn errors_keep_their_codes_and_suggestions() {
    fails_with(
        "fn main() {\n    let n: u64 = 1i32 + 1i32;\n    let m: i32 = &1;\n}",
        &[
            "error[E0308]: mismatched types\n --> a.web:4:18",
            "4 |     let n: u64 = (1i32 + 1i32).try_into().unwrap();\n",
            "help: consider removing the borrow",
            "5 -     let m: i32 = &1;\n5 +     let m: i32 = 1;\n",
            "5 |     let m: &i32 = &1;\n",
        ],
    );
}

#[test]
fn suggestions_mend_modules_and_macros() {
    fails_with(
        "fn main() {\nlet _: u64 = one + one;\nlet _: u64 = one;\nlet _: String = size;\n\
         let _: &str = @<Text@>;\n}\n@ @d one == 1i32\n@d size = 3\n@<Text@>= String::new()",
        &[
            "let _: u64 = (one + one).try_into().unwrap();\n",
            "9 + @ @d one == 1u64\n",
            "let _: String = size.to_string();\n",
            "11 | @<Text@>= &String::new()\n",
        ],
    );
}

#[test]
fn a_suggestion_may_have_parts_in_two_sections() {
    let prose = "Prose.\n".repeat(100);
    fails_with(
        &format!("fn main() {{ let _: u64 = 1i32 + @<Rest@>; }}\n@ {prose}@<Rest@>= 2i32"),
        &["let _: u64 = (1i32 + @<Rest@>; }\n", "@<Rest@>= 2i32).try_into().unwrap()\n"],
    );
}

#[test]
fn a_mended_line_is_whole() {
    fails_with(
        "fn main() { println!(\"{:?}\", P) }\n@ @p struct P;",
        &["4 | @ @p #[derive(Debug)] struct P;\n"],
    );
    fails_with("fn main() { match 1u8 { _x @ 0 => {} } }", &["{ _x @ 0 => {}, 1_u8..=u8::MAX"]);
}

#[test]
fn each_alternative_is_shown_by_itself() {
    fails_with(
        "fn main() { let _: Error; }",
        &["3 + use std::fmt::Error;\n", "3 + use std::io::Error;\n"],
    );
}

#[test]
fn lints_keep_their_names() {
    fails_with(
        "#![deny(unused_mut)]\nfn main() { let mut a = 1; dbg!(a); }",
        &[
            "error: variable does not need to be mutable",
            "note: the lint level is defined here\n --> a.web:3:9",
            "4 + fn main() { let a = 1; dbg!(a); }\n",
        ],
    );
    fails_with("fn main() { let _ = [1][1]; }", &["= note: `#[deny(unconditional_panic)]`"]);
}

#[test]
fn places_in_notes_and_macros_are_the_webs() {
    fails_with(
        "macro_rules! m { () => { let _: u8 = \"\"; } }\nfn main() {\nm!();\nlet _: u8 = || 1;\n\
         Vec::<u8>::with_capacity(\"\");\n}",
        &["a.web:3:38", "in this macro invocation", "`{closure@a.web:6:13}`", "vec/mod.rs:"],
    );
    fails_with("pub fn f() {}", &["error[E0601]", "--> a.web:"]);
}

#[test]
fn another_file_has_its_own_place_and_excerpt() {
    let folder = Folder::with(&[
        ("in/side.web", "@l rust\n@ A module in a file.\n@p\nmod side;\nfn main() {}\n"),
        ("in/side.rs", "\u{feff}// é\r\npub const N: u8 = \"x\";\r\npub const M: u8 = &1;\r\n"),
    ]);
    let place = format!("--> {}:2:19", std::path::Path::new("in").join("side.rs").display());
    run(&folder, &["run", "in/side"]).fails_with(&[
        &place,
        "2 | pub const N: u8 = \"x\";\n  |                   ^^^ expected `u8`",
        "3 + pub const M: u8 = 1;\n",
    ]);
}
