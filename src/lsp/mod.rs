//! The language server.
//!
//! Nothing is incremental: a web is read afresh after each edit, which takes less time than the gap
//! between two keystrokes. `workspace` knows the open files and the web that each belongs to,
//! `view` turns places in a web into places in the editor, and the features are functions of views.

mod complete;
mod diagnostics;
mod discover;
mod documents;
mod hover;
mod navigate;
mod outline;
mod position;
mod rename;
mod server;
mod uri;
mod view;
mod workspace;

use std::io;
use std::sync::mpsc::{self, Receiver};

use lsp_server::Message;
use lsp_types::notification::{DidChangeTextDocument, Exit, Notification};

use crate::analysis::check::Checker;
use crate::system::{Failure, report};
use server::Server;

/// Serves an editor on standard input and output. As the protocol asks, it is a failure if `exit`
/// comes before `shutdown`.
pub fn serve(checker: Checker) -> Result<(), Failure> {
    let inbox = read_messages();
    let mut server = Server::new(checker);
    let mut next = inbox.recv().ok();
    while let Some(message) = next.take() {
        if is::<Exit>(&message) {
            return if server.is_shut_down() { Ok(()) } else { Err(Failure::default()) };
        }
        let was_edit = is::<DidChangeTextDocument>(&message);
        let mut replies = Vec::from_iter(server.handle(message));
        next = inbox.try_recv().ok();
        // While edits come faster than they are checked, only the last one matters.
        if !(was_edit && next.as_ref().is_some_and(is::<DidChangeTextDocument>)) {
            replies.extend(server.pending_diagnostics());
        }
        match replies.iter().try_for_each(|reply| reply.write(&mut io::stdout().lock())) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(error) => return Err(Failure::new(format!("cannot answer the editor: {error}"))),
            Ok(()) => next = next.or_else(|| inbox.recv().ok()),
        }
    }
    Ok(())
}

/// The editor's messages, until it closes its end. A malformed one is reported and skipped.
fn read_messages() -> Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        loop {
            match Message::read(&mut io::stdin().lock()) {
                Ok(Some(message)) => drop(sender.send(message)),
                Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                    let _ = report(&Failure::new(error.to_string()).0);
                }
                Ok(None) | Err(_) => break,
            }
        }
    });
    receiver
}

fn is<N: Notification>(message: &Message) -> bool {
    matches!(message, Message::Notification(notification) if notification.method == N::METHOD)
}
