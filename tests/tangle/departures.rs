//! Where we do otherwise than TeX Live's `tangle`: the rows of docs/compatibility.md. Those about
//! encodings and outputs are in tests/robust, and cycles are in `errors`.

use crate::common::*;
use crate::{refusal, tangled};

#[test]
fn strings_keep_their_bytes() {
    assert_eq!(tangled("@ @p 'héllo'", &[]), "'héllo'");
}

#[test]
fn lowercase_leaves_digits_alone() {
    assert_eq!(tangled("@ @p A1", &["-lowercase"]), "a1");
}

#[test]
fn no_table_fills_up() {
    let names: String =
        (0..70_000).map(|number| format!("@ @d name{number}=\"s{number}\"\n")).collect();
    assert!(tangled(&format!("{names}@p name69999"), &[]).contains("70255"));
}

#[test]
fn a_numeric_macro_does_not_wrap_round() {
    refusal("@ @d nn=4294967297 @p nn", &[]).fails_with(&["4294967297 is out of range"]);
}

#[test]
fn keep_going_writes_what_it_can() {
    let folder = Folder::with(&[("a.web", "@ @p x @<Missing@> \"pool\""), ("a.p", "old")]);
    folder.run(TANGLE, &["a"]).fails_with(&["never defined"]);
    assert_eq!((folder.text("a.p"), folder.bytes("a.pool")), ("old".to_owned(), None));
    folder.run(TANGLE, &["a", "--keep-going"]).fails_with(&["never defined"]);
    assert_eq!(folder.text("a.p"), "{1:}x 256{:1}\n");
    assert!(folder.text("a.pool").starts_with("04pool\n*"));
}

#[test]
fn a_web_with_no_program_gets_a_warning() {
    let folder = Folder::with(&[("a.web", "@ Only prose.\n")]);
    assert!(folder.run(TANGLE, &["a"]).succeeds().stderr.contains("the web has no program"));
    assert_eq!(folder.text("a.p"), "");
}
