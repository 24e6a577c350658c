//! Warnings for code that is in no output.

use crate::common::*;
use crate::{tangle, warnings};

const MAIN: &str = "@ @p fn main() { @<Steps@> }\n@ @<Steps@>= one();\n";

#[test]
fn every_command_warns() {
    let main = "@ @p fn main() { @<Steps@> }\n@ @<Steps@>= print!(\"1\");\n";
    let web = format!(
        "@l rust\n@p fn early() {{}}\n{main}@ @<Stpes@>= two();\n@ Three.\n\n@<Steps@>\nthree();\n\
         @ Four.\n```\n@<Steps@>= four();\n"
    );
    let folder = Folder::with(&[("a.web", &web)]);
    for (command, arguments) in [
        (TANGLE, &["a.web"][..]),
        (WEAVE, &["a.web"]),
        (WEAVE, &["--to", "html", "a.web"]),
        (LITWEB, &["check", "a.web"]),
        (LITWEB, &["expand", "a.web", "Steps"]),
        (LITWEB, &["build", "a.web"]),
        (LITWEB, &["run", "a.web"]),
        (LITWEB, &["run", "a.web"]),
    ] {
        let mut command = folder.command(command);
        command.args(arguments).env("XDG_CACHE_HOME", folder.join("cache"));
        let stderr = Run::of(&mut command).succeeds().stderr;
        assert_eq!(stderr.matches("warning: ").count(), 4, "{arguments:?}: {stderr}");
        for part in
            ["a.web:2:1", "a.web:5:3", "did you mean `@<Steps@>`?", "a.web:8:1", "a.web:11:1"]
        {
            assert!(stderr.contains(part), "{arguments:?}: no {part} in {stderr}");
        }
    }
}

#[test]
fn a_forgotten_equals_sign() {
    for (section, place) in [
        ("Two.\n\n@<Steps@>\ntwo();", "6:1"),
        ("Two, after @<Steps@>, is\n  @<Ste...@> +\n\ntwo(); // Done.", "5:3"),
        ("@<Steps@>\n2 + x", "4:3"),
        ("Two.\n@<Steps@>\n= two();", "5:1"),
        ("Two.\n@<Steps@> two();", "5:1"),
        ("Two. @<Steps@> two();", "4:8"),
        ("Two. @<Steps@>\nif x {\n    two()\n}", "4:8"),
        ("Misspelt too.\n@<Stpes@>\ntwo();", "5:1"),
        ("A file.\n@(notes.txt@>\ntext", "5:1"),
    ] {
        let expected = format!("{place} this name has no `=` after it, so what follows is prose");
        assert_eq!(warnings(&format!("{MAIN}@ {section}\n")), [expected], "{section}");
    }
}

#[test]
fn a_forgotten_start_of_code() {
    for code in ["#[test]\nfn lost() {\n\n    one();\n}", "fn lost() {}", "use std::fmt;"] {
        let expected = "5:1 this looks like code, but it is read as prose";
        assert_eq!(warnings(&format!("{MAIN}@ A test.\n{code}\n")), [expected]);
    }
    for prose in [
        "```\nfn shown() {}\n```",
        "\n    fn shown() {}",
        "use it like this;\nand so on.",
        "fn f() {}\n\n    x();",
    ] {
        assert_eq!(warnings(&format!("{MAIN}@ An example.\n{prose}\n")), [""; 0], "{prose}");
    }
}

#[test]
fn a_citation_may_have_a_line_to_itself() {
    for section in [
        "The work is done by\n@<Steps@>\nand by nothing else.",
        "The work is done by\n@<Steps@>",
        "Beside\n@<Steps@>\nthere is this:\n@p fn f() {}",
        "Shown:\n```\n@<Steps@>\ntwo();\n```",
        "Shown:\n\n    @<Steps@>\n    two();",
        "After @<Steps@> one could write:\n\n    two();",
        "One could add this to @<Steps@>:\n\n    two();",
        "@<Steps@> comes first;\n@p fn f() {}",
    ] {
        assert_eq!(warnings(&format!("{MAIN}@ {section}\n")), [""; 0], "{section}");
    }
}

#[test]
fn an_undefined_module_points_at_the_name_that_lacks_its_sign() {
    let rust = tangle("@ @p fn main() {\n    @<Greet@>\n}\n@ Greeting.\n\n@<Greet@>\nhello();\n");
    let [warning, error] = &rust.diagnostics[..] else { panic!("{:?}", rust.diagnostics) };
    assert_eq!(warning.primary().unwrap().place.line(), 7);
    assert_eq!((error.is_error(), error.labels()[0].place.line()), (true, 7));
}

#[test]
fn a_name_that_runs_into_the_code() {
    let web = format!("{MAIN}@ Names begin with @< here.\n@p fn lost() {{ @<Steps@> }}\n");
    let expected = "4:20 this name runs on into the next one, so what lies between is prose";
    assert_eq!(warnings(&web), [expected]);
}

#[test]
fn code_in_limbo() {
    for (limbo, place) in [
        ("# A title\n\n@p\nfn lost() {}", "4:1"),
        ("@d n = 1", "2:1"),
        ("A. @<Steps@>= x();", "2:4"),
        ("@(a.txt@>=", "2:1"),
    ] {
        let expected = format!("{place} code before the first section is not tangled");
        assert_eq!(warnings(&format!("{limbo}\n{MAIN}")), [expected]);
    }
    for limbo in
        ["```\n@p x\n```", "Like so:\n\n    @p x", "Code follows @p or @< here.", "See @<Steps@>."]
    {
        assert_eq!(warnings(&format!("{limbo}\n{MAIN}")), [""; 0], "{limbo}");
    }
}

#[test]
fn unused_modules_and_those_that_are_only_shown() {
    let unused =
        |name: &str| warnings(&format!("{MAIN}@ @<{name}@>= @<Part@>\n@ @<Part@>= x();\n"));
    let below = "5:3 `@<Part@>` is used only by code that is never used";
    assert_eq!(unused("Slowly"), ["4:3 `@<Slowly@>` is never used", below]);
    assert_eq!(unused("Slowly (not used)"), [""; 0]);
    assert_eq!(warnings(&format!("{MAIN}@ @<Loop@>= @<Loop@>\n")).len(), 1);
}

#[test]
fn a_pascal_web_is_quiet_until_it_is_translated() {
    let web =
        "@p lost\n@ @p program p; begin @<Steps@> end.\n@ @<Steps@>=\n@ @<Stpes@>=\n@ @<Idle@>=\n";
    let folder = Folder::with(&[("a.web", web)]);
    folder.run(TANGLE, &["a.web"]).is_silent();
    let stderr = folder.run(TANGLE, &["--to", "rust", "a.web"]).succeeds().stderr;
    assert_eq!(stderr.matches("warning: ").count(), 2, "{stderr}");
    assert!(stderr.contains("a.web:1:1") && stderr.contains("mean `@<Steps@>`?"), "{stderr}");

    folder.write("a.web", "@ @p program p; begin end.\n@ @<Idle (not used)@>=\n");
    folder.run(WEAVE, &["a.web"]).is_silent();
    folder.run(LITWEB, &["check", "a.web"]).is_silent();
}
