//! Text files: lines, and integers, strings and Booleans as people read them.

use super::{Fault, Handle, Host, NOWHERE, Result};

/// A variable of type `text`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Text(u32);

// ISO 7185 leaves the default widths open. These are Free Pascal's.
pub const INT_WIDTH: i32 = 11;
pub const BOOL_WIDTH: i32 = 5;

impl Text {
    /// Pascal's `input`.
    pub const INPUT: Self = Self(1);
    /// Pascal's `output`.
    pub const OUTPUT: Self = Self(2);
    /// The terminal, for both reading and writing.
    pub const TTY: Self = Self(3);
}

impl Handle for Text {
    type Item = u8;
    const IS_TEXT: bool = true;

    fn from_slot(slot: u32) -> Self {
        Self(slot)
    }

    #[inline(always)]
    fn slot(self) -> usize {
        self.0 as usize
    }
}

impl Host {
    /// True at the end of the file too, where ISO 7185 makes it an error to ask.
    #[inline(always)]
    pub(crate) fn eoln(&mut self, file: Text, line: u32) -> Result<bool> {
        match self.peek(file.slot(), 1) {
            Some(next) => Ok(next[0] == b'\n'),
            None => self.eoln_slow(file.slot(), line),
        }
    }

    pub(crate) fn read_ln(&mut self, file: Text, line: u32) -> Result {
        self.skip_while(file, line, |byte| byte != b'\n')?;
        self.get(file, line)
    }

    pub(crate) fn read_int(&mut self, file: Text, line: u32) -> Result<i32> {
        let is_negative = self.begin_number(file, line)?;
        // Too large for either sign, and small enough that one more digit cannot overflow.
        const TOO_LARGE: i64 = 1 << 32;
        let mut magnitude: i64 = 0;
        self.read_digits(file, line, |digit| {
            magnitude = (magnitude * 10 + i64::from(digit - b'0')).min(TOO_LARGE);
        })?;
        i32::try_from(if is_negative { -magnitude } else { magnitude })
            .map_err(|_| self.number_too_large(file, line))
    }

    /// Drops the rest of the current line, but not its end. Lines typed ahead are kept, since
    /// they may come from a script.
    pub(crate) fn break_in(&mut self, file: Text) {
        let rest = self.ready(file.slot()).iter().take_while(|&&byte| byte != b'\n').count();
        if rest > 0 && self.fill(file.slot(), 1, NOWHERE).is_ok_and(|reader| reader.is_mid_line()) {
            self.consume(file.slot(), rest);
        }
    }

    pub(crate) fn write_ln(&mut self, file: Text, line: u32) -> Result {
        self.write(file, b'\n', line)?;
        match self.writer(file.slot()) {
            Some(writer) if writer.is_line_buffered => self.flush(file, line),
            _ => Ok(()),
        }
    }

    pub(crate) fn page(&mut self, file: Text, line: u32) -> Result {
        if self.writer(file.slot()).is_some_and(|writer| writer.is_mid_line()) {
            self.write_ln(file, line)?;
        }
        self.write(file, b'\x0c', line)
    }

    pub(crate) fn write_str(&mut self, file: Text, string: &[u8], line: u32) -> Result {
        self.append(file.slot(), string.len(), line).map(|bytes| bytes.copy_from_slice(string))
    }

    /// A string in a field of exactly `width`: a narrow one cuts it short.
    pub(crate) fn write_padded(
        &mut self,
        file: Text,
        string: &[u8],
        width: i32,
        line: u32,
    ) -> Result {
        let shown = string.len().min(width.max(0) as usize);
        self.write_field(file, &string[..shown], width, line)
    }

    pub(crate) fn write_char(&mut self, file: Text, char: u8, width: i32, line: u32) -> Result {
        self.write_padded(file, &[char], width, line)
    }

    pub(crate) fn write_bool(&mut self, file: Text, value: bool, width: i32, line: u32) -> Result {
        self.write_padded(file, if value { b"true" } else { b"false" }, width, line)
    }

