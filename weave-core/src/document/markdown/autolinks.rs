//! Bare addresses, which GitHub links: `http://`, `https://`, `www.` and e-mail.

use std::ops::Range;

use linkify::{LinkFinder, LinkKind};

/// How an address on the web begins, and what a link to it must have in front.
const PREFIXES: [(&str, &str); 3] = [("http://", ""), ("https://", ""), ("www.", "http://")];

/// Each bare address in a text, with where it leads.
pub(super) fn find(text: &str) -> Vec<(Range<usize>, String)> {
    let mut finder = LinkFinder::new();
    finder.url_must_have_scheme(false);
    let (mut found, mut start) = (Vec::new(), 0);
    for piece in text.split_inclusive(ends_address) {
        let word = piece.trim_end_matches(ends_address);
        if word.contains('@') || begins_address(word) {
            found.extend(finder.links(word).filter_map(|link| {
                let scheme = match link.kind() {
                    LinkKind::Email => is_mailbox(link.as_str()).then_some("mailto:")?,
                    _ => PREFIXES.iter().find(|it| has_prefix(link.as_str(), it.0))?.1,
                };
                Some((start + link.start()..start + link.end(), [scheme, link.as_str()].concat()))
            }));
        }
        start += piece.len();
    }
    found
}

/// Whether a text ends within an address, given whether the text before it did.
pub(super) fn ends_in_address(text: &str, began_in_address: bool) -> bool {
    match text.rsplit_once(ends_address) {
        Some((_, word)) => begins_address(word),
        None => began_in_address || begins_address(text),
    }
}

fn begins_address(word: &str) -> bool {
    word.contains("://") || word.contains("www.")
}

/// Whether a character is a blank, or punctuation beyond ASCII such as `”`, `—` or `。`.
fn ends_address(c: char) -> bool {
    let is_punctuation = matches!(c, '«' | '»' | '\u{2010}'..='\u{206f}' | '\u{3000}'..='\u{303f}' | '\u{ff00}'..='\u{ff65}');
    c.is_whitespace() || is_punctuation
}

fn has_prefix(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// GitHub allows fewer characters than e-mail does, so `src/lib@v1.rs` is no address. Nor is a
/// version such as `serde@1.0`.
fn is_mailbox(address: &str) -> bool {
    address.ends_with(char::is_alphabetic)
        && address.chars().all(|c| c.is_alphanumeric() || "@.+-_".contains(c))
}
