//! A page in a real browser.

use serde_json::json;

use crate::chromium::Chromium;
use crate::common::{Folder, WEAVE};
use crate::page::Page;

const WEB: &str = r"
@* Counting sheep. We stop at |flock_size|, or at $\sum_k k^2$.
</script><script>alert(1)</script><img src=x onerror=alert(2)>
@p program sheep; var @<Globals@> begin @<Count the flock@> end.
@ @<Globals@>= @!tally:integer; {how many have jumped}
@* At the gate. A naïve shepherd counts legs.
$$\vbox{\halign{#\cr a row that is far too long for the screen of a telephone, and so must scroll\cr}}$$
@d flock_size=144 {a gross}
@<Count the flock@>= for tally:=1 to flock_size do jump
";

const RUST_WEB: &str = "@l rust\n@ @p fn main() { Ram::new(); }\n@ @p struct Ewe; struct Ram;\n\
    impl Ewe { fn new() {} }\nimpl Ram { fn new() {} }\n";

const PREVIEW: &str = "document.getElementById('preview')?.textContent";

#[test]
#[ignore = "needs Chromium"]
fn a_reader_follows_links_previews_and_searches() {
    let folder = Folder::with(&[("sheep.html", &Page::of(WEB).html)]);
    let mut browser = Chromium::start();
    browser.open(&folder.join("sheep.html"));
    follows_links(&mut browser);
    previews(&mut browser);
    searches(&mut browser);

    browser.resize(360, 640);
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);

    let rust = Folder::with(&[("ram.html", &Page::of(RUST_WEB).html)]);
    browser.open(&rust.join("ram.html"));
    browser.hover("#s1 a[href^='#s2-new']");
    browser.wait_for(&format!("{PREVIEW}?.startsWith('impl Ram')"));

    browser.call("Emulation.setScriptExecutionDisabled", json!({"value": true}));
    browser.open(&folder.join("sheep.html"));
    assert_eq!(browser.evaluate("document.querySelector('.bar button').checkVisibility()"), false);
    follows_links(&mut browser);

    let page = format!("file://{}", folder.join("sheep.html").display());
    let rust = format!("file://{}", rust.join("ram.html").display());
    assert_eq!(browser.requests(), [&page, &rust, &page]);

    browser.call("Emulation.setScriptExecutionDisabled", json!({"value": false}));
    finds_code_as_typed(&mut browser);
    assert_eq!(json!(browser.complaints()), json!([]));
}

fn follows_links(browser: &mut Chromium) {
    for (link, target) in [
        ("#s1 .part .module", "s2"),
        ("#s2 .note a", "s1"),
        ("#s1 .prose a", "d-flock_size"),
        ("#contents li:nth-child(2) a", "s3"),
        ("#map .module", "s2"),
        ("#x-jump .uses a", "s3"),
    ] {
        browser.click(link);
        browser.wait_for(&format!("document.querySelector(':target')?.id == '{target}'"));
    }
}

fn previews(browser: &mut Chromium) {
    browser.hover("#s1 .prose a");
    browser.wait_for(&format!("{PREVIEW}?.includes('a gross')"));
    browser.hover("#s3 .part a[href='#s2']");
    browser.wait_for(&format!("{PREVIEW}?.includes('how many have jumped')"));
    browser.hover("h1");
    browser.wait_for(&format!("!{PREVIEW}"));

    browser.evaluate("document.querySelector('#s1 .part .module').focus()");
    browser.press("Tab");
    browser.wait_for(&format!("{PREVIEW}?.includes('do jump')"));
    browser.press("Escape");
    browser.wait_for(&format!("!{PREVIEW}"));

    // A busy browser hands over a click and the next move before it runs any timer.
    browser.evaluate(
        "document.querySelector('#contents a').dispatchEvent(new Event('click', {bubbles: true}));
         document.querySelector('#s1 .prose a').dispatchEvent(new Event('pointerover', {bubbles: true}))",
    );
    browser.wait_for(&format!("{PREVIEW}?.includes('a gross')"));
    browser.press("Escape");
}

fn searches(browser: &mut Chromium) {
    // A name, a module, words without their accents, a number, and a second result.
    for (query, steps_down, target) in [
        ("flock_s", 0, "d-flock_size"),
        ("globals", 0, "s2"),
        ("LEGS naive", 0, "s3"),
        ("2", 0, "s2"),
        ("tally", 1, "s2"),
        ("<img", 0, "s1"),
    ] {
        browser.evaluate("location.hash = 'top'");
        browser.press("/");
        browser.type_text(query);
        (0..steps_down).for_each(|_| browser.press("ArrowDown"));
        assert_eq!(
            browser.evaluate("document.querySelector('[aria-selected=true]').id"),
            format!("result-{steps_down}")
        );
        browser.press("Enter");
        browser.wait_for(&format!(
            "location.hash == '#{target}' && !document.querySelector('dialog').open"
        ));
    }
}

fn finds_code_as_typed(browser: &mut Chromium) {
    let pascal = r#"@ Counting.
@p begin count:=count+step; if count<>step then @<Reset |count| to \.{zero}@> end.
@ @d top==@'177-@"FF*1.5e3
@<Reset...@>= if a and not b or (x<=y) then@/ p^.q:=-1;
retired:=0;
@ Not a \phantom{ghost}: count = step.
"#;
    let rust = "@l rust\n@ @p fn f(a: &Vec<u8>) -> u8 { a.map(|x| x != 1 && b) }\n";
    let change = "@x\nretired:=0;\n@y\n@z\n";
    let folder = Folder::with(&[("p.web", pascal), ("p.ch", change), ("r.web", rust)]);
    folder.run(WEAVE, &["--to", "html", "p", "p"]).is_silent();
    folder.run(WEAVE, &["--to", "html", "r"]).is_silent();
    let in_pascal = [
        ("count := count + step", "count ← count + step"),
        ("count:=count+step", "count ← count + step"),
        ("count<>step", "count ≠ step"),
        ("count=step", "count = step"),
        ("a and not b or(x <= y)", "a ∧ ¬b ∨ (x ≤ y)"),
        ("then@/ p^.q:=-1", "then p↑.q ← −1"),
        ("@d top==@'177-@\"FF*1.5e3", "define top ≡ ′177 − ″FF ∗ 1.5 ⋅ 103"),
        (r"@<Reset |count| to \.{zero}@>", "⟨ Reset count to zero 2 ⟩"),
        ("@<Reset...@>=", "⟨ Reset count to zero 2 ⟩ ≡"),
        (r"\step", ""),
        ("retired", ""),
        ("ghost", ""),
        ("@!", ""),
    ];
    let in_rust = [("Vec < u8 >)->u8", "Vec<u8>) -> u8"), ("|x|x!=1&&b", "|x| x != 1 && b")];
    for (page, queries) in [("p.html", &in_pascal[..]), ("r.html", &in_rust)] {
        browser.open(&folder.join(page));
        browser.press("/");
        for (query, marked) in queries {
            browser.evaluate("document.querySelector('#search input').select()");
            browser.type_text(query);
            let found = "document.querySelector('#results mark')?.textContent ?? ''";
            assert_eq!(browser.evaluate(found), *marked, "{query}");
        }
    }
}
