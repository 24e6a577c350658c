//! What is not a web is told so.

use crate::common::*;

#[test]
fn every_command_says_what_is_wrong() {
    let folder = Folder::with(&[
        ("empty.web", ""),
        ("notes.web", "Only some notes.\n"),
        ("folder.web/inside", ""),
    ]);
    folder.write("picture.web", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR@ @p x");
    let before = folder.names();
    for (file, words) in [
        ("absent.web", "no such file"),
        ("empty.web", "has no sections"),
        ("notes.web", "has no sections"),
        ("folder.web", "is a folder"),
        ("picture.web", "binary file"),
    ] {
        for command in
            [&[TANGLE][..], &[WEAVE], &[LITWEB, "check"], &[LITWEB, "run"], &[LITWEB, "expand"]]
        {
            let run = folder
                .run(command[0], &[&command[1..], &[file]].concat())
                .fails_with(&[file, words]);
            assert_eq!(run.stderr.matches("error").count(), 1, "{command:?}: {}", run.stderr);
        }
    }
    assert_eq!(folder.names(), before);
}

#[test]
fn change_files_and_includes_are_checked_too() {
    let folder =
        Folder::with(&[("a.web", "@ @p x\n"), ("b.web", "@ @p\n@i data\n"), ("in.ch/file", "")]);
    folder.write("data", b"\0\x01\x02\xff\0\0\0");
    folder.write("data.ch", b"\0\x01\x02\xff\0\0\0");
    folder.run(TANGLE, &["a", "data.ch"]).fails_with(&["`data.ch` is a binary file"]);
    folder.run(TANGLE, &["a", "in.ch"]).fails_with(&["is a folder"]);
    folder.run(TANGLE, &["b"]).fails_with(&["`data` is a binary file", "b.web:2:1"]);
}

/// TeX Live's `tangle` accepts both files, so only a command that finds a real error may fail.
#[test]
fn a_web_in_another_language_is_told_so_at_once() {
    let folder = Folder::with(&[
        ("hello.w", "@* Hello.\n@c\n#include <stdio.h>\nint main() { puts(\"hi\"); }\n"),
        ("rust.web", "@ @p\nfn main() { println!(\"hi\"); }\n"),
    ]);
    for (file, words, weave_fails) in
        [("hello.w", "`ctangle`", true), ("rust.web", "`@l rust`", false)]
    {
        for (command, fails) in [
            (&[TANGLE][..], false),
            (&[WEAVE], weave_fails),
            (&[LITWEB, "check"], true),
            (&[LITWEB, "run"], true),
        ] {
            let run = folder.run(command[0], &[&command[1..], &[file]].concat());
            let first = run.stderr.split("\n\n").next().unwrap();
            assert!(first.contains(words) && first.contains(file), "{command:?}: {}", run.stderr);
            assert_eq!(run.status, Some(fails.into()), "{command:?}: {}", run.stderr);
        }
    }
}
