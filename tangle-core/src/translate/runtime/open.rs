//! The life of a file variable: bound to a file, opened, closed and released.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{io, mem};

use super::{
    AnyValue, Fault, Handle, Host, InputBuffer, NOWHERE, OutputBuffer, PARAMETERS, POOL_NAME,
    Result, TERMINAL_FILES, Text, is_not_found,
};

/// The state of one file variable.
///
/// The fast paths test only a buffer, never `state`. So `reader` is empty unless the state is
/// `Reading`, and `writer` has no room unless it is `Writing`.
#[derive(Clone, Default)]
pub struct Slot {
    pub(super) state: State,
    pub(super) reader: InputBuffer,
    pub(super) writer: OutputBuffer,
    pub(super) binding: Binding,
    /// Whether a file of the heading goes back to its argument when it is next opened. Until then
    /// it stays as it is.
    pub(super) takes_argument: bool,
    /// The buffer variable, once the program has assigned to it.
    pub(super) buffer: Option<AnyValue>,
    /// Whether `f^` is the value in `buffer`, and not the file's next component.
    pub(super) buffer_is_current: bool,
    /// Why the last attempt to open the file failed.
    pub(super) failure: Option<Arc<io::Error>>,
    /// Whether the program asked, by `/O`, to deal with errors itself.
    pub(super) handles_errors: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum State {
    #[default]
    Closed,
    Reading,
    Writing,
    /// The terminal's buffers are the host's, since many variables may share them.
    Keyboard,
    Screen,
    KeyboardAndScreen,
}

/// The file that `reset` and `rewrite` open when they are given no name.
#[derive(Clone, Default)]
pub enum Binding {
    #[default]
    Unused,
    /// A file without a name, and its contents while it is closed.
    Scratch(Vec<u8>),
    Terminal,
    Argument(usize),
    /// `name` is what the program or its argument calls the file, with any area.
    Path {
        path: PathBuf,
        name: String,
    },
    Pool,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    ReadText,
    ReadBinary,
    Write,
}

impl State {
    #[inline]
    pub(super) fn is_keyboard(self) -> bool {
        matches!(self, Self::Keyboard | Self::KeyboardAndScreen)
    }

    #[inline]
    pub(super) fn is_screen(self) -> bool {
        matches!(self, Self::Screen | Self::KeyboardAndScreen)
    }
}

impl Slot {
    /// How many slots every program has: for a variable never opened, `input`, `output` and `tty`.
    pub(super) const PREDEFINED: usize = 4;

    /// What a slot is when the program starts.
    pub(super) fn initial(slot: usize) -> Self {
        let binding = match slot.checked_sub(Self::PREDEFINED) {
            _ if slot == Text::INPUT.slot() => return Self::terminal(State::Keyboard),
            _ if slot == Text::OUTPUT.slot() => return Self::terminal(State::Screen),
            _ if slot == Text::TTY.slot() => return Self::terminal(State::KeyboardAndScreen),
            Some(index) if index < PARAMETERS.len() => Binding::Argument(index),
            Some(index) if index < PARAMETERS.len() + TERMINAL_FILES => Binding::Terminal,
            _ => Binding::Unused,
        };
        Self { binding, ..Self::default() }
    }

    fn terminal(state: State) -> Self {
        Self { state, binding: Binding::Terminal, ..Self::default() }
    }

    fn reading(reader: InputBuffer) -> Self {
        Self { state: State::Reading, reader, ..Self::default() }
    }

    fn writing(writer: OutputBuffer) -> Self {
        Self { state: State::Writing, writer, ..Self::default() }
    }
}

impl Host {
    /// Closes a file. If it cannot be written out, the end of the run says so.
    pub(super) fn close_deferring_fault(&mut self, slot: usize) {
        if let Err(fault) = self.close_slot(slot, NOWHERE) {
            self.deferred_fault = Some(fault);
        }
    }

    /// Closes a file and forgets it.
    pub(super) fn release(&mut self, slot: usize) {
        self.close_deferring_fault(slot);
        self.slots[slot] = Slot::initial(slot);
    }

