//! Buffered input and output.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};

/// How much is read or written at a time.
const CHUNK: usize = 1 << 16;

/// A source of bytes. It reads only when asked to, so that a prompt can come before its answer.
///
/// In text, every line ends in one `\n`, including the last, whatever line ends the source has.
pub struct InputBuffer {
    bytes: Vec<u8>,
    next: usize,
    /// How many bytes came before `bytes`, and the last of them.
    offset: u64,
    previous_byte: u8,
    /// `None` if `bytes` is all there is.
    source: Option<Source>,
    is_text: bool,
    /// The latest byte from the source, before line ends were converted.
    last: u8,
    at_end: bool,
}

enum Source {
    Disk(File),
    Stream(Box<dyn Read + Send>),
}

impl InputBuffer {
    pub(super) fn disk(file: File, is_text: bool) -> Self {
        Self::new(Vec::new(), Some(Source::Disk(file)), is_text)
    }

    pub(super) fn stream(text: Box<dyn Read + Send>) -> Self {
        Self::new(Vec::new(), Some(Source::Stream(text)), true)
    }

    pub(super) fn memory(bytes: Vec<u8>, is_text: bool) -> Self {
        let mut reader = Self::new(bytes, None, is_text);
        reader.unify_line_ends(0);
        reader.end();
        reader
    }

    /// Reads back a file that has no name. It was written by the program itself, so a carriage
    /// return in it is a character like any other.
    pub(super) fn scratch(bytes: Vec<u8>, is_text: bool) -> Self {
        let mut reader = Self::new(bytes, None, is_text);
        if is_text && reader.bytes.last().is_some_and(|&last| last != b'\n') {
            reader.bytes.push(b'\n');
        }
        reader
    }

    /// The next `count` bytes, if they can be had without waiting.
    #[inline(always)]
    pub(super) fn peek(&self, count: usize) -> Option<&[u8]> {
        match count {
            1 => self.bytes.get(self.next).map(std::slice::from_ref),
            _ => self.ready().get(..count),
        }
    }

