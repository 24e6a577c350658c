//! Cross-references, the index and the map.

use crate::page::{Page, assert_has, links_in, text_of};

/// Requires every use of each name in a section to lead to an anchor.
#[track_caller]
fn assert_leads(page: &Page, section: usize, expected: &[(&str, &str)]) {
    let links = links_in(page.section(section));
    for (name, anchor) in expected {
        let mut found: Vec<_> =
            links.iter().filter(|link| link.0 == *name).map(|link| link.1).collect();
        found.dedup();
        assert_eq!(found, [*anchor], "{name} in section {section}");
    }
}

#[test]
fn a_pascal_name_leads_to_the_definition_in_scope() {
    let page = Page::of(
        "@ @d top=9\n@p program p; var @<Globals@> procedure later; forward;\n\
         @ @<Globals@>= @!n:integer;\n\
         @ @p procedure first; var n:integer; @<Locals@> begin @<Inner@> end;\n\
         @ @<Locals@>= @!k:integer;\n\
         @ @<Inner@>= k:=n+top; later; write(k)\n\
         @ @p procedure later; var k:integer; begin k:=n end;\n",
    );
    let inner =
        [("k", "#s4"), ("n", "#s3"), ("top", "#d-top"), ("later", "#s6"), ("write", "#x-write")];
    assert_leads(&page, 5, &inner);
    assert_leads(&page, 6, &[("k", "#s6"), ("n", "#s2")]);
}

#[test]
fn a_rust_name_leads_to_its_definition_in_another_section() {
    let page = Page::of(
        "@l rust\n@ @p struct Point { across: u8 } impl Point { fn new() -> Self {} }\n\
         @ @p impl Line { fn new() {} }\n\
         @ @p fn other() { let total = 1; }\n\
         @ @p fn main() { let total = 0; @<Add@> }\n\
         @ See `Point`.\n@<Add@>= total += Point::new().across;\n",
    );
    assert_leads(
        &page,
        5,
        &[
            ("Point", "#s1-Point"),
            ("across", "#s1-across"),
            ("total", "#s4-total"),
            ("new", "#s1-new"),
        ],
    );
}

#[test]
fn the_parts_and_uses_of_a_module_link_to_one_another() {
    let page = Page::of("@ @p @<A b@> @<A...@>\n@ @<A b@>= x\n@ @<A...@>= y\n@ @<A...@>= z\n");
    assert_leads(&page, 1, &[("⟨A b 2⟩", "#s2")]);
    assert_has(&text_of(page.section(2)), "See also sections 3 and 4. Used in section 1.");
    assert_leads(&page, 2, &[("3", "#s3"), ("4", "#s4"), ("1", "#s1")]);
    assert_has(&text_of(page.section(3)), "Continued from section 2. Continued in section 4.");
    assert_eq!(text_of(page.element("id=\"m-a-b\"")), "⟨A b 2⟩ ≡ x");
    assert_eq!(
        text_of(page.element("id=\"modules\"")),
        "Modules ⟨A b 2⟩ See also sections 3 and 4. Used in section 1."
    );
}

#[test]
fn the_index_has_every_kind_of_entry() {
    let page = Page::of("@ @^$\\pi$ day@> @.Bad_input@> @:zz}{\\bf last@> |@!name|\n@ |name|\n");
    let index = page.element("class=\"entries\"");
    assert_eq!(text_of(index), "π day: 1 Bad_input: 1 name: 1, 2 last: 1");
    assert_has(index, "<u><a href=\"#s1\">1</a></u>, <a href=\"#s2\">2</a>");
}

#[test]
fn chapters_make_the_contents() {
    let page = Page::of("@* One. a\n@ b\n@* The |count| again. c\n@* One. d\n");
    let chapters =
        [("One1", "#s1"), ("The count again3", "#s3"), ("One4", "#s4"), ("Index", "#index")];
    assert_eq!(
        links_in(page.element("id=\"contents\"")),
        chapters.map(|(text, to)| (text.to_owned(), to))
    );
}

#[test]
fn the_map_unfolds_each_module_once_even_in_a_cycle() {
    let page = Page::of("@* Top. @p procedure go; @<A@> @<B@>\n@ @<A@>= @<B@>\n@ @<B@>= @<A@>\n");
    let map = page.element("class=\"branch\"");
    assert_eq!(text_of(map), "Top Section 1: go uses 2 ⟨A 2⟩ uses 1 ⟨B 3⟩ uses 1 ⟨A 2⟩ ⟨B 3⟩");
    assert_eq!(map.matches("class=\"again\"").count(), 2);
}
