//! The command line.

use crate::common::{Folder, WEAVE};

const WEB: &str = "@ A |count|.\n@d size=1\n@p old\n";

#[test]
fn names_of_files() {
    let folder = Folder::with(&[("in/a.web", WEB), ("b.ch", "@x\n@p old\n@y\n@p new\n@z\n")]);
    folder.run(WEAVE, &["in/a"]).is_silent();
    folder.run(WEAVE, &["in/a.web", "b", "changed"]).is_silent();
    folder.run(WEAVE, &["in/a", "-", "other.txt", "--change", "b"]).is_silent();
    assert!(folder.text("a.tex").contains("\\\\{old}"));
    assert!(folder.text("changed.tex").contains("\\M1\\*. "));
    assert_eq!(folder.text("other.txt"), folder.text("changed.tex"));
}

#[test]
fn options_with_one_dash_or_two() {
    let folder = Folder::with(&[("a.web", WEB)]);
    for [no_index, pdf] in [["-x", "-p"], ["--x", "--p"]] {
        folder.run(WEAVE, &[no_index, "a", pdf]).is_silent();
        let tex = folder.text("a.tex");
        assert!(tex.starts_with("\\input pwebmac\n") && tex.ends_with("\n\\vfill\\end\n"), "{tex}");
    }
    assert!(folder.run(WEAVE, &["-v"]).succeeds().stdout.starts_with("weave "));
    assert!(folder.run(WEAVE, &["-he"]).succeeds().stdout.contains("Usage"));
    folder.run(WEAVE, &["-nonsense", "a"]).fails_with(&["nonsense"]);
    folder.run(WEAVE, &[]).fails_with(&["WEB"]);
}

#[test]
fn a_define_is_shown_in_place() {
    let rust = "@l rust\n@ Text.\n@d size = 1\n@p fn f() {}\n";
    let folder = Folder::with(&[("a.web", WEB), ("b.web", rust)]);
    folder.run(WEAVE, &["a", "--define", "size=20 {a |score|}"]).is_silent();
    assert!(folder.text("a.tex").contains("$\\\\{size}=20$\\C{a \\\\{score}}"));
    folder.run(WEAVE, &["b", "--define", "size=20"]).is_silent();
    assert!(folder.text("b.tex").contains("\\\\{size}\\ \\typed{=}\\ 20%"));
}

#[test]
fn included_text_is_woven_where_it_stands() {
    let parts = [("a.web", "@ One.\n@i part.web\n@ Three.\n"), ("part.web", "@ Two |x|.\n")];
    let folder = Folder::with(&parts);
    folder.run(WEAVE, &["a"]).is_silent();
    assert_eq!(folder.text("a.tex"), crate::tex("@ One.\n@ Two |x|.\n@ Three.\n"));
}

#[test]
fn an_error_replaces_nothing_unless_asked() {
    let folder = Folder::with(&[("a.web", "@ Good, and @/ bad.\n"), ("a.tex", "old")]);
    folder.run(WEAVE, &["a"]).fails_with(&["a.web:1:13"]);
    assert_eq!((folder.text("a.tex").as_str(), folder.names().len()), ("old", 2));
    folder.run(WEAVE, &["a", "--keep-going"]).fails_with(&["a.web:1:13"]);
    assert!(folder.text("a.tex").contains("Good, and  bad."));

    folder.write("a.web", "Not a web.\n");
    folder.run(WEAVE, &["a", "--keep-going"]).fails_with(&["no sections"]);
    assert!(folder.text("a.tex").contains("Good"));
}

#[test]
fn a_warning_is_no_failure() {
    let folder = Folder::with(&[("a.web", "@ @<Idle@>= @<Missing@>\n")]);
    let stderr = folder.run(WEAVE, &["a"]).succeeds().stderr;
    assert!(stderr.contains("warning: `@<Idle@>` is never used"), "{stderr}");
    assert!(stderr.contains("warning: `@<Missing@>` is never defined"), "{stderr}");
}

#[test]
fn a_trace_of_the_grammar() {
    let web = "@ @p quiet; @ @2 @p x:=1; @ @1 @p end a @ @0 @p end b\n";
    let trace = Folder::with(&[("a.web", web)]).run(WEAVE, &["a"]).succeeds().stdout;
    let expected = "\
section 2:
  45: [Math] Simple Semicolon
  21: [Math] Semicolon
  42: Math [Terminator]
  23: [Statement]
section 3:
  irreducible: Statement Close Statement
";
    assert_eq!(trace, expected);
}
