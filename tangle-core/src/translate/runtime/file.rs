//! What all files can do: `get`, `put`, `read`, `write`, `eof` and the buffer variable.
//!
//! Each operation has an inlined fast path, for when the file's own buffer suffices. The slow path
//! handles the rest: filling or flushing a buffer, the keyboard, and a file that is not open.

use super::{
    AnyValue, Binding, Component, Fault, Host, InputBuffer, NOWHERE, OutputBuffer, Result, State,
    Value,
};

/// A variable of a file type: a handle to a slot of the host. Slot 0 is never open.
pub trait Handle: Copy {
    type Item: Component;
    const IS_TEXT: bool;
    /// The bytes that a component takes up; at least one, so that components can be counted.
    const STRIDE: usize = if Self::Item::SIZE == 0 { 1 } else { Self::Item::SIZE };

    fn from_slot(slot: u32) -> Self;
    fn slot(self) -> usize;
}

impl Host {
    #[inline(always)]
    pub(crate) fn eof(&mut self, file: impl Handle, line: u32) -> Result<bool> {
        match self.peek(file.slot(), 1) {
            Some(_) => Ok(false),
            None => self.is_at_end(file.slot(), line),
        }
    }

    #[inline(always)]
    pub(crate) fn get<F: Handle>(&mut self, file: F, line: u32) -> Result {
        match self.slots.get_mut(file.slot()) {
            Some(slot) if slot.reader.peek(F::STRIDE).is_some() => {
                slot.buffer_is_current = false;
                slot.reader.consume(F::STRIDE);
                Ok(())
            }
            _ => self.get_slow(file.slot(), F::STRIDE, F::IS_TEXT, line),
        }
    }

    /// The value of `file^`: a blank at the end of a line, and zero at the end of the file.
    #[inline(always)]
    pub(crate) fn buffer<F: Handle>(&mut self, file: F, line: u32) -> Result<F::Item> {
        match self.peek(file.slot(), F::STRIDE) {
            Some(bytes) if !self.slots[file.slot()].buffer_is_current => Ok(decode::<F>(bytes)),
            _ => self.buffer_slow(file, line),
        }
    }

    /// The variable `file^`.
    #[inline(never)]
    pub(crate) fn buffer_mut<F: Handle>(&mut self, file: F, line: u32) -> Result<&mut F::Item> {
        let slot = file.slot();
        if !self.slots[slot].buffer_is_current && self.is_read(slot) {
            let bytes = self.fill(slot, F::STRIDE, line)?.ready().get(..F::STRIDE);
            *self.buffer_variable_mut(file) = bytes.map_or_else(Value::zero, decode::<F>);
            self.slots[slot].buffer_is_current = true;
        }
        Ok(self.buffer_variable_mut(file))
    }

    /// `file^`, for a place that names it. `buffer_mut` was called when the place was made.
    pub(crate) fn buffer_variable<F: Handle>(&self, file: F) -> &F::Item {
        self.stored(file).expect("`buffer_mut` has made the variable")
    }

    pub(crate) fn buffer_variable_mut<F: Handle>(&mut self, file: F) -> &mut F::Item {
        let stored = &mut self.slots[file.slot()].buffer;
        // Variables of all types share slot 0 until they are attached, and a host may come from
        // another copy of the program.
        stored.take_if(|stored| stored.get::<F::Item>().is_none());
        let stored = stored.get_or_insert_with(|| AnyValue::component(F::Item::zero()));
        stored.get_mut().expect("the variable has this type")
    }

    #[inline(always)]
    pub(crate) fn read<F: Handle>(&mut self, file: F, line: u32) -> Result<F::Item> {
        let component = self.buffer(file, line)?;
        self.get(file, line)?;
        Ok(component)
    }

    pub(crate) fn put<F: Handle>(&mut self, file: F, line: u32) -> Result {
        self.write(file, self.stored(file).map_or_else(Value::zero, Value::duplicate), line)
    }

    #[inline(always)]
    pub(crate) fn write<F: Handle>(&mut self, file: F, item: F::Item, line: u32) -> Result {
        match self.slots.get_mut(file.slot()) {
            Some(slot) if slot.writer.has_room(F::STRIDE) => {
                encode::<F>(&item, slot.writer.append(F::STRIDE));
            }
            Some(slot) if F::IS_TEXT && slot.state.is_screen() && self.screen.has_room(1) => {
                encode::<F>(&item, self.screen.append(1));
            }
            _ => return self.write_slow(file, item, line),
        }
        Ok(())
    }

    pub(crate) fn write_all<F>(&mut self, file: F, bytes: &[u8], line: u32) -> Result
    where
        F: Handle<Item = u8>,
    {
        if !bytes.is_empty() {
            self.append(file.slot(), bytes.len(), line)?.copy_from_slice(bytes);
        }
        Ok(())
    }

    /// Knuth's `break`.
    pub(crate) fn flush(&mut self, file: impl Handle, line: u32) -> Result {
        self.flush_slot(file.slot(), line)
    }

    pub(super) fn flush_all(&mut self) -> Result {
        let earlier = self.deferred_fault.take().map_or(Ok(()), Err);
        (0..self.slots.len()).fold(earlier, |first, slot| first.and(self.flush_slot(slot, NOWHERE)))
    }

    #[inline(never)]
    pub(super) fn flush_slot(&mut self, slot: usize, line: u32) -> Result {
        let flushed = self.writer(slot).map_or(Ok(()), OutputBuffer::flush);
        flushed.map_err(|error| Fault::io("write", &self.describe(slot), &error, line))
    }

