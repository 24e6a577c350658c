//! The protocol: the server's life cycle, and which function handles which message.

use lsp_server::{ErrorCode, Message, Request, Response, ResponseError};
use lsp_types::TextDocumentPositionParams;
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use serde_json::{Value, json};

use super::capabilities::Capabilities;
use super::diagnostics::Published;
use super::view::{Cursor, View};
use super::watch::Watches;
use super::workspace::Workspace;
use super::{
    actions, complete, discover, folding, hover, navigate, outline, rename, semantic_tokens, uri,
};
use crate::analysis::check::Checker;

/// A state machine that does no input or output. It is given one message at a time, and answers
/// each request at once. Diagnostics are computed only when [`Server::pending_messages`] asks.
pub struct Server {
    state: State,
    workspace: Workspace,
    published: Published,
    capabilities: Capabilities,
    /// `None` until the editor is initialized, and if it cannot watch files.
    watches: Option<Watches>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Starting,
    Running,
    ShutDown,
}

type Reply = Result<Value, ResponseError>;

impl Server {
    pub fn new(checker: Checker) -> Server {
        let (workspace, (published, capabilities)) = (Workspace::new(checker), Default::default());
        Server { state: State::Starting, workspace, published, capabilities, watches: None }
    }

    pub fn is_shut_down(&self) -> bool {
        self.state == State::ShutDown
    }

    /// Handles a message, and gives the response if it is a request.
    pub fn handle(&mut self, message: Message) -> Option<Message> {
        match message {
            Message::Request(Request { id, method, params }) => {
                let response_result = self.handle_request(&method, uri::with_valid_uri(params));
                return Some(Response { id, response_result }.into());
            }
            Message::Notification(it) if self.state == State::Running => {
                self.handle_notification(&it.method, uri::with_valid_uri(it.params));
            }
            Message::Notification(_) | Message::Response(_) => {}
        }
        None
    }

    /// The diagnostics that the editor does not have yet, after a request to watch any new files.
    pub fn pending_messages(&mut self) -> Vec<Message> {
        let method = notification::PublishDiagnostics::METHOD;
        let updates = self.published.update(&mut self.workspace).into_iter();
        let updates = updates.map(|it| lsp_server::Notification::new(method.to_owned(), it).into());
        let watches = self.watches.as_mut().filter(|_| self.state == State::Running);
        let request = watches.and_then(|watches| watches.extend(self.workspace.files_read()));
        request.map(Message::from).into_iter().chain(updates).collect()
    }

    fn handle_request(&mut self, method: &str, params: Value) -> Reply {
        match (self.state, method) {
            (State::Starting, request::Initialize::METHOD) => self.initialize(&params),
            (State::Starting, _) => Err(error(ErrorCode::ServerNotInitialized, "not initialized")),
            (State::ShutDown, _) => Err(error(ErrorCode::InvalidRequest, "already shut down")),
            (State::Running, request::Shutdown::METHOD) => {
                self.state = State::ShutDown;
                Ok(Value::Null)
            }
            (State::Running, _) => self.query(method, params),
        }
    }

