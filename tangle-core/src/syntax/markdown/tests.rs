//! Compares the scanner with pulldown-cmark, which `weave` uses.

use fastrand::Rng;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use super::{QuoteKind, fenced_blocks, quotes};
use crate::Web;
use crate::internal::parsed;

const PREFIXES: &[&str] = &[
    "", "", "", " ", "  ", "  ", "   ", "    ", "\t", "> ", "> ", ">", "- ", "- ", "-", "* ",
    "+   ", "-\t", "-     ", "1. ", "1) ", "01. ", "23. ",
];
const LINES: &[&str] = &[
    "", "", "", "```", "```", "````", "~~~", "~~~~", "``` ", "```rust", "---", "===", "* * *",
    "___",
];
const WORDS: &[&str] = &[
    "@", "@", "@", "@", "x", " ", " ", "`", "`", "`", "``", "```", "~~~", "\\", "\\`", "\\\\",
    "# ", "*", "é",
];

#[test]
fn the_same_text_is_code_as_in_pulldown_cmark() {
    let mut kinds_seen = std::collections::BTreeSet::new();
    for seed in 0..cases() {
        let text = random_markdown(&mut Rng::with_seed(seed));
        let text = text.trim_start_matches(' ');
        let (ours, theirs) = (marks(text, ours(text)), marks(text, theirs(text)));
        assert_eq!(ours, theirs, "seed {seed}: {text:?}");
        kinds_seen.extend(theirs);
    }
    assert_eq!(Vec::from_iter(kinds_seen), ["fenced", "indented", "span", "text"]);
}

/// Each `@p` that pulldown-cmark takes for quoted must be passed over, and the one after them found.
#[test]
fn a_section_s_code_starts_where_pulldown_cmark_sees_none() {
    let mut compared = 0;
    for seed in 0..cases() {
        let prose = random_markdown(&mut Rng::with_seed(seed)).replace('@', "x @p x");
        let mut text = format!("{}\n@p real\n", prose.trim_start_matches(' ')).into_bytes();
        let last = text.len() - "@p real\n".len();
        let code = theirs(std::str::from_utf8(&text).unwrap());
        let is_quoted = |at| code.iter().any(|(kind, it)| *kind != "indented" && it.contains(&at));
        if is_quoted(last) {
            continue;
        }
        (0..last).filter(|&at| !is_quoted(at)).for_each(|at| {
            text[at] = if text[at] == b'@' { b'x' } else { text[at] };
        });
        let text = format!("@l rust\n@ {}", String::from_utf8(text).unwrap());
        let web = Web::from_text("a.web", text.clone()).unwrap();
        let section = &parsed(&web).syntax.sections[0];
        assert_eq!(&text[section.prose.end as usize..], "@p real\n", "seed {seed}: {text:?}");
        compared += 1;
    }
    assert!(compared > cases() / 2, "only {compared} cases");
}

/// Tabs are left out, since the two may write the rest of a split tab differently.
#[test]
fn fenced_blocks_hold_the_same_code_as_in_pulldown_cmark() {
    let mut compared = 0;
    for seed in 0..cases() {
        let text = random_markdown(&mut Rng::with_seed(seed)).replace('\t', "  ");
        let text = text.trim_start_matches(' ');
        let (mut theirs, mut open) = (Vec::new(), None);
        for event in Parser::new(text) {
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => {
                    open = Some(String::new())
                }
                Event::Text(code) => open.iter_mut().for_each(|open| *open += &code),
                Event::End(TagEnd::CodeBlock) => theirs.extend(open.take()),
                _ => {}
            }
        }
        let theirs: Vec<Vec<_>> = theirs.iter().map(|code| code.lines().collect()).collect();
        let ours: Vec<_> = fenced_blocks(text.as_bytes(), 0).map(|block| block.lines).collect();
        assert_eq!(ours, theirs, "seed {seed}: {text:?}");
        compared += ours.len() as u64;
    }
    assert!(compared > cases() / 4, "only {compared} blocks");
}

fn cases() -> u64 {
    std::env::var("LITWEB_CASES").map_or(10_000, |cases| cases.parse().unwrap())
}

fn random_markdown(rng: &mut Rng) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(1..10) {
        text.extend((0..rng.usize(0..3)).map(|_| PREFIXES[rng.usize(..PREFIXES.len())]));
        match rng.bool() {
            true => text += LINES[rng.usize(..LINES.len())],
            false => text.extend((0..rng.usize(1..7)).map(|_| WORDS[rng.usize(..WORDS.len())])),
        }
        text.push('\n');
    }
    text
}

type Stretch = (&'static str, std::ops::Range<usize>);

/// What each `@` lies in.
fn marks(text: &str, code: Vec<Stretch>) -> Vec<&'static str> {
    let kind =
        |(at, _)| code.iter().find(|(_, range)| range.contains(&at)).map_or("text", |it| it.0);
    text.match_indices('@').map(kind).collect()
}

fn ours(text: &str) -> Vec<Stretch> {
    let stretches = quotes(text.as_bytes(), 0).map(|quote| match quote.kind {
        QuoteKind::Span { .. } => ("span", quote.range),
        QuoteKind::Indented => ("indented", quote.range),
        QuoteKind::Fenced(_) => ("fenced", quote.range),
    });
    stretches.collect()
}

fn theirs(text: &str) -> Vec<Stretch> {
    let stretches = Parser::new(text).into_offset_iter().filter_map(|(event, range)| match event {
        Event::Code(_) => Some(("span", range)),
        Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)) => Some(("indented", range)),
        Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => Some(("fenced", range)),
        _ => None,
    });
    stretches.collect()
}
