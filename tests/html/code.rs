//! Pascal, Rust and output files.

use crate::page::{Page, assert_has, between, text_of};

/// The text of each line of a section's code, after a dot for each step of its indentation.
fn lines(web: &str) -> Vec<String> {
    let page = Page::of(web);
    let lines = page.section(1).split("<div class=\"l").skip(1).map(|line| {
        let (tag, rest) = line.split_once('>').unwrap();
        let level = tag.split_once("--i:").map_or("0", |it| it.1.split([';', '"']).next().unwrap());
        ".".repeat(level.parse().unwrap()) + &text_of(rest.split("</div>").next().unwrap())
    });
    lines.collect()
}

#[test]
fn pascal_is_laid_out_by_its_grammar() {
    assert_eq!(
        lines("@ @p procedure p; var k:integer; begin while k<>0 do begin k:=-k*2; end; end;\n"),
        [
            "procedure p;",
            ".var k: integer;",
            ".begin while k ≠ 0 do",
            "..begin k ← −k ∗ 2;",
            "..end;",
            ".end;"
        ]
    );
}

#[test]
fn pascal_constants_and_comments() {
    assert_eq!(
        lines("@ @d m(#)==f(#,@'17,@\"F,'a@@<',2e5) {100% of\n$|x|^2$}\n"),
        ["define m(#) ≡ f(#, ′17, ″F, 'a@<', 2⋅105) {100% of x2}"]
    );
}

#[test]
fn layout_codes_in_boxes_move_lines() {
    assert_eq!(lines("@ @p a@t\\1\\1@>;@/b;@/@t\\4@>c@t, d@>;\n"), ["a;", "..b;", ".c, d;"]);
}

#[test]
fn a_heading_stands_out() {
    assert_eq!(lines("@ @<A@>= x:t; y:t;\n@ @p @<A@>\n"), ["⟨A 1⟩ ≡", ".x: t;", ".y: t;"]);
}

#[test]
fn rust_keeps_its_lines_and_blanks() {
    let page = Page::of("@l rust\n@ @p\nfn f() {\n    g(\"<é>\",  1); // & so\n\n}\n");
    let code = page.element("class=\"code part typed\"");
    assert_has(code, "<b>fn</b>");
    assert_eq!(
        between(code, "--h:4\">", "</div>"),
        "    <var class=\"function\">g</var>(<span class=\"literal\">&quot;&lt;é&gt;&quot;</span>,  \
         <span class=\"numeral\">1</span>); <span class=\"comment\">// &amp; so</span>"
    );
    assert_has(code, "<div class=\"l\"><br></div><div class=\"l\">}</div>");
}

#[test]
fn an_output_file_is_shown_as_typed() {
    assert_eq!(
        lines("@ @(a_b.sh@>=\nif x <> y\n@<Rest@>\n@ @<Rest@>=\nz\n"),
        ["⟨a_b.sh 1⟩ ≡", "..if x <> y", "..⟨Rest 2⟩"]
    );
}