    fn query(&mut self, method: &str, params: Value) -> Reply {
        use request::*;
        let (workspace, capabilities) = (&mut self.workspace, self.capabilities);
        match method {
            GotoDefinition::METHOD => reply::<GotoDefinition>(params, |it| {
                Ok(at_cursor(workspace, &it.text_document_position_params, navigate::definition))
            }),
            References::METHOD => reply::<References>(params, |it| {
                let at = &it.text_document_position;
                let views = workspace.variants(&at.text_document.uri);
                Ok(navigate::references(&views, at, it.context.include_declaration))
            }),
            HoverRequest::METHOD => reply::<HoverRequest>(params, |it| {
                Ok(at_cursor(workspace, &it.text_document_position_params, |view, cursor| {
                    hover::hover(view, cursor, capabilities.wants_plain_hovers)
                }))
            }),
            Completion::METHOD => reply::<Completion>(params, |it| {
                Ok(at_cursor(workspace, &it.text_document_position, complete::complete))
            }),
            DocumentSymbolRequest::METHOD => reply::<DocumentSymbolRequest>(params, |it| {
                let uri = &it.text_document.uri;
                Ok(workspace
                    .view(uri)
                    .and_then(|view| outline::outline(&view, uri, capabilities.nests_symbols)))
            }),
            WorkspaceSymbolRequest::METHOD => reply::<WorkspaceSymbolRequest>(params, |it| {
                Ok(Some(outline::search(&workspace.open_views(), &it.query)))
            }),
            PrepareRenameRequest::METHOD => reply::<PrepareRenameRequest>(params, |it| {
                Ok(at_cursor(workspace, &it, rename::prepare))
            }),
            Rename::METHOD => reply::<Rename>(params, |it| {
                rename::rename(workspace, &it.text_document_position, &it.new_name).map(Some)
            }),
            SemanticTokensFullRequest::METHOD => reply::<SemanticTokensFullRequest>(params, |it| {
                Ok(semantic_tokens::tokens(workspace, &it.text_document.uri, None).map(Into::into))
            }),
            SemanticTokensRangeRequest::METHOD => {
                reply::<SemanticTokensRangeRequest>(params, |it| {
                    let (uri, range) = (&it.text_document.uri, Some(it.range));
                    Ok(semantic_tokens::tokens(workspace, uri, range).map(Into::into))
                })
            }
            FoldingRangeRequest::METHOD => reply::<FoldingRangeRequest>(params, |it| {
                let uri = &it.text_document.uri;
                Ok(workspace.view(uri).and_then(|view| folding::ranges(&view, uri)))
            }),
            CodeActionRequest::METHOD => {
                reply::<CodeActionRequest>(params, |it| Ok(Some(actions::actions(workspace, &it))))
            }
            _ => Err(error(ErrorCode::MethodNotFound, format!("litweb has no `{method}`"))),
        }
    }

    /// A notification cannot be answered, so a malformed one is ignored.
    fn handle_notification(&mut self, method: &str, params: Value) -> Option<()> {
        use notification::*;
        match method {
            Initialized::METHOD if self.capabilities.watches_files && self.watches.is_none() => {
                let root = self.workspace.settings.root.as_deref();
                self.watches = Some(Watches::new(root, self.capabilities.takes_relative_patterns));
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
            DidSaveTextDocument::METHOD => self.workspace.reload(),
            DidChangeWatchedFiles::METHOD => {
                // Read as text, so that one URI that is badly escaped does not hide the others.
                let changes = params["changes"].as_array()?.iter();
                let uris = changes.filter_map(|change| change["uri"].as_str());
                self.workspace.disk_changed(uris.map(uri::to_path));
            }
            _ => {}
        }
        Some(())
    }

    fn initialize(&mut self, params: &Value) -> Reply {
        self.workspace.settings = discover::Settings::read(params).map_err(|reason| {
            error(ErrorCode::InvalidParams, format!("bad initializationOptions: {reason}"))
        })?;
        self.capabilities = Capabilities::read(&params["capabilities"]);
        let encoding = self.capabilities.encoding;
        self.workspace.documents.encoding = encoding;
        self.state = State::Running;
        let incremental = lsp_types::TextDocumentSyncKind::INCREMENTAL;
        Ok(json!({
            "serverInfo": { "name": "litweb", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": encoding.name(),
                "textDocumentSync": { "openClose": true, "change": incremental, "save": true },
                "definitionProvider": true,
                "referencesProvider": true,
                "hoverProvider": true,
                "completionProvider": { "triggerCharacters": ["<"] },
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "semanticTokensProvider": semantic_tokens::capability(),
                "foldingRangeProvider": true,
                "codeActionProvider": true,
                "renameProvider": { "prepareProvider": true },
            },
        }))
    }
}

fn reply<R: request::Request>(
    params: Value,
    answer: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Reply {
    let params =
        serde_json::from_value(params).map_err(|it| error(ErrorCode::InvalidParams, it))?;
    let result = answer(params).map_err(|reason| error(ErrorCode::RequestFailed, reason))?;
    serde_json::to_value(result).map_err(|it| error(ErrorCode::InternalError, it))
}

fn at_cursor<T>(
    workspace: &mut Workspace,
    at: &TextDocumentPositionParams,
    feature: impl FnOnce(&View<'_>, &Cursor<'_>) -> Option<T>,
) -> Option<T> {
    let view = workspace.view(&at.text_document.uri)?;
    feature(&view, &view.cursor(at)?)
}

fn read<N: notification::Notification>(params: Value) -> Option<N::Params> {
    serde_json::from_value(params).ok()
}

fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}
