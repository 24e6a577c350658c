//! The protocol: the server's life cycle, and who answers each message.

use std::sync::Arc;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::MessageType;
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use serde::Deserialize;
use serde_json::{Value, json};

use super::capabilities::Capabilities;
use super::diagnostics::Published;
use super::format::Formatter;
use super::requests::{self, Reply, error};
use super::rust::{self, Bridge, Exchange, commands};
use super::watch::Watches;
use super::workspace::Workspace;
use super::{discover, uri};
use crate::analysis::check::Checker;

/// A state machine that never waits. It is given one message or event at a time, and leaves what it
/// has for the editor in an outbox.
///
/// A request about Rust code is answered when rust-analyzer has answered it, and any other at once.
/// Diagnostics are computed only by [`Server::publish`], and before a request that is answered at
/// once.
pub struct Server {
    state: State,
    workspace: Workspace,
    published: Published,
    capabilities: Capabilities,
    /// `None` until the editor is initialized, and if it cannot watch files.
    watches: Option<Watches>,
    rust: Bridge,
    formatter: Formatter,
    outbox: Vec<Message>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Starting,
    Running,
    ShutDown,
}

impl Server {
    /// Other threads call `post` with the events that are to come to [`Server::handle_rust`].
    pub fn new(checker: Checker, post: impl Fn(rust::Event) + Send + Sync + 'static) -> Server {
        let (workspace, rust) = (Workspace::new(checker), Bridge::new(Arc::new(post)));
        let (published, capabilities, watches, formatter, outbox) = Default::default();
        Server {
            state: State::Starting,
            workspace,
            published,
            capabilities,
            watches,
            rust,
            formatter,
            outbox,
        }
    }

    pub fn is_shut_down(&self) -> bool {
        self.state == State::ShutDown
    }

    /// Whether the editor's diagnostics may be out of date.
    pub fn has_unpublished(&self) -> bool {
        self.workspace.dirty.is_some()
    }

    pub fn is_completing(&self) -> bool {
        self.rust.is_completing()
    }

    pub fn handle(&mut self, message: Message) {
        match message {
            Message::Request(it) => {
                self.handle_request(Request { params: uri::with_valid_uri(it.params), ..it });
            }
            Message::Notification(it) if self.state == State::Running => {
                self.handle_notification(&it.method, uri::with_valid_uri(it.params));
            }
            Message::Notification(_) | Message::Response(_) => {}
        }
    }

    pub fn handle_rust(&mut self, event: rust::Event) {
        self.rust.handle(event, &mut self.workspace);
        self.collect_from_rust();
    }

    /// Sends the diagnostics that the editor does not have yet, after a request to watch any new
    /// files.
    pub fn publish(&mut self) {
        self.rust.update(&mut self.workspace);
        self.collect_from_rust();
        let updates = self.published.update(&mut self.workspace, |it| self.rust.diagnostics(it));
        let watches = self.watches.as_mut().filter(|_| self.state == State::Running);
        let request = watches.and_then(|watches| watches.extend(self.workspace.files_read()));
        self.outbox.extend(request.map(Message::from));
        updates
            .iter()
            .for_each(|it| self.notify(notification::PublishDiagnostics::METHOD, json!(it)));
    }

