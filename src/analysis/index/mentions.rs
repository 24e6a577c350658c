//! Where modules are named.

use std::ops::Range;

use tangle_core::Language;
use tangle_core::internal::{Kind, ModuleId, ParsedWeb, Span, normalize_name};

/// Every name of a module in the web, in order: in code, in comments and in prose.
pub fn mentions(web: &ParsedWeb) -> Vec<(Span, ModuleId)> {
    let mut found = web.syntax.citations.clone();
    for token in web.syntax.tokens.iter() {
        match token.kind {
            Kind::Module(id) => found.push((token.span, id)),
            // In a Rust comment, nothing is a control code.
            Kind::Comment if web.language() == Language::Pascal => {
                let (text, base) = (web.source.bytes(token.span), token.span.start as usize);
                found.extend(names_in(text).filter_map(|name| {
                    let id = find_module(web, &text[name.clone()])?;
                    Some((Span::new(base + name.start, base + name.end), id))
                }));
            }
            _ => {}
        }
    }
    found.sort_unstable();
    found
}

/// The module that `@<name@>` stands for, with the name in full or abbreviated.
pub fn find_module(web: &ParsedWeb, token: &[u8]) -> Option<ModuleId> {
    web.syntax.modules.find(normalize_name(token, &mut Vec::new()))
}

/// Each `@<…@>` of a text that has not been parsed, such as the old lines of a change.
pub fn names_in(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let mut start = None;
        loop {
            let at = from + text.get(from..)?.iter().position(|&byte| byte == b'@')?;
            from = at + 2;
            match (text.get(at + 1)?, start) {
                (b'<', _) => start = Some(at),
                (b'>', Some(start)) => return Some(start..from),
                (b' ' | b'\t' | b'\n' | b'*', _) => start = None,
                _ => {}
            }
        }
    })
}

/// A name as the user typed it, without any `@<` and `@>` and with single spaces. The flag says
/// whether it had those marks or `...`, and so can only be a module's.
pub fn module_name(text: &str) -> (String, bool) {
    let inside = text.strip_prefix("@<").or(text.strip_prefix("@("));
    let name = inside.map_or(text, |it| it.strip_suffix("@>").unwrap_or(it));
    let words: Vec<_> = name.split_ascii_whitespace().collect();
    (words.join(" "), inside.is_some() || text.ends_with("..."))
}
