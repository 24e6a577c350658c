//! Buffered output, the terminal as a stream, and the limit on all output.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex};

use super::{CHUNK, Fault, Host, Result, lock};

/// Collects output, and passes it on a chunk at a time.
///
/// A buffer takes only as many bytes as it has been *granted* out of the [`Quota`]. So the one
/// test of a fast path, whether there is room, also enforces the output limit.
pub struct OutputBuffer {
    /// `length` bytes of output, and then the room that is left of the grant.
    bytes: Vec<u8>,
    length: usize,
    /// How many bytes came before `bytes`, and the last of them.
    offset: u64,
    previous_byte: u8,
    /// The position at which the grant ends.
    granted: u64,
    sink: Sink,
    /// Whether each line is flushed, as for a terminal.
    pub(super) is_line_buffered: bool,
}

enum Sink {
    /// The buffer is the file itself.
    Memory,
    /// `None` in a copy, since two writers would garble the file.
    Disk(Option<File>),
    Stream(Arc<Mutex<dyn Write + Send>>),
}

/// How many bytes a run may write, and how many of those no buffer has been granted.
#[derive(Clone, Copy)]
pub struct Quota {
    limit: u64,
    left: u64,
}

impl Quota {
    pub(super) const UNLIMITED: Self = Self { limit: u64::MAX, left: u64::MAX };
}

impl Host {
    /// Sends the terminal's output to `stream`: at each line end and `break`, before the program
    /// waits for input, and at the end of a run.
    #[must_use]
    pub fn with_terminal(mut self, stream: impl Write + Send + 'static) -> Self {
        self.revoke_grants();
        self.screen = OutputBuffer::new(Sink::Stream(Arc::new(Mutex::new(stream))), true);
        self
    }

    /// Limits what each run may write, to the terminal and all files together.
    #[must_use]
    pub fn with_output_limit(mut self, bytes: usize) -> Self {
        self.quota.limit = bytes as u64;
        self.renew_quota();
        self
    }

    pub(super) fn renew_quota(&mut self) {
        self.revoke_grants();
        self.quota.left = self.quota.limit;
    }

    /// Gives the file's buffer room for at least `count` bytes.
    #[inline(never)]
    pub(super) fn make_room(&mut self, slot: usize, count: usize, line: u32) -> Result {
        let needed = count as u64;
        if self.quota.left < needed {
            self.revoke_grants();
        }
        let mut quota = self.quota;
        let Some(writer) = self.writer(slot) else {
            return Err(self.not_open(slot, "writing", line));
        };
        if quota.left < needed {
            return Err(Fault::output_limit(line));
        }
        // Half is left for the other files, so that grants are seldom revoked.
        let made = writer.grow(count, quota.left / 2).map(|added| quota.left -= added);
        self.quota = quota;
        made.map_err(|error| Fault::io("write", &self.describe(slot), &error, line))
    }

    /// Takes back the room that a buffer has not used.
    pub(super) fn revoke_grant(&mut self, slot: usize) {
        self.quota.left += self.slots[slot].writer.revoke();
    }

    fn revoke_grants(&mut self) {
        self.quota.left += self.screen.revoke();
        (0..self.slots.len()).for_each(|slot| self.revoke_grant(slot));
    }
}

impl OutputBuffer {
    /// The first grant. Later ones double up to `CHUNK`, so that a small file is cheap.
    const FIRST_GRANT: u64 = 1 << 10;

    pub(super) fn disk(file: File) -> Self {
        Self::new(Sink::Disk(Some(file)), false)
    }

    pub(super) fn stdout() -> Self {
        Self::new(Sink::Stream(Arc::new(Mutex::new(io::stdout()))), io::stdout().is_terminal())
    }

    #[inline(always)]
    pub(super) fn has_room(&self, count: usize) -> bool {
        match count {
            1 => self.length < self.bytes.len(),
            _ => self.length <= self.bytes.len() && count <= self.bytes.len() - self.length,
        }
    }

