//! The language server.
//!
//! Nothing is incremental: a web is read afresh after each edit, which takes less time than the gap
//! between two keystrokes. `workspace` knows the open files and the web that each belongs to,
//! `view` turns places in a web into places in the editor, and the features are functions of views.
//! `rust` adds what rust-analyzer knows of a Rust web's code.

mod actions;
mod capabilities;
mod change_blocks;
mod colours;
mod complete;
mod diagnostics;
mod discover;
mod documents;
mod edits;
mod extract;
mod folding;
mod format;
mod hover;
mod navigate;
mod new_section;
mod outline;
mod pascal_blocks;
mod position;
mod rename;
mod requests;
mod rust;
mod semantic_tokens;
mod server;
mod transport;
mod uri;
mod view;
mod watch;
mod workspace;

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use lsp_server::Message;
use lsp_types::notification::{Exit, Notification};

use crate::analysis::check::Checker;
use crate::system::Failure;
use server::Server;
use transport::Malformed;

/// How long diagnostics wait after an edit. A request for completions often follows it at once, and
/// should not wait for them.
const DELAY: Duration = Duration::from_millis(20);

/// How long they wait if such a request has come, and is not yet answered.
const LONG_DELAY: Duration = Duration::from_millis(500);

enum Event {
    Editor(Result<Message, Malformed>),
    EditorLeft,
    Rust(rust::Event),
    DelayOver,
}

/// Serves an editor on standard input and output. As the protocol asks, it is a failure if `exit`
/// comes before `shutdown`.
pub fn serve(checker: Checker) -> Result<(), Failure> {
    let (sender, inbox) = mpsc::channel();
    listen_to_editor(sender.clone());
    let mut server = Server::new(checker, move |event| _ = sender.send(Event::Rust(event)));
    let mut stale_since: Option<Instant> = None;
    loop {
        let (mut output, mut written) = (io::stdout().lock(), Ok(()));
        let delay = if server.is_completing() { LONG_DELAY } else { DELAY };
        match next(&inbox, stale_since.map(|since| since + delay)) {
            Event::Editor(Ok(Message::Notification(it))) if it.method == Exit::METHOD => {
                return if server.is_shut_down() { Ok(()) } else { Err(Failure::default()) };
            }
            Event::Editor(Ok(message)) => server.handle(message),
            Event::Editor(Err(malformed)) => written = malformed.answer(&mut output),
            Event::EditorLeft => return Ok(()),
            Event::Rust(event) => server.handle_rust(event),
            Event::DelayOver => server.publish(),
        }
        stale_since = server.has_unpublished().then(|| stale_since.unwrap_or_else(Instant::now));
        let mut messages = server.take_messages().into_iter();
        match written.and_then(|()| messages.try_for_each(|it| it.write(&mut output))) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(()),
            Err(error) => return Err(Failure::new(format!("cannot answer the editor: {error}"))),
            Ok(()) => {}
        }
    }
}

/// Whatever has come is taken first, so while edits come faster than they are checked, only the last
/// is checked.
fn next(inbox: &Receiver<Event>, due: Option<Instant>) -> Event {
    let wait = due.map_or(Duration::MAX, |due| due.saturating_duration_since(Instant::now()));
    inbox.recv_timeout(wait).unwrap_or(Event::DelayOver)
}

fn listen_to_editor(sender: Sender<Event>) {
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        let messages = std::iter::from_fn(|| transport::read(&mut input)).map(Event::Editor);
        messages.chain([Event::EditorLeft]).try_for_each(|it| sender.send(it).ok())
    });
}
