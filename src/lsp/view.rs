//! A web as the editor sees it: files and positions, where the engine has one text and offsets.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use lsp_types::{Location, TextDocumentPositionParams, Uri};
use tangle_core::internal::{File, ParsedWeb, PlaceExt, Span, normalize_path, parsed};
use tangle_core::{Place, TangleOptions};

use super::position::PositionFinder;
use super::uri;
use super::workspace::{CachedWeb, Workspace};
use crate::analysis::index::Index;

/// A web that could be read, with conversions between its three kinds of place.
///
/// A [`Span`] is a range of the merged text, which has the changes and includes applied. A
/// [`Place`] is a range of bytes in one file. A [`Location`] is a URI with lines and columns. Text
/// that was defined from outside the web is in no real file, and so has no location.
pub struct View<'a> {
    pub web: &'a ParsedWeb,
    workspace: &'a Workspace,
    cached: &'a CachedWeb,
    /// The web's real files, by identity.
    files: HashMap<*const File, (Uri, PositionFinder)>,
}

/// A position in one of a web's files.
pub struct Cursor<'a> {
    pub file: &'a Arc<File>,
    pub offset: usize,
    /// The offset in the merged text. `None` on a line that a change replaces or quotes.
    pub in_text: Option<u32>,
}

impl<'a> View<'a> {
    pub fn new(workspace: &'a Workspace, cached: &'a CachedWeb) -> Option<View<'a>> {
        let web = parsed(cached.web.as_ref().ok()?);
        let files = web.source.files().iter().filter_map(|file| {
            let uri = workspace.documents.uri_of(&file.path)?;
            Some((Arc::as_ptr(file), (uri, PositionFinder::new(workspace.encoding))))
        });
        Some(View { web, workspace, cached, files: files.collect() })
    }

    pub fn options(&self) -> &'a TangleOptions {
        &self.workspace.checker.options
    }

    pub fn index(&self) -> &'a Index {
        self.cached.index.get_or_init(|| Index::of(self.web, self.options()))
    }

    /// The index among the web's files of one that the editor names.
    pub fn file(&self, uri: &Uri) -> Option<usize> {
        let path = uri::to_path(uri.as_str());
        self.web.source.files().iter().position(|file| normalize_path(&file.path) == path)
    }

    pub fn cursor(&self, at: &TextDocumentPositionParams) -> Option<Cursor<'a>> {
        let index = self.file(&at.text_document.uri)?;
        let file = &self.web.source.files()[index];
        let offset = self.workspace.encoding.offset(file, at.position);
        Some(Cursor { file, offset, in_text: self.web.source.offsets_of(index, offset).next() })
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        self.location_of(&self.web.source.place(span))
    }

    pub fn location_of(&self, place: &Place) -> Option<Location> {
        self.location_in(place.file(), place.range())
    }

    pub fn location_in(&self, file: &Arc<File>, range: Range<usize>) -> Option<Location> {
        let (uri, positions) = self.files.get(&Arc::as_ptr(file))?;
        Some(Location::new(uri.clone(), positions.range(file, range)))
    }

    /// The places that a span covers: several if it crosses a change or an include.
    pub fn places(&self, mut span: Span) -> impl Iterator<Item = Place> {
        std::iter::from_fn(move || {
            let place = (span.start < span.end).then(|| self.web.source.place(span))?;
            span.start += place.range().len().max(1) as u32;
            Some(place)
        })
    }
}

/// Puts locations in the order of their files and lines, each once.
pub fn sort(locations: &mut Vec<Location>) {
    locations.sort_by(|a, b| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
    locations.dedup();
}