    /// Appends `count` bytes, which the caller must fill. There must be room.
    #[inline(always)]
    pub(super) fn append(&mut self, count: usize) -> &mut [u8] {
        let start = self.length;
        self.length += count;
        &mut self.bytes[start..][..count]
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        let pending = &self.bytes[..self.length];
        let Some(&last) = pending.last() else { return Ok(()) };
        let send = |sink: &mut dyn Write| sink.write_all(pending).and_then(|()| sink.flush());
        let outcome = match &mut self.sink {
            Sink::Memory | Sink::Disk(None) => return Ok(()),
            Sink::Disk(Some(file)) => send(file),
            Sink::Stream(stream) => send(&mut *lock(stream)),
        };
        self.bytes.truncate(self.bytes.len() - self.length);
        (self.offset, self.length, self.previous_byte) = (self.position(), 0, last);
        outcome
    }

    pub(super) fn position(&self) -> u64 {
        self.offset + self.length as u64
    }

    pub(super) fn is_mid_line(&self) -> bool {
        self.last_byte() != b'\n'
    }

    /// The contents, if the file is in memory.
    pub(super) fn contents(&self) -> Option<&[u8]> {
        matches!(self.sink, Sink::Memory).then_some(&self.bytes[..self.length])
    }

    /// All of a file in memory.
    pub(super) fn into_bytes(mut self) -> Vec<u8> {
        self.bytes.truncate(std::mem::take(&mut self.length));
        std::mem::take(&mut self.bytes)
    }

    fn new(sink: Sink, is_line_buffered: bool) -> Self {
        let (bytes, previous_byte) = (Vec::new(), b'\n');
        Self { bytes, length: 0, offset: 0, previous_byte, granted: 0, sink, is_line_buffered }
    }

    fn last_byte(&self) -> u8 {
        *self.bytes[..self.length].last().unwrap_or(&self.previous_byte)
    }

    /// Makes room for `least` bytes, or for up to `most`. Returns by how much the grant grew.
    fn grow(&mut self, least: usize, most: u64) -> io::Result<u64> {
        if matches!(self.sink, Sink::Disk(None)) {
            return Err(io::Error::other("it was open when the program was copied"));
        }
        if self.length + least > CHUNK {
            self.flush()?;
        }
        let usual = self.position().clamp(Self::FIRST_GRANT, CHUNK as u64);
        let room = least.max(usual.min(most) as usize);
        self.bytes.truncate(self.length);
        self.bytes.try_reserve(room).map_err(|_| io::ErrorKind::OutOfMemory)?;
        self.bytes.resize(self.length + room, 0);
        let added = (self.position() + room as u64).saturating_sub(self.granted);
        self.granted += added;
        Ok(added)
    }

    /// Ends the grant, and returns how much of it was left.
    fn revoke(&mut self) -> u64 {
        let unused = self.granted - self.position();
        self.bytes.truncate(self.length);
        self.granted -= unused;
        unused
    }
}

/// What waits to be flushed stays with the original, so that it is written once.
impl Clone for OutputBuffer {
    fn clone(&self) -> Self {
        let sink = match &self.sink {
            Sink::Memory => Sink::Memory,
            Sink::Disk(_) => Sink::Disk(None),
            Sink::Stream(stream) => Sink::Stream(stream.clone()),
        };
        let bytes = self.contents().unwrap_or_default().to_vec();
        let (length, previous_byte) = (bytes.len(), self.last_byte());
        let offset = self.position() - length as u64;
        Self { bytes, length, offset, previous_byte, sink, ..*self }
    }
}

impl Default for OutputBuffer {
    fn default() -> Self {
        Self::new(Sink::Memory, false)
    }
}

/// For routines that Rust calls directly. A run flushes its files itself, and reports failure.
impl Drop for OutputBuffer {
    fn drop(&mut self) {
        let _ = self.flush();
    }
}
