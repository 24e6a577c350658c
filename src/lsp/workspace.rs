//! The open files, and the webs that they are parts of.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};
use tangle_core::internal::normalize_path;
use tangle_core::{Diagnostic, Input, Web};

use super::discover::Settings;
use super::documents::{Document, Documents};
use super::position::Encoding;
use super::uri;
use super::view::View;
use crate::analysis::check::Checker;
use crate::analysis::index::Index;

/// All that the server knows of files and webs.
///
/// Each open file is assigned an [`Input`]: the web and change files that it is read as part of.
/// Webs are read on demand and cached by their `Input`. An edit drops the cached webs that read the
/// edited file. Opening, closing or saving a file drops them all and assigns the inputs again, as
/// the disk may have changed. Files are keyed by their normalized paths.
pub struct Workspace {
    pub documents: Documents,
    pub checker: Checker,
    pub encoding: Encoding,
    /// The files that were opened or edited since diagnostics were last published. `None` if no
    /// diagnostics can have changed at all.
    pub dirty: Option<BTreeSet<PathBuf>>,
    settings: Settings,
    /// The input that each open file belongs to.
    inputs: BTreeMap<PathBuf, Input>,
    cache: Vec<CachedWeb>,
}

/// A web as read from an input. Its diagnostics and index are computed when first needed.
pub struct CachedWeb {
    pub input: Input,
    pub web: Result<Web, Diagnostic>,
    pub diagnostics: OnceCell<Vec<Diagnostic>>,
    pub index: OnceCell<Index>,
    /// The files that were read for it, or looked for and not found.
    paths: BTreeSet<PathBuf>,
}

impl Workspace {
    pub fn new(checker: Checker) -> Workspace {
        let (documents, encoding, dirty, settings, inputs, cache) = Default::default();
        Workspace { documents, checker, encoding, dirty, settings, inputs, cache }
    }

    pub fn configure(&mut self, settings: Settings, encoding: Encoding) {
        (self.settings, self.encoding) = (settings, encoding);
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let path = uri::to_path(uri.as_str());
        self.documents.open.insert(path.clone(), Document { uri, version, text });
        self.reload();
        self.dirty.get_or_insert_default().insert(path);
    }

    pub fn edit(&mut self, edits: DidChangeTextDocumentParams) {
        let path = uri::to_path(edits.text_document.uri.as_str());
        let Some(document) = self.documents.open.get_mut(&path) else { return };
        document.version = edits.text_document.version;
        edits.content_changes.into_iter().for_each(|edit| document.edit(edit, self.encoding));
        self.cache.retain(|cached| !cached.paths.contains(&path));
        self.dirty.get_or_insert_default().insert(path);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.open.remove(&uri::to_path(uri.as_str()));
        self.reload();
    }

    /// Forgets what was read from the disk, and asks again which web each file belongs to.
    pub fn reload(&mut self) {
        let assign =
            |path: &PathBuf| (path.clone(), self.settings.input_for(path, &self.documents));
        self.inputs = self.documents.open.keys().map(assign).collect();
        self.cache.clear();
        self.dirty.get_or_insert_default();
    }

    /// The web that a file belongs to. The file need not be open.
    pub fn view(&mut self, uri: &Uri) -> Option<View<'_>> {
        self.views(vec![self.input_for(uri)]).pop()
    }

    /// That view first, and then the same web with each other known set of changes, or with none.
    pub fn variants(&mut self, uri: &Uri) -> Vec<View<'_>> {
        let own = self.input_for(uri);
        let mut inputs = self.settings.variants(&own.web, &self.documents);
        inputs.extend(self.inputs.values().filter(|input| input.web == own.web).cloned());
        inputs.extend([Input::new(&own.web)]);
        inputs.insert(0, own);
        self.views(inputs)
    }

    /// The webs of all open files.
    pub fn open_views(&mut self) -> Vec<View<'_>> {
        self.views(self.inputs.values().cloned().collect())
    }

    /// Reads the webs of all open files, for [`Workspace::open_webs`].
    pub fn read_open_webs(&mut self) {
        self.read(self.inputs.values().cloned().collect());
    }

    /// Each open file with its web.
    pub fn open_webs(&self) -> impl Iterator<Item = (&Path, &CachedWeb)> {
        self.inputs.iter().filter_map(|(path, input)| {
            Some((path.as_path(), self.cache.iter().find(|cached| cached.input == *input)?))
        })
    }

    fn input_for(&self, uri: &Uri) -> Input {
        let path = uri::to_path(uri.as_str());
        let known = self.inputs.get(&path).cloned();
        known.unwrap_or_else(|| self.settings.input_for(&path, &self.documents))
    }

    fn views(&mut self, inputs: Vec<Input>) -> Vec<View<'_>> {
        let indices = self.read(inputs);
        indices.into_iter().filter_map(|index| View::new(self, &self.cache[index])).collect()
    }

    /// Reads the inputs that are not cached, and gives the index in the cache of each distinct one.
    fn read(&mut self, inputs: Vec<Input>) -> Vec<usize> {
        let mut indices = Vec::new();
        for input in inputs {
            let known = self.cache.iter().position(|cached| cached.input == input);
            let index = known.unwrap_or_else(|| {
                self.cache.push(CachedWeb::read(input, &self.documents));
                self.cache.len() - 1
            });
            indices.extend((!indices.contains(&index)).then_some(index));
        }
        indices
    }
}

impl CachedWeb {
    fn read(input: Input, documents: &Documents) -> CachedWeb {
        let mut paths = BTreeSet::new();
        let web = Web::read(&input, &mut |path: &Path| {
            paths.insert(normalize_path(path));
            documents.load(path)
        });
        CachedWeb { input, web, diagnostics: OnceCell::new(), index: OnceCell::new(), paths }
    }
}
