//! Weaves a page, and requires of every one that it is sound.

use std::collections::HashSet;

use tangle_core::{Diagnostic, Web};
use weave_core::{Format, Options, weave};

const ELEMENTS: &str = "a abbr b blockquote button code del details dialog div em footer h1 h2 h3 \
    h4 h5 h6 header i ins kbd li main nav ol p pre section small span strong summary sup table td th tr \
    u ul var math mfrac mi mn mo mover mrow msqrt msub msubsup msup mtable mtd mtext mtr munder \
    munderover mpadded mphantom mroot";
const VOID_ELEMENTS: &str = "br hr img input mspace wbr";
const ATTRIBUTES: &str = "alt checked data-text disabled src tabindex \
    class colspan href id start style title role type autocomplete \
    placeholder spellcheck accent display displaystyle linethickness lspace mathvariant maxsize \
    minsize movablelimits rspace scriptlevel stretchy symmetric width accentunder depth height";

pub struct Page {
    pub html: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Page {
    /// The page of a web that has no error.
    #[track_caller]
    pub fn of(web: impl AsRef<[u8]>) -> Page {
        let page = Page::of_any(web);
        assert!(!page.diagnostics.iter().any(Diagnostic::is_error), "{}", page.messages());
        page
    }

    #[track_caller]
    pub fn of_any(web: impl AsRef<[u8]>) -> Page {
        let web = Web::from_text("test.web", web).unwrap();
        let woven = weave(&web, &Options::new().format(Format::Html));
        Page {
            diagnostics: woven.diagnostics,
            ..Page::read(String::from_utf8(woven.text).unwrap())
        }
    }

    #[track_caller]
    pub fn read(html: String) -> Page {
        if !html.is_empty() {
            assert_sound(&html);
        }
        Page { html, diagnostics: Vec::new() }
    }

    pub fn messages(&self) -> String {
        self.diagnostics.iter().map(|diagnostic| format!("{diagnostic}\n")).collect()
    }

    /// The contents of the first element whose opening tag holds a mark.
    #[track_caller]
    pub fn element(&self, mark: &str) -> &str {
        let body = between(&self.html, "<body", "</body>");
        let at = body.find(mark).unwrap_or_else(|| panic!("no `{mark}` in {body}"));
        let rest = &body[at + body[at..].find('>').unwrap() + 1..];
        let mut depth = 0;
        let end = rest.match_indices('<').map(|(at, _)| at).find(|&at| {
            let name = tag_name(&rest[at + 1..]);
            depth += if name.is_empty() { -1 } else { i32::from(!is_listed(VOID_ELEMENTS, name)) };
            depth < 0
        });
        rest[..end.unwrap()].trim()
    }

    #[track_caller]
    pub fn section(&self, number: usize) -> &str {
        self.element(&format!("id=\"s{number}\""))
    }
}

#[track_caller]
pub fn between<'t>(text: &'t str, before: &str, after: &str) -> &'t str {
    let found = text.split_once(before).and_then(|(_, rest)| rest.split_once(after));
    found.unwrap_or_else(|| panic!("no `{before}`...`{after}` in {text}")).0
}

/// What a reader sees, with every run of white space as one blank.
pub fn text_of(html: &str) -> String {
    let text: String =
        html.split('<').map(|part| part.split_once('>').map_or(part, |it| it.1)).collect();
    let entities = [
        ("&#8239;", ""),
        ("&thinsp;", ""),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&amp;", "&"),
    ];
    let text = entities.iter().fold(text, |text, (entity, plain)| text.replace(entity, plain));
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The text and the address of each link.
pub fn links_in(html: &str) -> Vec<(String, &str)> {
    let links = html.split("<a ").skip(1);
    links
        .map(|link| (text_of(between(link, ">", "</a>")), between(link, "href=\"", "\"")))
        .collect()
}

#[track_caller]
pub fn assert_has(html: &str, part: &str) {
    assert!(html.contains(part), "no\n  {part}\nin\n  {html}");
}

/// Only harmless elements and attributes, properly nested; one use of each anchor; no dead link.
#[track_caller]
fn assert_sound(html: &str) {
    assert!(!between(html, "<title>", "</title>").contains('<'));
    let body = &html[html.find("<body").unwrap()..html.rfind("</body>").unwrap()];
    let (mut open, mut ids, mut targets) = (Vec::new(), HashSet::new(), Vec::new());
    for part in body.split('<').skip(2) {
        let (tag, text) = part.split_once('>').unwrap();
        assert!(!text.contains(['>', '"']), "unescaped: {text}");
        if let Some(name) = tag.strip_prefix('/') {
            assert_eq!(open.pop(), Some(name));
            continue;
        }
        let name = tag_name(tag);
        assert!(name != "a" || !open.contains(&"a"), "a link in a link: {tag}");
        if !is_listed(VOID_ELEMENTS, name) {
            assert!(is_listed(ELEMENTS, name), "<{tag}>");
            open.push(name);
        }
        let attributes = tag[name.len()..].trim_end_matches('/').trim_end_matches(" open");
        let parts: Vec<_> = attributes.split_terminator('"').collect();
        for pair in parts.chunks(2) {
            match (pair[0].trim().trim_end_matches('='), pair[1]) {
                ("id", id) => assert!(ids.insert(id), "{id} stands twice"),
                ("href", address) => targets.extend(address.strip_prefix('#')),
                (key, _) => {
                    assert!(is_listed(ATTRIBUTES, key) || key.starts_with("aria-"), "<{tag}>")
                }
            }
        }
    }
    assert!(open.is_empty(), "never closed: {open:?}");
    targets.retain(|target| !ids.contains(target));
    assert!(targets.is_empty(), "dead links: {targets:?}");
}

fn tag_name(tag: &str) -> &str {
    tag.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap()
}

fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}
