//! Boxes and spaces that would overprint, run off the edge or vanish in a browser.

use crate::page::{Page, assert_has, between, text_of};
use crate::tex::prose;

#[test]
fn spaces_at_the_ends_of_a_box_survive_in_a_formula() {
    assert_has(&prose(r"$x \hbox{ and } y$"), "<span>\u{A0}and\u{A0}</span>");
    assert_has(&prose(r"$$a\hbox{\it if so }b$$"), "<i>if so\u{A0}</i>");
    assert_has(&prose(r"$a\hbox{\hbox{ }}b$"), "<span>\u{A0}</span>");
    assert_has(&prose(r"$$\hbox{a {\it b} c}$$"), "<div>a <i>b</i> c</div>");
}

#[test]
fn a_phantom_is_no_part_of_the_text() {
    let page = Page::of(
        r"\def\flip#1{\phantom{#1}\special{x:scale -1 1}\rlap{#1}}\def\title{A\flip{B}C}
        @* D\hphantom{$x$ |name|}E. A\flip{B}C",
    );
    assert_eq!(between(&page.html, "<title>", "</title>"), "ABC");
    assert_eq!(text_of(page.element("id=\"h-de\"")), "DE");
    assert_eq!(text_of(page.element("class=\"prose\"")), "ABC");
    assert_has(page.element("class=\"overlap\""), "data-text=\"B\"");
}

#[test]
fn lapped_text_takes_its_room() {
    assert_eq!(
        prose(r"\llap{a}b\rlap{c}"),
        "<p><span class=\"hbox llap\"><span>a</span></span>b\
         <span class=\"hbox rlap\"><span>c</span></span></p>"
    );
}

#[test]
fn not_strikes_out_what_follows() {
    assert_eq!(text_of(&prose(r"$a\not\subset b\not=c$")), "a⊂\u{338}b≠c");
    assert_has(&prose(r"$\not p$"), "<mrow class=\"struck\"><mi>p</mi></mrow>");
}

#[test]
fn a_negative_space_is_kept_only_as_a_kern_or_within_blank_room() {
    let margins = |html: &str| -> Vec<String> {
        html.split("margin-left:").skip(1).map(|it| between(it, "", "em").to_owned()).collect()
    };
    assert_eq!(margins(&prose(r"a\kern-.3em\kern-.3em b\hskip-2em c")), ["-0.3"]);
    assert_eq!(margins(&prose(r"a\qquad\hskip-1em\hskip-3em b")), ["2", "-1", "-1"]);
    assert_eq!(margins(&prose(r"$a\!b\hskip-2em c$")), ["-0.167"]);
    let page = Page::of("@ @d digits=@;@/\n@t\\hskip-35pt@>\n\"01\"\n@t$ \\hskip-35pt$@>\n");
    assert!(!page.section(1).contains("margin-left:-"));
    assert_has(&prose(r"\leftskip-3em \item{a}b"), "padding-left:2em;text-indent:-2em");
}
