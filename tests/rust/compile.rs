//! `litweb run` and `litweb build`.

use std::process::Command;

use crate::common::*;

const GREETER: &str = r#"@l rust
@ @d status = 0
@p fn main() -> std::process::ExitCode {
    println!("{:?}", std::env::args().skip(1).collect::<Vec<_>>());
    status.into()
}
"#;

pub fn litweb(folder: &Folder, arguments: &[&str]) -> Command {
    let mut command = folder.command(LITWEB);
    command
        .args(arguments)
        .env("XDG_CACHE_HOME", folder.join("cache"))
        .env_remove("RUST_BACKTRACE");
    command
}

pub fn run(folder: &Folder, arguments: &[&str]) -> Run {
    Run::of(&mut litweb(folder, arguments))
}

#[cfg(unix)]
#[test]
fn a_program_is_compiled_once_in_a_private_cache() {
    use std::os::unix::fs::PermissionsExt;
    use std::process::Stdio;

    let spy = "#!/bin/sh\n[ \"$1\" = -vV ] || echo compiled >> log\nexec rustc \"$@\"\n";
    let folder = Folder::with(&[("a.web", GREETER), ("spy", spy), ("cache/litweb/other", "")]);
    std::fs::set_permissions(folder.join("spy"), PermissionsExt::from_mode(0o755)).unwrap();
    let start = |arguments: &[&str]| {
        litweb(&folder, arguments).env("RUSTC", "./spy").stdout(Stdio::piped()).spawn().unwrap()
    };
    for child in [(); 3].map(|()| start(&["run", "a", "x", "--", "-y"])) {
        assert_eq!(child.wait_with_output().unwrap().stdout, b"[\"x\", \"-y\"]\n");
    }
    folder.write("a.web", GREETER.replace("@ ", "@ New prose. "));
    let compilations = || folder.text("log").lines().count();
    assert_eq!(compilations(), 1);
    assert_eq!(start(&["run", "a", "--define", "status=7"]).wait().unwrap().code(), Some(7));
    assert!(start(&["build", "a", "--define", "status=7"]).wait().unwrap().success());
    assert_eq!(folder.run(folder.join("a"), &[]).status, Some(7));
    assert_eq!(compilations(), 2);
    let mode = std::fs::metadata(folder.join("cache/litweb")).unwrap().permissions().mode();
    assert_eq!(mode & 0o777, 0o700);
}

#[cfg(unix)]
#[test]
fn with_no_home_the_cache_is_in_the_temporary_folder() {
    let folder = Folder::with(&[("a.web", GREETER)]);
    let mut command = litweb(&folder, &["run", "a"]);
    command.env_remove("XDG_CACHE_HOME").env_remove("HOME").env("TMPDIR", folder.path());
    Run::of(&mut command).succeeds();
    assert!(folder.join("litweb").is_dir());
}

#[test]
fn files_that_the_program_includes_are_found_and_not_stale() {
    let web = "@l rust\n@ @p fn main() { print!(include_str!(\"text\")); }";
    let folder = Folder::with(&[("in/a.web", web)]);
    for text in ["old", "new"] {
        folder.write("in/text", text);
        assert_eq!(run(&folder, &["run", "in/a.web"]).succeeds().stdout, text);
    }
}

#[test]
fn rustc_and_panics_speak_of_the_web() {
    let web = |code: &str| {
        format!("@l rust\n@ @p fn main() {{\n    @<Work@>\n}}\n@ @<Work@>=\nlet é = [1]; {code}\n")
    };
    let folder = Folder::with(&[("a.web", &web("let _: bool = é[0];")), ("a", "old")]);
    let words = ["mismatched types", "a.web:6:28", "in `@<Work@>`, used at a.web:3:5"];
    run(&folder, &["build", "a.web"]).fails_with(&words);
    assert_eq!(folder.text("a"), "old");
    folder.write("a.web", web("let unused = é[std::env::args().len()];"));
    let panic = run(&folder, &["run", "a.web"]);
    assert_eq!(panic.status, Some(101));
    for words in ["unused variable", "a.web:6:18", "panicked at a.web:6:27:\nindex out of bounds"] {
        assert!(panic.stderr.contains(words), "{}", panic.stderr);
    }
}

#[test]
fn refusals() {
    let folder = Folder::with(&[
        ("a.web", GREETER),
        ("library.web", "@l rust\n@ @p pub fn f() {}"),
        ("files.web", "@ @(a@>= text"),
    ]);
    run(&folder, &["build", "a", "-o", "./a.web"]).fails_with(&["one of the inputs"]);
    assert_eq!(folder.text("a.web"), GREETER);
    run(&folder, &["run", "library"]).fails_with(&["`main` function not found"]);
    run(&folder, &["run", "files"]).fails_with(&["nothing to compile"]);
    let mut without_rustc = litweb(&folder, &["run", "a"]);
    Run::of(without_rustc.env("RUSTC", "./missing")).fails_with(&["cannot run", "set RUSTC"]);
}

#[test]
fn a_pascal_web_runs_with_its_arguments() {
    let web = "@ @p program a(source, output); var source: text; n: 0..9;\n\
               begin reset(source); read(source, n); write_ln(n:1);\nn := n + 5 end.";
    let folder = Folder::with(&[("a.web", web), ("small", "3"), ("large", "7")]);
    assert_eq!(run(&folder, &["run", "a", "--checks", "--", "small"]).succeeds().stdout, "3\n");
    run(&folder, &["run", "a", "--checks", "large"]).fails_with(&["a.web:3"]);
    folder.write("b.web", "@ @p program b; procedure p; external; begin p end.");
    run(&folder, &["run", "b"]).fails_with(&["external", "b.web:1:"]);
    folder.run(TANGLE, &["b", "--to", "rust"]).is_silent();
    assert!(folder.text("b.rs").contains("pub fn main"));
}
