//! The open files, and the webs that they are parts of.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};
use tangle_core::{Diagnostic, Input, Web};

use super::documents::{Document, Documents};
use super::home::Settings;
use super::position::Encoding;
use super::uri;
use super::view::View;
use crate::litweb::check::Checks;
use crate::litweb::index::Index;

pub struct Workspace {
    pub documents: Documents,
    pub checks: Checks,
    pub encoding: Encoding,
    /// The open files that something has happened to since diagnostics were last published, or
    /// `None` if nothing has happened at all.
    pub touched: Option<BTreeSet<PathBuf>>,
    settings: Settings,
    /// The way that each open file is read.
    homes: BTreeMap<PathBuf, Input>,
    /// Webs that have been read, and none of whose files has changed since.
    readings: Vec<Reading>,
}

/// A web with its changes, and what has been worked out about it so far.
pub struct Reading {
    pub input: Input,
    pub web: Result<Web, Diagnostic>,
    pub diagnostics: OnceCell<Vec<Diagnostic>>,
    pub index: OnceCell<Index>,
    /// The files that it asked for, found or not.
    paths: BTreeSet<PathBuf>,
}

impl Workspace {
    pub fn new(checks: Checks) -> Workspace {
        let (documents, encoding, touched, settings, homes, readings) = Default::default();
        Workspace { documents, checks, encoding, touched, settings, homes, readings }
    }

    pub fn configure(&mut self, settings: Settings, encoding: Encoding) {
        (self.settings, self.encoding) = (settings, encoding);
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let path = uri::to_path(uri.as_str());
        self.documents.open.insert(path.clone(), Document { uri, version, text });
        self.reload();
        self.touched.get_or_insert_default().insert(path);
    }

    pub fn edit(&mut self, edits: DidChangeTextDocumentParams) {
        let path = uri::to_path(edits.text_document.uri.as_str());
        let Some(document) = self.documents.open.get_mut(&path) else { return };
        document.version = edits.text_document.version;
        edits.content_changes.into_iter().for_each(|edit| document.edit(edit, self.encoding));
        self.readings.retain(|reading| !reading.paths.contains(&path));
        self.touched.get_or_insert_default().insert(path);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.open.remove(&uri::to_path(uri.as_str()));
        self.reload();
    }

    /// Forgets what was read from the disk, and asks again which web each file belongs to.
    pub fn reload(&mut self) {
        let home = |path: &PathBuf| (path.clone(), self.settings.home_of(path, &self.documents));
        self.homes = self.documents.open.keys().map(home).collect();
        self.readings.clear();
        self.touched.get_or_insert_default();
    }

    /// The web that a file belongs to. The file need not be open.
    pub fn view(&mut self, uri: &Uri) -> Option<View<'_>> {
        let home = self.home(uri);
        self.views(vec![home]).pop()
    }

    /// That web, and after it each other way in which the same web is read.
    pub fn variants(&mut self, uri: &Uri) -> Vec<View<'_>> {
        let home = self.home(uri);
        let mut inputs = self.settings.variants(&home.web, &self.documents);
        inputs.extend(self.homes.values().filter(|input| input.web == home.web).cloned());
        inputs.extend([Input::new(&home.web)]);
        inputs.insert(0, home);
        self.views(inputs)
    }

    /// The webs of all open files.
    pub fn open_views(&mut self) -> Vec<View<'_>> {
        self.views(self.homes.values().cloned().collect())
    }

    /// Reads the webs of all open files, for [`Workspace::open_readings`].
    pub fn read_open_webs(&mut self) {
        self.read(self.homes.values().cloned().collect());
    }

    /// Each open file with its web.
    pub fn open_readings(&self) -> impl Iterator<Item = (&Path, &Reading)> {
        self.homes.iter().filter_map(|(path, input)| {
            Some((path.as_path(), self.readings.iter().find(|reading| reading.input == *input)?))
        })
    }

    fn home(&self, uri: &Uri) -> Input {
        let path = uri::to_path(uri.as_str());
        let known = self.homes.get(&path).cloned();
        known.unwrap_or_else(|| self.settings.home_of(&path, &self.documents))
    }

    fn views(&mut self, inputs: Vec<Input>) -> Vec<View<'_>> {
        let indices = self.read(inputs);
        indices.into_iter().filter_map(|index| View::new(self, &self.readings[index])).collect()
    }

    /// The index in `readings` of each input, once.
    fn read(&mut self, inputs: Vec<Input>) -> Vec<usize> {
        let mut indices = Vec::new();
        for input in inputs {
            let known = self.readings.iter().position(|reading| reading.input == input);
            let index = known.unwrap_or_else(|| {
                self.readings.push(Reading::of(input, &self.documents));
                self.readings.len() - 1
            });
            indices.extend((!indices.contains(&index)).then_some(index));
        }
        indices
    }
}

impl Reading {
    fn of(input: Input, documents: &Documents) -> Reading {
        let mut paths = BTreeSet::new();
        let web = Web::read(&input, &mut |path: &Path| {
            paths.insert(uri::tidy(path));
            documents.load(path)
        });
        Reading { input, web, diagnostics: OnceCell::new(), index: OnceCell::new(), paths }
    }
}
