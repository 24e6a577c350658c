//! The form of a change file: `@x` old lines `@y` new lines `@z`, with comments between.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::text::{File, Place, PlaceExt, decode};

/// One change. Each range is whole lines of the change file, and `old` is never empty.
#[derive(Clone)]
pub struct Change {
    /// The offset of its `@x`.
    pub start: usize,
    /// The lines to replace.
    pub old: Range<usize>,
    /// The lines that replace them.
    pub new: Range<usize>,
}

/// The well-formed changes of a file, in order.
pub fn parse(file: &Arc<File>, diagnostics: &mut Diagnostics) -> Vec<Change> {
    enum Expecting {
        X,
        Y { x: Range<usize> },
        Z { x: Range<usize>, old: Range<usize>, new_start: usize },
    }
    let mut error = |line: &Range<usize>, message: &str| {
        diagnostics
            .push(Diagnostic::error(message).at(Place::new(file, line.start..line.start + 2)));
    };
    let mut changes = Vec::new();
    let mut expecting = Expecting::X;
    for line in lines(&file.text, 0..file.text.len()) {
        let [b'@', marker, ..] = file.text[line.clone()] else { continue };
        expecting = match (marker.to_ascii_lowercase(), expecting) {
            (b'x', Expecting::X) => Expecting::Y { x: line },
            (b'y', Expecting::Y { x }) => {
                // Blank lines after `@x` are not part of the old text.
                let mut old = lines(&file.text, x.end + 1..line.start);
                let first = old.find(|line| !trim(&file.text[line.clone()]).is_empty());
                if first.is_none() {
                    error(&x, "this change has no lines to replace");
                }
                let old = first.map_or(line.start, |first| first.start)..line.start;
                Expecting::Z { x, old, new_start: line.end + 1 }
            }
            (b'z', Expecting::Z { x, old, new_start }) => {
                changes.extend((!old.is_empty()).then_some(Change {
                    start: x.start,
                    old,
                    new: new_start..line.start,
                }));
                Expecting::X
            }
            (b'y' | b'z', Expecting::X) => {
                error(&line, "expected `@x` to begin a change");
                Expecting::X
            }
            (marker @ (b'x' | b'y' | b'z'), unfinished) => {
                let awaits_y = matches!(unfinished, Expecting::Y { .. });
                error(&line, if awaits_y { "expected `@y` first" } else { "expected `@z` first" });
                if marker == b'x' { Expecting::Y { x: line } } else { Expecting::X }
            }
            (_, unchanged) => unchanged,
        };
    }
    match expecting {
        Expecting::X => {}
        Expecting::Y { x } => error(&x, "the file ends before this change's `@y`"),
        Expecting::Z { x, .. } => error(&x, "the file ends before this change's `@z`"),
    }
    changes
}

/// The lines of a range of whole lines, without their line feeds.
pub fn lines(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let (base, mut start) = (range.start, range.start);
    memchr::memchr_iter(b'\n', &text[range])
        .map(move |end| std::mem::replace(&mut start, base + end + 1)..base + end)
}

/// Whether a change's line matches a web's. Blanks at the end do not count, and the two files
/// need not agree on an encoding.
pub fn same_line(a: &[u8], b: &[u8]) -> bool {
    let (a, b) = (trim(a), trim(b));
    a == b || (!a.is_ascii() && !b.is_ascii() && decode(a) == decode(b))
}

/// Whether the first thing in a text, after any blanks, is the beginning of a section.
pub fn begins_section(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b'@'] | [b'@', b' ' | b'\t' | b'\n' | b'*', ..])
}

/// The part of a line that counts when it is matched.
pub fn trim(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii_end();
    &line[line.iter().take_while(|&&byte| byte == 0x0c).count()..]
}
