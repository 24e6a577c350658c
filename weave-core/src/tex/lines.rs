//! Breaks TeX into lines of at most 80 bytes without changing what it means.

use tangle_core::internal::write_decimal;

use memchr::memchr_iter;

const WIDTH: usize = 80;

/// TeX being written: finished lines of at most 80 bytes, and then one open line of any length.
///
/// Writing only appends to the open line. Where that line breaks depends on its first 80 bytes
/// alone, so wrapping can wait until the line ends or a caller needs to know how it ends. The
/// result is the same as WEAVE's, which breaks a line the moment it overflows.
#[derive(Default)]
pub(super) struct LineBuffer {
    text: Vec<u8>,
    /// Where the open line starts.
    open: usize,
    /// Scratch space for a line that is being wrapped.
    long: Vec<u8>,
    /// Whether a line had to be broken in mid-word.
    has_forced_break: bool,
}

/// A point in the output. Two are equal if nothing was written between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Checkpoint(usize, usize);

impl LineBuffer {
    #[inline(always)]
    pub fn put(&mut self, text: impl AsRef<[u8]>) {
        self.text.extend_from_slice(text.as_ref());
    }

    /// Writes `text[..length]`. Fast path: if `text` has 32 bytes, it copies them all and
    /// truncates, since a copy of fixed size needs no call and no branch.
    #[inline(always)]
    pub fn put_prefix(&mut self, text: &[u8], length: usize) {
        match text.first_chunk::<32>() {
            Some(chunk) if length <= chunk.len() => {
                let end = self.text.len() + length;
                self.text.extend_from_slice(chunk);
                self.text.truncate(end);
            }
            _ => self.put(&text[..length]),
        }
    }

    #[inline(always)]
    pub fn put_byte(&mut self, byte: u8) {
        self.text.push(byte);
    }

    /// Writes a command with its opening brace, then `text` and the closing brace.
    pub fn put_argument(&mut self, opening: &str, text: &[u8]) {
        self.put(opening);
        self.put(text);
        self.put("}");
    }

    #[inline]
    pub fn put_number(&mut self, number: u32) {
        write_decimal(number, &mut self.text);
    }

    /// Writes text with no line end in it, leaving out blanks that would begin a line.
    #[inline]
    pub fn put_prose(&mut self, text: &[u8]) {
        self.wrap(LeadingBlanks::Keep);
        self.put(if self.line().is_empty() { &text[blanks(text)..] } else { text });
        self.wrap(LeadingBlanks::Drop);
    }

    /// Adds whole lines that need no breaking.
    pub fn put_lines(&mut self, lines: &str) {
        self.end_line();
        self.put(lines);
        self.open = self.text.len();
    }

    /// Ends the open line, unless it is empty. Returns whether it did.
    #[inline]
    pub fn end_line(&mut self) -> bool {
        if self.line().is_empty() {
            return false;
        }
        self.wrap(LeadingBlanks::Keep);
        self.text.truncate(self.open + without_final_spaces(self.line()).len());
        self.text.push(b'\n');
        self.open = self.text.len();
        true
    }

    /// Ends the open line, and adds an empty one.
    pub fn blank_line(&mut self) {
        self.put_lines("\n");
    }

    #[inline(always)]
    pub fn written(&self) -> &[u8] {
        &self.text
    }

    pub fn last_byte(&self) -> Option<u8> {
        self.line().last().copied()
    }

    #[inline(always)]
    pub fn ends_with<const N: usize>(&mut self, suffix: &[u8; N]) -> bool {
        self.line().last_chunk() == Some(suffix) && {
            self.wrap(LeadingBlanks::Keep);
            self.line().len() >= N
        }
    }

    /// Removes `suffix` if the open line ends with it, and returns whether it did.
    #[inline]
    pub fn strip_suffix<const N: usize>(&mut self, suffix: &[u8; N]) -> bool {
        let found = self.ends_with(suffix);
        if found {
            self.text.truncate(self.text.len() - N);
        }
        found
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        self.wrap(LeadingBlanks::Keep);
        Checkpoint(self.open, self.text.len())
    }

    /// Whether a line has been broken in the middle of a word since the last call.
    pub fn take_forced_break(&mut self) -> bool {
        std::mem::take(&mut self.has_forced_break)
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.open = 0;
    }

    #[inline(always)]
    fn line(&self) -> &[u8] {
        &self.text[self.open..]
    }

    #[inline(always)]
    fn wrap(&mut self, leading: LeadingBlanks) {
        if self.text.len() - self.open > WIDTH {
            self.wrap_long_line(leading);
        }
    }

    fn wrap_long_line(&mut self, leading: LeadingBlanks) {
        let LineBuffer { text, open, long, has_forced_break } = self;
        long.clear();
        long.extend_from_slice(&text[*open..]);
        text.truncate(*open);
        let mut start = 0;
        while long.len() - start > WIDTH {
            let rest = &long[start..];
            let (length, end) = good_break(&rest[..WIDTH]).unwrap_or_else(|| {
                *has_forced_break = true;
                (character_start(rest, WIDTH - 1), LineEnd::Percent)
            });
            let line = match end {
                LineEnd::Space => without_final_spaces(&rest[..length]),
                LineEnd::Percent => &rest[..length],
            };
            text.extend_from_slice(line);
            text.extend((end == LineEnd::Percent).then_some(b'%'));
            text.push(b'\n');

            start += length;
            if has_comment(line) {
                start -= 1;
                long[start] = b'%';
            } else if length == WIDTH && leading == LeadingBlanks::Drop {
                start += blanks(&long[start..]);
            }
        }
        *open = text.len();
        text.extend_from_slice(&long[start..]);
    }
}

/// What becomes of blanks that a break leaves at the start of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LeadingBlanks {
    Keep,
    Drop,
}

/// How a line is joined to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnd {
    /// The line end stands for a space.
    Space,
    /// A `%` hides the line end.
    Percent,
}

/// The last place to break `line`: after a space, or before a control sequence.
fn good_break(line: &[u8]) -> Option<(usize, LineEnd)> {
    // A broken comment goes on after a new `%`, so breaking just after a `%` might never end.
    (0..line.len()).rev().find_map(|at| match line[at] {
        b' ' => Some((at + 1, LineEnd::Space)),
        b'\\' if at > 0 && !matches!(line[at - 1], b'\\' | b'%') => Some((at, LineEnd::Percent)),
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

#[test]
fn put_prefix_agrees_with_put() {
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut fast, mut general) = (LineBuffer::default(), LineBuffer::default());
    for _ in 0..2000 {
        let text: Vec<u8> = (0..rng.usize(..70)).map(|_| rng.u8(..)).collect();
        let length = rng.usize(..=text.len());
        fast.put_prefix(&text, length);
        general.put(&text[..length]);
    }
    assert!(fast.written() == general.written());
}
