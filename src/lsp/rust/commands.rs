//! The commands that we put in completions and actions, for the editor to send back.

use lsp_types::{Command, WorkspaceEdit};
use serde_json::json;

/// Its argument is an edit, which the editor is then asked to apply.
pub const APPLY: &str = "litweb.applyEdit";
/// Its argument is a reason, which the user is then shown.
pub const REFUSE: &str = "litweb.refuseEdit";

pub fn apply(title: &str, edit: WorkspaceEdit) -> Command {
    Command::new(title.to_owned(), APPLY.to_owned(), Some(vec![json!(edit)]))
}

pub fn refuse(title: &str, reason: &str) -> Command {
    Command::new(title.to_owned(), REFUSE.to_owned(), Some(vec![json!(reason)]))
}
