//! What GitHub adds to Markdown, and definitions that hold across sections.

use tangle_core::Web;
use weave_core::check;

use crate::markdown::prose;
use crate::page::{Page, assert_has, links_in, text_of};

/// The page of a Rust web with this limbo and these sections.
#[track_caller]
pub fn page(text: &str) -> Page {
    Page::of(format!("@l rust\n{text}\n@p fn main() {{}}\n"))
}

/// Requires one warning for each pair: at that line and column, with those words.
#[track_caller]
pub fn assert_warns(page: &Page, expected: &[(&str, &str)]) {
    assert_eq!(page.diagnostics.len(), expected.len(), "{}", page.messages());
    for (warning, (place, words)) in page.diagnostics.iter().zip(expected) {
        assert!(!warning.is_error(), "{warning}");
        assert_has(&warning.to_string(), &format!("test.web:{place}\n"));
        assert_has(&warning.to_string(), words);
    }
}

#[test]
fn footnotes_are_numbered_by_use_and_shown_where_first_cited() {
    let page = page(
        "[^b]: Second, *by* use.[^c]\n\n@ One[^A] two[^b].\n@ Again.[^a]\n\n\
         [^a]: Euclid.\n\n    And more.\n[^c]: https://example.org/paper",
    );
    assert_warns(&page, &[]);
    assert_eq!(text_of(page.element("class=\"prose\"")), "One1 two2.");
    assert_has(page.element("id=\"fn1\""), "<p>Euclid.</p>\n<p>And more.</p>");
    assert_has(page.element("id=\"fn2\""), "<em>by</em>");
    let addresses = |mark| links_in(page.element(mark)).iter().map(|it| it.1).collect::<Vec<_>>();
    assert_eq!(addresses("id=\"fn1\""), ["#fn1-1", "#fn1-2"]);
    assert_eq!(addresses("id=\"fn3\""), ["https://example.org/paper", "#fn3-1"]);
    assert_has(page.section(1), "id=\"fn3\"");
    assert_has(page.section(2), "<a href=\"#fn1\" id=\"fn1-2\"");
    assert!(!page.section(2).contains("Euclid") && !page.element("id=\"top\"").contains("Second"));
}

#[test]
fn a_footnote_may_be_in_a_title_or_cite_itself() {
    let page = page("# Tale[^t]\n@* One.[^o] Text.\n\n[^o]: See[^o].\n[^t]: Tall.");
    assert_warns(&page, &[]);
    assert_has(&page.html, "<title>Tale</title>");
    assert_has(page.element("id=\"top\""), "Tall.");
    assert_eq!(text_of(page.element("id=\"h-one\"")), "One2");
    assert_eq!(links_in(page.element("id=\"contents\""))[0], ("One1".to_owned(), "#s1"));
}

#[test]
fn a_footnote_that_is_missing_unused_or_repeated_gets_a_warning() {
    let page = page(
        "@ é[^none] [^a-z] \\[^x] `[^y]` a[^1]\n\n[^1]: One.\n[^idle]: Idle.\n\
         @ b[^1]\n\n[^1]: Other.\n[^1]: Third.",
    );
    assert_warns(
        &page,
        &[
            ("2:4", "`[^none]` is never defined"),
            ("5:1", "`[^idle]` is never cited"),
            ("8:1", "`[^1]` is defined twice\n"),
            ("9:1", "defined twice, and this text is left out"),
        ],
    );
    assert_has(&text_of(page.section(1)), "é[^none] [^a-z] [^x] [^y] a1");
    assert_has(page.section(2), "<li id=\"fn2\"><p>Other.");
}

#[test]
fn what_looks_like_a_regular_expression_is_a_footnote_only_if_it_is_defined() {
    let page = page("@ [a [^,;] b](c) d[^*]\n@ [^*]: Starred.");
    assert_warns(&page, &[]);
    assert_has(page.section(1), "href=\"c\">a [^,;] b</a> d<sup");
}

#[test]
fn a_place_is_exact_after_latin_1_and_control_codes() {
    let page = Page::of(b"@l rust\n@ \xe9\xe9 @@ @^entry@>\nab [^x]\n@p fn main() {}\n");
    assert_warns(&page, &[("3:4", "never defined")]);
}