    pub(crate) fn write_int(&mut self, file: Text, value: i32, width: i32, line: u32) -> Result {
        let mut numeral = [b'-'; "-2147483648".len()];
        let mut start = numeral.len();
        let mut rest = value.unsigned_abs();
        loop {
            start -= 1;
            numeral[start] = b'0' + (rest % 10) as u8;
            rest /= 10;
            if rest == 0 {
                break;
            }
        }
        self.write_field(file, &numeral[start - usize::from(value < 0)..], width, line)
    }

    /// All of `string`, flush right in a field of at least `width`.
    #[inline]
    pub(super) fn write_field(
        &mut self,
        file: Text,
        string: &[u8],
        width: i32,
        line: u32,
    ) -> Result {
        let blanks = (width.max(0) as usize).saturating_sub(string.len());
        self.write_repeated(file, b' ', blanks, line)?;
        self.write_str(file, string, line)
    }

    /// Writes a byte `count` times. It works in pieces, since a width can be any integer and the
    /// buffer must stay small.
    #[inline]
    pub(super) fn write_repeated(
        &mut self,
        file: Text,
        byte: u8,
        mut count: usize,
        line: u32,
    ) -> Result {
        const PIECE: usize = 1 << 12;
        while count > 0 {
            self.check_cancel(line)?;
            let piece = count.min(PIECE);
            self.append(file.slot(), piece, line)?.fill(byte);
            count -= piece;
        }
        Ok(())
    }

    /// Skips blanks and line ends, then a sign. Tells whether that was a minus.
    pub(super) fn begin_number(&mut self, file: Text, line: u32) -> Result<bool> {
        self.skip_while(file, line, |byte| byte <= b' ')?;
        Ok(self.read_one_of(file, b"+-", line)? == Some(b'-'))
    }

    pub(super) fn read_one_of(&mut self, file: Text, set: &[u8], line: u32) -> Result<Option<u8>> {
        let byte = self.buffer(file, line)?;
        if set.contains(&byte) { self.get(file, line).map(|()| Some(byte)) } else { Ok(None) }
    }

    /// Gives one or more digits to `take`.
    pub(super) fn read_digits(
        &mut self,
        file: Text,
        line: u32,
        mut take: impl FnMut(u8),
    ) -> Result {
        if !self.buffer(file, line)?.is_ascii_digit() {
            return Err(self.not_a_number(file, line));
        }
        self.skip_while(file, line, |byte| byte.is_ascii_digit().then(|| take(byte)).is_some())
    }

    #[cold]
    pub(super) fn number_too_large(&self, file: Text, line: u32) -> Fault {
        Fault::new(format!("a number in {} is too large", self.describe(file.slot())), line)
    }

    #[cold]
    #[inline(never)]
    fn eoln_slow(&mut self, slot: usize, line: u32) -> Result<bool> {
        Ok(self.is_at_end(slot, line)? || self.ready(slot)[0] == b'\n')
    }

    #[cold]
    fn not_a_number(&self, file: Text, line: u32) -> Fault {
        let Some(found) = self.ready(file.slot()).first() else {
            return self.past_end(file.slot(), line);
        };
        let (name, found) = (self.describe(file.slot()), found.escape_ascii());
        Fault::new(format!("expected a digit in {name}, found `{found}`"), line)
    }

    #[inline]
    fn skip_while(&mut self, file: Text, line: u32, mut skips: impl FnMut(u8) -> bool) -> Result {
        let slot = file.slot();
        while !self.ready(slot).is_empty() || !self.fill(slot, 1, line)?.ready().is_empty() {
            let ready = self.ready(slot);
            let stop = ready.iter().position(|&byte| !skips(byte));
            self.consume(slot, stop.unwrap_or(ready.len()));
            if stop.is_some() {
                break;
            }
        }
        Ok(())
    }
}
