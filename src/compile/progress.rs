//! A line on the terminal that shows that work is going on, and then goes away.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(200);

/// The line must fit in 80 columns, since a line that has wrapped cannot be cleared.
const MAX_NAME_CHARS: usize = 50;

const CLEAR_LINE: &str = "\r\x1b[K";

/// The line is there until this is dropped.
pub struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

impl Progress {
    /// Work that is over within a tick shows nothing.
    pub fn start(web: &Path) -> Progress {
        if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|it| it == "dumb") {
            return Progress(None);
        }
        let name = web.file_name().unwrap_or_default().to_string_lossy();
        let name: String =
            name.chars().filter(|it| !it.is_control()).take(MAX_NAME_CHARS).collect();
        let (stop, stopped) = mpsc::channel();
        let ticker = thread::Builder::new().spawn(move || {
            let (start, mut cleanup) = (Instant::now(), "");
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let seconds = start.elapsed().as_secs_f32();
                let _ = write!(io::stderr(), "{CLEAR_LINE}Compiling {name} ({seconds:.1} s)");
                cleanup = CLEAR_LINE;
            }
            let _ = io::stderr().write_all(cleanup.as_bytes());
        });
        Progress(ticker.ok().map(|ticker| (stop, ticker)))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, ticker)) = self.0.take() {
            drop(stop);
            let _ = ticker.join();
        }
    }
}
