//! The white space that the author meant between two tokens, which expansion may have brought
//! together from far apart.

use crate::expand::{Origin, Trace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// The two were typed with nothing between them.
    Touching,
    /// No space is wanted, but they must stay two tokens.
    Tight,
    Space,
    /// A new line, so far indented in the text that `trace` leads to.
    Line {
        after_empty: bool,
        indent: u16,
        trace: Trace,
    },
}

/// White space further than this from a token cannot change its gap.
const REACH: usize = 400;

impl Spacing {
    pub fn between(
        text: &[u8],
        left: Origin,
        right: Origin,
        begins_macro: impl Fn() -> bool,
    ) -> Spacing {
        let (end, start) = (left.span.end as usize, right.span.start as usize);
        if end == start {
            return Spacing::Touching;
        }
        if end + 1 == start && text[end] == b' ' {
            return Spacing::Space;
        }
        let before = &text[start.saturating_sub(REACH)..start];
        let before = before.strip_suffix(b"@!").unwrap_or(before);
        let (earlier, blanks) = before.split_at(before.trim_ascii_end().len());
        let are_neighbours = end + blanks.len() == start;
        if are_neighbours || !(begins_macro() || matches!(earlier, [.., b'(' | b','])) {
            return Spacing::of(blanks, right.trace);
        }
        // The right one begins an argument or a macro's text. What counts is the space before the
        // parameter or the macro's name, and that comes after the left one.
        let after = &text[end..text.len().min(end + REACH)];
        match after.split_at(after.len() - after.trim_ascii_start().len()) {
            (_, [b'@', b'<' | b'&', ..]) => Spacing::Space,
            (_, [] | [b'@', ..] | [b'/', b'/', ..]) if !matches!(text[end - 1], b';' | b'}') => {
                Spacing::Space
            }
            (_, [] | [b'@', ..] | [b'/', b'/', ..]) => Spacing::of(b"\n", left.trace),
            (blanks, _) => Spacing::of(blanks, left.trace),
        }
    }

    /// The gap before the first token of a code part.
    pub fn before(text: &[u8], first: Origin) -> Spacing {
        let start = first.span.start as usize;
        let before = &text[start.saturating_sub(REACH)..start];
        Spacing::of(&before[before.trim_ascii_end().len()..], first.trace)
    }

    fn of(blanks: &[u8], trace: Trace) -> Spacing {
        let (mut rest, mut lines, mut indent) = (blanks, 0, 0);
        while let [blank, after @ ..] = rest {
            match blank {
                b'\n' => (lines, indent) = (lines + 1, 0),
                b'\t' => indent += 4,
                b' ' => indent += 1,
                _ => {}
            }
            rest = after;
        }
        match lines {
            0 if blanks.is_empty() => Spacing::Tight,
            0 => Spacing::Space,
            _ => Spacing::Line { after_empty: lines > 1, indent, trace },
        }
    }
}
