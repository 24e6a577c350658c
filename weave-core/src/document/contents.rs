//! How starred sections and Markdown's headings nest in the contents.

use memchr::memmem;
use pulldown_cmark::HeadingLevel;
use tangle_core::internal::{Markup, ParsedWeb, Span};

/// The kind of a title, in order from the outermost. In the contents, a title encloses those that
/// follow it, up to the next of its own rank or an outer one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// `@**`
    Part,
    /// `@*1` has depth 1, and plain `@*` has 0.
    Chapter {
        depth: u8,
    },
    Heading(HeadingLevel),
}

/// The ranks of the last title and of those that enclose it, outermost first.
#[derive(Default)]
pub(super) struct Nesting(Vec<Rank>);

impl Nesting {
    /// Adds the next title, and returns how many enclose it. That skips no level, whatever the
    /// ranks are: `@*3` directly after `@*` is one deeper.
    pub fn add(&mut self, rank: Rank) -> usize {
        let enclosing = self.0.partition_point(|&outer| outer < rank);
        self.0.truncate(enclosing);
        self.0.push(rank);
        enclosing
    }
}

/// For each section, its rank if it is starred, and its prose without any mark of depth.
pub(super) fn ranks(web: &ParsedWeb) -> Vec<(Option<Rank>, Span)> {
    let reads_depths = !defines_own_titles(web);
    let mut last_depth = 0;
    let sections = web.syntax.sections.iter().map(|section| {
        let prose = section.prose;
        if !section.starred {
            return (None, prose);
        }
        let marked = marked_rank(web.source.bytes(prose), last_depth).filter(|_| reads_depths);
        last_depth = if let Some(Rank::Chapter { depth }) = marked { depth } else { 0 };
        match marked {
            Some(rank) => (Some(rank), Span { start: prose.start + 1, ..prose }),
            None => (Some(Rank::Chapter { depth: 0 }), prose),
        }
    });
    sections.collect()
}

/// The prose of each section, without any mark of depth such as the `1` of `@*1`.
pub fn prose_spans(web: &ParsedWeb) -> Vec<Span> {
    ranks(web).into_iter().map(|(_, prose)| prose).collect()
}

/// The rank that the byte after `@*` gives, as in CWEB, unless that byte is part of the title.
fn marked_rank(prose: &[u8], last_depth: u8) -> Option<Rank> {
    match prose {
        [b'*', blank, ..] if blank.is_ascii_whitespace() => Some(Rank::Part),
        // In `@**Stressed* title.` the star begins emphasis.
        [b'*', rest @ ..] => {
            let mut line = rest.iter().take_while(|&&byte| byte != b'\n');
            line.all(|&byte| byte != b'*').then_some(Rank::Part)
        }
        [digit @ b'0'..=b'9', blank, rest @ ..] if blank.is_ascii_whitespace() => {
            // In `@*8 queens.` the digit is too great for a depth, and reads on as a number.
            let depth = digit - b'0';
            let is_number =
                depth > last_depth + 1 && rest.first().is_some_and(u8::is_ascii_lowercase);
            (!is_number).then_some(Rank::Chapter { depth })
        }
        _ => None,
    }
}

/// Whether limbo defines `\N`, which sets a title and may give its first character any meaning.
fn defines_own_titles(web: &ParsedWeb) -> bool {
    const DEFINITION: &[u8] = br"def\N";
    let limbo = web.source.bytes(web.syntax.limbo);
    let ends_name =
        |at: usize| !limbo.get(at + DEFINITION.len()).is_some_and(u8::is_ascii_alphabetic);
    web.syntax.markup == Markup::Tex && memmem::find_iter(limbo, DEFINITION).any(ends_name)
}
