//! The colours of Rust, of fenced blocks and of output files.

use crate::page::{Page, between, text_of};

/// Each coloured stretch of some HTML, as `class:text`, with neighbours of one class joined.
fn colours(html: &str) -> String {
    let (mut stretches, mut last) = (String::new(), None);
    for (tag, text) in html.split('<').filter_map(|part| part.split_once('>')) {
        let is_inline = ["a ", "var ", "span "].iter().any(|name| tag.starts_with(name));
        let class = (is_inline && tag.contains("class")).then(|| between(tag, "class=\"", "\""));
        match class.or((tag == "b").then_some("keyword")) {
            Some("module") | None => last = last.filter(|_| text.is_empty()),
            class if class == last => stretches += &text_of(text),
            Some(class) => {
                stretches += &format!(" {class}:{}", text_of(text));
                last = Some(class);
            }
        }
    }
    stretches.trim_start().to_owned()
}

fn block(info: &str, text: &str) -> String {
    let page =
        Page::of(format!("@l rust\n@ A block.\n\n```{info}\n{text}\n```\n\n@p fn f() {{}}\n"));
    assert_eq!(page.messages(), "");
    colours(between(page.section(1), "<pre", "</pre>"))
}

#[test]
fn rust_has_the_same_colours_in_code_and_in_a_block() {
    let code = "/// Doc.\n#[cfg(any(a, b = \"c\"))]\nfn go<'a, T>(n: &'a u8) -> Option<T> {\n\
                if !(n != MAX) { println!(\"é\", n.len(), parse::<f64>(2.5)) } // So.\n}";
    let expected = "comment doc:/// Doc. attribute:#[cfg(any(a, attribute:b attribute:= \
        literal:\"c\" attribute:))] keyword:fn function:go lifetime:'a type:T lifetime:'a type:u8 \
        type:Option type:T keyword:if constant:MAX macro:println! literal:\"é\" function:len \
        function:parse type:f64 numeral:2.5 comment:// So.";
    let page = Page::of(format!("@l rust\n@ @p\n{code}\n"));
    assert_eq!(colours(page.element("class=\"code part typed\"")), expected);
    assert_eq!(block("rust,ignore", code), expected);
}

#[test]
fn a_block_of_rust_need_not_be_rust() {
    assert_eq!(block("rs", "n @@ 1 ` \\ #[a"), "numeral:1 attribute:#[a");
}

#[test]
fn a_block_is_coloured_by_its_info_string() {
    assert_eq!(
        block("TOML title=x", "name = \"<é>\" # so"),
        "type:name literal:\"<é>\" comment:# so"
    );
    assert_eq!(block("diff", "-old\n+new\n same"), "minus:-old plus:+new");
    assert_eq!(block("mermaid", "graph LR; a --> b"), "");
    assert_eq!(block("", "fn f() {}"), "");
}

#[test]
fn a_long_line_or_block_stays_plain() {
    assert_eq!(block("diff", &format!("+{}\n-old", "x".repeat(1_000))), "minus:-old");
    assert_eq!(block("diff", &"+a line that is added\n".repeat(12_000)), "");
}

#[test]
fn a_module_takes_the_colours_of_its_place_in_a_file() {
    for (language, accent) in [("", &b"\xE9"[..]), ("@l rust\r\n", "é".as_bytes())] {
        let start =
            "@ @(sub/a.toml@>=\r\nn = 1\r\ntext = '''\r\n@<Text@>\r\n'''\r\n@ @<Text@>=\r\nn = @@";
        let page = Page::of([language.as_bytes(), start.as_bytes(), accent, b"\r\n"].concat());
        let code = |section| colours(between(page.section(section), "≡", "<p class=\"note"));
        assert_eq!(code(2), "literal:n = literal:@é");
        assert!(page.section(1).contains("<a class=\"module\" href=\"#s2\">"));
        assert!(colours(page.section(1)).contains("type:n numeral:1 type:text literal:'''"));
    }
}
