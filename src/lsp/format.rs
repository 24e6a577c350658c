//! Formatting a file of a Rust web, as `litweb fmt` does.

use std::collections::HashSet;
use std::path::Path;

use lsp_types::{TextEdit, Uri};
use tangle_core::Diagnostic;

use super::edits::{FileEdit, workspace_edit};
use super::workspace::Workspace;
use crate::format::{Formatted, Request, format};

/// An editor shows a message in a small box, so only this many parts are named.
const WARNINGS_SHOWN: usize = 3;

/// Answers requests to format a file.
///
/// What goes wrong is a message and not a failed request, since some editors hide those, or then
/// refuse to save.
#[derive(Default)]
pub struct Formatter {
    /// The errors that the user has been told. An editor may format a Pascal web on every save.
    told: HashSet<String>,
}

impl Formatter {
    /// The edits of one file, and a message for the user if any of it is not formatted.
    pub fn format(
        &mut self,
        workspace: &mut Workspace,
        uri: &Uri,
    ) -> (Vec<TextEdit>, Option<String>) {
        let views = workspace.variants(uri);
        let Some((view, index)) = views.first().and_then(|it| Some((it, it.file(uri)?))) else {
            return Default::default();
        };
        let file = &view.web.source.files()[index];
        let variants: Vec<_> = views[1..].iter().map(|it| it.input.clone()).collect();
        let (input, only, load) = (view.input, Some(&*file.path), &|path: &Path| view.load(path));
        match format(&Request { input, variants: &variants, only, load, is_trial: false }) {
            Ok(Formatted { files, warnings }) => {
                let edit = |(range, text): (_, String)| FileEdit {
                    file: file.clone(),
                    range,
                    text: text.into(),
                };
                let edits: Vec<_> =
                    files.into_iter().flat_map(|(_, edits)| edits).map(edit).collect();
                let changes = workspace_edit(view.documents, &edits)
                    .and_then(|it| it.changes)
                    .unwrap_or_default();
                (changes.into_values().flatten().collect(), summary(&warnings))
            }
            Err(error) => {
                let message = [&[error.message().to_owned()], error.help()].concat().join("; ");
                (Vec::new(), self.told.insert(message.clone()).then_some(message))
            }
        }
    }
}

fn summary(warnings: &[Diagnostic]) -> Option<String> {
    let line = |it: &Diagnostic| match it.primary() {
        Some(label) => format!("line {}: {}", label.place.line(), it.message()),
        None => it.message().to_owned(),
    };
    let mut lines: Vec<_> = warnings.iter().take(WARNINGS_SHOWN).map(line).collect();
    let more = warnings.len() - lines.len();
    lines.extend((more > 0).then(|| format!("and {more} more, which `litweb fmt --check` lists")));
    (!lines.is_empty()).then(|| lines.join("\n"))
}
