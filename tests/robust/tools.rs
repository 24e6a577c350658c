//! The tools of `litweb` too give the clean file's result, however a file was saved.

use crate::common::*;
use crate::forms::{CHANGE, FORMS, PART, WEB};

const COMMANDS: &[&[&str]] = &[
    &["check", "a", "--change", "a", "--message-format=json"],
    &["expand", "a", "--change", "a", "--trace"],
    &["expand", "a", "--change", "a", "--names"],
    &["merge", "a", "a"],
    &["merge", "a", "a", "--combine"],
    &["diff", "part", "new"],
];

#[test]
fn every_form_gives_the_clean_result() {
    let results = |form: &dyn Fn(&str) -> Vec<u8>| -> Vec<_> {
        let folder = Folder::with(&[("new.web", &PART.replace("text", "new"))]);
        for (name, text) in [("a.web", WEB), ("part.web", PART), ("a.ch", CHANGE)] {
            folder.write(name, form(text));
        }
        // `merge` copies a control code as it was typed.
        COMMANDS.iter().map(|it| folder.run(LITWEB, it).succeeds().stdout.to_lowercase()).collect()
    };
    let clean = results(&|text| text.into());
    assert!(clean[1..].iter().all(|output| output.lines().count() > 3));
    for (name, form) in FORMS {
        assert_eq!(results(form), clean, "{name}");
    }
}
