//! The world outside a program: its arguments, its terminal and its files.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::{env, mem, panic, thread};

use super::{
    AnyValue, Fault, FileSystem, InputBuffer, NOWHERE, Origin, OutputBuffer, PARAMETERS, POOL,
    Quota, Result, Slot, Slots, Stack, path_from, split_paths,
};

/// What a program runs on: the real system, or files and a terminal in memory.
///
/// It holds all of a program's state outside its variables. A Pascal file variable is only the
/// index of a slot here, so it can be copied freely. All files that are open on the terminal share
/// one buffer each way, which keeps their output in order.
#[derive(Clone)]
pub struct Host {
    /// The file variables. A handle is an index here.
    pub(super) slots: Slots,
    pub(super) keyboard: InputBuffer,
    pub(super) screen: OutputBuffer,
    pub(super) quota: Quota,
    pub(super) file_system: FileSystem,
    pub(super) stack: Stack,
    /// Always present, so that a check need not ask whether there is one.
    pub(super) cancel: Arc<AtomicBool>,
    pub(super) status: i32,
    /// The values given to `with_data`.
    pub(super) data: Vec<AnyValue>,
    has_run: bool,
    pub(super) pool: &'static [u8],
    /// The files of the program heading, in order.
    pub(super) parameters: &'static [&'static str],
    pub(super) arguments: Vec<PathBuf>,
    /// A fault that was found where none could be returned. The run fails with it later.
    pub(super) deferred_fault: Option<Fault>,
}

impl Host {
    /// The real system: the process's arguments, standard input and output, and the disk.
    pub fn system() -> Self {
        let keyboard = InputBuffer::stdin();
        let host = Self::new(FileSystem::disk(), keyboard, OutputBuffer::stdout());
        host.with_args(env::args_os().skip(1))
    }

    /// A system in memory, at first with no arguments, no input and no files.
    pub fn memory() -> Self {
        let keyboard = InputBuffer::memory(Vec::new(), true);
        Self::new(FileSystem::memory(), keyboard, OutputBuffer::default())
    }

    /// Replaces the arguments. They name the files of the program heading, in order;
    /// `--area NAME=PATH` and `--root FOLDER` may stand among them.
    #[must_use]
    pub fn with_args(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.arguments.clear();
        self.rebind_parameters();
        self.deferred_fault = None;
        let mut arguments = arguments.into_iter().map(|word| word.as_ref().to_owned());
        while let Some(word) = arguments.next() {
            if let Some(folder) = word.as_encoded_bytes().strip_prefix(b"--root=") {
                self.root_option(&path_from(folder));
                continue;
            }
            match word.to_str().unwrap_or_default() {
                "--" => self.arguments.extend(arguments.by_ref().map(PathBuf::from)),
                "--root" => self.root_option(arguments.next().unwrap_or_default().as_ref()),
                "--area" => self.area_option(&arguments.next().unwrap_or_default()),
                option => match option.strip_prefix("--area=") {
                    Some(value) => self.area_option(value.as_ref()),
                    None => self.arguments.push(word.into()),
                },
            }
        }
        self
    }

    /// Replaces what is typed at the terminal.
    #[must_use]
    pub fn with_input(mut self, text: impl AsRef<[u8]>) -> Self {
        self.set_input(text);
        self
    }

    /// Like [`Host::with_input`], for a host that belongs to a program.
    pub fn set_input(&mut self, text: impl AsRef<[u8]>) {
        self.keyboard = InputBuffer::typed(text.as_ref().to_vec());
        self.forget_typed();
    }

