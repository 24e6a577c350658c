//! The command, and whole webs.

use crate::common::{Folder, WEAVE, corpus, repository, webs_under};
use crate::page::{Page, assert_has, text_of};

const WEB: &str = "@ One.\n@p a:=count\n@ Two.\n@p b:=2\n@ Three.\n";

#[test]
fn changed_sections_are_marked() {
    let folder = Folder::with(&[("a.web", WEB), ("a.ch", "@x\n@p b:=2\n@y\n@p b:=3\n@z\n")]);
    folder.run(WEAVE, &["--to", "html", "a", "a"]).is_silent();
    let page = Page::read(folder.text("a.html"));
    assert_eq!(page.html.matches(" changed\">").count(), 1);
    assert_eq!(text_of(page.section(2)), "2*Two. b ← 3 What changed a.ch, line 1 @p b:=2 @p b:=3");
    assert_eq!(text_of(page.element("id=\"changes\"")), "Changes Change files altered section 2*.");
}

#[test]
fn without_an_index_nothing_links_to_it() {
    let folder = Folder::with(&[("a.web", WEB)]);
    folder.run(WEAVE, &["--to", "html", "-x", "a"]).is_silent();
    let page = Page::read(folder.text("a.html"));
    assert!(!page.html.contains("id=\"index\""));
    assert_has(page.section(1), "<var>count</var>");
}

#[test]
fn an_error_leaves_the_old_page() {
    let folder = Folder::with(&[("a.web", "@ \\def\\a{\\a}\\a\n"), ("a.html", "old")]);
    folder.run(WEAVE, &["--to", "html", "a"]).fails_with(&["runaway", "a.web:1:13"]);
    assert_eq!(folder.text("a.html"), "old");
}

#[test]
fn a_page_does_not_replace_its_own_picture() {
    let folder = Folder::with(&[("a.web", "@l rust\n@ ![](a.gif)\n"), ("a.gif", "GIF89a")]);
    folder.run(WEAVE, &["--to", "html", "a", "-", "a.gif"]).fails_with(&["one of the inputs"]);
    assert_eq!(folder.text("a.gif"), "GIF89a");
}

#[test]
#[cfg(unix)]
fn a_symbolic_link_does_not_bring_in_a_file_from_outside() {
    let folder = Folder::with(&[("book/a.web", "\\input terms\n@ A.\n"), ("diary", "Private.")]);
    std::os::unix::fs::symlink("../diary", folder.join("book/terms.tex")).unwrap();
    let run = folder.run(WEAVE, &["--to", "html", "book/a"]).succeeds();
    assert_has(&run.stderr, "a symbolic link puts it outside the web's folder");
    assert!(!folder.text("a.html").contains("Private."));
}

#[test]
fn an_essay_written_for_github_loses_nothing() {
    let (folder, web) = (Folder::new(), repository().join("tests/html/kalman/kalman.web"));
    let run = folder.run(WEAVE, &["--to", "html", web.to_str().unwrap()]).succeeds();
    assert_eq!(run.stderr.matches("warning: ").count(), 1, "{}", run.stderr);
    assert_has(&run.stderr, "there is no `#no-such-anchor`");

    let page = Page::read(folder.text("kalman.html"));
    assert_has(page.element("id=\"top\""), "src=\"data:image/png;base64,");
    let section = page.section(1);
    assert_eq!(section.matches("<mtable").count(), 3);
    assert!(!section.contains("class=\"raw\"") && !section.contains("a hidden comment"));
    for text in ["It costs $5 and $10.", "R. E. Kalman", "Press <kbd>Ctrl</kbd>."] {
        assert_has(&text_of(section), text);
    }

    let run = folder.run(WEAVE, &[web.to_str().unwrap()]).succeeds();
    assert_eq!(run.stderr.matches("warning: ").count(), 2, "{}", run.stderr);
    assert_has(&run.stderr, "characters are not in TeX's fonts");
}

#[test]
fn whole_webs_convert() {
    let folder = Folder::new();
    for web in corpus().iter().chain(&webs_under(&repository().join("examples"))) {
        folder.run(WEAVE, &["--to", "html", web.to_str().unwrap(), "-", "out.html"]).succeeds();
        let page = Page::read(folder.text("out.html"));
        let paragraphs = page.html.matches("<p>").count();
        let unconverted = page.html.matches("class=\"raw\"").count();
        assert!(
            100 * unconverted <= paragraphs,
            "{}: {unconverted} in {paragraphs}",
            web.display()
        );
    }
}
