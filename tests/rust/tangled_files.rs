//! What `tangle` does about the files on the disk: saved copies, `--frozen`, `#line` and scripts.

use std::fs;
use std::time::{Duration, SystemTime};

use crate::common::{Folder, Run, TANGLE};

const WEB: &str = "@l rust\n@ @p\npub fn one() -> u8 {\n    1\n}\n@ @(doc/a.txt@>=\none\n";

fn tangled() -> Folder {
    let folder = Folder::with(&[("a.web", WEB)]);
    folder.run(TANGLE, &["a"]).is_silent();
    folder
}

#[test]
fn an_edited_file_is_saved_and_never_over_an_earlier_copy() {
    let folder = tangled();
    let made = folder.text("a.rs");
    for (text, copy) in [("first", "saved"), ("second", "saved.2")] {
        folder.write("a.rs", text);
        folder.write("doc/a.txt", text);
        let run = folder.run(TANGLE, &["a"]).succeeds();
        for name in ["a.rs", "doc/a.txt"] {
            let warning = format!("warning: `{name}` was edited after it was tangled");
            assert!(run.stderr.contains(&warning), "{}", run.stderr);
            assert_eq!(folder.text(&format!("{name}.{copy}")), text);
        }
        assert_eq!(folder.text("a.rs"), made);
    }
    assert_eq!(folder.text("a.rs.saved"), "first");
}

#[test]
fn a_file_that_is_out_of_date_or_has_other_line_ends_is_just_overwritten() {
    let folder = tangled();
    folder.write("a.rs", folder.text("a.rs").replace('\n', "\r\n"));
    folder.write("a.web", WEB.replace("one", "two"));
    folder.run(TANGLE, &["a"]).is_silent();
    assert_eq!(folder.names(), [".litweb.sum", "a.rs", "a.web", "doc/a.txt"]);
}

#[test]
fn with_no_record_a_file_is_saved_and_a_newer_one_draws_a_warning() {
    let folder = Folder::with(&[("a.web", WEB), ("a.rs", "old"), ("doc/a.txt", "new")]);
    let set_age = |name: &str, hours: u64| {
        let file = fs::File::options().write(true).open(folder.join(name)).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(3600 * hours)).unwrap();
    };
    set_age("a.rs", 2);
    set_age("a.web", 1);
    let warnings = folder.run(TANGLE, &["a"]).succeeds().stderr;
    assert!(warnings.contains("`doc/a.txt` may have been edited") && !warnings.contains("a.rs"));
    assert_eq!([folder.text("a.rs.saved"), folder.text("doc/a.txt.saved")], ["old", "new"]);
}

#[test]
fn pascal_has_no_record_and_no_copy() {
    let folder = Folder::with(&[("a.web", "@ @p begin x:=\"ab\" end.\n"), ("a.p", "mine")]);
    folder.run(TANGLE, &["a"]).is_silent();
    assert_eq!(folder.names(), ["a.p", "a.pool", "a.web"]);
    folder.run(TANGLE, &["--frozen", "a"]).is_silent();
    // An abbreviation that TeX Live takes keeps its meaning beside the new options.
    folder.run(TANGLE, &["-le=9", "-li", "-f", "a"]).is_silent();
    folder.write("a.pool", "");
    folder.run(TANGLE, &["--frozen", "a"]).fails_with(&["`a.pool` would change"]);
}

#[test]
fn webs_that_are_tangled_at_once_share_a_record() {
    let folder = Folder::new();
    let names: Vec<_> = (0..8).map(|it| format!("w{it}.web")).collect();
    names.iter().for_each(|name| folder.write(name, "@l rust\n@ @p fn f() {}\n"));
    let running: Vec<_> =
        names.iter().map(|it| folder.command(TANGLE).arg(it).spawn().unwrap()).collect();
    running.into_iter().for_each(|mut it| assert!(it.wait().unwrap().success()));
    assert_eq!(folder.text(".litweb.sum").matches(".rs\n").count(), names.len());
}

#[test]
fn frozen_names_what_would_change_and_writes_nothing() {
    let folder = Folder::with(&[("a.web", WEB)]);
    folder
        .run(TANGLE, &["--frozen", "a"])
        .fails_with(&["`a.rs` is missing", "`doc/a.txt` is missing"]);
    assert!(folder.names() == ["a.web"] && !folder.join("doc").exists());
    let folder = tangled();
    folder.run(TANGLE, &["--frozen", "a"]).is_silent();
    let made = folder.text("a.rs");
    folder.write("a.web", WEB.replace('1', "2"));
    let run =
        folder.run(TANGLE, &["--frozen", "a"]).fails_with(&["`a.rs` would change, from line 3"]);
    assert!(!run.stderr.contains("a.txt") && folder.text("a.rs") == made);
}

