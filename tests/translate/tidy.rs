//! What the Rust leaves out: assignments to results, idle tests, and the comments of missing code.

use std::fs;

use crate::batch::{Batch, translation};
use crate::common::{assert_snapshot, repository};

/// With `checks`, each of these can fault, so none may go.
const CHECKED: &str = "% options: --checks
@ @p program checked(input, output); type digit=0..9; var n:integer;
function narrow(n:integer):digit; begin narrow:=n end;
begin read(n);
if n+1>0 then;
case n of 1,10: end;
write(narrow(n))
end.";

#[test]
fn only_what_has_no_effect_is_left_out() {
    let path = repository().join("tests/translate/readable/tidy.web");
    let rust = translation("tidy.web", fs::read(&path).unwrap()).pretty();
    let routines =
        &rust[rust.find("    // §2 Results").unwrap()..rust.find("\n    fn main_block").unwrap()];
    assert_snapshot(&path.with_extension("out"), routines);
    assert!(!routines.contains("goes with"));
    assert_eq!(routines.matches("stays").count(), 11);

    let checked = translation("tidy.web", CHECKED).items();
    let batch = Batch::new([("tidy".into(), rust), ("checked".into(), checked)]).build();
    assert_eq!(batch.run("tidy", &[], b"").succeeds().stdout, " 2 4 -1 2 0 a z 1 4 1.0 6\n");
    for (input, place) in [("2147483647", ":5: "), ("2", ":6: "), ("10", ":3: ")] {
        batch.run("checked", &[], input.as_bytes()).fails_with(&[place]);
    }
}
