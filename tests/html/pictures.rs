//! Pictures, which are embedded if they lie under the web's folder.

use std::io;
use std::path::Path;

use tangle_core::Web;
use weave_core::{Format, Options, check, check_with, weave_with};

use crate::github::assert_warns;
use crate::page::{Page, assert_has, between, links_in};

const GIF: &[u8] = b"GIF89a";
const GIF_ADDRESS: &str = "data:image/gif;base64,R0lGODlh";

fn web(markdown: &str) -> Web {
    Web::from_text("book/test.web", format!("@l rust\n@* {markdown}\n@p fn main() {{}}\n")).unwrap()
}

/// Has one file, which may be read once.
fn loader(name: &str, bytes: &[u8]) -> impl FnMut(&Path) -> io::Result<Vec<u8>> + use<> {
    let (name, mut bytes) = (Path::new("book").join(name), Some(bytes.to_vec()));
    move |path| match path == name {
        true => Ok(bytes.take().expect("a second reading")),
        false => Err(io::ErrorKind::NotFound.into()),
    }
}

#[track_caller]
fn page(markdown: &str, name: &str, bytes: &[u8]) -> Page {
    let options = Options::new().format(Format::Html);
    let woven = weave_with(&web(markdown), &options, &mut loader(name, bytes));
    Page { diagnostics: woven.diagnostics, ..Page::read(String::from_utf8(woven.text).unwrap()) }
}

#[test]
fn every_spelling_of_a_path_names_one_file() {
    let markdown = "T. ![a *b*](<p/é 1.png> 'T') ![](./p/%C3%A9%201.png?raw=true) \
        [![c][r]](https://a.org/)\n@ [r]: p/../p/é%201.png#x";
    let page = page(markdown, "p/é 1.png", GIF);
    assert_warns(&page, &[]);
    let expected = "<img src=\"D\" alt=\"a b\" title=\"T\"> <img src=\"D\" alt=\"\"> \
        <a class=\"link\" href=\"https://a.org/\"><img src=\"D\" alt=\"c\"></a>";
    assert_has(&page.section(1).replace(GIF_ADDRESS, "D"), expected);
    assert_has(&page.html, "default-src 'none'; img-src data:; style-src");
}

#[test]
fn the_bytes_tell_the_type() {
    let svg = b"\xef\xbb\xbf<?xml?>\n<!-- > --><!DOCTYPE svg [<!ENTITY a \"b\">]>\n<svg><script/>";
    let files: [(&[u8], _); 5] = [
        (b"\x89PNG\r\n\x1a\n", "png"),
        (b"\xff\xd8\xff\xe0", "jpeg"),
        (b"RIFF1234WEBP", "webp"),
        (b"1234ftypavif", "avif"),
        (svg, "svg+xml"),
    ];
    for (bytes, expected) in files {
        let page = page("T. ![a](a.txt)", "a.txt", bytes);
        assert_eq!(between(&page.html, "<img src=\"data:image/", ";"), expected);
    }
    for bytes in [&b"secret"[..], b"", b"<html><svg>", b"<!-- <svg>"] {
        let page = page("T. ![a](a.png)", "a.png", bytes);
        assert_warns(&page, &[("2:7", "it is not PNG")]);
        assert!(!page.html.contains("<img"));
    }
}

#[test]
fn any_other_picture_is_a_link() {
    let markdown = "T.\n![a](no.png)\n![b](../a.gif)\n![c](/a.gif)\n![](https://a.org/a.gif) \
        [![d](//a.org/a.gif)](b.html)";
    let page = page(markdown, "a.gif", GIF);
    assert_warns(&page, &[("3:1", "no such file"), ("4:1", "outside"), ("5:1", "outside")]);
    let links = links_in(page.element("class=\"prose\""));
    let links: Vec<_> = links.iter().map(|(text, address)| format!("{text}={address}")).collect();
    let remote = "https://a.org/a.gif=https://a.org/a.gif";
    assert_eq!(links, ["a=no.png", "b=../a.gif", "c=/a.gif", remote, "d=b.html"]);

    let web = web(markdown);
    assert_eq!(check_with(&web, &mut loader("a.gif", GIF)).len(), 3);
    assert_eq!(weave_with(&web, &Options::new(), &mut loader("a.gif", GIF)).diagnostics.len(), 3);
    assert!(check(&web).is_empty());
}

#[test]
fn a_picture_in_a_title_is_text_in_the_contents() {
    let page = page("A ![logo](a.gif) tale. ![b](a.gif)", "a.gif", GIF);
    assert_has(page.element("id=\"h-"), "alt=\"logo\"");
    assert_has(page.element("class=\"prose\""), "alt=\"b\"");
    assert_eq!(links_in(page.element("id=\"contents\""))[0].0, "A logo tale1");
}

#[test]
fn pictures_stop_at_the_limit_of_the_page() {
    // Each use takes 1 MiB.
    let picture = [GIF, &vec![0; (3 << 18) - GIF.len()]].concat();
    let web = web(&format!("T.\n{}", "![a](a.gif)\n".repeat(65)));
    let woven =
        weave_with(&web, &Options::new().format(Format::Html), &mut loader("a.gif", &picture));
    assert!((63 << 20..=64 << 20).contains(&woven.text.len()));
    assert!(!woven.has_errors() && woven.diagnostics.len() == 2);
    assert_has(woven.diagnostics[0].message(), "`a.gif` stays a link");
}
