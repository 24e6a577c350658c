//! The compiler's diagnostics for the webs in no crate, which cargo cannot check.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;

use lsp_types::{CodeAction, CodeActionKind, Location, Range, TextEdit, Uri, WorkspaceEdit};
use tangle_core::internal::{DiagnosticExt, PlaceExt, Remark, Span, Suggestion, parsed};
use tangle_core::{Diagnostic, Input, Place, Web};

use super::places::Places;
use super::plan::Plan;
use super::reports::{Compiled, Reports};
use crate::compile;
use crate::lsp::diagnostics::convert;
use crate::system::disk;

/// The runs of rustc: one for each such web when it is opened, and one after each save.
#[derive(Default)]
pub struct Checks {
    saves: u32,
    /// For each web, by the path of its overlay: the save after which rustc was last started, and
    /// the fixes that it suggested, each with the place of its diagnostic.
    latest: BTreeMap<PathBuf, (u32, Vec<(Location, CodeAction)>)>,
}

/// What one run found.
pub struct Checked {
    root: PathBuf,
    save: u32,
    found: Vec<Diagnostic>,
}

impl Checks {
    pub fn saved(&mut self) {
        self.saves += 1;
    }

    /// Starts the runs that are due, each on a thread that ends by calling `post`.
    pub fn start(&mut self, plan: &Plan, post: impl Fn(Checked) + Clone + Send + 'static) {
        for (root, tangled) in &plan.loose {
            if self.latest.get(root).is_none_or(|(save, _)| *save != self.saves) {
                self.latest.insert(root.clone(), (self.saves, Vec::new()));
                let (root, save, post) = (root.clone(), self.saves, post.clone());
                let input = tangled.web.input.clone();
                thread::spawn(move || post(Checked { root, save, found: check(&input) }));
            }
        }
    }

    /// Takes the result of a run, unless a later one has been started.
    pub fn finish(&mut self, checked: Checked, reports: &mut Reports, places: &Places<'_>) {
        let Checked { root, save, found } = checked;
        let Some((_, fixes)) = self.latest.get_mut(&root).filter(|it| it.0 == save) else { return };
        let locate = |place: &Place| places.in_file(place.file(), place.range());
        let mut compiled = Vec::new();
        for theirs in &found {
            let Some(place) = theirs.primary().map(|label| &label.place) else { continue };
            let Some(at) = locate(place) else { continue };
            let mut diagnostic = convert(theirs, at.range, &locate);
            diagnostic.source = Some("rustc".to_owned());
            compiled.push(Compiled { file: Arc::clone(place.file()), diagnostic });
            for remark in theirs.remarks() {
                let actions = remark.suggestions.iter().filter_map(|it| fix(remark, it, &locate));
                fixes.extend(actions.map(|action| (at.clone(), action)));
            }
        }
        reports.receive_compiled(root, compiled);
    }

    /// The fixes for the diagnostics that touch a range.
    pub fn fixes(&self, file: &Uri, range: Range) -> Vec<&CodeAction> {
        let touches = |at: &Location| {
            at.uri == *file && at.range.start <= range.end && range.start <= at.range.end
        };
        let all = self.latest.values().flat_map(|(_, fixes)| fixes);
        all.filter(|(at, _)| touches(at)).map(|(_, action)| action).collect()
    }
}

/// A failure to run rustc is a warning at the top of the web.
fn check(input: &Input) -> Vec<Diagnostic> {
    let Ok(web) = Web::read(input, &mut disk::read) else { return Vec::new() };
    compile::check(parsed(&web)).unwrap_or_else(|failure| {
        let top = parsed(&web).source.place(Span::default());
        let warning = |it: Diagnostic| it.clone().into_warning(it.message()).at(top.clone());
        failure.0.into_iter().map(warning).collect()
    })
}

fn fix(
    remark: &Remark,
    suggestion: &Suggestion,
    locate: &dyn Fn(&Place) -> Option<Location>,
) -> Option<CodeAction> {
    let mut changes = HashMap::<_, Vec<_>>::new();
    for (place, text) in suggestion {
        let Location { uri, range } = locate(place)?;
        changes.entry(uri).or_default().push(TextEdit::new(range, text.clone()));
    }
    let texts: Vec<_> = suggestion.iter().map(|(_, text)| text.trim()).collect();
    let title = match texts.concat().is_empty() {
        true => remark.message.clone(),
        false => format!("{}: `{}`", remark.message, texts.join("`, `")),
    };
    let (kind, edit) = (Some(CodeActionKind::QUICKFIX), Some(WorkspaceEdit::new(changes)));
    Some(CodeAction { title, kind, edit, ..CodeAction::default() })
}
