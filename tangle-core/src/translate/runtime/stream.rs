//! Buffered input.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex};

use super::lock;

/// How much is read or written at a time.
pub const CHUNK: usize = 1 << 16;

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

#[derive(Clone)]
enum Source {
    /// Copies share the open file, and each has its own position in it.
    Disk(Arc<Mutex<DiskFile>>, u64),
    Typed(io::Cursor<Vec<u8>>),
    /// Standard input, after the bytes that a run has read ahead and given back. Copies share both.
    Stdin(Arc<Mutex<Vec<u8>>>),
}

struct DiskFile {
    file: File,
    /// A reader that is here already need not seek, which a pipe cannot.
    position: u64,
}

impl Source {
    /// Appends a chunk to `bytes`, or nothing at the end. Returns its length.
    fn read(&mut self, bytes: &mut Vec<u8>) -> io::Result<usize> {
        let old = bytes.len();
        let mut read_from = |source: &mut dyn Read, most: usize| {
            bytes.resize(old + most, 0);
            let outcome = source.read(&mut bytes[old..]);
            bytes.truncate(old + outcome.as_ref().unwrap_or(&0));
            outcome
        };
        match self {
            Self::Disk(shared, position) => {
                let mut disk = lock(shared);
                if disk.position != *position {
                    disk.position = disk.file.seek(SeekFrom::Start(*position))?;
                }
                let count = read_from(&mut disk.file, CHUNK)?;
                *position += count as u64;
                disk.position = *position;
                Ok(count)
            }
            Self::Typed(text) => {
                let most = text.get_ref().len().min(CHUNK);
                read_from(text, most)
            }
            Self::Stdin(given_back) => {
                let given_back = std::mem::take(&mut *lock(given_back));
                if given_back.is_empty() {
                    return read_from(&mut io::stdin(), CHUNK);
                }
                bytes.extend_from_slice(&given_back);
                Ok(given_back.len())
            }
        }
    }
}

impl InputBuffer {
    pub(super) fn disk(file: File, is_text: bool) -> Self {
        let shared = Arc::new(Mutex::new(DiskFile { file, position: 0 }));
        Self::new(Vec::new(), Some(Source::Disk(shared, 0)), is_text)
    }

    /// Terminal input. Its line ends are converted as it is read, since it may be read as binary.
    pub(super) fn typed(text: Vec<u8>) -> Self {
        Self::new(Vec::new(), Some(Source::Typed(io::Cursor::new(text))), true)
    }

    pub(super) fn stdin() -> Self {
        Self::new(Vec::new(), Some(Source::Stdin(Arc::default())), true)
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
            match source.read(&mut self.bytes) {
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
        (self.next, self.previous_byte) = (0, b'\n');
    }

    /// Gives what was read ahead back to standard input, for whichever copy reads next.
    pub(super) fn give_back(&mut self) {
        let Some(Source::Stdin(shared)) = &self.source else { return };
        let mut ahead = self.bytes.split_off(self.next);
        let Some(last) = ahead.last_mut() else { return };
        // The chunk may have ended between a carriage return and its line feed.
        if std::mem::replace(&mut self.last, b'\n') == b'\r' {
            *last = b'\r';
        }
        let mut given_back = lock(shared);
        ahead.append(&mut given_back);
        (*given_back, self.at_end) = (ahead, false);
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
            Some(Source::Disk(shared, own)) if !buffered.contains(&position) => {
                let mut disk = lock(shared);
                disk.position = disk.file.seek(SeekFrom::End(0))?;
                self.offset = position.min(disk.position);
                *own = self.offset;
                self.bytes.clear();
                (self.next, self.at_end) = (0, false);
            }
            Some(_) if !buffered.contains(&position) => {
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

/// What was read ahead of standard input stays with the original, so that it is read once.
impl Clone for InputBuffer {
    fn clone(&self) -> Self {
        let is_stdin = matches!(self.source, Some(Source::Stdin(_)));
        let bytes = if is_stdin { &self.bytes[..self.next] } else { &self.bytes };
        Self { bytes: bytes.to_vec(), source: self.source.clone(), ..*self }
    }
}

impl Default for InputBuffer {
    fn default() -> Self {
        Self::new(Vec::new(), None, false)
    }
}
