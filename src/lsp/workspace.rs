//! The open files, and the webs that they are parts of.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};
use tangle_core::Input;

use super::discover::{Settings, is_rust_source, may_be_a_web_or_change};
use super::documents::{Document, Documents, identity};
use super::uri;
use super::view::{CachedWeb, View};
use crate::analysis::check::Checker;

/// All that the server knows of files and webs.
///
/// Each open file is assigned an [`Input`]: the web and change files that it is read as part of.
/// Webs are read on demand and cached by their `Input`. An edit drops the cached webs that read the
/// edited file. Opening, closing or saving a file, or a change on the disk, drops them all and
/// assigns the inputs again. Open files are keyed by the paths in their URIs.
pub struct Workspace {
    pub documents: Documents,
    pub checker: Checker,
    pub settings: Settings,
    /// The files that were opened or edited since diagnostics were last published. `None` if no
    /// diagnostics can have changed at all.
    pub dirty: Option<BTreeSet<PathBuf>>,
    /// Counts the events after which a web may read differently.
    pub revision: u64,
    /// The input that each open file belongs to.
    inputs: BTreeMap<PathBuf, Input>,
    cache: Vec<Rc<CachedWeb>>,
}

impl Workspace {
    pub fn new(checker: Checker) -> Workspace {
        let (documents, dirty, revision, settings, inputs, cache) = Default::default();
        Workspace { documents, checker, settings, dirty, revision, inputs, cache }
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let path = uri::to_path(uri.as_str());
        let document = Document { uri, identity: identity(&path), version, text };
        self.documents.open.insert(path.clone(), document);
        self.reload();
        self.dirty.get_or_insert_default().insert(path);
    }

    pub fn edit(&mut self, edits: DidChangeTextDocumentParams) {
        let path = uri::to_path(edits.text_document.uri.as_str());
        let encoding = self.documents.encoding;
        let Some(document) = self.documents.open.get_mut(&path) else { return };
        document.version = edits.text_document.version;
        edits.content_changes.into_iter().for_each(|edit| document.edit(edit, encoding));
        self.cache.retain(|cached| !cached.identities.contains(&document.identity));
        self.revision += 1;
        self.dirty.get_or_insert_default().insert(path);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.open.remove(&uri::to_path(uri.as_str()));
        self.reload();
    }

    /// Reloads if one of the paths matters. Most do not, as when a build writes its files.
    pub fn disk_changed(&mut self, paths: &[PathBuf]) {
        let is_read = |path: &Path| self.cache.iter().any(|cached| cached.depends_on(path));
        if paths.iter().any(|path| may_be_a_web_or_change(path) || is_read(path)) {
            self.reload();
        }
    }

    /// The identities of the files that the cached webs have read or looked for.
    pub fn files_read(&self) -> impl Iterator<Item = &Path> {
        self.cache.iter().flat_map(|cached| &cached.identities).map(PathBuf::as_path)
    }

    /// Forgets what was read from the disk, and asks again which web each file belongs to.
    pub fn reload(&mut self) {
        for (path, document) in &mut self.documents.open {
            document.identity = identity(path);
        }
        let assign =
            |path: &PathBuf| (path.clone(), self.settings.input_for(path, &self.documents));
        self.inputs = self.documents.open.keys().map(assign).collect();
        self.cache.clear();
        self.revision += 1;
        self.dirty.get_or_insert_default();
    }

    /// The web that a file belongs to. The file need not be open.
    pub fn view(&mut self, uri: &Uri) -> Option<View<'_>> {
        self.views(vec![self.input_for(uri)]).pop()
    }

    /// That view first, and then the same web with each other known set of changes, or with none.
    pub fn variants(&mut self, uri: &Uri) -> Vec<View<'_>> {
        self.views(self.variant_inputs(self.input_for(uri)))
    }

    /// The inputs of [`Workspace::variants`], each once.
    pub fn variant_inputs(&self, own: Input) -> Vec<Input> {
        let mut inputs = self.settings.variants(&own.web, &self.documents);
        let web = identity(&own.web);
        inputs.extend(self.inputs.values().filter(|input| identity(&input.web) == web).cloned());
        inputs.push(Input::new(&own.web));
        inputs.into_iter().fold(vec![own], |mut distinct, input| {
            distinct.extend((!distinct.contains(&input)).then_some(input));
            distinct
        })
    }

    /// Any web, whether or not a file of it is open. It is the same `Rc` until it is read again.
    pub fn web(&mut self, input: &Input) -> Option<Rc<CachedWeb>> {
        let index = self.read(vec![input.clone()]).pop()?;
        Some(Rc::clone(&self.cache[index]))
    }

    /// Each open file that is part of a web, with that web.
    pub fn open_inputs(&self) -> impl Iterator<Item = (&Path, &Input)> {
        let inputs = self.inputs.iter().map(|(path, input)| (path.as_path(), input));
        inputs.filter(|(_, input)| !is_rust_source(&input.web))
    }

    /// The other open files.
    pub fn open_rust_files(&self) -> impl Iterator<Item = &Path> {
        self.inputs.values().map(|input| input.web.as_path()).filter(|it| is_rust_source(it))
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
            Some((path.as_path(), &**self.cache.iter().find(|cached| cached.input == *input)?))
        })
    }

    fn input_for(&self, uri: &Uri) -> Input {
        let path = uri::to_path(uri.as_str());
        let known = self.inputs.get(&path).cloned();
        known.unwrap_or_else(|| self.settings.input_for(&path, &self.documents))
    }

    fn views(&mut self, inputs: Vec<Input>) -> Vec<View<'_>> {
        let webs = self.read(inputs).into_iter().map(|index| &self.cache[index]);
        webs.filter_map(|cached| cached.view(&self.documents, &self.checker)).collect()
    }

    /// Reads the inputs that are not cached, and gives the index in the cache of each distinct one.
    fn read(&mut self, inputs: Vec<Input>) -> Vec<usize> {
        let mut indices = Vec::new();
        for input in inputs.into_iter().filter(|input| !is_rust_source(&input.web)) {
            let known = self.cache.iter().position(|cached| cached.input == input);
            let index = known.unwrap_or_else(|| {
                self.cache.push(Rc::new(CachedWeb::read(input, &self.documents)));
                self.cache.len() - 1
            });
            if !indices.contains(&index) {
                indices.push(index);
            }
        }
        indices
    }
}
