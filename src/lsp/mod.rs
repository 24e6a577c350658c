//! The language server.
//!
//! Nothing is incremental: a web is read afresh after each edit, which takes less time than the gap
//! between two keystrokes. `workspace` knows the open files and the web that each belongs to,
//! `view` turns places in a web into places in the editor, and the features are functions of views.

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
mod hover;
mod navigate;
mod new_section;
mod outline;
mod position;
mod rename;
mod semantic_tokens;
mod server;
mod transport;
mod uri;
mod view;
mod watch;
mod workspace;

use std::io;
use std::sync::mpsc::{self, Receiver};

use lsp_server::Message;
use lsp_types::notification::{DidChangeTextDocument, Exit, Notification};

use crate::analysis::check::Checker;
use crate::system::Failure;
use server::Server;
use transport::Malformed;

type Incoming = Result<Message, Malformed>;

/// Serves an editor on standard input and output. As the protocol asks, it is a failure if `exit`
/// comes before `shutdown`.
pub fn serve(checker: Checker) -> Result<(), Failure> {
    let inbox = read_messages();
    let mut server = Server::new(checker);
    let mut next = inbox.recv().ok();
    while let Some(incoming) = next.take() {
        if is::<Exit>(&incoming) {
            return if server.is_shut_down() { Ok(()) } else { Err(Failure::default()) };
        }
        let was_edit = is::<DidChangeTextDocument>(&incoming);
        let mut written = match incoming {
            Ok(message) => send(server.handle(message)),
            Err(malformed) => malformed.answer(&mut io::stdout().lock()),
        };
        next = inbox.try_recv().ok();
        // While edits come faster than they are checked, only the last one matters.
        if !(was_edit && next.as_ref().is_some_and(is::<DidChangeTextDocument>)) {
            written = written.and_then(|()| send(server.pending_messages()));
        }
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(error) => return Err(Failure::new(format!("cannot answer the editor: {error}"))),
            Ok(()) => next = next.or_else(|| inbox.recv().ok()),
        }
    }
    Ok(())
}

/// The editor's messages, until it closes its end.
fn read_messages() -> Receiver<Incoming> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|it| sender.send(it).ok())
    });
    receiver
}

fn send(messages: impl IntoIterator<Item = Message>) -> io::Result<()> {
    messages.into_iter().try_for_each(|message| message.write(&mut io::stdout().lock()))
}

fn is<N: Notification>(incoming: &Incoming) -> bool {
    matches!(incoming, Ok(Message::Notification(notification)) if notification.method == N::METHOD)
}
