//! Places in the user's files as places in the overlays, and back.

use std::ops::Range;
use std::rc::Rc;

use lsp_types::{Location, Position, Uri};
use tangle_core::internal::File;

use super::overlay::{Origin, Overlay, Part};
use super::plan::Plan;
use super::tangled::Tangled;
use crate::lsp::documents::identity;
use crate::lsp::uri;
use crate::lsp::view::View;
use crate::lsp::workspace::Workspace;

/// Converts places under one plan. The editor and rust-analyzer count columns in the same unit, so
/// a place in a file without an overlay stays as it is.
pub struct Places<'a> {
    pub plan: &'a Plan,
    pub workspace: &'a Workspace,
    /// One for each of the plan's webs.
    views: Vec<View<'a>>,
}

/// A place in an overlay.
#[derive(Clone, Copy)]
pub struct Spot<'a> {
    pub overlay: &'a Overlay,
    pub part: &'a Part,
    pub offset: usize,
}

impl<'a> Places<'a> {
    pub fn new(plan: &'a Plan, workspace: &'a Workspace) -> Places<'a> {
        let (documents, checker) = (&workspace.documents, &workspace.checker);
        let views = plan.webs.iter().filter_map(|it| it.web.view(documents, checker)).collect();
        Places { plan, workspace, views }
    }

    pub fn view(&self, tangled: &Rc<Tangled>) -> &View<'a> {
        let index = self.plan.webs.iter().position(|it| Rc::ptr_eq(it, tangled));
        &self.views[index.expect("an overlay's webs are in its plan")]
    }

    /// The overlay that rust-analyzer means by a URI.
    pub fn overlay(&self, uri: &Uri) -> Option<&'a Overlay> {
        self.plan.overlay(&uri::to_path(uri.as_str()))
    }

    /// Where the user's cursor is for rust-analyzer. Code that is used twice is taken at its first
    /// use. `None` in prose.
    pub fn to_overlay(&self, uri: &Uri, position: Position) -> Option<Spot<'a>> {
        let file = identity(&uri::to_path(uri.as_str()));
        if let Some(overlay) = self.plan.overlay(&file) {
            return self.in_real_file(overlay, position);
        }
        self.plan.webs_with(&file).find_map(|tangled| {
            let offset = self.view(tangled).cursor_at(uri, position)?.merged_offset?;
            tangled.texts().find_map(|text| {
                let at = tangled.map(text).to_tangled(tangled.parsed(), offset)?;
                let (overlay, part, range) =
                    self.plan.copies(tangled, text, at..at).into_iter().next()?;
                Some(Spot { overlay, part, offset: range.start })
            })
        })
    }

    /// Where the user has what rust-analyzer sees at a location. `None` for tokens of ours.
    pub fn to_editor(&self, location: &Location) -> Option<Location> {
        let Some(overlay) = self.overlay(&location.uri) else {
            return Some(Location::new(self.uri(&location.uri), location.range));
        };
        let range = overlay.offsets(location.range);
        // What covers several parts, as a whole module does, is shown by its start.
        let (part, range) = match overlay.part_with(&range) {
            Some(part) => (part, range),
            None => (overlay.part_with(&(range.start..range.start))?, range.start..range.start),
        };
        let range = part.to_origin(&range);
        match &part.origin {
            Origin::Real => self.in_file(overlay.real.as_ref()?, range),
            Origin::Web(tangled, text) => {
                self.view(tangled).location(tangled.map(*text).to_web(range))
            }
            Origin::Ours => None,
        }
    }

    /// The same for a range that is to be shown in one file, and only if the user typed it there.
    pub fn typed_in(
        &self,
        file: &Uri,
        overlay: &Overlay,
        range: lsp_types::Range,
    ) -> Option<lsp_types::Range> {
        let offsets = overlay.offsets(range);
        let part = overlay.part_with(&offsets)?;
        if let Origin::Web(tangled, text) = &part.origin
            && !tangled.map(*text).is_typed(part.to_origin(&offsets))
        {
            return None;
        }
        let location = self.to_editor(&Location::new(overlay.uri.clone(), range))?;
        is_same_file(&location.uri, file).then_some(location.range)
    }

    pub fn in_file(&self, file: &File, range: Range<usize>) -> Option<Location> {
        Some(Location::new(
            self.workspace.documents.uri_of(&file.path)?,
            self.workspace.documents.positions(&file.path).range(file, range),
        ))
    }

    /// A file's URI as the editor spells it.
    pub fn uri(&self, theirs: &Uri) -> Uri {
        self.workspace
            .documents
            .uri_of(&uri::to_path(theirs.as_str()))
            .unwrap_or_else(|| theirs.clone())
    }

    fn in_real_file(&self, overlay: &'a Overlay, position: Position) -> Option<Spot<'a>> {
        let real = overlay.real.as_ref()?;
        let offset = self.workspace.documents.positions(&real.path).offset(real, position);
        let mut parts = overlay.parts.iter().filter(|part| matches!(part.origin, Origin::Real));
        parts.find_map(|part| {
            Some(Spot { overlay, part, offset: part.to_overlay(&(offset..offset))?.start })
        })
    }
}

impl Spot<'_> {
    pub fn position(&self) -> Position {
        self.overlay.range(self.offset..self.offset).start
    }
}

pub fn is_same_file(a: &Uri, b: &Uri) -> bool {
    a == b || identity(&uri::to_path(a.as_str())) == identity(&uri::to_path(b.as_str()))
}
