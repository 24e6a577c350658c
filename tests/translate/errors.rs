//! What a Pascal compiler must refuse, we refuse at the web's line.

use std::collections::BTreeSet;
use std::fs;

use crate::batch::{render, try_translation};
use crate::common::{assert_snapshot, repository, webs_under};

/// A line with an error ends in `{!}`. The messages stand beside the web, in a `.out` file.
#[test]
fn each_marked_line_has_an_error_and_no_other_has() {
    for path in webs_under(&repository().join("tests/translate/errors")) {
        let text = fs::read_to_string(&path).unwrap();
        let Err(errors) = try_translation("case.web", text.as_bytes()) else {
            panic!("{} is accepted", path.display());
        };
        let (mut found, mut messages) = (BTreeSet::new(), String::new());
        for error in errors.iter().filter(|error| error.is_error()) {
            let place = &error.primary().unwrap().place;
            found.insert(place.line());
            messages += &format!("{}:{}: {}\n", place.line(), place.column(), error.message());
            error.help().iter().for_each(|help| messages += &format!("    {help}\n"));
        }
        let marked = text.lines().zip(1..).filter(|(text, _)| text.ends_with("{!}"));
        let marked: BTreeSet<_> = marked.map(|(_, line)| line).collect();
        let wrong: Vec<_> = found.symmetric_difference(&marked).collect();
        assert!(wrong.is_empty(), "{}, lines {wrong:?}:\n{messages}", path.display());
        assert_snapshot(&path.with_extension("out"), &messages);
    }
}

#[test]
fn an_error_shows_the_macros_and_modules_that_led_to_it() {
    let web = "@ @d bump(#)==#:=#+stepp\n\
               @p program p; const step=1; var k:integer; begin @<Count@> end.\n\
               @ @<Count@>=bump(k)\n";
    let shown = render(&try_translation("case.web", web.as_bytes()).err().unwrap());
    for part in ["case.web:1:20", "`stepp`", "`step`", "bump", "Count"] {
        assert!(shown.contains(part), "no {part} in:\n{shown}");
    }
}