    /// The bytes that can be had without waiting.
    #[inline(always)]
    pub(super) fn ready(&self) -> &[u8] {
        self.bytes.get(self.next..).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn consume(&mut self, count: usize) {
        self.next += count;
    }

    /// Makes `count` bytes ready, or as many as are left.
    pub(super) fn fill(&mut self, count: usize) -> io::Result<()> {
        while self.ready().len() < count && !self.at_end {
            let Some(source) = &mut self.source else {
                break;
            };
            self.previous_byte =
                self.bytes.drain(..self.next).next_back().unwrap_or(self.previous_byte);
            self.offset += std::mem::take(&mut self.next) as u64;
            let old = self.bytes.len();
            self.bytes.resize(old + CHUNK, 0);
            let outcome = match source {
                Source::Disk(file) => file.read(&mut self.bytes[old..]),
                Source::Stream(stream) => stream.read(&mut self.bytes[old..]),
            };
            self.bytes.truncate(old + outcome.as_ref().unwrap_or(&0));
            match outcome {
                Ok(0) => self.end(),
                Ok(_) => self.unify_line_ends(old),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Makes `bytes` the next to be read.
    pub(super) fn unread(&mut self, bytes: &[u8]) {
        self.bytes = [bytes, self.ready()].concat();
        self.next = 0;
    }

    /// Acts as if a line had been read up to its end, so that the next byte is `\n`.
    pub(super) fn unread_line_end(&mut self) {
        self.unread(b" \n");
        self.consume(1);
    }

    /// Whether some of the current line has been read.
    pub(super) fn is_mid_line(&self) -> bool {
        self.bytes[..self.next].last().unwrap_or(&self.previous_byte) != &b'\n'
    }

    /// The rest of the input, with no more changes to its line ends.
    pub(super) fn take_binary(&mut self) -> Self {
        Self { is_text: false, ..std::mem::replace(self, Self::memory(Vec::new(), true)) }
    }

    pub(super) fn position(&self) -> u64 {
        self.offset + self.next as u64
    }

    /// Moves to `position`, or to the end if that comes first.
    pub(super) fn seek(&mut self, position: u64) -> io::Result<()> {
        let buffered = self.offset..=self.offset + self.bytes.len() as u64;
        match &mut self.source {
            Some(Source::Disk(file)) if !buffered.contains(&position) => {
                let length = file.seek(SeekFrom::End(0))?;
                self.offset = file.seek(SeekFrom::Start(position.min(length)))?;
                self.bytes.clear();
                (self.next, self.at_end) = (0, false);
            }
            Some(Source::Stream(_)) if !buffered.contains(&position) => {
                return Err(io::ErrorKind::NotSeekable.into());
            }
            _ => self.next = (position.min(*buffered.end()) - self.offset) as usize,
        }
        Ok(())
    }

    /// All of a file in memory.
    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    fn new(bytes: Vec<u8>, source: Option<Source>, is_text: bool) -> Self {
        Self {
            bytes,
            next: 0,
            offset: 0,
            previous_byte: b'\n',
            source,
            is_text,
            last: b'\n',
            at_end: false,
        }
    }

    fn unify_line_ends(&mut self, from: usize) {
        let fresh = &self.bytes[from..];
        if !self.is_text || (self.last != b'\r' && !fresh.contains(&b'\r')) {
            self.last = *fresh.last().unwrap_or(&self.last);
            return;
        }
        let mut length = from;
        for at in from..self.bytes.len() {
            let byte = self.bytes[at];
            if (std::mem::replace(&mut self.last, byte), byte) != (b'\r', b'\n') {
                self.bytes[length] = if byte == b'\r' { b'\n' } else { byte };
                length += 1;
            }
        }
        self.bytes.truncate(length);
    }

    fn end(&mut self) {
        self.at_end = true;
        if self.is_text && !matches!(self.last, b'\n' | b'\r') {
            self.bytes.push(b'\n');
        }
    }
}

impl Default for InputBuffer {
    fn default() -> Self {
        Self::new(Vec::new(), None, false)
    }
}

/// Collects output, and passes it on a chunk at a time.
pub struct OutputBuffer {
    /// Call `make_capacity` before adding to this, so that it is flushed and does not grow.
    pub(super) bytes: Vec<u8>,
    /// How many bytes came before `bytes`, and the last of them.
    offset: u64,
    previous_byte: u8,
    /// `None` if `bytes` is the file itself.
    sink: Option<Box<dyn Write + Send>>,
    /// Whether each line is flushed, as for a terminal.
    pub(super) is_line_buffered: bool,
}

impl OutputBuffer {
    pub(super) fn disk(file: File) -> Self {
        Self::new(Some(Box::new(file)), false)
    }

    pub(super) fn stdout() -> Self {
        Self::new(Some(Box::new(io::stdout())), io::stdout().is_terminal())
    }

    pub(super) fn new(sink: Option<Box<dyn Write + Send>>, is_line_buffered: bool) -> Self {
        Self { bytes: Vec::new(), offset: 0, previous_byte: b'\n', sink, is_line_buffered }
    }

    #[inline(always)]
    pub(super) fn has_capacity(&self, count: usize) -> bool {
        self.bytes.capacity() - self.bytes.len() >= count
    }

    pub(super) fn make_capacity(&mut self, count: usize) -> io::Result<()> {
        self.flush()?;
        let wanted = if self.sink.is_some() { count.max(CHUNK) } else { count };
        self.bytes.try_reserve(wanted).map_err(|_| io::ErrorKind::OutOfMemory.into())
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        let (Some(sink), Some(&last)) = (&mut self.sink, self.bytes.last()) else {
            return Ok(());
        };
        let outcome = sink.write_all(&self.bytes).and_then(|()| sink.flush());
        self.offset += self.bytes.len() as u64;
        self.previous_byte = last;
        self.bytes.clear();
        outcome
    }

    pub(super) fn position(&self) -> u64 {
        self.offset + self.bytes.len() as u64
    }

    pub(super) fn is_mid_line(&self) -> bool {
        *self.bytes.last().unwrap_or(&self.previous_byte) != b'\n'
    }

    /// The contents, if the file is in memory.
    pub(super) fn contents(&self) -> Option<&[u8]> {
        self.sink.is_none().then_some(&self.bytes)
    }
}

impl Default for OutputBuffer {
    fn default() -> Self {
        Self::new(None, false)
    }
}

/// For routines that Rust calls directly. A run flushes its files itself, and reports failure.
impl Drop for OutputBuffer {
    fn drop(&mut self) {
        let _ = self.flush();
    }
}
