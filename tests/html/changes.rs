//! The old and new lines that a changed section unfolds.

use crate::common::{Folder, Run, WEAVE};
use crate::page::{Page, between, text_of};

const WEB: &str =
    "\\def\\a{1}\n@ One.\n@p a:=1;\nb:=2;\nc:=3\n@ Two.\n@p d:=4\n@ Three.\n@p e:=5\n";

/// What limbo (0) and each section unfold, on one line each: `-old`, `+new` and `=kept`.
#[track_caller]
fn unfolded(web: &str, changes: &[&str]) -> Vec<String> {
    let folder = Folder::with(&[("a.web", web), ("i.web", "@ Inner.\n@p i:=1\n")]);
    let mut command = folder.command(WEAVE);
    command.args(["--to", "html", "a.web"]);
    for (number, text) in (1..).zip(changes) {
        folder.write(&format!("{number}.ch"), text);
        command.args(["--change", &format!("{number}.ch")]);
    }
    Run::of(&mut command).is_silent();
    let page = Page::read(folder.text("a.html"));
    let parts = between(&page.html, "<body", "</body>").split("<section").enumerate();
    let parts = parts.filter(|(_, part)| part.contains("class=\"edits\""));
    let signed =
        |html: &str| html.replace("<del>", " -").replace("<ins>", " +").replace("<span>", " =");
    parts
        .map(|(number, part)| {
            format!("{number}: {}", text_of(&signed(between(part, "</summary>", "</details>"))))
        })
        .collect()
}

#[test]
fn a_section_shows_each_change_with_its_remark() {
    let changes = "% Licence\n%\n% Sizes\n% of <é>\n@x Double it.\r\n@p a:=1;\nb:=2;  \n\
        @y so\n@p a:=1;\nb:=4;\n@z\n@x\n\nc:=3\n@y\n@z\n";
    assert_eq!(
        unfolded(WEB, &[changes]),
        ["1: 1.ch, line 5 Sizes of <é> Double it. so =@p a:=1; -b:=2; +b:=4; 1.ch, line 12 -c:=3"]
    );
}

#[test]
fn a_change_that_spans_sections_is_cut_up() {
    assert_eq!(
        unfolded(WEB, &["@x r\nc:=3\n@ Two.\n@p d:=4\n@y\nc:=6\n@ Second.\n@p d:=8\n@ New.\n@z\n"]),
        [
            "1: 1.ch, line 1 r -c:=3 +c:=6",
            "2: 1.ch, line 1 r -@ Two. -@p d:=4 +@ Second. +@p d:=8",
            "3: 1.ch, line 1 r +@ New.",
        ]
    );
}

#[test]
fn a_deleted_section_is_shown_in_the_neighbour_that_has_the_star() {
    assert_eq!(
        unfolded(WEB, &["@x\n@ Two.\n@p d:=4\n@y\n@z\n"]),
        ["1: 1.ch, line 1 -@ Two. -@p d:=4"]
    );
    assert_eq!(
        unfolded(WEB, &["@x\n@ Two.\n@p d:=4\n@ Three.\n@y\n@ Three.\n@z\n"]),
        ["2: 1.ch, line 1 -@ Two. -@p d:=4 =@ Three."]
    );
    assert_eq!(unfolded(WEB, &["@x\n@p e:=5\n@y\n@z\n"]), ["3: 1.ch, line 1 -@p e:=5"]);
}

#[test]
fn limbo_and_included_files_have_their_changes() {
    let changes = "@x\n\\def\\a{1}\n@y\n\\def\\a{2}\n@z\n@x\n@p i:=1\n@y\n@p i:=2\n@z\n";
    assert_eq!(
        unfolded(&format!("{WEB}@i i.web\n"), &[changes]),
        [r"0: 1.ch, line 1 -\def\a{1} +\def\a{2}", "4: 1.ch, line 6 -@p i:=1 +@p i:=2"]
    );
}

#[test]
fn a_second_change_file_may_alter_the_lines_of_the_first() {
    let first = "@x first\n@p d:=4\n@y\n@p d:=5\n@z\n@x\n@p e:=5\n@y\n@z\n";
    let second = "@x\n@ One.\n@y\n@ Zero.\n@ One.\n@z\n@x second\n@p d:=5\n@y\n@p d:=6\n@z\n";
    assert_eq!(
        unfolded(WEB, &[first, second]),
        [
            "1: 2.ch, line 1 +@ Zero.",
            "2: 2.ch, line 1 =@ One.",
            "3: 1.ch, line 1 first -@p d:=4 +@p d:=5 2.ch, line 7 second -@p d:=5 +@p d:=6",
            "4: 1.ch, line 6 -@p e:=5",
        ]
    );
}

#[test]
fn a_replaced_beginning_stays_with_its_section() {
    assert_eq!(
        unfolded(WEB, &["@x\n@ Two.\n@y\n\n@ Second.\n@z\n"]),
        ["2: 1.ch, line 1 -@ Two. +@ Second."]
    );
    let first = "@x\nb:=2;\n@y\n@z\n@x\n@ Two.\n@y\n@ Second.\n@z\n";
    assert_eq!(
        unfolded(WEB, &[first, "@x\n@ Second.\n@y\n@ Last.\n@z\n"]),
        [
            "1: 1.ch, line 1 -b:=2;",
            "2: 1.ch, line 5 -@ Two. +@ Second. 2.ch, line 1 -@ Second. +@ Last.",
        ]
    );
}

#[test]
fn a_very_long_change_is_not_compared() {
    let lines = "a:=1;\n".repeat(2_001);
    let shown =
        unfolded(&format!("@ One.\n@p\n{lines}"), &[&format!("@x\n{lines}@y\n{lines}@z\n")]);
    assert_eq!([" -a:=1;", " +a:=1;"].map(|line| shown[0].matches(line).count()), [2_001; 2]);
}
