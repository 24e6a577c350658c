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
    assert_eq!(text, "// §1\nconst C: u8 = /* §2 a * / b / * c  d/ */ 1;\n");
}

#[test]
fn the_command_writes_the_listing() {
    let folder = Folder::with(&[("a.web", "@l rust\n@ @d n = 1\n@p const C: u8 = n; // why\n")]);
    folder.run(TANGLE, &["a", "--define", "n=2"]).is_silent();
    assert_eq!(folder.names(), ["a.rs", "a.web"]);
    assert_eq!(folder.text("a.rs"), "// §1\nconst C: u8 = 2; // why\n");
    folder.run(TANGLE, &["a", "--to=pascal"]).fails_with(&["Rust, not Pascal", "a.web:1:1"]);
    folder.run(TANGLE, &["a", "--real32"]).fails_with(&["need a Pascal web"]);
    assert_eq!(folder.names(), ["a.rs", "a.web"]);
}

#[test]
fn a_short_module_stays_on_the_line_of_its_use() {
    let cases = [
        ("if @<A@> {}", "if /* §2 A */ n > 1 {}"),
        ("g(@<A@>, [@<A@>]);", "g(/* §2 A */ n > 1, [/* §2 A */ n > 1]);"),
        ("while @<B@> {}", "while /* §3 B */ /* §2 A */ n > 1 && m {}"),
        ("@<A@> || g();", "/* §2 A */ n > 1 || g();"),
        ("@<A@> as u8", "/* §2 A */ n > 1 as u8"),
        ("@<A@>; @<A@>", "/* §2 A */ n > 1; /* §2 A */ n > 1"),
        ("@<A@>\n        || m", "// §2 A\n    n > 1\n    // end of §2\n        || m"),
        ("@<A@>; // why", "// §2 A\n    n > 1; // why\n    // end of §2"),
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