    /// Makes each file of the heading mean its argument again.
    pub(super) fn rebind_parameters(&mut self) {
        for index in 0..self.parameters.len() {
            self.slots[Slot::PREDEFINED + index].takes_argument = true;
        }
    }

    pub(crate) fn reset<F: Handle>(&mut self, file: F, line: u32) -> Result {
        self.reopen(file.slot(), Mode::reading(F::IS_TEXT), line)
    }

    pub(crate) fn rewrite(&mut self, file: impl Handle, line: u32) -> Result {
        self.reopen(file.slot(), Mode::Write, line)
    }

    pub(crate) fn reset_named<F: Handle>(
        &mut self,
        file: F,
        name: &[u8],
        options: &[u8],
        line: u32,
    ) -> Result {
        self.open_named(file.slot(), Mode::reading(F::IS_TEXT), name, options, line)
    }

    pub(crate) fn rewrite_named(
        &mut self,
        file: impl Handle,
        name: &[u8],
        options: &[u8],
        line: u32,
    ) -> Result {
        self.open_named(file.slot(), Mode::Write, name, options, line)
    }

    pub(crate) fn close(&mut self, file: impl Handle, line: u32) -> Result {
        self.close_slot(file.slot(), line)
    }

    /// Zero, unless the last attempt to open the file failed.
    pub(crate) fn erstat(&self, file: impl Handle) -> i32 {
        i32::from(self.slots[file.slot()].failure.is_some())
    }

    /// How a message speaks of the file.
    pub(super) fn describe(&self, slot: usize) -> String {
        match &self.slots[slot].binding {
            Binding::Unused | Binding::Scratch(_) => "a file".into(),
            Binding::Terminal => "the terminal".into(),
            Binding::Argument(index) => self.parameters[*index].into(),
            Binding::Path { path, .. } => format!("`{}`", path.display()),
            Binding::Pool => "the string pool".into(),
        }
    }

    fn reopen(&mut self, slot: usize, mode: Mode, line: u32) -> Result {
        self.close_slot(slot, line)?;
        if self.slots[slot].takes_argument {
            self.slots[slot].binding = Binding::Argument(slot - Slot::PREDEFINED);
        }
        match self.slots[slot].binding {
            Binding::Argument(index) => self.slots[slot].binding = self.argument(index, line)?,
            // ISO 7185 forbids reading a file that was never written. Knuth's compiler then opens
            // the terminal, without waiting for input, as with `/I`.
            Binding::Unused if mode == Mode::ReadText => {
                self.slots[slot].binding = Binding::Terminal;
                self.start_at_line_end();
            }
            _ => {}
        }
        self.open(slot, mode);
        self.report_failure(slot, line)
    }

    fn open_named(
        &mut self,
        slot: usize,
        mode: Mode,
        padded_name: &[u8],
        options: &[u8],
        line: u32,
    ) -> Result {
        self.close_slot(slot, line)?;
        let name = padded_name.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii();
        let has_option = |option: &[u8]| options.windows(2).any(|o| o.eq_ignore_ascii_case(option));
        let mut may_be_pool = false;
        self.slots[slot].binding = if name.eq_ignore_ascii_case(b"TTY:") {
            if mode == Mode::ReadText && has_option(b"/I") {
                self.start_at_line_end();
            }
            Binding::Terminal
        } else {
            let path = self.file_system.resolve(name, mode == Mode::Write);
            may_be_pool = mode != Mode::Write && self.may_be_pool(&path);
            // `PROGRAM.pool` always means the built-in pool, since a file on the disk may be stale.
            match path.file_stem() {
                Some(stem) if may_be_pool && stem.eq_ignore_ascii_case(POOL_NAME) => Binding::Pool,
                _ => Binding::Path { path, name: String::from_utf8_lossy(name).into_owned() },
            }
        };
        self.open(slot, mode);
        if may_be_pool && self.slots[slot].failure.as_deref().is_some_and(is_not_found) {
            self.slots[slot].binding = Binding::Pool;
            self.open(slot, mode);
        }
        self.slots[slot].handles_errors = has_option(b"/O");
        // A failed `reset` is not a fault yet, since a program may test `eof` to find out.
        if mode == Mode::Write && !has_option(b"/O") {
            self.report_failure(slot, line)?;
        }
        Ok(())
    }

