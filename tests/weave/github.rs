//! GitHub's Markdown, and the depths of starred sections. `webs/github.web` has more of both.

use crate::{gives, tex};

#[test]
fn a_footnote_waits_until_it_is_outside_every_box() {
    let cited = |prose: &str| format!("@l rust\n@* {prose}\n\n[^n]: Note.\n");
    let note = r"\beginnote{1}Note.\par \endnote{}";
    gives(&cited("T. a[^n] b"), &format!(r"a\notemark{{1}}{note} b"));
    gives(&cited("T[^n]. a"), &format!(r"{{T\notemark{{1}}}}{note}"));
    gives(&cited("T. ~~a[^n]~~ b"), &format!(r"\struck{{a\notemark{{1}}}}{note} b"));
    gives(&cited("T.\n\n|a[^n]|\n|-|"), &format!(r"\endtable {note}"));
    assert_eq!(tex(cited("T. a[^n] b[^n]")).matches("Note.").count(), 1);
}

#[test]
fn a_depth_is_part_of_the_title_only_in_a_classic_web() {
    let sections = "@** Part.\n@*1 Sub. Text.\n";
    gives(sections, r"\N1. * Part. \fi  \N2. 1 Sub. Text.");
    gives(&format!("@l rust tex\n{sections}"), r"\N1.  Part. \fi  \N2.  Sub. Text.");
    gives(&format!("@l rust\n{sections}"), r"\nested{1}\N2. {Sub}Text.");
}

#[test]
fn a_paragraph_may_begin_with_a_box_or_with_nothing_to_see() {
    let second = |paragraph: &str| format!("@l rust\n@ a\n\n{paragraph}\n@p fn main() {{}}\n");
    gives(&second("`main` runs."), r"\leavevmode \\{main} runs.");
    gives(&second("*<!-- b -->*"), r"\leavevmode {\it \/}");
}
