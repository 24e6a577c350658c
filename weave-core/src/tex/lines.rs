//! Breaks TeX into lines of at most 80 bytes without changing what it means.

use std::ops::Range;

use memchr::memchr_iter;

const WIDTH: usize = 80;

/// TeX being written.
///
/// Writing only appends to the open line. Where that line breaks depends on nothing but its first
/// 80 bytes, so it can be wrapped later: when it ends, or when someone asks about its end.
#[derive(Default)]
pub(super) struct Lines {
    finished: Vec<u8>,
    open: Vec<u8>,
    /// How many lines had no good place to break.
    forced_breaks: usize,
}

/// A point in the output, good for seeing whether anything has been written since.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mark(usize, usize);

impl Lines {
    pub fn with_capacity(bytes: usize) -> Self {
        Lines { finished: Vec::with_capacity(bytes), ..Lines::default() }
    }

    #[inline]
    pub fn put(&mut self, text: impl AsRef<[u8]>) {
        self.open.extend_from_slice(text.as_ref());
    }

    #[inline]
    pub fn put_byte(&mut self, byte: u8) {
        self.open.push(byte);
    }

    /// Writes a command with its opening brace, then `text` and the closing brace.
    pub fn put_argument(&mut self, opening: &str, text: &[u8]) {
        self.put(opening);
        self.put(text);
        self.put("}");
    }

    /// Adds whole lines that need no breaking.
    pub fn put_lines(&mut self, lines: &str) {
        self.end_line();
        self.finished.extend_from_slice(lines.as_bytes());
    }

    /// Moves the open line, however long, to the end of `store`, and tells where it is there.
    pub fn move_unbroken(&mut self, store: &mut Vec<u8>) -> Range<u32> {
        let start = store.len() as u32;
        store.append(&mut self.open);
        start..store.len() as u32
    }

    pub fn last_byte(&self) -> Option<u8> {
        self.open.last().copied()
    }

    pub fn put_number(&mut self, mut number: u32) {
        let start = self.open.len();
        loop {
            self.open.push(b'0' + (number % 10) as u8);
            number /= 10;
            if number == 0 {
                break self.open[start..].reverse();
            }
        }
    }

    /// Writes text with no line end in it, leaving out blanks that would begin a line.
    pub fn put_prose(&mut self, text: &[u8]) {
        self.wrap(Blanks::Keep);
        self.put(if self.open.is_empty() { &text[blanks(text)..] } else { text });
        self.wrap(Blanks::Drop);
    }

    /// Ends the open line, unless it is empty. Tells whether there was one.
    pub fn end_line(&mut self) -> bool {
        if self.open.is_empty() {
            return false;
        }
        self.wrap(Blanks::Keep);
        self.finished.extend_from_slice(without_final_spaces(&self.open));
        self.finished.push(b'\n');
        self.open.clear();
        true
    }

    /// Ends the open line, and adds an empty one.
    pub fn blank_line(&mut self) {
        self.end_line();
        self.finished.push(b'\n');
    }

    #[inline]
    pub fn ends_with(&mut self, suffix: &str) -> bool {
        self.open.ends_with(suffix.as_bytes()) && {
            self.wrap(Blanks::Keep);
            self.open.ends_with(suffix.as_bytes())
        }
    }

    /// Takes back `suffix` if the open line ends with it.
    pub fn take_back(&mut self, suffix: &str) -> bool {
        let found = self.ends_with(suffix);
        if found {
            self.open.truncate(self.open.len() - suffix.len());
        }
        found
    }

    pub fn mark(&mut self) -> Mark {
        self.wrap(Blanks::Keep);
        Mark(self.finished.len(), self.open.len())
    }

    /// Whether a line has been broken in the middle of a word since the last call.
    pub fn take_forced_break(&mut self) -> bool {
        std::mem::take(&mut self.forced_breaks) > 0
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.end_line();
        self.finished
    }

    #[inline]
    fn wrap(&mut self, leading: Blanks) {
        if self.open.len() > WIDTH {
            self.wrap_long_line(leading);
        }
    }

    fn wrap_long_line(&mut self, leading: Blanks) {
        let mut start = 0;
        while self.open.len() - start > WIDTH {
            let rest = &self.open[start..];
            let (length, joint) = good_break(&rest[..WIDTH]).unwrap_or_else(|| {
                self.forced_breaks += 1;
                (character_start(rest, WIDTH - 1), Joint::Percent)
            });
            let line = match joint {
                Joint::Space => without_final_spaces(&rest[..length]),
                Joint::Percent => &rest[..length],
            };
            self.finished.extend_from_slice(line);
            self.finished.extend_from_slice(if joint == Joint::Space { b"\n" } else { b"%\n" });

            start += length;
            if has_comment(line) {
                start -= 1;
                self.open[start] = b'%';
            } else if length == WIDTH && leading == Blanks::Drop {
                start += blanks(&self.open[start..]);
            }
        }
        self.open.drain(..start);
    }
}

/// What becomes of blanks that a break leaves at the start of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blanks {
    Keep,
    Drop,
}

/// How a line is joined to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
    /// The line end stands for a space.
    Space,
    /// A `%` hides the line end.
    Percent,
}

/// The last place to break `line`: after a space, or before a control sequence.
fn good_break(line: &[u8]) -> Option<(usize, Joint)> {
    // A line that holds only the `%` of a comment would be no progress: the next gets one too.
    let first = if line[0] == b'%' { 2 } else { 1 };
    (0..line.len()).rev().find_map(|at| match line[at] {
        b' ' => Some((at + 1, Joint::Space)),
        b'\\' if at >= first && line[at - 1] != b'\\' => Some((at, Joint::Percent)),
        _ => None,
    })
}

/// The start of the UTF-8 character that holds byte `at`. In any other encoding, that is `at`.
fn character_start(text: &[u8], at: usize) -> usize {
    let covers = |start: &usize| {
        let bytes = &text[*start..text.len().min(start + 4)];
        let first = bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        first.is_some_and(|character| start + character.len_utf8() > at)
    };
    (at - 3..at).find(covers).unwrap_or(at)
}

fn has_comment(line: &[u8]) -> bool {
    memchr_iter(b'%', line).any(|at| at == 0 || line[at - 1] != b'\\')
}

/// How many blanks `text` begins with.
fn blanks(text: &[u8]) -> usize {
    text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

pub(super) fn without_final_spaces(line: &[u8]) -> &[u8] {
    &line[..line.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}
