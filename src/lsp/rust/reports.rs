//! The diagnostics of rust-analyzer and of the compiler, as they stand in the user's webs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{Diagnostic, Location, Position, Range, Uri};
use similar::{Algorithm, DiffOp, capture_diff_slices};
use tangle_core::internal::File;

use super::overlay::{Origin, Overlay};
use super::places::Places;
use super::tangled::Text;
use crate::lsp::documents::identity;
use crate::lsp::uri;
use crate::system::disk;

/// The latest diagnostics, each list under the file for which it was published.
///
/// Only those in webs are shown. In `.rs` files they would repeat the user's own rust-analyzer.
#[derive(Default)]
pub struct Reports {
    /// rust-analyzer's own, with places in the overlays. They are renewed after each edit.
    analysis: BTreeMap<PathBuf, Vec<Diagnostic>>,
    /// The compiler's, which are renewed only after a save.
    compiled: BTreeMap<PathBuf, Vec<Compiled>>,
    /// The compiler's as they were published, since rust-analyzer repeats them with its own.
    published: BTreeMap<PathBuf, Vec<Diagnostic>>,
}

/// A diagnostic of the compiler, with the text that its range refers to.
pub struct Compiled {
    pub file: Arc<File>,
    pub diagnostic: Diagnostic,
}

impl Reports {
    /// Takes what rust-analyzer publishes. `saved` is the file on the disk, if it is a web's.
    pub fn receive(
        &mut self,
        path: PathBuf,
        all: Vec<Diagnostic>,
        saved: Option<&Arc<File>>,
        places: &Places<'_>,
    ) {
        let is_own = |it: &Diagnostic| it.source.as_deref() == Some("rust-analyzer");
        let (own, compilers): (Vec<_>, Vec<_>) = all.into_iter().partition(is_own);
        self.analysis.insert(path.clone(), own);
        if self.published.get(&path).map_or(&[][..], Vec::as_slice) == compilers {
            return;
        }
        let compiled = match (saved, places.plan.overlay(&path)) {
            (Some(file), _) => {
                let compiled =
                    |it: &Diagnostic| Compiled { file: Arc::clone(file), diagnostic: it.clone() };
                compilers.iter().map(compiled).collect()
            }
            (None, Some(overlay)) => in_tangled_file(overlay, &compilers, places),
            (None, None) => Vec::new(),
        };
        self.compiled.insert(path.clone(), compiled);
        self.published.insert(path, compilers);
    }

    /// Takes what rustc says of a web in no crate.
    pub fn receive_compiled(&mut self, root: PathBuf, compiled: Vec<Compiled>) {
        self.compiled.insert(root, compiled);
    }

    /// Each diagnostic with its file, for the webs as they are now.
    pub fn current(&self, places: &Places<'_>) -> Vec<(Uri, Diagnostic)> {
        let mut current = Vec::new();
        for overlay in &places.plan.overlays {
            let all = self.analysis.get(&overlay.file.path).into_iter().flatten();
            current.extend(all.filter_map(|it| in_web(overlay, it, places)));
        }
        for compiled in self.compiled.values() {
            for same_file in compiled.chunk_by(|a, b| Arc::ptr_eq(&a.file, &b.file)) {
                current.extend(after_edits(same_file, places).into_iter().flatten());
            }
        }
        current
    }
}

/// The present text of a file of a web.
fn present<'a>(path: &Path, places: &Places<'a>) -> Option<&'a Arc<File>> {
    let wanted = identity(path);
    let mut files = places.plan.webs.iter().flat_map(|it| it.parsed().source.files());
    files.find(|file| identity(&file.path) == wanted)
}

/// `None` outside a web's output. An unused module lacks the names of the place where it will be
/// used, so its errors would be false.
fn in_web(
    overlay: &Overlay,
    theirs: &Diagnostic,
    places: &Places<'_>,
) -> Option<(Uri, Diagnostic)> {
    let start = overlay.offsets(theirs.range).start;
    let origin = &overlay.part_with(&(start..start))?.origin;
    if !matches!(origin, Origin::Web(_, Text::Program | Text::File(_))) {
        return None;
    }
    let Location { uri, range } =
        places.to_editor(&Location::new(overlay.uri.clone(), theirs.range))?;
    let mut ours = Diagnostic { range, ..theirs.clone() };
    for related in ours.related_information.iter_mut().flatten() {
        related.location = places.to_editor(&related.location)?;
    }
    Some((uri, ours))
}

/// The compiler read the tangled file on the disk, which the map fits only if it is up to date.
fn in_tangled_file(overlay: &Overlay, all: &[Diagnostic], places: &Places<'_>) -> Vec<Compiled> {
    let on_disk = disk::read(&overlay.file.path).ok().and_then(tangle_core::internal::normalize);
    let text = overlay.webs().next().map(|(_, it, text)| it.map(text).text.as_bytes());
    if overlay.real.is_some() || on_disk.as_deref() != text {
        return Vec::new();
    }
    let compiled = |theirs: &Diagnostic| {
        let (uri, diagnostic) = in_web(overlay, theirs, places)?;
        let file = Arc::clone(present(&uri::to_path(uri.as_str()), places)?);
        Some(Compiled { file, diagnostic })
    };
    all.iter().filter_map(compiled).collect()
}

/// Diagnostics of one file follow their lines. One whose first or last line was edited is dropped.
fn after_edits(all: &[Compiled], places: &Places<'_>) -> Option<Vec<(Uri, Diagnostic)>> {
    let (then, now) = (&all[0].file, present(&all[0].file.path, places)?);
    let uri = places.workspace.documents.uri_of(&now.path)?;
    let [old, new] = [then, now].map(|it| Vec::from_iter(it.text.split(|&byte| byte == b'\n')));
    let steps = capture_diff_slices(Algorithm::Patience, &old, &new);
    let moved = |Position { line, character }: Position| {
        let step = steps.iter().find(|it| it.old_range().contains(&(line as usize)));
        let DiffOp::Equal { old_index, new_index, .. } = *step? else { return None };
        Some(Position::new((line as usize - old_index + new_index) as u32, character))
    };
    let follow = |Compiled { diagnostic, .. }: &Compiled| {
        let range = Range::new(moved(diagnostic.range.start)?, moved(diagnostic.range.end)?);
        Some((uri.clone(), Diagnostic { range, ..diagnostic.clone() }))
    };
    Some(all.iter().filter_map(follow).collect())
}