    pub fn take_messages(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.outbox)
    }

    fn handle_request(&mut self, request: Request) {
        let Some(Request { id, method, params }) = self.rust.forward(request, &mut self.workspace)
        else {
            return;
        };
        self.publish();
        let reply = match (self.state, method.as_str()) {
            (State::Starting, request::Initialize::METHOD) => self.initialize(params),
            (State::Starting, _) => Err(error(ErrorCode::ServerNotInitialized, "not initialized")),
            (State::ShutDown, _) => Err(error(ErrorCode::InvalidRequest, "already shut down")),
            (State::Running, request::Shutdown::METHOD) => {
                self.rust.stop();
                self.collect_from_rust();
                self.state = State::ShutDown;
                Ok(Value::Null)
            }
            (State::Running, request::ExecuteCommand::METHOD) => self.execute(&id, &params),
            (State::Running, request::Formatting::METHOD) => self.format(&params),
            (State::Running, _) => {
                requests::answer(&mut self.workspace, self.capabilities, &method, params)
            }
        };
        self.respond(id, reply);
    }

    /// A notification cannot be answered, so a malformed one is ignored.
    fn handle_notification(&mut self, method: &str, params: Value) -> Option<()> {
        use notification::*;
        match method {
            Initialized::METHOD if self.capabilities.watches_files && self.watches.is_none() => {
                let root = self.workspace.settings.root.as_deref();
                self.watches = Some(Watches::new(root, self.capabilities.takes_relative_patterns));
                self.publish();
            }
            DidOpenTextDocument::METHOD => {
                self.workspace.open(read::<DidOpenTextDocument>(params)?.text_document);
            }
            DidChangeTextDocument::METHOD => {
                self.workspace.edit(read::<DidChangeTextDocument>(params)?);
            }
            DidCloseTextDocument::METHOD => {
                self.workspace.close(&read::<DidCloseTextDocument>(params)?.text_document.uri);
            }
            DidSaveTextDocument::METHOD => {
                self.workspace.reload();
                self.rust.saved(&mut self.workspace);
            }
            DidChangeWatchedFiles::METHOD => {
                // Read as text, so that one URI that is badly escaped does not hide the others.
                let changes = params["changes"].as_array()?.iter();
                let uris = changes.filter_map(|change| change["uri"].as_str());
                let paths: Vec<_> = uris.map(uri::to_path).collect();
                self.workspace.disk_changed(&paths);
                self.rust.disk_changed(&paths, &mut self.workspace);
            }
            Cancel::METHOD => {
                let id =
                    RequestId::deserialize(&params["id"]).ok().filter(|it| self.rust.cancel(it))?;
                self.respond(id, Err(error(ErrorCode::RequestCanceled, "cancelled")));
            }
            _ => {}
        }
        Some(())
    }

    fn initialize(&mut self, params: Value) -> Reply {
        self.workspace.settings = discover::Settings::read(&params).map_err(|reason| {
            error(ErrorCode::InvalidParams, format!("bad initializationOptions: {reason}"))
        })?;
        self.capabilities = Capabilities::read(&params["capabilities"]);
        self.workspace.documents.encoding = self.capabilities.encoding;
        self.rust.configure(params, self.capabilities);
        self.state = State::Running;
        Ok(json!({
            "serverInfo": { "name": "litweb", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": requests::offered(self.capabilities),
        }))
    }

    fn execute(&mut self, id: &RequestId, params: &Value) -> Reply {
        let argument = &params["arguments"][0];
        match params["command"].as_str() {
            Some(commands::APPLY) => {
                let (id, method) =
                    (format!("edit {id}").into(), request::ApplyWorkspaceEdit::METHOD);
                self.outbox
                    .push(Request::new(id, method.into(), json!({ "edit": argument })).into());
            }
            Some(commands::REFUSE) => {
                let params = json!({ "type": MessageType::WARNING, "message": argument });
                self.notify(notification::ShowMessage::METHOD, params);
            }
            _ => return Err(error(ErrorCode::InvalidParams, "litweb has no such command")),
        }
        Ok(Value::Null)
    }

    fn format(&mut self, params: &Value) -> Reply {
        let uri = lsp_types::Uri::deserialize(&params["textDocument"]["uri"]);
        let uri = uri.map_err(|it| error(ErrorCode::InvalidParams, it))?;
        let (edits, message) = self.formatter.format(&mut self.workspace, &uri);
        if let Some(message) = message {
            let params = json!({ "type": MessageType::WARNING, "message": message });
            self.notify(notification::ShowMessage::METHOD, params);
        }
        Ok(json!(edits))
    }

    fn collect_from_rust(&mut self) {
        self.outbox.append(&mut self.rust.outbox);
        for Exchange { request, answer, .. } in std::mem::take(&mut self.rust.finished) {
            let Request { id, method, params } = request;
            let ours = || requests::answer(&mut self.workspace, self.capabilities, &method, params);
            let reply = combine(&method, answer, ours);
            self.respond(id, reply);
        }
    }

    fn respond(&mut self, id: RequestId, response_result: Reply) {
        self.outbox.push(Response { id, response_result }.into());
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.outbox.push(Notification::new(method.to_owned(), params).into());
    }
}

/// rust-analyzer's answer, or ours if it has none, as while it loads. Both offer actions.
fn combine(method: &str, theirs: Reply, ours: impl FnOnce() -> Reply) -> Reply {
    let is_renaming =
        [request::Rename::METHOD, request::PrepareRenameRequest::METHOD].contains(&method);
    match theirs {
        Ok(Value::Array(theirs)) if method == request::CodeActionRequest::METHOD => {
            let ours = ours()?.as_array().cloned().unwrap_or_default();
            Ok(theirs.into_iter().chain(ours).collect())
        }
        Err(it) if is_renaming || it.code == ErrorCode::ContentModified as i32 => Err(it),
        Ok(answer) if !answer.is_null() && answer != json!([]) => Ok(answer),
        _ => ours(),
    }
}

fn read<N: notification::Notification>(params: Value) -> Option<N::Params> {
    serde_json::from_value(params).ok()
}
