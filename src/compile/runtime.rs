// Not a module of litweb: `instrument.rs` adds this text to a Rust web, followed by `FILES`,
// `PLACES` and `record_all`. A row of `PLACES` is a line and column of the listing, then a file,
// line and column of the web.
//
// The web may have turned the prelude off or redefined its macros, so every path is absolute.

use ::std::backtrace::{Backtrace, BacktraceStatus};
use ::std::cell::RefCell;
use ::std::io::Write;
use ::std::panic::{self, Location, PanicHookInfo};
use ::std::prelude::v1::*;
use ::std::sync::{Once, OnceLock};
use ::std::{fmt, io, ops, thread};

/// The place in the web of a place in the listing. A place in any other file stays as it is.
pub(crate) const fn place(file: &str, line: u32, column: u32) -> (&str, u32, u32) {
    let b"<anon>" = file.as_bytes() else { return (file, line, column) };
    // A binary search for the last row that is not after the place. The library's is not `const`.
    let (mut low, mut high) = (0, PLACES.len());
    while high - low > 1 {
        let middle = (low + high) / 2;
        let [row_line, row_column, ..] = PLACES[middle];
        if row_line < line || (row_line == line && row_column <= column) {
            low = middle;
        } else {
            high = middle;
        }
    }
    let [_, start, file, line, start_in_web] = PLACES[low];
    (FILES[file as usize], line, start_in_web + column.saturating_sub(start))
}

pub(crate) fn place_text(file: &str, line: u32, column: u32) -> String {
    let (file, line, column) = place(file, line, column);
    ::std::format!("{file}:{line}:{column}")
}

/// Begins `main`, which the program may call again after it has set a hook of its own.
pub(crate) fn start() {
    static STARTED: Once = Once::new();
    STARTED.call_once(set_default_hook);
}

/// Follows `take_hook`, which puts the library's hook back.
pub(crate) fn after_take_hook<T>(taken: T) -> T {
    set_default_hook();
    taken
}

fn set_default_hook() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let Some(at) = info.location().filter(|at| at.file() == "<anon>") else {
            return usual(info);
        };
        let text = info.payload().downcast_ref::<String>().map(String::as_str);
        let text = text.or(info.payload().downcast_ref().copied()).unwrap_or("Box<dyn Any>");
        let (thread, at) = (thread::current(), place_text(at.file(), at.line(), at.column()));
        let name = thread.name().unwrap_or("<unnamed>");
        let _ = ::std::writeln!(io::stderr(), "\nthread '{name}' panicked at {at}:\n{text}");
        let backtrace = Backtrace::capture();
        if backtrace.status() == BacktraceStatus::Captured {
            let _ = ::std::write!(io::stderr(), "stack backtrace:\n{backtrace}");
        }
    }));
}

/// Wraps a hook of the program's own, so that it can print its argument.
pub(crate) fn own_hook(
    hook: impl Fn(&Info<'_, '_>) + Send + Sync + 'static,
) -> impl Fn(&PanicHookInfo<'_>) + Send + Sync + 'static {
    move |info| hook(&Info(info))
}

/// Stands for a `PanicHookInfo`, and prints as it does, but with the place in the web.
pub(crate) struct Info<'a, 'b>(&'a PanicHookInfo<'b>);

impl<'b> ops::Deref for Info<'_, 'b> {
    type Target = PanicHookInfo<'b>;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

impl fmt::Display for Info<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(at) = self.location() else { return self.0.fmt(f) };
        let in_web = place_text(at.file(), at.line(), at.column());
        f.write_str(&self.0.to_string().replacen(&at.to_string(), &in_web, 1))
    }
}

impl fmt::Debug for Info<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The `Location` in the web for one in the listing.
pub(crate) fn location<'a>(at: &'a Location<'a>) -> &'a Location<'a> {
    static ALL: OnceLock<Vec<&Location<'_>>> = OnceLock::new();
    let all = ALL.get_or_init(|| {
        let recorder = Recorder(RefCell::default());
        record_all(&recorder);
        let mut all = recorder.0.into_inner();
        all.sort_by_key(|it| (it.line(), it.file(), it.column()));
        all
    });
    let (file, line, column) = place(at.file(), at.line(), at.column());
    let from = all.partition_point(|it| (it.line(), it.file(), it.column()) < (line, file, column));
    all.get(from).copied().filter(|it| (it.line(), it.file()) == (line, file)).unwrap_or(at)
}

/// Only the compiler can make a `Location`. So `record_all` includes files that are named as the
/// web's are, and have a `!` wherever the web has a token. Each `!` records its own location.
struct Recorder(RefCell<Vec<&'static Location<'static>>>);

impl ops::Not for &Recorder {
    type Output = Self;

    #[track_caller]
    #[inline(never)]
    fn not(self) -> Self {
        self.0.borrow_mut().push(Location::caller());
        self
    }
}