    /// Adds folders to those in which a name like `area:file` is looked up.
    #[must_use]
    pub fn with_area(
        mut self,
        area: &str,
        folders: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Self {
        for folder in folders {
            self.file_system.add_to_area(area, folder.as_ref().to_owned(), Origin::Rust);
        }
        self
    }

    /// What the program has written to a terminal in memory.
    pub fn output(&self) -> &[u8] {
        self.screen.contents().unwrap_or_default()
    }

    /// Readies the host for a new program. It may have served another, whose files are closed.
    pub(crate) fn begin(&mut self) {
        (0..self.slots.len()).for_each(|slot| self.release(slot));
        self.has_run = false;
    }

    pub(super) fn usage(&self) -> String {
        format!("the arguments are: {}", self.parameters.join(" "))
    }

    fn new(file_system: FileSystem, keyboard: InputBuffer, screen: OutputBuffer) -> Self {
        Self {
            slots: Slots::default(),
            keyboard,
            screen,
            quota: Quota::UNLIMITED,
            file_system,
            stack: Stack::default(),
            cancel: Arc::default(),
            status: 0,
            data: Vec::new(),
            has_run: false,
            pool: POOL,
            parameters: PARAMETERS,
            arguments: Vec::new(),
            deferred_fault: None,
        }
    }

    fn area_option(&mut self, value: &OsStr) {
        match value.to_str().and_then(|value| value.split_once('=')) {
            Some((area, path)) => {
                for folder in split_paths(path.as_ref()) {
                    self.file_system.add_to_area(area, folder, Origin::Arguments);
                }
            }
            None => self.deferred_fault = Some(Fault::new("--area needs NAME=PATH", NOWHERE)),
        }
    }

    /// Undoes what an earlier run did to the terminal's variables and the heading's. Other files
    /// are variables like any other, and stay as they are.
    fn begin_run(&mut self) -> Result {
        if mem::replace(&mut self.has_run, true) {
            (0..Slot::PREDEFINED).for_each(|slot| self.release(slot));
            self.rebind_parameters();
        }
        self.status = 0;
        self.renew_quota();
        self.take_arguments()?;
        self.file_system.begin_run()
    }

    /// Makes `f^` look at the terminal again, after its input has changed.
    fn forget_typed(&mut self) {
        for slot in self.slots.iter_mut().filter(|slot| slot.state.is_keyboard()) {
            slot.buffer_is_current = false;
        }
    }

    /// Arguments that no file can take are an error, but a program that has no such files gets
    /// them as its first line of input.
    fn take_arguments(&mut self) -> Result {
        if let Some(fault) = self.deferred_fault.take() {
            return Err(fault);
        }
        if self.arguments.len() <= self.parameters.len() {
            return Ok(());
        }
        if !self.parameters.is_empty() {
            return Err(Fault::new(format!("too many arguments; {}", self.usage()), NOWHERE));
        }
        let words: Vec<OsString> = self.arguments.drain(..).map(OsString::from).collect();
        let mut line = words.join(OsStr::new(" ")).into_encoded_bytes();
        line.push(b'\n');
        self.keyboard.unread(&line);
        self.forget_typed();
        Ok(())
    }
}

impl Default for Host {
    /// The same as [`Host::memory`].
    fn default() -> Self {
        Self::memory()
    }
}

/// Runs a program's main block on a stack of known size, then flushes its files, whatever the
/// outcome.
pub fn run<P: Send>(
    program: &mut P,
    host: fn(&mut P) -> &mut Host,
    main_block: fn(&mut P) -> Result,
) -> Result {
    host(program).begin_run()?;
    let on_own_stack = thread::scope(|scope| {
        let runner = thread::Builder::new().stack_size(Stack::SIZE).spawn_scoped(scope, || {
            host(program).stack = Stack::of_new_thread();
            main_block(program)
        });
        let outcome = runner.ok()?.join();
        Some(outcome.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    });
    // Some platforms have no threads, and some limits leave no room for such a stack.
    let outcome = on_own_stack.unwrap_or_else(|| main_block(program));
    host(program).stack = Stack::default();
    host(program).file_system.end_run();
    let outcome = host(program).catch_halt(outcome);
    host(program).keyboard.give_back();
    outcome.and(host(program).flush_all())
}
