//! The compiler's diagnostics for a web in no crate, which cargo cannot check.

use std::sync::Arc;

use lsp_types::{CodeAction, CodeActionKind, Location, Range, TextEdit, Uri, WorkspaceEdit};
use tangle_core::internal::{DiagnosticExt, PlaceExt, parsed};
use tangle_core::{Diagnostic, Input, Place, Web};

use super::places::Places;
use super::reports::Compiled;
use crate::compile;
use crate::lsp::diagnostics::convert;
use crate::system::disk;

/// One of rustc's suggestions, and the place of the diagnostic that it mends.
pub struct Fix {
    pub at: Location,
    pub action: CodeAction,
}

/// Runs rustc on the saved web. This is slow, and is for a thread of its own.
pub fn check(input: &Input) -> Vec<Diagnostic> {
    let Ok(web) = Web::read(input, &mut disk::read) else { return Vec::new() };
    compile::check(parsed(&web)).unwrap_or_else(|failure| {
        let top = parsed(&web).source.place(Default::default());
        let warning = |it: Diagnostic| it.clone().into_warning(it.message()).at(top.clone());
        failure.0.into_iter().map(warning).collect()
    })
}

pub fn read(found: &[Diagnostic], places: &Places<'_>) -> (Vec<Compiled>, Vec<Fix>) {
    let locate = |place: &Place| places.in_file(place.file(), place.range());
    let (mut compiled, mut fixes) = (Vec::new(), Vec::new());
    for theirs in found {
        let Some(place) = theirs.primary().map(|label| &label.place) else { continue };
        let Some(at) = locate(place) else { continue };
        let mut diagnostic = convert(theirs, at.range, &locate);
        diagnostic.source = Some("rustc".to_owned());
        compiled.push(Compiled { file: Arc::clone(place.file()), diagnostic });
        for remark in theirs.remarks() {
            for suggestion in &remark.suggestions {
                let mut changes = std::collections::HashMap::<Uri, Vec<_>>::new();
                for (place, text) in suggestion {
                    let Some(Location { uri, range }) = locate(place) else { continue };
                    changes.entry(uri).or_default().push(TextEdit::new(range, text.clone()));
                }
                let texts: Vec<_> = suggestion.iter().map(|(_, text)| text.trim()).collect();
                let action = CodeAction {
                    title: match texts.concat().is_empty() {
                        true => remark.message.clone(),
                        false => format!("{}: `{}`", remark.message, texts.join("`, `")),
                    },
                    kind: Some(CodeActionKind::QUICKFIX),
                    edit: Some(WorkspaceEdit::new(changes)),
                    ..CodeAction::default()
                };
                fixes.push(Fix { at: at.clone(), action });
            }
        }
    }
    (compiled, fixes)
}

impl Fix {
    pub fn is_for(&self, file: &Uri, range: Range) -> bool {
        self.at.uri == *file && self.at.range.start <= range.end && range.start <= self.at.range.end
    }
}
