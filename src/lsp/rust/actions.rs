//! Quick fixes and refactorings.

use lsp_types::{CodeAction, CodeActionDisabled, CodeActionOrCommand, TextEdit, WorkspaceEdit};

use super::answers::Context;
use super::places::Places;
use super::{commands, edits, questions};

/// Each action with its edit carried to the web, or with the reason why that cannot be done.
pub fn carry(theirs: Vec<CodeActionOrCommand>, context: &Context<'_>) -> Vec<CodeAction> {
    let carry = |action: CodeActionOrCommand| {
        let CodeActionOrCommand::CodeAction(mut action) = action else { return None };
        let edit = match context.overlay {
            Some(_) => Ok(action.edit.take()?),
            None => in_overlays(action.edit.take()?, context.places),
        };
        let edit = edit.and_then(|it| context.carry_back(it));
        // These name rust-analyzer's own files and commands.
        (action.diagnostics, action.command, action.data) = (None, None, None);
        match edit.and_then(|it| context.checked(it)) {
            Ok(edit) => action.edit = Some(edit),
            Err(reason) if context.capabilities.shows_disabled_actions => {
                action.disabled = Some(CodeActionDisabled { reason });
            }
            Err(reason) => action.command = Some(commands::refuse(&action.title, &reason)),
        }
        Some(action)
    };
    theirs.into_iter().filter_map(carry).collect()
}

/// One of the compiler's fixes, as an edit of the tangled text. It has places in the web, but the
/// compiler read a shadow, so it must pass the same tests as any other edit.
fn in_overlays(fix: WorkspaceEdit, places: &Places<'_>) -> Result<WorkspaceEdit, String> {
    let mut moved = std::collections::HashMap::<_, Vec<_>>::new();
    for (uri, edits) in edits::split(fix).0 {
        for TextEdit { range, new_text } in edits {
            let stretch = questions::selection(places, &uri, range);
            let (overlay, range) = stretch.ok_or("the fix is not all in the web's code")?;
            let edit = TextEdit::new(overlay.range(range), new_text);
            moved.entry(overlay.uri.clone()).or_default().push(edit);
        }
    }
    Ok(WorkspaceEdit::new(moved))
}