#[test]
fn a_link_may_be_defined_in_any_section_and_its_own_comes_first() {
    let page = page(
        "[Home  Page]: https://a.org/ 'A'\n@ [x][home page] [É] [none]\n\
         @ [HOME PAGE][]\n\n[home page]: https://b.org/\n[é]: #s1",
    );
    assert_warns(&page, &[]);
    assert_has(page.section(1), "href=\"https://a.org/\" title=\"A\">x</a>");
    assert_has(page.section(1), "href=\"#s1\">É</a> [none]");
    assert_has(page.section(2), "href=\"https://b.org/\">HOME PAGE</a>");
}

#[test]
fn a_long_address_cannot_be_cited_without_end() {
    let web = format!("@l rust\n[a]: {}\n{}", "x".repeat(100_000), "@ [a]\n".repeat(400));
    let found = check(&Web::from_text("test.web", web).unwrap());
    assert_has(found[0].message(), "limit of 32 MiB of addresses");
}

#[test]
fn bare_addresses() {
    for (markdown, text, address) in [
        ("See https://a.org/x.", "https://a.org/x", "https://a.org/x"),
        ("(http://a.org/b_(c)), d", "http://a.org/b_(c)", "http://a.org/b_(c)"),
        ("www.a.org/x?y=1, z", "www.a.org/x?y=1", "http://www.a.org/x?y=1"),
        ("_me.x+y@a.org_", "me.x+y@a.org", "mailto:me.x+y@a.org"),
        ("**https://a.org/é**", "https://a.org/é", "https://a.org/é"),
        ("“https://a.org/x”", "https://a.org/x", "https://a.org/x"),
        ("见https://a.org/x。好", "https://a.org/x", "https://a.org/x"),
        ("at:http://localhost:80/", "http://localhost:80/", "http://localhost:80/"),
        ("https://a.org/__b__.py", "https://a.org/__b__.py", "https://a.org/__b__.py"),
        ("[https://a.org](https://b.org)", "https://a.org", "https://b.org"),
    ] {
        assert_eq!(links_in(&prose(markdown)), [(text.to_owned(), address)], "{markdown}");
    }
    for markdown in
        ["main.rs", "serde@1.0.3", "`https://a.org`", "x://a.org", "a <a href=\"https://a.org\">"]
    {
        assert_eq!(links_in(&prose(markdown)), [], "{markdown}");
    }
}

#[test]
fn comments_are_hidden() {
    for (markdown, expected) in [
        ("a <!-- x\ny --> b -- \"c\"", "a b -- \"c\""),
        ("a\n\n<!-- x\n\ny -->\nb", "a b"),
        ("<!-- x --> a <!--> b", "a b"),
        ("<!-- x --> *a*\nb", "a b"),
        ("<div><!-- x -->a\n<!-- y --></div>", "<div>a </div>"),
        ("`<!-- a -->` \\<!-- b -->", "<!-- a --> <!-- b -->"),
    ] {
        assert_eq!(text_of(&prose(markdown)), expected);
    }
    assert_eq!(page("<!-- licence -->\n# Tale\n@ a").element("<h1"), "Tale");
}

#[test]
fn prose_is_not_lost_in_silence() {
    let unclosed = page("@ a\n\n<!-- x --><!-- b\n\nc");
    assert_warns(&unclosed, &[("4:11", "this comment is never closed")]);
    assert_eq!(text_of(unclosed.element("class=\"prose\"")), "a <!-- b c");
    assert_warns(&page("@ a <!-- b\n\nc --> \\<!--"), &[("2:5", "this comment is never closed")]);
    let table = page("@ a\n\n| a | b |\n|-|-|\n| c |\n| d | e | |\n| f | g | h |");
    assert_warns(&table, &[("8:11", "more cells than the table's head")]);
}

#[test]
fn tasks_alerts_and_formulas() {
    let tasks = prose("- [x] a\n- [ ] b");
    assert_has(&tasks, "disabled=\"\" checked=\"\" aria-label=\"Done\">a</li>");
    assert_has(&tasks, "disabled=\"\" aria-label=\"To do\">b</li>");
    for title in ["Note", "Tip", "Important", "Warning", "Caution"] {
        let alert = prose(&format!("> [!{}]\n> Mind.", title.to_uppercase()));
        assert_has(&alert, &format!("<p class=\"alert-title\">{title}</p><p>Mind.</p>"));
    }
    assert_eq!(prose("a $`x^2`$"), prose("a $x^2$"));
    assert_eq!(prose("```math\nx^2\n```"), prose("$$x^2\n$$"));
}
