//! What `litweb check` would say, file by file.

use std::collections::{BTreeMap, HashSet};

use lsp_types::{
    Diagnostic as LspDiagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location,
    NumberOrString, PublishDiagnosticsParams, Range, Uri,
};
use tangle_core::internal::DiagnosticExt;
use tangle_core::{Diagnostic, Place};

use super::uri;
use super::workspace::Workspace;

type ByFile = BTreeMap<Uri, Vec<LspDiagnostic>>;

/// The diagnostics that the editor was last sent, for each file that has any.
#[derive(Default)]
pub struct Published(ByFile);

impl Published {
    /// The diagnostics of each file that has been edited, or whose diagnostics have changed.
    /// `others` gives those that are not litweb's own.
    pub fn update(
        &mut self,
        workspace: &mut Workspace,
        others: impl FnOnce(&Workspace) -> Vec<(Uri, LspDiagnostic)>,
    ) -> Vec<PublishDiagnosticsParams> {
        let Some(dirty) = workspace.dirty.take() else { return Vec::new() };
        workspace.read_open_webs();
        let mut current = gather(workspace);
        for (uri, diagnostic) in others(workspace) {
            // A module that is used twice gets each of its diagnostics twice.
            let known = current.entry(uri).or_default();
            let is_same = |it: &LspDiagnostic| {
                (it.range, &it.message) == (diagnostic.range, &diagnostic.message)
            };
            known.extend((!known.iter().any(is_same)).then_some(diagnostic));
        }
        for uri in self.0.keys() {
            current.entry(uri.clone()).or_default();
        }
        let updates = current.iter().filter_map(|(uri, diagnostics)| {
            let path = uri::to_path(uri.as_str());
            let has_changed = self.0.get(uri).map_or(&[][..], Vec::as_slice) != diagnostics;
            let version = workspace.documents.open.get(&path).map(|document| document.version);
            (has_changed || dirty.contains(&path))
                .then(|| PublishDiagnosticsParams::new(uri.clone(), diagnostics.clone(), version))
        });
        let mut updates: Vec<_> = updates.collect();
        // Once a file is opened it has the editor's URI, which may be spelled differently from
        // ours. Clearing the old URI must come first, or it would clear the new diagnostics too.
        updates.sort_by_key(|it| {
            let path = uri::to_path(it.uri.as_str());
            workspace.documents.uri_of(&path).as_ref() == Some(&it.uri)
        });
        current.retain(|_, diagnostics| !diagnostics.is_empty());
        self.0 = current;
        updates
    }
}

fn gather(workspace: &Workspace) -> ByFile {
    let mut by_file = ByFile::new();
    // One file may be part of several webs, which often give it the same diagnostics.
    let mut seen = HashSet::new();
    for (path, cached) in workspace.open_webs() {
        let top = Location::new(workspace.documents.open[path].uri.clone(), Range::default());
        by_file.entry(top.uri.clone()).or_default();
        let diagnostics = cached.diagnostics.get_or_init(|| match &cached.web {
            Ok(web) => workspace.checker.check(web),
            Err(error) => vec![error.clone()],
        });
        let view = cached.view(&workspace.documents, &workspace.checker);
        let locate = |place: &Place| view.as_ref()?.location_of(place);
        for diagnostic in diagnostics {
            let location = diagnostic.primary().and_then(|it| locate(&it.place));
            let Location { uri, range } = location.unwrap_or(top.clone());
            if seen.insert((uri.as_str().to_owned(), range, diagnostic.message())) {
                by_file.entry(uri).or_default().push(convert(diagnostic, range, &locate));
            }
        }
    }
    by_file
}

pub fn convert(
    diagnostic: &Diagnostic,
    range: Range,
    locate: &dyn Fn(&Place) -> Option<Location>,
) -> LspDiagnostic {
    let mut lines = vec![diagnostic.message().to_owned()];
    lines.extend(diagnostic.primary().map(|label| label.text.clone()).filter(|it| !it.is_empty()));
    lines.extend(diagnostic.help().iter().map(|help| format!("help: {help}")));
    lines.extend(diagnostic.remarks().iter().map(|remark| {
        format!("{}: {}", if remark.is_help { "help" } else { "note" }, remark.message)
    }));
    let related = diagnostic.labels().iter().chain(diagnostic.trace()).filter_map(|label| {
        let location = locate(&label.place)?;
        Some(DiagnosticRelatedInformation { location, message: label.text.clone() })
    });
    let severity = match diagnostic.is_error() {
        true => DiagnosticSeverity::ERROR,
        false => DiagnosticSeverity::WARNING,
    };
    LspDiagnostic {
        range,
        severity: Some(severity),
        code: diagnostic.code().map(|code| NumberOrString::String(code.to_owned())),
        source: Some("litweb".to_owned()),
        message: lines.join("\n"),
        related_information: Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty()),
        ..LspDiagnostic::default()
    }
}
