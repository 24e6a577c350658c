//! Inputs that the fuzzers found.

use crate::common::*;

#[test]
fn an_unknown_control_code_takes_a_whole_character() {
    let folder = Folder::with(&[("a.web", "@ @p f@\u{feff}th\n")]);
    folder.run(TANGLE, &["a"]).is_silent();
    assert_eq!(folder.text("a.p"), "{1:}f th{:1}\n");
}
