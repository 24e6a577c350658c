//! Putting a web's documentation and examples in order, as one text.

use tangle_core::internal::ParsedWeb;

use super::text::{Fragment, Passage};

/// The header, and then each example under a line that says where it is from.
pub fn for_readers(
    web: &ParsedWeb,
    header: &Option<Passage>,
    examples: &[Passage],
) -> Vec<Fragment> {
    let header = header.iter().flat_map(|header| header.fragments.clone());
    header.chain(examples.iter().flat_map(|example| captioned(web, example))).collect()
}

/// Each passage on the lines that it has in the web, since rustdoc names a test by its line. Those
/// from other files, and any whose lines are taken, come last, each under its caption.
pub fn for_tests(web: &ParsedWeb, header: &Option<Passage>, examples: &[Passage]) -> Vec<Fragment> {
    let mut passages: Vec<_> = header.iter().chain(examples).collect();
    // Nothing can be put on its own line after a passage whose length is unknown.
    passages.sort_by_key(|passage| (line_count(passage).is_none(), passage.start));
    // Rustdoc would drop a first line that is empty.
    let (mut fragments, mut line) = (vec![Fragment::Text("<!-- -->".into())], 1);
    let mut displaced = Vec::new();
    for passage in passages {
        let start = web.source.place(passage.start).line();
        let is_in_web = web.source.locate(passage.start.start).0 == 0;
        if is_in_web && start >= line.max(2) {
            fragments.push(Fragment::Text("\n".repeat(start - line)));
            fragments.extend(passage.fragments.clone());
            line = start + line_count(passage).unwrap_or(0);
        } else {
            displaced.extend(captioned(web, passage));
        }
    }
    if !displaced.is_empty() {
        // Start past the web's last line, so that no test seems to be on a line of the web.
        let end = web.source.files()[0].line_starts().len();
        fragments.push(Fragment::Text("\n".repeat(end.saturating_sub(line))));
    }
    [fragments, displaced].concat()
}

fn captioned(web: &ParsedWeb, passage: &Passage) -> Vec<Fragment> {
    let place = web.source.place(passage.start);
    // The folders would differ from one checkout to another.
    let name = place.path().file_name().unwrap_or_default().display();
    let caption = format!("\nFrom `{name}`, line {}:\n\n", place.line());
    [vec![Fragment::Text(caption)], passage.fragments.clone()].concat()
}

fn line_count(passage: &Passage) -> Option<usize> {
    let count = |fragment: &Fragment| match fragment {
        Fragment::Text(text) => Some(text.matches('\n').count()),
        Fragment::Expression(_) => None,
    };
    passage.fragments.iter().map(count).sum()
}