#[test]
fn a_crate_of_tangled_files_can_be_packaged() {
    let manifest =
        "[package]\nname = \"one\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n[workspace]\n";
    let folder = Folder::with(&[("Cargo.toml", manifest), ("src/lib.web", WEB)]);
    folder.run(TANGLE, &["src/lib.web", "-", "src/lib.rs"]).is_silent();
    folder.run(TANGLE, &["--frozen", "src/lib.web", "-", "src/lib.rs"]).is_silent();
    let mut cargo = folder.command(env!("CARGO"));
    Run::of(cargo.args(["package", "--offline", "--allow-dirty", "--target-dir", "target"]))
        .succeeds();
    assert!(folder.join("target/package/one-0.1.0.crate").exists());
}

#[cfg(unix)]
#[test]
fn a_script_is_executable_even_if_its_text_was_current() {
    let web = "@ @(run@>=\n#!/bin/sh\necho ran\n@ @(b.rs@>=\n#![no_std]\n";
    let folder = Folder::with(&[("a.web", web), ("run", "#!/bin/sh\necho ran\n")]);
    folder.run(TANGLE, &["--frozen", "a"]).fails_with(&["`run` is not executable"]);
    folder.run(TANGLE, &["a"]).is_silent();
    assert_eq!(folder.run("sh", &["-c", "./run && ! test -x b.rs"]).succeeds().stdout, "ran\n");
}

/// Each `AT(n)` is on line `n` of its file.
const C_WEB: &str = r#"@ @(a.cc@>=
#define AT(n) static_assert(__LINE__ == n, "");
#define SUM \
  @<Terms@>
AT(5)
int n = 1'000; /* It's "a" comment:
@<Words@>
*/
AT(9)
const char *s = R"x(
@<Words@>
)x", *t = "/*";
#if 0
@<Check@>
#endif
AT(16)
int f() { return SUM; @<Check@> }
@<Check@>
@i more.web
AT(20)
@ @<Terms@>=
1 + \
2
@ @<Words@>= some words
@ @<Check@>=
static_assert(true, "");
AT(27)
"#;

#[test]
fn directives_stand_only_between_lines_of_code() {
    let folder = Folder::with(&[("a.web", C_WEB), ("more.web", "AT(1)\n")]);
    folder.run(TANGLE, &["--line-directives", "a"]).is_silent();
    let text = folder.text("a.cc");
    let lines: Vec<_> = text.lines().collect();
    let directives = lines
        .windows(2)
        .filter_map(|it| Some([it[0].strip_prefix("#line ")?, it[1].trim()].join(" ")));
    assert_eq!(
        directives.collect::<Vec<_>>(),
        [
            r#"2 "a.web" #define AT(n) static_assert(__LINE__ == n, "");"#,
            r#"5 "a.web" AT(5)"#,
            r#"26 "a.web" static_assert(true, "");"#,
            r#"15 "a.web" #endif"#,
            r#"16 "a.web" AT(16)"#,
            r#"27 "a.web" AT(27) }"#,
            r#"26 "a.web" static_assert(true, "");"#,
            r#"1 "more.web" AT(1)"#,
            r#"20 "a.web" AT(20)"#,
        ]
    );
    folder.run(TANGLE, &["a"]).is_silent();
    assert!(!folder.text("a.cc").contains("#line"));
}

#[test]
fn icon_counts_the_directives_own_line_and_other_languages_get_none() {
    let web = "@ @(a.icn@>=\nwrite(\"a_\n@<B@>\")\n@<B@>\n@ @(a.py@>=\n@<B@>\n@ @<B@>=\nb\n";
    let folder = Folder::with(&[("a.web", web)]);
    folder.run(TANGLE, &["--line-directives", "a"]).is_silent();
    assert_eq!(folder.text("a.icn"), "#line 1 \"a.web\"\nwrite(\"a_\nb\")\n#line 7 \"a.web\"\nb\n");
    assert_eq!(folder.text("a.py"), "b\n");
}

#[cfg(unix)]
#[test]
#[ignore = "needs g++"]
fn the_compiler_names_the_webs_lines() {
    let name = "é \"q\" \\.web";
    let folder = Folder::with(&[(name, C_WEB), ("more.web", "AT(1)\n")]);
    folder.run(TANGLE, &["--line-directives", name]).is_silent();
    folder.run("g++", &["-fsyntax-only", "a.cc"]).is_silent();
    folder.write(name, C_WEB.replace("AT(20)", "int m = oops;"));
    folder.run(TANGLE, &["--line-directives", name]).is_silent();
    folder.run("g++", &["-fsyntax-only", "a.cc"]).fails_with(&[&format!("{name}:20:")]);
}

#[cfg(unix)]
#[test]
fn a_pipe_gets_no_record() {
    let folder = Folder::with(&[("a.web", "@l rust\n@ @p fn f() {}\n")]);
    folder.run("mkfifo", &["a.rs"]).succeeds();
    let pipe = folder.join("a.rs");
    let reader = std::thread::spawn(|| fs::read_to_string(pipe).unwrap());
    folder.run(TANGLE, &["a"]).is_silent();
    assert!(reader.join().unwrap().contains("fn f"));
    assert!(!folder.join(".litweb.sum").exists());
}
