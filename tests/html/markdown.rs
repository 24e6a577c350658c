//! Prose in Markdown.

use crate::page::{Page, assert_has, text_of};

pub fn prose(markdown: &str) -> String {
    Page::of(format!("@l rust\n@ {markdown}\n@p\nfn main() {{}}\n"))
        .element("class=\"prose\"")
        .to_owned()
}

#[test]
fn blocks_and_spans() {
    for (markdown, expected) in [
        (
            "*a* **b** ~~c~~ `ls -l`",
            "<p><em>a</em> <strong>b</strong> <del>c</del> <code>ls -l</code></p>",
        ),
        ("`main`", "<span class=\"c typed\"><a href=\"#s1-main\">main</a></span>"),
        ("x\n\n3. a\n   - b", "<ol start=\"3\"><li>a<ul><li>b</li></ul></li></ol>"),
        ("> a", "<blockquote><p>a</p>\n</blockquote>"),
        ("x\n```\na < b\n```", "<pre tabindex=\"0\"><code>a &lt; b\n</code></pre>"),
        ("x\n\n|a|b|\n|-|-:|\n|c|d|", "<th>a</th><th class=\"right\">b</th></tr><tr><td>c</td>"),
        (
            "[a](#some-words)\n\n## Some words",
            "href=\"#h-some-words\">a</a></p>\n<h2 id=\"h-some-words\">",
        ),
        ("[`main`](https://example.org/ \"t\")", "href=\"https://example.org/\" title=\"t\"><span"),
        ("![a plan](plan.png)", "<a class=\"link\" href=\"plan.png\">a plan</a>"),
        (r"$\frac{a}{b}$", "<mfrac>"),
        ("a $$x^2$$ b", "<div class=\"p\">a <div class=\"display\"><math display=\"block\">"),
    ] {
        assert_has(&prose(markdown), expected);
    }
    assert_eq!(text_of(&prose(r"$a \to 5%$ b")), "a→5% b");
}

#[test]
fn titles_and_citations() {
    let page = Page::of("@l rust\n# A *tale*\nFirst.\n@* One. See @<B@>.\n@p @<B@>\n@ @<B@>= 1\n");
    assert_eq!(page.element("<h1"), "A <em>tale</em>");
    assert_has(page.element("id=\"top\""), "<p>First.</p>");
    assert_eq!(page.element("id=\"h-one\""), "One");
    assert_has(page.element("class=\"prose\""), "See <a class=\"module\" href=\"#s2\">");
}
