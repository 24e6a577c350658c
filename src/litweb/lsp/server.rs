//! The protocol: the server's life, and which function answers which message.

use lsp_server::{ErrorCode, Message, Request, Response, ResponseError};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use serde_json::{Value, json};

use super::diagnostics::Published;
use super::position::Encoding;
use super::workspace::Workspace;
use super::{complete, home, hover, navigate, outline, rename, uri};
use crate::litweb::check::Checks;

pub struct Server {
    stage: Stage,
    workspace: Workspace,
    published: Published,
    /// Whether the editor can show an outline as a tree.
    nests_symbols: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

type Answer = Result<Value, ResponseError>;

impl Server {
    pub fn new(checks: Checks) -> Server {
        let (workspace, published) = (Workspace::new(checks), Published::default());
        Server { stage: Stage::Starting, workspace, published, nests_symbols: false }
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    /// Deals with a message, and gives the answer if it is a request.
    pub fn handle(&mut self, message: Message) -> Option<Message> {
        match message {
            Message::Request(Request { id, method, params }) => {
                let response_result = self.answer(&method, uri::mended(params));
                return Some(Response { id, response_result }.into());
            }
            Message::Notification(it) if self.stage == Stage::Running => {
                self.heed(&it.method, uri::mended(it.params));
            }
            Message::Notification(_) | Message::Response(_) => {}
        }
        None
    }

    /// The diagnostics that the editor does not have yet.
    pub fn news(&mut self) -> Vec<Message> {
        let method = told::PublishDiagnostics::METHOD;
        let news = self.published.update(&mut self.workspace).into_iter();
        news.map(|it| lsp_server::Notification::new(method.to_owned(), it).into()).collect()
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.stage, method) {
            (Stage::Starting, asked::Initialize::METHOD) => self.initialize(&params),
            (Stage::Starting, _) => Err(error(ErrorCode::ServerNotInitialized, "not initialized")),
            (Stage::ShutDown, _) => Err(error(ErrorCode::InvalidRequest, "already shut down")),
            (Stage::Running, asked::Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running, _) => self.query(method, params),
        }
    }

    fn query(&mut self, method: &str, params: Value) -> Answer {
        use asked::*;
        let workspace = &mut self.workspace;
        match method {
            GotoDefinition::METHOD => reply::<GotoDefinition>(params, |it| {
                Ok(navigate::definition(workspace, &it.text_document_position_params))
            }),
            References::METHOD => reply::<References>(params, |it| {
                let with_definitions = it.context.include_declaration;
                Ok(navigate::references(workspace, &it.text_document_position, with_definitions))
            }),
            HoverRequest::METHOD => reply::<HoverRequest>(params, |it| {
                Ok(hover::hover(workspace, &it.text_document_position_params))
            }),
            Completion::METHOD => reply::<Completion>(params, |it| {
                Ok(complete::complete(workspace, &it.text_document_position))
            }),
            DocumentSymbolRequest::METHOD => reply::<DocumentSymbolRequest>(params, |it| {
                Ok(outline::outline(workspace, &it.text_document.uri, self.nests_symbols))
            }),
            WorkspaceSymbolRequest::METHOD => reply::<WorkspaceSymbolRequest>(params, |it| {
                Ok(Some(outline::search(workspace, &it.query)))
            }),
            PrepareRenameRequest::METHOD => {
                reply::<PrepareRenameRequest>(params, |it| Ok(rename::prepare(workspace, &it)))
            }
            Rename::METHOD => reply::<Rename>(params, |it| {
                rename::rename(workspace, &it.text_document_position, &it.new_name).map(Some)
            }),
            _ => Err(error(ErrorCode::MethodNotFound, format!("litweb has no `{method}`"))),
        }
    }

    /// A notification cannot be answered, so one that makes no sense is passed over.
    fn heed(&mut self, method: &str, params: Value) -> Option<()> {
        use told::*;
        match method {
            DidOpenTextDocument::METHOD => {
                self.workspace.open(read::<DidOpenTextDocument>(params)?.text_document);
            }
            DidChangeTextDocument::METHOD => {
                self.workspace.edit(read::<DidChangeTextDocument>(params)?);
            }
            DidCloseTextDocument::METHOD => {
                self.workspace.close(&read::<DidCloseTextDocument>(params)?.text_document.uri);
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => self.workspace.reload(),
            _ => {}
        }
        Some(())
    }

    /// Reads only what it needs, so that no oddity elsewhere in the editor's long list can matter.
    fn initialize(&mut self, params: &Value) -> Answer {
        let settings = home::Settings::read(params).map_err(|reason| {
            error(ErrorCode::InvalidParams, format!("bad initializationOptions: {reason}"))
        })?;
        let capabilities = &params["capabilities"];
        let encoding = Encoding::choose(&capabilities["general"]["positionEncodings"]);
        let symbols = &capabilities["textDocument"]["documentSymbol"];
        self.nests_symbols = symbols["hierarchicalDocumentSymbolSupport"] == true;
        self.workspace.configure(settings, encoding);
        self.stage = Stage::Running;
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
                "renameProvider": { "prepareProvider": true },
            },
        }))
    }
}

fn reply<R: asked::Request>(
    params: Value,
    answer: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Answer {
    let params =
        serde_json::from_value(params).map_err(|it| error(ErrorCode::InvalidParams, it))?;
    let result = answer(params).map_err(|reason| error(ErrorCode::RequestFailed, reason))?;
    serde_json::to_value(result).map_err(|it| error(ErrorCode::InternalError, it))
}

fn read<N: told::Notification>(params: Value) -> Option<N::Params> {
    serde_json::from_value(params).ok()
}

fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}
