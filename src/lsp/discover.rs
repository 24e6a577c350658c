//! Which web a file belongs to. Neither a change file nor an included file says so itself.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;
use tangle_core::Input;
use tangle_core::internal::change_file::{self, Change, trim};
use tangle_core::internal::{Diagnostics, File, FileRole, Includes, Source, load, read_source};

use super::documents::{Documents, identity};
use super::uri;

/// The workspace's root, and the webs that the user has configured in `initializationOptions`.
#[derive(Default)]
pub struct Settings {
    pub root: Option<PathBuf>,
    webs: Vec<Input>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WebSetting {
    web: PathBuf,
    #[serde(default)]
    changes: Vec<PathBuf>,
    #[serde(default)]
    define: serde_json::Map<String, Value>,
}

/// How many folders are searched for a file's web: its own, and those above it.
const NEARBY_FOLDERS: usize = 3;

impl Settings {
    /// Reads the parameters of `initialize`. Paths are relative to the workspace's root.
    pub fn read(params: &Value) -> serde_json::Result<Settings> {
        let root = params["rootUri"].as_str().or(params["workspaceFolders"][0]["uri"].as_str());
        let root = root.map(uri::to_path);
        let base = root.clone().unwrap_or_else(|| std::env::current_dir().unwrap_or_default());
        let path = |path: &PathBuf| base.join(path);
        let configured =
            Option::<Vec<WebSetting>>::deserialize(&params["initializationOptions"]["webs"])?;
        let webs = configured.into_iter().flatten().map(|WebSetting { web, changes, define }| {
            let input = changes.iter().map(path).fold(Input::new(path(&web)), Input::change);
            define.into_iter().fold(input, |input, (name, text)| match text {
                Value::String(text) => input.define(name, text),
                number => input.define(name, number.to_string()),
            })
        });
        Ok(Settings { root, webs: webs.collect() })
    }

    /// The input that a file belongs to. That is the first of these that fits: a configured web
    /// that reads it, the web that it changes, a web nearby that includes it, or the file alone.
    pub fn input_for(&self, path: &Path, documents: &Documents) -> Input {
        let file = identity(path);
        let holds = |input: &Input| files_read(input, documents).contains(&file);
        if let Some(configured) = self.webs.iter().find(|input| holds(input)) {
            return configured.clone();
        }
        let with_its_web =
            |change: &Path| Input::new(changed_web(change, documents)).change(change);
        if is_change_file(path) {
            return with_its_web(path);
        }
        let changes = documents.open.iter().filter(|(change, _)| is_change_file(change));
        let changes = changes.filter(|(_, document)| may_include(&document.text, path));
        let changed = changes.map(|(change, _)| with_its_web(change));
        let webs = webs_near(path, documents).into_iter().filter(|web| identity(web) != file);
        // Of includers that include one another, the outermost reads the most files.
        let includers =
            changed.chain(webs.map(Input::new)).map(|input| (files_read(&input, documents), input));
        let includers = includers.filter(|(files, _)| files.contains(&file));
        includers.max_by_key(|(files, _)| files.len()).map_or(Input::new(path), |(_, input)| input)
    }

    /// The inputs that apply to a web even if none of their files is open: the configured ones, or
    /// else `a.web` with `a.ch`.
    pub fn variants(&self, web: &Path, documents: &Documents) -> Vec<Input> {
        let configured = self.webs.iter().filter(|it| identity(&it.web) == identity(web));
        let mut variants: Vec<_> = configured.cloned().collect();
        let change = web.with_extension("ch");
        if variants.is_empty() && load_file(&change, documents).is_some() {
            variants.push(Input::new(web).change(change));
        }
        variants
    }
}

/// Whether a file may decide which web another belongs to, though no web has read it yet.
pub fn may_be_a_web_or_change(path: &Path) -> bool {
    is_web(path) || is_change_file(path)
}

/// A Rust file that no web includes is not read as a web.
pub fn is_rust_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rs")
}

fn is_web(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("web"))
}

fn is_change_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ch"))
}

/// Whether a text has an `@i` line with the name of a file in it.
fn may_include(text: &str, file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let is_include = |line: &str| line.starts_with("@i") || line.starts_with("@I");
    text.lines().any(|line| is_include(line) && line.contains(&*name))
}

/// The web of the same name, or else the one nearby that has the most of the changes' first lines.
fn changed_web(change: &Path, documents: &Documents) -> PathBuf {
    let same_name = change.with_extension("web");
    if load_file(&same_name, documents).is_some() {
        return same_name;
    }
    let Some(file) = load_file(change, documents) else { return same_name };
    let changes = change_file::parse(&file, &mut Diagnostics::default());
    let first_line = |it: &Change| trim(&file.text[it.old.start..file.line_end(it.old.start)]);
    let wanted: HashSet<_> = changes.iter().map(first_line).collect();
    let score = |web: &PathBuf| {
        let source = read(&Input::new(web), documents);
        let lines = source.iter().flat_map(|it| it.text().split(|&byte| byte == b'\n')).map(trim);
        let found: HashSet<_> = lines.filter(|line| wanted.contains(line)).collect();
        (found.len(), web.parent() == change.parent(), documents.get(web).is_some())
    };
    webs_near(change, documents).into_iter().max_by_key(score).unwrap_or(same_name)
}

fn webs_near(path: &Path, documents: &Documents) -> BTreeSet<PathBuf> {
    let folders = path.ancestors().skip(1).take(NEARBY_FOLDERS);
    let entries = folders.flat_map(|folder| folder.read_dir().into_iter().flatten().flatten());
    let paths = entries.map(|entry| entry.path()).chain(documents.open.keys().cloned());
    paths.filter(|path| is_web(path)).collect()
}

/// The identities of the files of an input.
fn files_read(input: &Input, documents: &Documents) -> HashSet<PathBuf> {
    let source = read(input, documents);
    let found = source.iter().flat_map(Source::files).map(|file| &file.path);
    found.chain([&input.web]).chain(&input.changes).map(|path| identity(path)).collect()
}

fn read(input: &Input, documents: &Documents) -> Option<Source> {
    let mut loader = |path: &Path| documents.load(path);
    read_source(input, &mut loader, Includes::Expand, &mut Diagnostics::default()).ok()
}

fn load_file(path: &Path, documents: &Documents) -> Option<Arc<File>> {
    load(path, FileRole::Web, &mut |path: &Path| documents.load(path)).ok()
}
