//! A web as the editor sees it: files and positions, where the engine has one text and offsets.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{Location, Position, TextDocumentPositionParams, Uri};
use tangle_core::internal::{File, FileRole, ParsedWeb, PlaceExt, Span, normalize_path, parsed};
use tangle_core::{Diagnostic, Input, Language, Place, TangleOptions, Web};

use super::documents::{Documents, identity};
use super::position::PositionFinder;
use super::uri;
use crate::analysis::check::Checker;
use crate::analysis::index::Index;

/// A web as read from an input. Its diagnostics and index are computed when first needed.
pub struct CachedWeb {
    pub input: Input,
    pub web: Result<Web, Diagnostic>,
    /// The identities of the files that were read for it, or looked for and not found.
    pub identities: BTreeSet<PathBuf>,
    /// The paths by which those files were asked for.
    paths: BTreeSet<PathBuf>,
    pub diagnostics: OnceCell<Vec<Diagnostic>>,
    index: OnceCell<Index>,
}

/// A web that could be read, with conversions between its three kinds of place.
///
/// A [`Span`] is a range of the merged text, which has the changes and includes applied. A
/// [`Place`] is a range of bytes in one file. A [`Location`] is a URI with lines and columns. Text
/// that was defined from outside the web is in no real file, and so has no location.
pub struct View<'a> {
    pub input: &'a Input,
    pub web: &'a ParsedWeb,
    pub options: &'a TangleOptions,
    index: &'a OnceCell<Index>,
    pub documents: &'a Documents,
    /// The web's real files, by their addresses.
    files: HashMap<*const File, (Uri, PositionFinder)>,
}

/// A position in one of a web's files.
pub struct Cursor<'a> {
    pub file: &'a Arc<File>,
    pub offset: usize,
    /// The offset in the merged text. `None` on a line that a change replaces or quotes.
    pub merged_offset: Option<u32>,
}

impl CachedWeb {
    pub fn read(input: Input, documents: &Documents) -> CachedWeb {
        let mut paths = BTreeSet::new();
        let web = Web::read(&input, &mut |path: &Path| {
            paths.insert(path.to_owned());
            documents.load(path)
        });
        let identities = paths.iter().map(|path| identity(path)).collect();
        let (diagnostics, index) = Default::default();
        CachedWeb { input, web, identities, paths, diagnostics, index }
    }

    /// The web, if it could be read and its code is Rust.
    pub fn rust(&self) -> Option<&ParsedWeb> {
        self.web.as_ref().ok().filter(|web| web.language() == Language::Rust).map(parsed)
    }

    /// Whether a path is one of the web's files, or a folder or a link on the way to one.
    pub fn depends_on(&self, path: &Path) -> bool {
        let real = identity(path);
        let leads_through = |file: &PathBuf| file.ancestors().any(|it| normalize_path(it) == path);
        self.identities.iter().any(|file| file.starts_with(&real))
            || self.paths.iter().any(leads_through)
    }

    pub fn view<'a>(&'a self, documents: &'a Documents, checker: &'a Checker) -> Option<View<'a>> {
        let web = parsed(self.web.as_ref().ok()?);
        let files = web.source.files().iter().filter_map(|file| {
            let positions = documents.positions(&file.path);
            Some((Arc::as_ptr(file), (documents.uri_of(&file.path)?, positions)))
        });
        let (options, index) = (&checker.options, &self.index);
        Some(View { input: &self.input, web, options, index, documents, files: files.collect() })
    }
}

impl<'a> View<'a> {
    pub fn index(&self) -> &'a Index {
        self.index.get_or_init(|| Index::of(self.web, self.options))
    }

    /// The index among the web's files of one that the editor names.
    pub fn file(&self, uri: &Uri) -> Option<usize> {
        self.file_at(&uri::to_path(uri.as_str()))
    }

    /// The index among the web's files of the one that a path leads to.
    pub fn file_at(&self, path: &Path) -> Option<usize> {
        let wanted = identity(path);
        self.web.source.files().iter().position(|file| identity(&file.path) == wanted)
    }

    /// A file's bytes as the editor or the disk has them.
    pub fn load(&self, path: &Path) -> std::io::Result<Vec<u8>> {
        self.documents.load(path)
    }

    pub fn is_open(&self, file: &File) -> bool {
        self.documents.get(&file.path).is_some()
    }

    /// Whether the web is read with no change file.
    pub fn is_unchanged(&self) -> bool {
        self.web.source.files().iter().all(|file| file.role != FileRole::Change)
    }

    pub fn cursor(&self, at: &TextDocumentPositionParams) -> Option<Cursor<'a>> {
        self.cursor_at(&at.text_document.uri, at.position)
    }

    pub fn cursor_at(&self, uri: &Uri, position: Position) -> Option<Cursor<'a>> {
        let index = self.file(uri)?;
        let file = &self.web.source.files()[index];
        let offset = self.files.get(&Arc::as_ptr(file))?.1.offset(file, position);
        let merged_offset = self.web.source.offsets_of(index, offset).next();
        Some(Cursor { file, offset, merged_offset })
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
