//! A served page in a real browser, while its web is edited.

use serde_json::json;

use crate::chromium::Chromium;
use crate::common::Folder;
use crate::server::Server;

/// The paragraph that the reader is at.
const PLACE: &str = "[...document.querySelectorAll('p')].find(p => p.textContent == 'Step 40.')";

/// A web of many sections, with more before them.
fn web(start: &str) -> String {
    let steps: String =
        (1..=80).map(|n| format!("@ Step {n}.\n@p\nfn step_{n}() {{}}\n")).collect();
    format!("@l rust\n{start}\n{steps}@ Last.\n@p @<End@>\n@ End.\n@<End@>= fn end() {{}}\n")
}

#[test]
#[ignore = "needs Chromium"]
fn a_served_page_follows_its_web() {
    let folder = Folder::with(&[("a.web", &web("@ A start."))]);
    let server = Server::start(&folder, &["a"]);
    let mut browser = Chromium::start();
    // The reader came by a link, and has read on since.
    browser.visit(&format!("http://{}/#s3", server.address));
    browser.evaluate(&format!("{PLACE}.scrollIntoView({{behavior: 'instant', block: 'center'}})"));
    browser.evaluate("document.querySelector('#map li details').open = false");
    let top = browser.evaluate(&format!("{PLACE}.getBoundingClientRect().top"));
    let shows = |browser: &mut Chromium, condition: &str| {
        browser.wait_for(&format!(
            "{condition} && Math.abs({PLACE}.getBoundingClientRect().top - {top}) < 2"
        ));
    };
    let has = |text: &str| format!("document.body.innerText.includes('{text}')");

    let longer = "@ A new section, which moves all the others.\n".repeat(30);
    folder.write("a.web", web(&longer));
    shows(&mut browser, &has("A new section"));
    assert_eq!(browser.evaluate("document.querySelector('#map li details').open"), false);

    folder.write("a.web", web("@ Broken.\n@i missing.web"));
    shows(&mut browser, &[has("a.web:3:"), has("A new section")].join(" && "));

    folder.write("a.web", web("@ Mended."));
    shows(&mut browser, &format!("{} && !{}", has("Mended."), has("a.web:3:")));
    assert_eq!(json!(browser.complaints()), json!([]));

    let port = server.port().to_owned();
    drop(server);
    shows(&mut browser, &has("is not running"));
    folder.write("a.web", web("@ Restarted."));
    let _server = Server::start(&folder, &["a", "--port", &port]);
    shows(&mut browser, &format!("{} && !{}", has("Restarted."), has("is not running")));
}
