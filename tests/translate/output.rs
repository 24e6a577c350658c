//! The Rust that is written for people to read.

use std::fs;

use crate::batch::{Batch, translation};
use crate::common::{Folder, assert_snapshot, repository};

/// Each snapshot ends where the runtime begins.
#[test]
fn a_reader_of_the_web_finds_the_way_in_its_rust() {
    let programs = ["sample", "macros"].map(|name| {
        let path = repository().join(format!("tests/translate/readable/{name}.web"));
        let rust = translation(&format!("{name}.web"), fs::read(&path).unwrap()).pretty();
        let program = &rust[..rust.find("\nmod runtime {").unwrap()];
        assert_snapshot(&path.with_extension("out"), program);
        (name.to_owned(), rust)
    });
    let batch = Batch::new(programs).build();
    assert_eq!(batch.run("macros", &[], b"").succeeds().stdout, "sum 5\n");
    assert_eq!(batch.run("sample", &[], b"to be or not to be").succeeds().stdout, "4 of 6\n");
}

/// The web has `k:=k`, `k=k` and much else that clippy dislikes. The line beside it has one such thing.
#[test]
#[ignore = "needs clippy"]
fn clippy_lints_the_code_beside_a_translation_but_not_the_translation() {
    let web = fs::read(repository().join("tests/translate/iso/lints.web")).unwrap();
    let translation = translation("lints.web", web);
    for rust in [translation.items(), translation.pretty()] {
        let user = "include!(\"web.rs\");\nconst _: i32 = 1 + 0;\n";
        let folder = Folder::with(&[("web.rs", &rust), ("user.rs", user)]);
        let flags = "--edition=2024 --emit=metadata --error-format=short -Dwarnings -Funsafe_code \
                     -Dclippy::pedantic -Dclippy::nursery -Fclippy::todo user.rs";
        let run = folder.run("clippy-driver", &flags.split(' ').collect::<Vec<_>>());
        let places: Vec<_> = run.stderr.lines().filter_map(|it| it.split_once(": error")).collect();
        assert!(matches!(places[..], [("user.rs:2:16", _)]), "{}", run.stderr);
    }
}

#[test]
fn a_glob_import_beside_an_included_file_does_not_hide_its_items() {
    let rust = translation("a.web", "@ @p program a; begin end.").pretty();
    let user = "struct Host;\nmod web { use super::*; include!(\"web.rs\"); }\n\
                fn main() { web::main(); web::Host::memory(); }\n";
    let folder = Folder::with(&[("web.rs", &rust), ("user.rs", user)]);
    folder.run("rustc", &["--edition=2024", "--emit=metadata", "user.rs"]).succeeds();
}

/// Each is put wherever a web's text reaches the Rust, in both forms of it.
const AWKWARD: [&[u8]; 9] = [
    b"*/ compile_error!(); /*",
    b"\"); compile_error!(); (\"",
    b"\"# \\u{0} \\\" {} {0} \\",
    b"/ ``` [link] <b> ```",
    b"! #![no_std] //!",
    "\u{202e} reversed \u{2066}".as_bytes(),
    "caf\u{e9} \u{2028} \u{85} \u{feff}".as_bytes(),
    b"caf\xe9 \xff",
    b"\x01 \x1b \x7f",
];

#[test]
fn a_webs_text_stays_text() {
    let mut web = b"@ @p program awkward(output); begin\n".to_vec();
    let mut modules = Vec::new();
    let mut expected = Vec::new();
    for (number, text) in AWKWARD.into_iter().enumerate() {
        let fill = |template: &str| {
            let template = template.replace('#', &number.to_string());
            template.as_bytes().split(|&byte| byte == b'%').collect::<Vec<_>>().join(text)
        };
        web.extend(fill("@<% #@>;\n"));
        modules
            .extend(fill("@* % Title. @d m#=# {% }\n@<% #@>=\n{% \n% }\nwrite('%',m#:1) {% }\n"));
        expected.extend(fill("%#"));
    }
    let web = [&web[..], b"write(1 div ord(not eof)) end.\n", &modules].concat();
    let name = "a\"b\\c *\n}.web";
    let translation = translation(name, web);
    let forms = [("items".into(), translation.items()), ("pretty".into(), translation.pretty())];
    let batch = Batch::new(forms).build();
    for form in ["items", "pretty"] {
        let run = batch.run(form, &[], b"").fails_with(&[name, "division by zero"]);
        assert_eq!(run.stdout, String::from_utf8_lossy(&expected));
    }
}

/// Each procedure calls the one before ten times. To inline them all would take 10^20 statements.
#[test]
fn inlining_is_forced_only_where_the_code_stays_small() {
    let callers = (1..=20).map(|level| {
        format!("procedure p{level}; begin {} end;\n", format!("p{};", level - 1).repeat(10))
    });
    let callers: String = callers.collect();
    let web = format!(
        "@ @p program a; var n:integer; procedure p0; begin n:=n+1 end;\n{callers}begin p20 end."
    );
    let rust = translation("a.web", web).items();
    let is_inlined = |level| rust.contains(&format!("inline(always))]\npub fn p{level}("));
    assert!(is_inlined(0) && is_inlined(1));
    assert!((0..18).all(|level| !(level..level + 3).all(is_inlined)));
}