    fn open(&mut self, slot: usize, mode: Mode) {
        let is_text = mode == Mode::ReadText;
        let mut binding = mem::take(&mut self.slots[slot].binding);
        let opened = match (&mut binding, mode) {
            (Binding::Terminal, _) if slot == Text::TTY.slot() => {
                Ok(Slot::terminal(State::KeyboardAndScreen))
            }
            (Binding::Terminal, Mode::Write) => Ok(Slot::terminal(State::Screen)),
            (Binding::Terminal, Mode::ReadText) => Ok(Slot::terminal(State::Keyboard)),
            (Binding::Terminal, Mode::ReadBinary) => Ok(Slot::reading(self.keyboard.take_binary())),
            (Binding::Path { path, .. }, Mode::Write) => {
                self.file_system.create(path).map(Slot::writing)
            }
            (Binding::Path { path, name }, _) => {
                self.open_path(path, name, is_text).map(Slot::reading)
            }
            (binding, Mode::Write) => {
                *binding = Binding::Scratch(Vec::new());
                Ok(Slot::writing(OutputBuffer::default()))
            }
            (Binding::Scratch(contents), _) => {
                Ok(Slot::reading(InputBuffer::scratch(mem::take(contents), is_text)))
            }
            (Binding::Pool, _) => {
                Ok(Slot::reading(InputBuffer::memory(self.pool.to_vec(), is_text)))
            }
            (Binding::Unused | Binding::Argument(_), _) => {
                Err(io::Error::other("it has no name and has never been written"))
            }
        };
        let opened = opened
            .unwrap_or_else(|error| Slot { failure: Some(Arc::new(error)), ..Slot::default() });
        self.slots[slot] = Slot { binding, buffer: self.slots[slot].buffer.take(), ..opened };
    }

    fn close_slot(&mut self, slot: usize, line: u32) -> Result {
        let flushed = self.flush_slot(slot, line);
        self.revoke_grant(slot);
        let Slot { state, reader, writer, binding, .. } = &mut self.slots[slot];
        let (reader, writer) = (mem::take(reader), mem::take(writer));
        match (mem::take(state), binding) {
            (State::Reading, Binding::Scratch(contents)) => *contents = reader.into_bytes(),
            (State::Writing, Binding::Scratch(contents)) => *contents = writer.into_bytes(),
            (State::Writing, Binding::Path { path, .. }) if writer.contents().is_some() => {
                self.file_system.memory.insert(path, writer.into_bytes(), true);
            }
            _ => {}
        }
        flushed
    }

    pub(super) fn report_failure(&self, slot: usize, line: u32) -> Result {
        match &self.slots[slot].failure {
            Some(error) => Err(Fault::io("open", &self.describe(slot), error, line)),
            None => Ok(()),
        }
    }

    fn argument(&self, index: usize, line: u32) -> Result<Binding> {
        match self.arguments.get(index) {
            Some(path) if path.as_os_str() == "-" => Ok(Binding::Terminal),
            Some(path) => {
                Ok(Binding::Path { path: path.clone(), name: path.to_string_lossy().into_owned() })
            }
            None => {
                let (name, usage) = (self.parameters[index], self.usage());
                Err(Fault::new(format!("no argument for {name}; {usage}"), line))
            }
        }
    }

    /// Whether the built-in string pool stands in for a file, if there is no such file.
    fn may_be_pool(&self, path: &Path) -> bool {
        !self.pool.is_empty()
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pool"))
    }

    /// Makes `eoln` true on the terminal without reading, so that nothing waits before the first
    /// `get`.
    fn start_at_line_end(&mut self) {
        if !self.keyboard.is_mid_line() {
            self.keyboard.unread_line_end();
        }
    }
}

impl Mode {
    fn reading(is_text: bool) -> Self {
        if is_text { Self::ReadText } else { Self::ReadBinary }
    }
}
