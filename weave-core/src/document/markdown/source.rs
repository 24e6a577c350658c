//! The text that Markdown's parser reads, and the way back from it to the web.

use std::ops::Range;

use memchr::memchr;
use tangle_core::internal::{ParsedWeb, Span};

use super::comments;

/// Hides control codes from Markdown's parser: each is replaced by its index between two of these
/// characters. It is applied if it turns out to lie in text, and restored if in code or a formula.
const PLACEHOLDER: char = '\u{fffc}';

/// The prose of limbo or of one section, as UTF-8 with no control codes.
///
/// It is made of runs, each of which is a copy of the web's bytes or stands for a few of them: a
/// Latin-1 character, or a control code. So any range of it has a place in the web.
pub(crate) struct MarkdownSource<'w> {
    web: &'w ParsedWeb,
    pub text: String,
    /// Where each run starts in `text`, and what it was made from.
    runs: Vec<(usize, Span)>,
    codes: Vec<Span>,
}

impl<'w> MarkdownSource<'w> {
    /// Joins parts of the web. `find_code` gives the control code at an offset of a text, if any.
    pub fn new(
        web: &'w ParsedWeb,
        parts: &[Span],
        find_code: impl Fn(&[u8], usize) -> Option<Span>,
    ) -> MarkdownSource<'w> {
        let runs = vec![(0, Span { end: parts[0].start, ..parts[0] })];
        let mut source = MarkdownSource { web, text: String::new(), runs, codes: Vec::new() };
        for part in parts {
            let text = &web.source.text()[..part.end as usize];
            let mut unread = part.start as usize;
            if source.text.is_empty() {
                unread = text.len() - without_lead_in(&text[unread..]).len();
            }
            let mut from = unread;
            while let Some(at) = memchr(b'@', &text[from..]).map(|length| from + length) {
                from = at + 1;
                if text.get(from) == Some(&b'@') {
                    source.copy(unread..from);
                    (unread, from) = (at + 2, at + 2);
                } else if let Some(code) = find_code(text, at) {
                    source.copy(unread..at);
                    source.push(&format!("{PLACEHOLDER}{}{PLACEHOLDER}", source.codes.len()), code);
                    source.codes.push(code);
                    (unread, from) = (code.end as usize, code.end as usize);
                }
            }
            source.copy(unread..text.len());
        }
        source
    }

    /// Where a range of the text lies in the web.
    pub fn place(&self, range: Range<usize>) -> Span {
        let in_web = |offset: usize| {
            let (start, span) = self.runs[self.runs.partition_point(|run| run.0 <= offset) - 1];
            (span.start as usize + offset - start).min(span.end as usize)
        };
        Span::new(in_web(range.start), in_web(range.end))
    }

    /// Each run of a text that the parser has found, with the control code that follows it.
    pub fn split_at_codes<'t>(
        &self,
        text: &'t str,
    ) -> impl Iterator<Item = (&'t str, Option<Span>)> {
        let mut parts = text.split(PLACEHOLDER);
        std::iter::from_fn(move || {
            let text = parts.next()?;
            let code =
                parts.next().and_then(|number| self.codes.get(number.parse::<usize>().ok()?));
            Some((text, code.copied()))
        })
    }

    /// A text that the parser has found, with its control codes as they were typed.
    pub fn restore(&self, text: &str) -> String {
        let typed = |code: Option<Span>| self.web.source.decoded(code.unwrap_or_default());
        self.split_at_codes(text).flat_map(|(text, code)| [text.into(), typed(code)]).collect()
    }

    fn copy(&mut self, range: Range<usize>) {
        let mut at = range.start;
        for chunk in self.web.source.text()[range].utf8_chunks() {
            let valid = chunk.valid().replace(PLACEHOLDER, "\u{fffd}");
            self.push(&valid, Span::new(at, at + valid.len()));
            at += valid.len();
            for &latin_1 in chunk.invalid() {
                self.push(char::from(latin_1).encode_utf8(&mut [0; 2]), Span::new(at, at + 1));
                at += 1;
            }
        }
    }

    fn push(&mut self, text: &str, origin: Span) {
        self.runs.push((self.text.len(), origin));
        self.text += text;
    }
}

/// Drops the spaces and comments after a section's `@`. The parser would take them to begin a line,
/// and so to make the rest of it code or raw HTML.
fn without_lead_in(mut text: &[u8]) -> &[u8] {
    while let Some(rest) = text.strip_prefix(b" ").or_else(|| comments::strip_leading(text)) {
        text = rest;
    }
    text
}
