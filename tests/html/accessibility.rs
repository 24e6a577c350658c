//! What axe-core finds in whole pages, light and dark, wide and narrow.

use std::fs;

use serde_json::json;

use crate::chromium::Chromium;
use crate::common::{Folder, WEAVE, repository, webs_under};

/// Each violation of a rule that axe-core rates serious or critical, with some of its elements.
const SERIOUS: &str = "axe.run({resultTypes: ['violations']}).then(({violations}) => violations
    .filter(({impact}) => impact == 'serious' || impact == 'critical')
    .map(({id, nodes}) => [id, ...nodes.slice(0, 3).map(node => node.html + node.failureSummary)]))";

/// Schemes of colour, each with the width of a window.
const VIEWS: &[(&str, u32)] = &[("light", 1280), ("dark", 360)];

#[test]
#[ignore = "needs Chromium, and `npm ci --prefix tests/html`"]
fn axe_finds_nothing_serious() {
    let axe = repository().join("tests/html/node_modules/axe-core/axe.min.js");
    let axe = fs::read_to_string(axe).expect("axe-core is installed");
    let (folder, mut browser) = (Folder::new(), Chromium::start());
    let mut found = Vec::new();
    let mut webs = webs_under(&repository().join("examples"));
    // No example has footnotes, alerts, task lists or a change file.
    webs.push(repository().join("tests/html/kalman/kalman.web"));
    for (number, web) in webs.iter().enumerate() {
        let page = format!("{number}.html");
        let change = web.with_extension("ch");
        let change = if change.exists() { change.to_str().unwrap() } else { "-" };
        folder.run(WEAVE, &["--to", "html", web.to_str().unwrap(), change, &page]).succeeds();
        browser.open(&folder.join(page));
        browser.evaluate(&format!("{axe}; for (const it of all('details')) it.open = true"));
        // axe-core is slow. Only the last two pages, one Pascal and one Rust, get both views.
        let views = if number + 2 < webs.len() { &VIEWS[..1] } else { VIEWS };
        for &(scheme, width) in views {
            let features = json!([{"name": "prefers-color-scheme", "value": scheme}]);
            browser.call("Emulation.setEmulatedMedia", json!({"features": features}));
            browser.resize(width, 800);
            let violations = browser.evaluate(SERIOUS);
            if violations != json!([]) {
                found.push(format!("{}, {scheme}: {violations:#}", web.display()));
            }
        }
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}
