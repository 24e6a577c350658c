//! Webs that would take a page for ever, or all the stack or memory.

use crate::page::{Page, assert_has, text_of};

#[track_caller]
fn refused(web: &str, message: &str) -> Page {
    let page = Page::of_any(web);
    let errors: Vec<_> = page.diagnostics.iter().filter(|it| it.is_error()).collect();
    assert_eq!(errors.len(), 1, "{}", page.messages());
    assert_has(&errors[0].to_string(), message);
    page
}

#[test]
fn a_runaway_is_one_error_at_its_place_and_the_text_is_kept() {
    let page = refused("\\def\\a{\\a}\n@ fine\n@ b\nc \\a d\n@ \\a |e|\n", "runaway TeX");
    assert_has(&page.messages(), "test.web:4:3");
    assert_has(page.section(1), "<p>fine</p>");
    assert_has(&text_of(page.section(2)), "b c \\a d");
    assert_has(&text_of(page.section(3)), "\\a e");
}

#[test]
fn every_kind_of_growth_is_a_runaway() {
    for tex in [
        r"\def\a{\a\a}\a",
        r"\def\a#1{\a{#1#1}}\a x",
        r"\def\a{x}\loop\edef\a{\a\a}\iftrue\repeat",
        r"\setbox0\hbox{x}\loop\setbox0\hbox{\copy0\copy0}\iftrue\repeat",
        r"\def\a{x^2\a}$\a$",
        r"\def\a{x\cr\a}\halign{#\cr\a}",
        r"\romannumeral2000000000",
    ] {
        refused(&format!("@ {tex}\n"), "runaway TeX");
    }
}

#[test]
fn nesting_has_a_limit() {
    for opening in [
        "{",
        r"\hbox{",
        r"$\hbox{",
        r"\halign{#\cr",
        r"\underline{",
        r"\number",
        r"\count",
        r"\global",
    ] {
        refused(&format!("@ {}\n", opening.repeat(120) + &"}".repeat(120)), "limit of 100");
    }
    for opening in ["{", r"\sqrt", r"\left(", "x^{"] {
        refused(&format!("@ ${}$\n", opening.repeat(120)), "limit of 100");
    }
}

#[test]
fn code_markdown_and_modules_may_nest_without_limit() {
    Page::of(format!("@ @p {}\n", "begin (1e".repeat(3000)));
    Page::of(format!("@l rust\n@ {}a\n", "> ".repeat(3000)));
    let chain: String = (0..3000).map(|n| format!("@ @<m{n}.@>= @<m{}.@>\n", n + 1)).collect();
    assert_has(Page::of(format!("@ @p @<m0.@>\n{chain}")).element("id=\"map\""), "m3000.");
}

#[test]
fn a_name_that_expands_cannot_fill_the_memory() {
    let name = "\\def\\a#1{#1#1#1#1#1#1#1#1}\\a{\\a{\\a{\\a{\\a{xx}}}}}";
    let web = format!("@ @<N{name}@>= x\n@ @p {}\n", "@<N...@>;".repeat(2100));
    assert_eq!(refused(&web, "limit of 64 MiB").html, "");
}
