//! `@(` paths that look as if they meant another place.

use tangle_core::Web;

use crate::common::*;

fn web(path: &str) -> String {
    format!("@ A.\n@({path}@>=\nhi\n")
}

fn messages(path: &str) -> Vec<String> {
    let made = Web::from_text("a.web", web(path)).unwrap().output_files();
    assert_eq!(made.files.len(), 1, "{path}");
    assert!(!made.diagnostics.iter().any(|it| it.is_error()), "{path}");
    made.diagnostics.iter().map(|it| it.message().to_owned()).collect()
}

#[test]
fn a_home_folder_gets_a_warning_and_is_written_as_it_stands() {
    let folder = Folder::with(&[("a.web", &web("~/x.txt"))]);
    for run in [folder.run(TANGLE, &["a"]), folder.run(LITWEB, &["check", "a"])] {
        let stderr = run.succeeds().stderr;
        assert_eq!(stderr.matches("warning: `~` does not stand for a home").count(), 1, "{stderr}");
        assert!(stderr.contains("a.web:2:1"), "{stderr}");
    }
    assert_eq!(folder.text("~/x.txt"), "hi\n");
}

#[test]
fn whatever_a_shell_would_expand_gets_a_warning() {
    let variables =
        ["$HOME/x", "$out/x", "${out}.txt", "$(OUT)/x", "logs/$USER.txt", "%AppData%/x"];
    let mut cases = vec![("~joe/x", "home folder"), ("~", "home folder")];
    cases.extend(variables.map(|path| (path, "variables are not expanded")));
    if cfg!(unix) {
        cases.extend([("C:/x", "drive"), ("C:\\x", "drive"), ("src\\x.c", "does not separate")]);
    }
    for (path, words) in cases {
        assert!(matches!(&messages(path)[..], [it] if it.contains(words)), "{path}");
    }
}

#[test]
fn ordinary_names_get_none() {
    for path in [
        "./~/x",
        "./$HOME",
        "x~",
        "a/~/x",
        "Outer$Inner.java",
        "$id.tsx",
        "A$1",
        "5%a",
        "a%20b%20c",
    ] {
        assert_eq!(messages(path), [""; 0], "{path}");
    }
}
