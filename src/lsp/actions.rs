//! The code actions that come from the web's structure, in either language.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Diagnostic, Location, Range,
    TextDocumentPositionParams,
};
use tangle_core::internal::{Kind, Module, Span, abridge};

use super::edits::{read_edited, workspace_edit};
use super::view::View;
use super::workspace::Workspace;
use super::{extract, new_section};

/// The actions for a range, each with its whole edit.
pub fn actions(workspace: &mut Workspace, params: &CodeActionParams) -> Vec<CodeActionOrCommand> {
    let views = workspace.variants(&params.text_document.uri);
    let mut actions = Vec::new();
    if is_wanted(params, &CodeActionKind::QUICKFIX) {
        actions.extend(write_sections(&views, params).into_iter().flatten());
    }
    if is_wanted(params, &CodeActionKind::REFACTOR_EXTRACT) {
        actions.extend(extract_module(&views, params));
    }
    actions.into_iter().map(Into::into).collect()
}

/// Asking for `refactor` includes `refactor.extract`.
fn is_wanted(params: &CodeActionParams, kind: &CodeActionKind) -> bool {
    let includes = |wanted: &CodeActionKind| {
        let rest = kind.as_str().strip_prefix(wanted.as_str());
        wanted.as_str().is_empty() || rest.is_some_and(|it| it.is_empty() || it.starts_with('.'))
    };
    params.context.only.as_ref().is_none_or(|only| only.iter().any(includes))
}

fn extract_module(views: &[View<'_>], params: &CodeActionParams) -> Option<CodeAction> {
    let view = views.first()?;
    let cursor = |position| {
        view.cursor(&TextDocumentPositionParams::new(params.text_document.clone(), position))
    };
    let (start, end) = (cursor(params.range.start)?, cursor(params.range.end)?);
    let selected = start.file.text.get(start.offset..end.offset)?;
    let (first, length) =
        (end.offset - selected.trim_ascii_start().len(), selected.trim_ascii().len());
    let file = view.file(&params.text_document.uri)?;
    let merged = view.web.source.offsets_of(file, first).next()?;
    let span = Span { start: merged, end: merged + length as u32 };
    let edits = extract::extract(views, span)?;
    Some(CodeAction {
        title: "Turn the selection into a module".to_owned(),
        kind: Some(CodeActionKind::REFACTOR_EXTRACT),
        edit: Some(workspace_edit(view.documents, &edits)?),
        ..CodeAction::default()
    })
}

/// An action for each undefined module that is used in the range, or that a diagnostic in the
/// request is about: some editors send those of the cursor's whole line.
fn write_sections(views: &[View<'_>], params: &CodeActionParams) -> Option<Vec<CodeAction>> {
    let view = views.first()?;
    let (syntax, source) = (&view.web.syntax, &view.web.source);
    let file = view.file(&params.text_document.uri)?;
    let touches = |a: Range, b: Range| a.start <= b.end && b.start <= a.end;
    let (mut actions, mut done) = (Vec::new(), Vec::new());
    for token in syntax.tokens.iter() {
        let Kind::Module(id) = token.kind else { continue };
        let module = &syntax.modules[id];
        if !module.sections.is_empty()
            || module.is_file
            || source.locate(token.span.start).0 != file
        {
            continue;
        }
        let Location { range, .. } = view.location(token.span)?;
        let message = format!("{} is never defined", module.title());
        let is_about =
            |it: &&Diagnostic| touches(it.range, range) && it.message.starts_with(&message);
        let diagnostics: Vec<_> =
            params.context.diagnostics.iter().filter(is_about).cloned().collect();
        if (touches(params.range, range) || !diagnostics.is_empty()) && !done.contains(&id) {
            done.push(id);
            actions.extend(write_section(views, token.span, module, diagnostics));
            if done.len() == MAX_FIXES {
                break;
            }
        }
    }
    Some(actions)
}

/// Bounds the undefined modules that one request deals with, since each costs a reading of the web.
const MAX_FIXES: usize = 10;

fn write_section(
    views: &[View<'_>],
    name: Span,
    module: &Module,
    diagnostics: Vec<Diagnostic>,
) -> Option<CodeAction> {
    let text = [b"@ @<", &*module.name, b"@>="].concat();
    let errors = |all: &[tangle_core::Diagnostic]| all.iter().filter(|it| it.is_error()).count();
    let edits = new_section::insertions(views, name.start, &text).into_iter().map(|edit| [edit]);
    let mut harmless = edits.filter(|edits| {
        views.iter().all(|view| {
            let before = errors(view.web.diagnostics());
            read_edited(view, edits).is_some_and(|web| errors(web.diagnostics()) <= before)
        })
    });
    Some(CodeAction {
        title: format!("Write the section for ⟨{}⟩", abridge(&module.name)),
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(diagnostics).filter(|it| !it.is_empty()),
        edit: Some(workspace_edit(views[0].documents, &harmless.next()?)?),
        ..CodeAction::default()
    })
}
