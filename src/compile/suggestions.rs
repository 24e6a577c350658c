//! Carrying the changes that rustc suggests from the listing to the web.

use std::ops::Range;

use tangle_core::Place;
use tangle_core::internal::{ParsedWeb, Suggestion};

use crate::map::Map;

/// The changes to the web that make these changes to the listing. `None` if there are none, as when
/// a change starts in one section and ends in another.
pub fn in_web(web: &ParsedWeb, map: &Map, changes: &[(Range<usize>, &str)]) -> Option<Suggestion> {
    let change = |(range, text): &(Range<usize>, &str)| {
        let (source, span) = (&web.source, map.suggestion_to_web(web, range.clone(), text)?);
        Some((source.place(span), fitted(text, &source.text()[..span.start as usize])))
    };
    let mut suggestion = changes.iter().map(change).collect::<Option<Suggestion>>()?;
    suggestion.sort_by_key(|(place, _)| (place.path().to_owned(), place.line(), place.column()));
    // A module that is used twice can draw the same change twice.
    suggestion.dedup();
    let is_apart = |pair: &[(Place, String)]| {
        let (first, second) = (&pair[0].0, &pair[1].0);
        first.path() != second.path() || first.end() <= (second.line(), second.column())
    };
    suggestion.windows(2).all(is_apart).then_some(suggestion)
}

/// A new line for the listing, such as a `use` item, may land in the middle of a line of the web, as
/// after `@p`. It joins that line, which would otherwise be shown without its end.
fn fitted(text: &str, before: &[u8]) -> String {
    let mut line = before.iter().rev().take_while(|&&byte| byte != b'\n');
    let code = text.trim_end();
    let is_one_line = !code.is_empty() && !code.contains('\n') && text.contains('\n');
    match is_one_line && line.any(|byte| !byte.is_ascii_whitespace()) {
        true => format!("{code} "),
        false => text.to_owned(),
    }
}
