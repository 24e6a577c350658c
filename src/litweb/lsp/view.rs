//! A web as the editor sees it: files and positions, where the engine has one text and offsets.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use lsp_types::{Location, TextDocumentPositionParams, Uri};
use tangle_core::internal::{File, ParsedWeb, PlaceExt, Span, parsed};
use tangle_core::{Place, TangleOptions};

use super::position::Ruler;
use super::uri;
use super::workspace::{Reading, Workspace};
use crate::litweb::index::Index;

pub struct View<'a> {
    pub web: &'a ParsedWeb,
    workspace: &'a Workspace,
    reading: &'a Reading,
    /// For each of the web's files that is a real one.
    files: HashMap<*const File, (Uri, Ruler)>,
}

/// A position in one of a web's files.
pub struct Cursor<'a> {
    pub file: &'a Arc<File>,
    pub offset: usize,
    /// The same in the web's text. A line that a change replaces or quotes is not there.
    pub in_text: Option<u32>,
}

impl<'a> View<'a> {
    pub fn new(workspace: &'a Workspace, reading: &'a Reading) -> Option<View<'a>> {
        let web = reading.web.as_ref().ok()?;
        let web = parsed(web);
        let files = web.source.files().iter().filter_map(|file| {
            let uri = workspace.documents.uri_of(&file.path)?;
            Some((Arc::as_ptr(file), (uri, Ruler::new(workspace.encoding))))
        });
        Some(View { web, workspace, reading, files: files.collect() })
    }

    pub fn options(&self) -> TangleOptions {
        self.workspace.checks.pascal.options()
    }

    pub fn index(&self) -> &'a Index {
        self.reading.index.get_or_init(|| Index::of(self.web, &self.options()))
    }

    /// The index among the web's files of one that the editor names.
    pub fn file(&self, uri: &Uri) -> Option<usize> {
        let path = uri::to_path(uri.as_str());
        self.web.source.files().iter().position(|file| uri::tidy(&file.path) == path)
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
        let (uri, ruler) = self.files.get(&Arc::as_ptr(file))?;
        Some(Location::new(uri.clone(), ruler.range(file, range)))
    }

    /// The stretches of files that a span is made of.
    pub fn pieces(&self, mut span: Span) -> impl Iterator<Item = Place> {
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
