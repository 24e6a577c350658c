//! How the tangled file reads.

use crate::common::*;
use crate::listing;

#[test]
fn sections_are_marked_and_lines_are_indented_where_they_land() {
    let folder = repository().join("tests/rust");
    let web = std::fs::read_to_string(folder.join("listing.web")).unwrap();
    assert_snapshot(&folder.join("listing.txt"), &listing(web.strip_prefix("@l rust").unwrap()));
}

#[test]
fn code_in_the_usual_style_is_left_as_it_is() {
    let code =
        std::fs::read_to_string(repository().join("tangle-core/src/backend/rust_web/layout.rs"))
            .unwrap();
    assert_same(
        listing(&format!("@ @p\n{code}")).as_bytes(),
        format!("// §1\n{code}").as_bytes(),
        "",
    );
}

#[test]
fn a_name_cannot_end_its_comment() {
    let name = "@<a */ b /* c\n\u{202e} d/@>";
    let text = listing(&format!("@ @p const C: u8 = {name};\n@ {name}= 1"));
    assert_eq!(text, "// §1\n// with §2 a * / b / * c  d/\nconst C: u8 = 1;\n");
}

#[test]
fn the_command_writes_the_listing() {
    let folder = Folder::with(&[("a.web", "@l rust\n@ @d n = 1\n@p const C: u8 = n; // why\n")]);
    folder.run(TANGLE, &["a", "--define", "n=2"]).is_silent();
    assert_eq!(folder.names(), [".litweb.sum", "a.rs", "a.web"]);
    assert_eq!(folder.text("a.rs"), "// §1\nconst C: u8 = 2; // why\n");
    folder.run(TANGLE, &["a", "--to=pascal"]).fails_with(&["Rust, not Pascal", "a.web:1:1"]);
    folder.run(TANGLE, &["a", "--real32"]).fails_with(&["need a Pascal web"]);
    assert_eq!(folder.names(), [".litweb.sum", "a.rs", "a.web"]);
}

#[test]
fn a_module_inside_a_statement_is_named_above_it() {
    let cases = [
        ("if @<A@> {}", "// with §2 A\n    if n > 1 {}"),
        ("g(@<A@>, [@<A@>]);", "// with §2 A\n    // with §2 A\n    g(n > 1, [n > 1]);"),
        ("while @<B@> {}", "// with §3 B\n    // with §2 A\n    while n > 1 && m {}"),
        ("@<A@> || g();", "// with §2 A\n    n > 1 || g();"),
        ("@<A@> as u8", "// with §2 A\n    n > 1 as u8"),
        ("@<A@>;", "// §2 A\n    n > 1;\n    // end of §2"),
        ("g(); @<A@>", "// with §2 A\n    g(); n > 1"),
        ("g(\n        @<A@>,\n    );", "// with §2 A\n    g(\n        n > 1,\n    );"),
        ("@<A@>\n        || m", "// with §2 A\n    n > 1\n        || m"),
        ("@<A@>; // why", "// §2 A\n    n > 1; // why"),
    ];
    for (used, expected) in cases {
        for gap in ["", " ", "\n", "\n\n    "] {
            let modules = format!("@ @<A@>={gap}n > 1\n@ @<B@>={gap}@<A@> && m\n");
            let modules =
                if used.contains('B') { &modules } else { modules.split("@ @<B").next().unwrap() };
            let text = listing(&format!("@ @p\nfn f() {{\n    {used}\n}}\n{modules}"));
            assert_eq!(text, format!("// §1\nfn f() {{\n    {expected}\n}}\n"), "{gap:?}");
        }
    }
}

#[test]
fn the_step_of_indentation_is_the_authors() {
    let web = "@ @p\nmod m {\n>fn f() {\n>>@<A@>\n>}\n}\n@ @<A@>=\n/* a\n * b */\nif a {\n>b\n>>.c()\n}\n";
    let expected = "// §1\nmod m {\n>fn f() {\n>>// §2 A\n>>/* a\n>> * b */\n>>if a {\n>>>b\n>>>>.c()\n\
                    >>}\n>>// end of §2\n>}\n}\n";
    for step in ["  ", "    ", "\t"] {
        let indented = |text: &str| text.replace('>', step).replace(&format!("@{step}"), "@>");
        assert_eq!(listing(&indented(web)), indented(expected));
    }
}
