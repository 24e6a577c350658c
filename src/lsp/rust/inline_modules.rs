//! The long modules of a program, which rust-analyzer is shown as files of their own.
//!
//! At each key it parses and indexes the whole of the edited file. So a crate that is written as one
//! web would be slower to type in than the same crate as files.

use std::ops::Range;

use crate::map::rust_tokens;

/// A shorter body takes under a millisecond to parse, and is left where it is.
const LONG: usize = 2000;

/// A `mod name { ... }` among a program's own items.
pub struct InlineModule {
    /// The offset of its `pub` or `mod`, where a further attribute may go.
    pub start: usize,
    pub name: Range<usize>,
    /// What is between the braces.
    pub body: Range<usize>,
}

/// The attributes that mean the same on `mod name;`. Any other may be a macro that reads the body.
const INERT: [&str; 8] = ["allow", "cfg", "deny", "doc", "expect", "forbid", "macro_use", "warn"];

/// The long modules, in order. One that names other files is left out: it would look for them in
/// another folder.
pub fn find(text: &str) -> Vec<InlineModule> {
    let mut tokens = rust_tokens(text);
    tokens.retain(|it| !text[it.clone()].starts_with("//") && !text[it.clone()].starts_with("/*"));
    let words: Vec<&str> = tokens.iter().map(|it| &text[it.clone()]).collect();
    let module = |item: usize, open: usize, close: usize| {
        let [head @ .., "mod", _] = &words[item..open] else { return None };
        let body = tokens[open].end..tokens[close].start;
        let is_macro = |it: &[&str]| matches!(it, ["#", "[", name] if !INERT.contains(name));
        let names_file = |it: &[&str]| matches!(it, ["mod", _, ";"] | ["include", "!", _]);
        if body.len() < LONG
            || head.windows(3).any(is_macro)
            || words[open..close].windows(3).any(names_file)
        {
            return None;
        }
        let start =
            tokens[item + head.iter().rposition(|&it| it == "pub").unwrap_or(head.len())].start;
        Some(InlineModule { start, name: tokens[open - 1].clone(), body })
    };
    // The first token of the present item, and the braces that are open.
    let (mut modules, mut item, mut open) = (Vec::new(), 0, Vec::new());
    for (index, &word) in words.iter().enumerate() {
        match (word, &open[..]) {
            ("{", _) => open.push(index),
            ("}", &[only]) => {
                modules.extend(module(item, only, index));
                (item, open) = (index + 1, Vec::new());
            }
            ("}", _) => _ = open.pop(),
            (";", []) => item = index + 1,
            _ => {}
        }
    }
    modules
}

#[test]
fn only_long_modules_that_stand_alone_are_found() {
    let body = format!(" fn f() {{}} {}", "/* é */ ".repeat(LONG));
    let text = format!(
        "use a; #[cfg(test)] /// Doc\npub(crate) mod one {{{body}}} mod short {{}} \
         #[cxx::bridge] mod ffi {{{body}}} mod outer {{ mod file; {body}}} \
         fn g() {{ mod inner {{{body}}} }} mod two {{{body}}} mod open {{{body}"
    );
    let found = find(&text);
    let heads: Vec<_> = found.iter().map(|it| &text[it.start..it.name.end]).collect();
    assert_eq!(heads, ["pub(crate) mod one", "mod two"]);
    assert!(found.iter().all(|it| text[it.body.clone()] == body));
}
