//! What all files can do: `get`, `put`, `read`, `write`, `eof` and the buffer variable.
//!
//! Each operation is a few inlined instructions while its buffer lasts, and a call when not.

use super::{Component, Fault, Host, NOWHERE, Reader, Result, State, Value, Writer};

/// A variable of a file type: a handle to a slot of the host. Slot 0 is never open.
pub trait Handle: Copy {
    type Item: Component;
    const IS_TEXT: bool;
    /// The bytes that a component takes up; at least one, so that components can be counted.
    const STRIDE: usize = if Self::Item::SIZE == 0 {
        1
    } else {
        Self::Item::SIZE
    };

    fn from_slot(slot: u32) -> Self;
    fn slot(self) -> usize;
}

impl Host {
    #[inline]
    pub(crate) fn eof(&mut self, file: impl Handle, line: u32) -> Result<bool> {
        if self.ready(file.slot()).is_empty() {
            self.is_at_end(file.slot(), line)
        } else {
            Ok(false)
        }
    }

    #[inline]
    pub(crate) fn get<F: Handle>(&mut self, file: F, line: u32) -> Result {
        let slot = file.slot();
        if self.ready(slot).len() < F::STRIDE {
            return self.fill_and_get(slot, F::STRIDE, F::IS_TEXT, line);
        }
        self.consume(slot, F::STRIDE);
        Ok(())
    }

    /// The value of `file^`: a blank at the end of a line, and zero at the end of the file.
    #[inline]
    pub(crate) fn buffer<F: Handle>(&mut self, file: F, line: u32) -> Result<F::Item> {
        let slot = file.slot();
        match self.ready(slot).get(..F::STRIDE) {
            Some(bytes) if !self.slots[slot].buffer_is_current => Ok(decode::<F>(bytes)),
            _ => self.buffer_mut(file, line).map(|buffer| buffer.duplicate()),
        }
    }

    /// The variable `file^`.
    #[inline(never)]
    pub(crate) fn buffer_mut<F: Handle>(&mut self, file: F, line: u32) -> Result<&mut F::Item> {
        let slot = file.slot();
        if !self.slots[slot].buffer_is_current && self.is_read(slot) {
            let bytes = self.fill(slot, F::STRIDE, line)?.ready().get(..F::STRIDE);
            *self.window_mut(file) = bytes.map_or_else(Value::zero, decode::<F>);
            self.slots[slot].buffer_is_current = true;
        }
        Ok(self.window_mut(file))
    }

    /// The variable that `buffer_mut` has given before, for a `var` parameter that names it.
    pub(crate) fn window<F: Handle>(&self, file: F) -> &F::Item {
        self.held(file).expect("`buffer_mut` has made the variable")
    }

    pub(crate) fn window_mut<F: Handle>(&mut self, file: F) -> &mut F::Item {
        let held = &mut self.slots[file.slot()].buffer;
        // Variables of all types share slot 0 until they are attached.
        held.take_if(|held| file.slot() == 0 && !held.is::<F::Item>());
        let held = held.get_or_insert_with(|| Box::new(F::Item::zero()));
        held.downcast_mut().expect("a file variable keeps its type")
    }

    #[inline]
    pub(crate) fn read<F: Handle>(&mut self, file: F, line: u32) -> Result<F::Item> {
        let component = self.buffer(file, line)?;
        self.get(file, line)?;
        Ok(component)
    }

    pub(crate) fn put<F: Handle>(&mut self, file: F, line: u32) -> Result {
        self.write(
            file,
            self.held(file).map_or_else(Value::zero, Value::duplicate),
            line,
        )
    }

    #[inline]
    pub(crate) fn write<F: Handle>(&mut self, file: F, item: F::Item, line: u32) -> Result {
        self.append(file.slot(), line, |bytes| {
            if F::Item::SIZE == 1 {
                let mut byte = [0];
                item.store(&mut byte);
                bytes.push(byte[0]);
            } else {
                let start = bytes.len();
                bytes.resize(start + F::STRIDE, 0);
                item.store(&mut bytes[start..start + F::Item::SIZE]);
            }
        })
    }

    /// Knuth's `break`.
    pub(crate) fn flush(&mut self, file: impl Handle, line: u32) -> Result {
        self.flush_slot(file.slot(), line)
    }

    pub(super) fn flush_all(&mut self) -> Result {
        let earlier = self.unreported.take().map_or(Ok(()), Err);
        (0..self.slots.len()).fold(earlier, |first, slot| {
            first.and(self.flush_slot(slot, NOWHERE))
        })
    }

