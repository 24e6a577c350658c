//! Which function answers which request, and what the server says that it offers.

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::request;
use lsp_types::{TextDocumentPositionParams, TextDocumentSyncKind};
use serde_json::{Value, json};

use super::capabilities::Capabilities;
use super::rust::{self, commands};
use super::view::{Cursor, View};
use super::workspace::Workspace;
use super::{actions, complete, folding, hover, navigate, outline, rename, semantic_tokens};

pub type Reply = Result<Value, ResponseError>;

pub fn offered(editor: Capabilities) -> Value {
    let incremental = TextDocumentSyncKind::INCREMENTAL;
    json!({
        "positionEncoding": editor.encoding.name(),
        "textDocumentSync": { "openClose": true, "change": incremental, "save": true },
        "definitionProvider": true,
        "declarationProvider": true,
        "typeDefinitionProvider": true,
        "implementationProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": ["<", ".", ":", "'", "("], "resolveProvider": true },
        "signatureHelpProvider": { "triggerCharacters": ["(", ",", "<"] },
        "inlayHintProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "semanticTokensProvider": semantic_tokens::capability(),
        "foldingRangeProvider": true,
        "documentFormattingProvider": true,
        "codeActionProvider": true,
        "executeCommandProvider": { "commands": [commands::APPLY, commands::REFUSE] },
        "renameProvider": { "prepareProvider": true },
    })
}

/// What litweb itself can say, without rust-analyzer.
pub fn answer(
    workspace: &mut Workspace,
    capabilities: Capabilities,
    method: &str,
    params: Value,
) -> Reply {
    use request::*;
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
        SemanticTokensRangeRequest::METHOD => reply::<SemanticTokensRangeRequest>(params, |it| {
            let (uri, range) = (&it.text_document.uri, Some(it.range));
            Ok(semantic_tokens::tokens(workspace, uri, range).map(Into::into))
        }),
        FoldingRangeRequest::METHOD => reply::<FoldingRangeRequest>(params, |it| {
            let uri = &it.text_document.uri;
            Ok(workspace.view(uri).and_then(|view| folding::ranges(&view, uri)))
        }),
        CodeActionRequest::METHOD => {
            reply::<CodeActionRequest>(params, |it| Ok(Some(actions::actions(workspace, &it))))
        }
        ResolveCompletionItem::METHOD => Ok(params),
        _ if rust::is_asked(method) => Ok(Value::Null),
        _ => Err(error(ErrorCode::MethodNotFound, format!("litweb has no `{method}`"))),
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

pub fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}