    /// Appends `count` bytes to the file, which the caller must fill.
    #[inline]
    pub(super) fn append(&mut self, slot: usize, count: usize, line: u32) -> Result<&mut [u8]> {
        if !self.writer(slot).is_some_and(|writer| writer.has_room(count)) {
            self.make_room(slot, count, line)?;
        }
        let own = &mut self.slots[slot];
        Ok(if own.state == State::Writing { &mut own.writer } else { &mut self.screen }
            .append(count))
    }

    #[inline]
    pub(super) fn writer(&mut self, slot: usize) -> Option<&mut OutputBuffer> {
        let slot = &mut self.slots[slot];
        match slot.state {
            State::Writing => Some(&mut slot.writer),
            state if state.is_screen() => Some(&mut self.screen),
            _ => None,
        }
    }

    /// The next bytes, if the file has them in a buffer of its own.
    #[inline(always)]
    pub(super) fn peek(&self, slot: usize, count: usize) -> Option<&[u8]> {
        self.slots.get(slot)?.reader.peek(count)
    }

    /// The input that can be had without waiting; none, if the file is not being read.
    #[inline]
    pub(super) fn ready(&self, slot: usize) -> &[u8] {
        let slot = &self.slots[slot];
        if slot.state.is_keyboard() { self.keyboard.ready() } else { slot.reader.ready() }
    }

    /// Moves past input that is ready.
    #[inline]
    pub(super) fn consume(&mut self, slot: usize, count: usize) {
        self.slots[slot].buffer_is_current = false;
        self.reader(slot).consume(count);
    }

    /// The file's reader, with `count` bytes ready unless fewer are left.
    #[inline]
    pub(super) fn fill(
        &mut self,
        slot: usize,
        count: usize,
        line: u32,
    ) -> Result<&mut InputBuffer> {
        if self.ready(slot).len() < count.max(1) {
            self.refill(slot, count, line)?;
        }
        Ok(self.reader(slot))
    }

    /// A file that is not being read is always at its end.
    #[cold]
    #[inline(never)]
    pub(super) fn is_at_end(&mut self, slot: usize, line: u32) -> Result<bool> {
        Ok(!self.is_read(slot) || self.fill(slot, 1, line)?.ready().is_empty())
    }

    #[cold]
    pub(super) fn past_end(&self, slot: usize, line: u32) -> Fault {
        Fault::new(format!("reading past the end of {}", self.describe(slot)), line)
    }

    fn stored<F: Handle>(&self, file: F) -> Option<&F::Item> {
        self.slots[file.slot()].buffer.as_ref()?.get()
    }

    fn is_read(&self, slot: usize) -> bool {
        let state = self.slots[slot].state;
        state == State::Reading || state.is_keyboard()
    }

    #[inline]
    fn reader(&mut self, slot: usize) -> &mut InputBuffer {
        let slot = &mut self.slots[slot];
        if slot.state.is_keyboard() { &mut self.keyboard } else { &mut slot.reader }
    }

    #[inline(never)]
    fn refill(&mut self, slot: usize, count: usize, line: u32) -> Result {
        // One `read_ln` may skip input without end.
        self.check_cancel(line)?;
        if !self.is_read(slot) {
            return Err(self.not_open(slot, "reading", line));
        }
        if matches!(self.slots[slot].binding, Binding::Terminal) {
            // The prompt must be out before we wait for the answer.
            let shown = self.screen.flush();
            shown.map_err(|error| Fault::io("write", "the terminal", &error, line))?;
        }
        let filled = self.reader(slot).fill(count);
        filled.map_err(|error| Fault::io("read", &self.describe(slot), &error, line))
    }

    #[cold]
    #[inline(never)]
    fn write_slow<F: Handle>(&mut self, file: F, item: F::Item, line: u32) -> Result {
        self.append(file.slot(), F::STRIDE, line).map(|bytes| encode::<F>(&item, bytes))
    }

    #[cold]
    #[inline(never)]
    fn buffer_slow<F: Handle>(&mut self, file: F, line: u32) -> Result<F::Item> {
        match self.ready(file.slot()).get(..F::STRIDE) {
            Some(bytes) if !self.slots[file.slot()].buffer_is_current => Ok(decode::<F>(bytes)),
            _ => self.buffer_mut(file, line).map(|buffer| buffer.duplicate()),
        }
    }

    #[cold]
    #[inline(never)]
    fn get_slow(&mut self, slot: usize, size: usize, is_text: bool, line: u32) -> Result {
        let left = self.fill(slot, size, line)?.ready().len();
        // Knuth's programs read a binary file first and test `eof` afterwards.
        if left < size && (is_text || !self.slots[slot].handles_errors) {
            return Err(self.past_end(slot, line));
        }
        self.consume(slot, size.min(left));
        Ok(())
    }

    #[cold]
    #[inline(never)]
    pub(super) fn not_open(&self, slot: usize, purpose: &str, line: u32) -> Fault {
        self.report_failure(slot, line).err().unwrap_or_else(|| {
            Fault::new(format!("{} is not open for {purpose}", self.describe(slot)), line)
        })
    }
}

#[inline(always)]
fn encode<F: Handle>(item: &F::Item, bytes: &mut [u8]) {
    if F::Item::SIZE != 1 {
        bytes.fill(0);
    }
    item.store(&mut bytes[..F::Item::SIZE]);
}

#[inline(always)]
fn decode<F: Handle>(bytes: &[u8]) -> F::Item {
    let is_line_end = F::IS_TEXT && bytes[0] == b'\n';
    F::Item::load(if is_line_end { b" " } else { &bytes[..F::Item::SIZE] })
}