    #[inline(never)]
    pub(super) fn flush_slot(&mut self, slot: usize, line: u32) -> Result {
        let flushed = self.writer(slot).map_or(Ok(()), Writer::flush);
        flushed.map_err(|error| Fault::io("write", &self.describe(slot), &error, line))
    }

    /// Lets `add` lengthen the file.
    #[inline(always)]
    pub(super) fn append(
        &mut self,
        slot: usize,
        line: u32,
        add: impl FnOnce(&mut Vec<u8>),
    ) -> Result {
        let Some(writer) = self.writer(slot) else {
            return Err(self.not_open(slot, "writing", line));
        };
        add(&mut writer.bytes);
        if writer.is_full() {
            self.flush_slot(slot, line)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    pub(super) fn writer(&mut self, slot: usize) -> Option<&mut Writer> {
        match &mut self.slots[slot].state {
            State::Writing(writer) => Some(writer),
            State::Screen | State::KeyboardAndScreen => Some(&mut self.screen),
            _ => None,
        }
    }

    /// The input that can be had without waiting; none, if the file is not being read.
    #[inline(always)]
    pub(super) fn ready(&self, slot: usize) -> &[u8] {
        match &self.slots[slot].state {
            State::Reading(reader) => reader.ready(),
            State::Keyboard | State::KeyboardAndScreen => self.keyboard.ready(),
            _ => &[],
        }
    }

    /// Moves past input that is ready.
    #[inline(always)]
    pub(super) fn consume(&mut self, slot: usize, count: usize) {
        let slot = &mut self.slots[slot];
        slot.buffer_is_current = false;
        match &mut slot.state {
            State::Reading(reader) => reader.consume(count),
            _ => self.keyboard.consume(count),
        }
    }

    /// The file's reader, with `count` bytes ready unless fewer are left.
    #[inline(never)]
    pub(super) fn fill(&mut self, slot: usize, count: usize, line: u32) -> Result<&mut Reader> {
        let filled = match &mut self.slots[slot].state {
            State::Reading(reader) => reader.fill(count),
            State::Keyboard | State::KeyboardAndScreen => {
                if self.keyboard.ready().len() < count {
                    // The prompt must be out before we wait for the answer.
                    let shown = self.screen.flush();
                    shown.map_err(|error| Fault::io("write", "the terminal", &error, line))?;
                }
                self.keyboard.fill(count)
            }
            _ => return Err(self.not_open(slot, "reading", line)),
        };
        filled.map_err(|error| Fault::io("read", &self.describe(slot), &error, line))?;
        match &mut self.slots[slot].state {
            State::Reading(reader) => Ok(reader),
            _ => Ok(&mut self.keyboard),
        }
    }

    /// A file that is not being read is always at its end.
    #[inline(never)]
    pub(super) fn is_at_end(&mut self, slot: usize, line: u32) -> Result<bool> {
        Ok(!self.is_read(slot) || self.fill(slot, 1, line)?.ready().is_empty())
    }

    #[cold]
    pub(super) fn past_end(&self, slot: usize, line: u32) -> Fault {
        Fault::new(
            format!("reading past the end of {}", self.describe(slot)),
            line,
        )
    }

    fn held<F: Handle>(&self, file: F) -> Option<&F::Item> {
        self.slots[file.slot()].buffer.as_ref()?.downcast_ref()
    }

    fn is_read(&self, slot: usize) -> bool {
        let state = &self.slots[slot].state;
        matches!(
            state,
            State::Reading(_) | State::Keyboard | State::KeyboardAndScreen
        )
    }

    #[inline(never)]
    fn fill_and_get(&mut self, slot: usize, size: usize, is_text: bool, line: u32) -> Result {
        let left = self.fill(slot, size, line)?.ready().len();
        // Knuth's programs read a binary file blindly and ask for `eof` afterwards.
        if left < size && (is_text || !self.slots[slot].is_forgiving) {
            return Err(self.past_end(slot, line));
        }
        self.consume(slot, size.min(left));
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn not_open(&self, slot: usize, purpose: &str, line: u32) -> Fault {
        self.report_failure(slot, line).err().unwrap_or_else(|| {
            Fault::new(
                format!("{} is not open for {purpose}", self.describe(slot)),
                line,
            )
        })
    }
}

#[inline(always)]
fn decode<F: Handle>(bytes: &[u8]) -> F::Item {
    let is_line_end = F::IS_TEXT && bytes[0] == b'\n';
    F::Item::load(if is_line_end {
        b" "
    } else {
        &bytes[..F::Item::SIZE]
    })
}
