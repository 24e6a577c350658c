//! Further output files.

use std::time::SystemTime;

use tangle_core::Web;

use crate::common::*;

#[track_caller]
fn check(web: &str, expected: &str) {
    for limbo in ["", "@l rust\n"] {
        let web = Web::from_text("a.web", format!("{limbo}{web}")).unwrap();
        let made = web.output_files();
        assert_eq!((web.diagnostics(), &made.diagnostics[..]), (&[][..], &[][..]));
        assert_eq!(String::from_utf8_lossy(&made.files[0].contents), expected);
    }
}

#[test]
fn text_is_copied_as_typed() {
    let text = "all: it's {odd  \n\t@echo \"$@ n\" @d @p @{ me@here.org\n\n  @'7 (* é\n";
    check(&format!("@ @d nn = 1\n@(Makefile@>=\n{text}\n\n@ More prose."), text);
    check("@ @(a@>= on the same line", "on the same line\n");
    check("@ @(a@>=\n@@ @@<not a name@@>\n", "@ @<not a name@>\n");
    check("@ @(a@>=\n", "");
}

#[test]
fn sections_follow_one_another() {
    check("@ @(a@>=\none\n\n@ @(a@>=\n@ @(a@>+=\n\ntwo\n", "one\n\ntwo\n");
    check("@ @(a@>=\n@ @(a@>=\none\n", "one\n");
}

#[test]
fn a_module_takes_the_indentation_of_its_use() {
    check(
        "@ @(a.py@>=\ndef f():\n    @<Body@> # done\n@ @<Body@>=\nif x:\n\t@<Inner@>\n\ny\n\
         @ @<Inner@>=\na\n@ @<Inner@>=\nb\n",
        "def f():\n    if x:\n    \ta\n    \tb\n\n    y # done\n",
    );
    check("@ @(a.yml@>=\n- é: @<Map@>\n@ @<Map@>=\na: 1\nb: 2\n", "- é: a: 1\n     b: 2\n");
}

#[test]
fn a_module_may_serve_the_program_too() {
    check(
        "@ @d nn == 1\n@p @<Both@>\n@ @(a@>=\n  @<Both@>!\n@ @<Both@>=\nconst  c: u8 =\n\tnn;\n",
        "  const  c: u8 =\n  \tnn;!\n",
    );
}

#[test]
fn files_go_beside_the_program_and_only_when_changed() {
    let web =
        |text: &str| format!("@ @p begin end.\n@ @(deep/a.txt@>= same\n@ @(b.txt@>= {text}\n");
    let folder = Folder::with(&[("a.web", &web("old")), ("out/other", "")]);
    folder.run(TANGLE, &["a", "-", "out/a.p"]).is_silent();
    let open = |name| std::fs::File::options().write(true).open(folder.join(name)).unwrap();
    open("out/deep/a.txt").set_modified(SystemTime::UNIX_EPOCH).unwrap();
    folder.write("a.web", web("new"));
    folder.run(TANGLE, &["a", "-", "out/a.p"]).is_silent();
    assert_eq!(
        folder.names(),
        ["a.web", "out/.litweb.sum", "out/a.p", "out/b.txt", "out/deep/a.txt", "out/other"]
    );
    assert_eq!(folder.text("out/b.txt"), "new\n");
    assert_eq!(
        open("out/deep/a.txt").metadata().unwrap().modified().unwrap(),
        SystemTime::UNIX_EPOCH
    );
}

#[test]
fn a_web_may_be_files_alone() {
    for (limbo, options) in [("", &["a"][..]), ("", &["a", "--to=rust"]), ("@l rust\n", &["a"])] {
        let folder = Folder::with(&[(
            "a.web",
            &format!("{limbo}@ @(hello.icn@>=\nprocedure main()\nend\n"),
        )]);
        folder.run(TANGLE, options).is_silent();
        assert_eq!(folder.names(), [".litweb.sum", "a.web", "hello.icn"]);
    }
}

#[test]
fn after_a_refusal_nothing_is_written() {
    let outside = Folder::new();
    let absolute = outside.join("x").display().to_string();
    for (path, words) in [
        ("../x", "leaves the output folder"),
        ("d/../../x", "leaves the output folder"),
        (&absolute, "leaves the output folder"),
        ("d/", "not the name of a file"),
        ("./good", "another spelling"),
        ("good/x", "both a file and a folder"),
        ("a.web", "one of the inputs"),
        ("a.p", "another output has that name"),
        #[cfg(unix)]
        ("link/x", "outside the output folder"),
    ] {
        let web = format!("@ @p begin end.\n@ @(good@>= text\n@ @({path}@>= text\n");
        let folder = Folder::with(&[("in/a.web", &web)]);
        #[cfg(unix)]
        std::os::unix::fs::symlink(outside.path(), folder.join("in/link")).unwrap();
        Run::of(folder.command(TANGLE).arg("a").current_dir(folder.join("in")))
            .fails_with(&[words]);
        assert_eq!(folder.names(), ["in/a.web"]);
    }
}

#[test]
fn errors_in_a_file_have_their_places() {
    let folder =
        Folder::with(&[("a.web", "@ @(a@>=\n@<Loop@> @<Missing@>\n@ @<Loop@>= @<Loop@>\n")]);
    folder.run(TANGLE, &["a"]).fails_with(&["contains itself", "a.web:3:13", "a.web:2:10"]);
    assert_eq!(folder.names(), ["a.web"]);
}
