//! rust-analyzer as a child process.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{env, thread};

use lsp_server::{Message, Notification, Request};
use lsp_types::notification::{Exit, Notification as _};
use lsp_types::request::{Request as _, Shutdown};

/// How long the process is given to end by itself, so that it can stop the cargo that it runs.
const GRACE: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(10);

/// A running server. Threads do the reading and writing, so one that hangs cannot block us.
pub struct Process {
    child: Child,
    /// Dropping this closes the server's input.
    input: Option<Sender<Message>>,
}

/// The server to start.
pub fn program() -> OsString {
    let named = env::var_os("LITWEB_RUST_ANALYZER").filter(|it| !it.is_empty());
    named.unwrap_or_else(|| "rust-analyzer".into())
}

impl Process {
    /// `receive` is given each message, and at the end an `Err` with the server's last words.
    pub fn start(
        receive: impl Fn(Result<Message, String>) + Send + 'static,
    ) -> io::Result<Process> {
        let mut command = Command::new(program());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
            unreachable!("all three are piped")
        };
        let (input, outbox) = mpsc::channel::<Message>();
        thread::spawn(move || outbox.iter().try_for_each(|message| message.write(&mut stdin)));
        let (log_ended, last_words) = mpsc::channel();
        thread::spawn(move || log_ended.send(pass_on_log(stderr)));
        thread::spawn(move || {
            let mut stdout = BufReader::new(stdout);
            while let Ok(Some(message)) = Message::read(&mut stdout) {
                receive(Ok(message));
            }
            // A child of the server may keep the log open.
            receive(Err(last_words.recv_timeout(GRACE).unwrap_or_default()));
        });
        Ok(Process { child, input: Some(input) })
    }

    /// If the server has ended, the message is lost, and `receive` will be told of the end.
    pub fn send(&self, message: impl Into<Message>) {
        let _ = self.input.as_ref().map(|input| input.send(message.into()));
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.send(Request::new("last".to_owned().into(), Shutdown::METHOD.to_owned(), ()));
        self.send(Notification::new(Exit::METHOD.to_owned(), ()));
        self.input = None;
        for _ in 0..GRACE.as_millis() / POLL.as_millis() {
            if !matches!(self.child.try_wait(), Ok(None)) {
                return;
            }
            thread::sleep(POLL);
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Copies the server's log to ours, which editors keep. Gives its last error, or its last line.
fn pass_on_log(log: impl Read) -> String {
    let is_error = |line: &str| line.to_ascii_lowercase().starts_with("error");
    let mut last = String::new();
    for line in BufReader::new(log).split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(line.trim_ascii_end());
        let _ = writeln!(io::stderr(), "{line}");
        if is_error(&line) || !is_error(&last) && !line.is_empty() {
            last = line.into_owned();
        }
    }
    last
}
