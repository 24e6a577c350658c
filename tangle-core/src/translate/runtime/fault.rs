//! What stops a routine early.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use super::SOURCES;

/// What a routine of the program returns.
pub type Result<T = ()> = std::result::Result<T, Fault>;

/// An error of the running program, with its place in the web.
// One pointer wide, so that the result of a procedure comes back in a register.
#[derive(Clone, PartialEq, Eq)]
pub struct Fault(Box<Cause>);

#[derive(Clone, PartialEq, Eq)]
enum Cause {
    Error {
        message: String,
        place: u32,
    },
    Cancelled {
        place: u32,
    },
    OutputLimit {
        place: u32,
    },
    /// A `halt` on its way out.
    Halted {
        status: i32,
        place: u32,
    },
    /// The reader of the output has exited. The program stops, but reports no error.
    ClosedPipe,
    /// A `goto` on its way out to the routine that has the label.
    Jump {
        label: u32,
        frame: usize,
    },
}

/// The place of a fault that belongs to no line.
pub const NOWHERE: u32 = 0;

impl Fault {
    /// What went wrong.
    pub fn message(&self) -> &str {
        match &*self.0 {
            Cause::Error { message, .. } => message,
            Cause::Cancelled { .. } => "the program was cancelled",
            Cause::OutputLimit { .. } => "the output exceeds its limit",
            Cause::Halted { .. } => "the program halted",
            Cause::ClosedPipe => "the output was closed by its reader",
            Cause::Jump { .. } => "a goto left the routine",
        }
    }

    /// The web or change file that holds the statement at fault.
    pub fn file(&self) -> &'static str {
        self.place().0
    }

    /// The line in that file, or 0 if no statement is at fault.
    pub fn line(&self) -> u32 {
        self.place().1
    }

    /// Whether the flag given to `Host::with_cancel` stopped the program.
    pub fn is_cancelled(&self) -> bool {
        matches!(*self.0, Cause::Cancelled { .. })
    }

    /// Whether the program tried to write more than `Host::with_output_limit` allows.
    pub fn is_output_limit(&self) -> bool {
        matches!(*self.0, Cause::OutputLimit { .. })
    }

    /// Whether a routine called from Rust was left by `halt`. `Host::status` has its argument.
    pub fn is_halted(&self) -> bool {
        self.status().is_some()
    }

    /// The label, if a routine called from Rust was left by a `goto`.
    #[inline]
    pub fn label(&self) -> Option<u32> {
        match *self.0 {
            Cause::Jump { label, .. } => Some(label),
            _ => None,
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn new(message: impl Into<String>, line: u32) -> Self {
        Self(Box::new(Cause::Error { message: message.into(), place: line }))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn no_case(value: i32, line: u32) -> Self {
        Self::new(format!("no case matches {value}"), line)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn io(action: &str, name: &str, error: &io::Error, line: u32) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self(Box::new(Cause::ClosedPipe)),
            _ => Self::new(format!("cannot {action} {name}: {error}"), line),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn cancelled(line: u32) -> Self {
        Self(Box::new(Cause::Cancelled { place: line }))
    }

    pub(super) fn output_limit(line: u32) -> Self {
        Self(Box::new(Cause::OutputLimit { place: line }))
    }

    pub(super) fn halted(status: i32, line: u32) -> Self {
        Self(Box::new(Cause::Halted { status, place: line }))
    }

    pub(super) fn status(&self) -> Option<i32> {
        match *self.0 {
            Cause::Halted { status, .. } => Some(status),
            _ => None,
        }
    }

    /// `frame` tells apart the activations of a recursive routine that has the label.
    #[inline(never)]
    pub(crate) fn jump(label: u32, frame: usize) -> Self {
        Self(Box::new(Cause::Jump { label, frame }))
    }

    #[inline]
    pub(crate) fn jumps_to(&self, to: u32, activation: usize) -> bool {
        matches!(*self.0, Cause::Jump { label, frame } if label == to && frame == activation)
    }

    /// Gives a place to a fault that has none.
    pub(super) fn or_at(mut self, line: u32) -> Self {
        if let Cause::Error { place: place @ NOWHERE, .. } = &mut *self.0 {
            *place = line;
        }
        self
    }

    fn place(&self) -> (&'static str, u32) {
        let place = match *self.0 {
            Cause::Error { place, .. } | Cause::OutputLimit { place } => place,
            Cause::Cancelled { place } | Cause::Halted { place, .. } => place,
            _ => NOWHERE,
        };
        let source = SOURCES.iter().rfind(|(_, offset)| *offset < place);
        let (file, offset) = source.or(SOURCES.first()).unwrap_or(&("", 0));
        (file, place.saturating_sub(*offset))
    }
}

/// For an `external` routine to fail with. Its place is that of the call.
impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self::new(message, NOWHERE)
    }
}

impl From<&str> for Fault {
    fn from(message: &str) -> Self {
        Self::new(message, NOWHERE)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place() {
            (file, 0) => write!(out, "{file}: {}", self.message()),
            (file, line) => write!(out, "{file}:{line}: {}", self.message()),
        }
    }
}

impl fmt::Debug for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Fault {}

/// Reports the outcome of a run as a command does. A `status` that no process can have becomes
/// 255, since its low byte alone might mean success.
pub fn exit_code(outcome: Result, status: i32) -> ExitCode {
    match outcome {
        Err(fault) if *fault.0 != Cause::ClosedPipe => {
            // If standard error is closed too, only the status can report the fault.
            let _ = writeln!(io::stderr(), "error: {fault}");
            ExitCode::FAILURE
        }
        _ => ExitCode::from(u8::try_from(status).unwrap_or(u8::MAX)),
    }
}
