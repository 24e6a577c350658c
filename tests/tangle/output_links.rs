//! Outputs that have other hard links.

use std::fs::hard_link;

use crate::common::*;

const WEB: &str = "@ @p new\n@ @(one.txt@>=\none\n@ @(two.txt@>=\ntwo\n";

fn linked(pairs: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[("a.web", WEB)]);
    for (file, link) in pairs {
        if folder.bytes(file).is_none() {
            folder.write(file, "an old text, which is longer than the new one");
        }
        hard_link(folder.join(file), folder.join(link)).unwrap();
    }
    folder
}

#[test]
fn every_link_gets_the_new_text() {
    let folder = linked(&[("a.p", "copy.p"), ("one.txt", "copy.txt"), ("a.tex", "copy.tex")]);
    let warnings = folder.run(TANGLE, &["a"]).succeeds().stderr;
    assert!(warnings.contains("`one.txt.saved`") && !warnings.contains("link"), "{warnings}");
    assert!(folder.text("one.txt.saved").starts_with("an old text"));
    folder.run(WEAVE, &["a"]).is_silent();
    assert_eq!(folder.text("copy.p"), "{1:}new{:1}\n");
    assert_eq!(folder.text("copy.txt"), "one\n");
    assert!(folder.text("copy.tex").starts_with("\\input webmac"));
    assert!(!folder.names().iter().any(|name| name.starts_with(".litweb-")));
}

#[test]
fn after_an_error_every_link_keeps_the_old_text() {
    let folder = linked(&[("a.p", "copy.p")]);
    folder.write("two.txt/file", "");
    folder.run(TANGLE, &["a"]).fails_with(&["it is a folder"]);
    assert!(folder.text("a.p").starts_with("an old text"));
}

#[test]
fn an_input_is_not_changed_through_a_link() {
    let folder = linked(&[("a.web", "a.p")]);
    let run = folder.run(TANGLE, &["a"]).succeeds();
    assert!(run.stderr.contains("warning: the other hard links to `a.p` keep the old text"));
    assert_eq!([folder.text("a.web"), folder.text("a.p")], [WEB, "{1:}new{:1}\n"]);
}

#[test]
fn two_outputs_that_are_linked_get_their_own_texts() {
    for old in ["old\n", "one\n", "two\n"] {
        let folder = linked(&[("one.txt", "two.txt")]);
        folder.write("one.txt", old);
        assert!(folder.run(TANGLE, &["a"]).succeeds().stderr.contains("another output"));
        assert_eq!([folder.text("one.txt"), folder.text("two.txt")], ["one\n", "two\n"]);
    }
}
