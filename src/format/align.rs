//! Pairing the tokens that rustfmt was given with those that it gave back.

use std::borrow::Cow;
use std::ops::Range;

use super::part::nesting;
use crate::map::{common_items, rust_tokens};

/// The tokens and comments of a text. As in a web, each character of an operator is a token.
pub fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    for token in rust_tokens(text) {
        let word = &text[token.clone()];
        let is_operator = word.bytes().all(|it| b":-=><!&|.+*/%^".contains(&it));
        match is_operator && !word.starts_with("//") && !word.starts_with("/*") {
            true => tokens.extend(token.map(|at| at..at + 1)),
            false => tokens.push(token),
        }
    }
    tokens
}

/// For each old token, the index of the new one that it has become, if it was kept.
pub fn align(old: &[&str], new: &[&str]) -> Vec<Option<usize>> {
    let ((old_indices, old_keys), (new_indices, new_keys)) = (keys(old), keys(new));
    let mut partners = vec![None; old.len()];
    for (a, b) in common_items(&old_keys, &new_keys) {
        let (a, b) = (old_indices[a], new_indices[b]);
        partners[a] = Some(b);
        if a > 0 && b > 0 && is_trailing_comma(old, a - 1) && is_trailing_comma(new, b - 1) {
            partners[a - 1] = Some(b - 1);
        }
    }
    partners
}

/// What to compare of a text's tokens, and their indices.
///
/// The diff must not take what rustfmt adds for a like token nearby, which may be another module's.
/// So trailing commas are left out, and the braces of an arm or a closure differ from other braces.
fn keys<'t>(tokens: &[&'t str]) -> (Vec<usize>, Vec<Cow<'t, str>>) {
    let mut are_bodies = Vec::new();
    let key = |index: usize| -> Cow<'t, str> {
        let token = tokens[index];
        if token == "{" {
            are_bodies.push(matches!(tokens[..index], [.., "=", ">"] | [.., "|"]));
        }
        match token {
            "{" if are_bodies.last() == Some(&true) => "{ body".into(),
            "}" if are_bodies.pop() == Some(true) => "} body".into(),
            _ if token.starts_with("/*") => token.split_whitespace().collect::<String>().into(),
            _ => token.into(),
        }
    };
    let indices: Vec<_> = (0..tokens.len()).filter(|&it| !is_trailing_comma(tokens, it)).collect();
    let keys = indices.iter().copied().map(key).collect();
    (indices, keys)
}

pub fn is_trailing_comma(tokens: &[&str], index: usize) -> bool {
    tokens[index] == "," && tokens.get(index + 1).is_some_and(|it| nesting(it.as_bytes()) < 0)
}
