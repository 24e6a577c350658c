//! Nested contents, and the links to headings and other anchors.

use tangle_core::Web;
use weave_core::{Format, Options, check, weave};

use crate::github::{assert_warns, page};
use crate::page::{Page, assert_has, between, links_in, text_of};

/// The titles in the contents, with each list in brackets.
fn contents(page: &Page) -> String {
    let lists = between(page.element("id=\"contents\""), "</h2>", "<ul>");
    let lists = lists.replace("<ol>", " [ ").replace("</ol>", " ] ").replace("</span><", ":<");
    text_of(&lists).replace(':', "").replace(char::is_numeric, "")
}

#[test]
fn headings_and_depths_nest() {
    let page = page(
        "# Tale\n## Preface\n@* Top. One.\n\n## Inner\n#### Deep\n### Less\n\
         @*1 Sub. Two.\n@ # Late\n@** Part. Three.\n@*2 Skip.\n@* Next.",
    );
    let expected = "[ Preface Top [ Inner [ Deep Less ] Sub [ Late ] ] Part [ Skip Next ] ]";
    assert_eq!(contents(&page), expected);
    let headings = [(2, "top"), (3, "inner"), (4, "deep"), (3, "sub"), (2, "part"), (3, "next")];
    for (level, name) in headings {
        assert_has(&page.html, &format!("<h{level} id=\"h-{name}\">"));
    }
}

#[test]
fn a_title_may_begin_with_a_digit_or_a_star() {
    for (opening, title) in [
        ("@* 1984 and after.", "1984 and after"),
        ("@*1984 and after.", "1984 and after"),
        ("@* 1 Corinthians.", "1 Corinthians"),
        ("@*2-3 trees.", "2-3 trees"),
        ("@*8 queens.", "8 queens"),
        ("@* **Bold** title.", "<strong>Bold</strong> title"),
        ("@***Bold** title.", "<strong>Bold</strong> title"),
        ("@**Soft* title.", "<em>Soft</em> title"),
        ("@**Part.", "Part"),
        ("@*0\nZero.", "Zero"),
    ] {
        assert_eq!(page(opening).element("id=\"h-"), title);
    }
}

#[test]
fn tex_prose_has_depths_unless_the_web_sets_its_own_titles() {
    let sections = "@** Part.\n@* Top.\n@*1 Sub. Text.\n";
    assert_eq!(contents(&Page::of(sections)), "[ Part [ Top [ Sub ] ] ]");
    let own = Page::of(format!("\\def\\N#1.#2.{{#2.}}\n{sections}"));
    assert_eq!(own.element("id=\"h-1-sub\""), "1 Sub");
}

const TARGETS: &str = "\n@* The update step.\n\n## Notes\n## Notes\n## Notes 1\n## Café & thé\n\
    ## `main` / I.O\n## Index\n## d-branes\n## हिन्दी\n@d limit == 1\n@<Read `main` in src/a.rs@>= 1\n\
    @ @p @<Read...@>\n@ The end.";

#[test]
fn a_link_leads_to_its_heading_by_githubs_name_or_ours() {
    let links = [
        ("a-tale", "top"),
        ("the-update-step", "h-the-update-step"),
        ("The-Update-Step", "h-the-update-step"),
        ("notes", "h-notes"),
        ("notes-1", "h-notes--1"),
        ("notes-1-1", "h-notes-1"),
        ("h-notes-1", "h-notes-1"),
        ("caf%C3%A9--th%C3%A9", "h-café-thé"),
        ("café-thé", "h-café-thé"),
        ("main--io", "h-main-io"),
        ("index", "h-index"),
        ("d-branes", "h-d-branes"),
        ("हिन्दी", "h-हिनदी"),
        ("", "top"),
    ];
    let ours = "top contents map modules s3 d-limit x-main m-read-main-in-src-ars";
    let links: Vec<_> = links.into_iter().chain(ours.split(' ').map(|it| (it, it))).collect();
    let text: String = links.iter().map(|(fragment, _)| format!("[a](#{fragment}) ")).collect();
    let page = page(&format!("# A tale\n{text}{TARGETS}"));
    assert_warns(&page, &[]);
    let found = links_in(page.element("id=\"top\""));
    let found: Vec<_> = found.iter().map(|(_, address)| &address[1..]).collect();
    assert_eq!(found, links.iter().map(|link| link.1).collect::<Vec<_>>());
}

#[test]
fn a_dead_link_is_text_and_every_command_warns_of_it() {
    for fragment in ["nowhere", "s0", "s4", "notes-2", "h-no", "d-main", "x-no", "m-no", "changes"]
    {
        let text = format!("@l rust\nSee [*it*](#{fragment}).{TARGETS}\n");
        let page = Page::of(&text);
        assert_warns(&page, &[("2:5", &format!("there is no `#{fragment}`"))]);
        assert_has(page.element("id=\"top\""), "See <em>it</em>.");
        let web = Web::from_text("test.web", text).unwrap();
        for found in [check(&web), weave(&web, &Options::new()).diagnostics] {
            assert_eq!(found[0].to_string(), page.diagnostics[0].to_string());
        }
    }
    assert_has(&page(&format!("[a](#update-step){TARGETS}")).messages(), "`#the-update-step`?");
}

#[test]
fn without_the_index_a_link_to_it_is_text() {
    let web = Web::from_text("test.web", "@l rust\n@ [a](#index) [b](#x-main)\n@p fn main() {}\n");
    let woven = weave(&web.unwrap(), &Options::new().format(Format::Html).index(false));
    assert_has(&Page::read(String::from_utf8(woven.text).unwrap()).html, "<p>a b</p>");
}
