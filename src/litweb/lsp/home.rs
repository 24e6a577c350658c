//! Which web a file belongs to. Neither a change file nor an included file says so itself.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;
use tangle_core::Input;
use tangle_core::internal::change_file::trim;
use tangle_core::internal::{
    Diagnostics, File, FileRole, Includes, Source, change_file, read_source,
};

use super::documents::Documents;
use super::uri;

/// The webs that the user has described, in `initializationOptions`.
#[derive(Default)]
pub struct Settings {
    webs: Vec<Input>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Described {
    web: PathBuf,
    #[serde(default)]
    changes: Vec<PathBuf>,
    #[serde(default)]
    define: serde_json::Map<String, Value>,
}

/// How many folders are searched for a file's web: its own, and those above it.
const FOLDERS: usize = 3;

impl Settings {
    /// Reads the parameters of `initialize`. Paths are relative to the workspace's root.
    pub fn read(params: &Value) -> serde_json::Result<Settings> {
        let root = params["rootUri"].as_str().or(params["workspaceFolders"][0]["uri"].as_str());
        let root = root.map_or_else(|| std::env::current_dir().unwrap_or_default(), uri::to_path);
        let path = |path: &PathBuf| uri::tidy(&root.join(path));
        let described =
            Option::<Vec<Described>>::deserialize(&params["initializationOptions"]["webs"])?;
        let webs = described.into_iter().flatten().map(|Described { web, changes, define }| {
            let input = changes.iter().map(path).fold(Input::new(path(&web)), Input::change);
            define.into_iter().fold(input, |input, (name, text)| match text {
                Value::String(text) => input.define(name, text),
                number => input.define(name, number.to_string()),
            })
        });
        Ok(Settings { webs: webs.collect() })
    }

    /// The way to read a file: as part of a described web, as the changes of a web near it, as
    /// part of a web near it that includes it, or else alone.
    pub fn home_of(&self, path: &Path, documents: &Documents) -> Input {
        let holds = |input: &Input| files_read(input, documents).contains(path);
        if let Some(described) = self.webs.iter().find(|input| holds(input)) {
            return described.clone();
        }
        if is_change_file(path) {
            return Input::new(changed_web(path, documents)).change(path);
        }
        let changes =
            documents.open.keys().filter(|it| is_change_file(it) && names(it, path, documents));
        let changed =
            changes.map(|change| Input::new(changed_web(change, documents)).change(change));
        let webs = webs_near(path, documents).into_iter().filter(|web| web != path).map(Input::new);
        // Of includers that include one another, the outermost reads the most files.
        let includers = changed.chain(webs).map(|input| (files_read(&input, documents), input));
        let includers = includers.filter(|(files, _)| files.contains(path));
        includers.max_by_key(|(files, _)| files.len()).map_or(Input::new(path), |(_, input)| input)
    }

    /// The other ways in which a web is read, though no file of theirs may be open: those that
    /// are described, or else with the change file that has its name.
    pub fn variants(&self, web: &Path, documents: &Documents) -> Vec<Input> {
        let mut variants: Vec<_> = self.webs.iter().filter(|it| it.web == web).cloned().collect();
        let change = web.with_extension("ch");
        if variants.is_empty() && load(&change, documents).is_some() {
            variants.push(Input::new(web).change(change));
        }
        variants
    }
}

fn is_change_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ch"))
}

/// Whether an open change file has an `@i` line with the name of a file in it.
fn names(change: &Path, other: &Path, documents: &Documents) -> bool {
    let name = other.file_name().unwrap_or_default().to_string_lossy();
    let mut lines = documents.open[change].text.lines();
    lines.any(|line| matches!(line.as_bytes(), [b'@', b'i' | b'I', ..]) && line.contains(&*name))
}

/// The web of the same name, or else the one nearby in which the most changes find their start.
fn changed_web(change: &Path, documents: &Documents) -> PathBuf {
    let namesake = change.with_extension("web");
    let Some(file) = load(change, documents).filter(|_| load(&namesake, documents).is_none())
    else {
        return namesake;
    };
    let changes = change_file::parse(&file, &mut Diagnostics::default());
    let first_line =
        |it: &change_file::Change| trim(&file.text[it.old.start..file.line_end(it.old.start)]);
    let wanted: HashSet<_> = changes.iter().map(first_line).collect();
    let fitness = |web: &PathBuf| {
        let source = read(&Input::new(web), documents);
        let lines = source.iter().flat_map(|it| it.text().split(|&byte| byte == b'\n')).map(trim);
        let found: HashSet<_> = lines.filter(|line| wanted.contains(line)).collect();
        (found.len(), web.parent() == change.parent(), documents.open.contains_key(web))
    };
    webs_near(change, documents).into_iter().max_by_key(fitness).unwrap_or(namesake)
}

fn webs_near(path: &Path, documents: &Documents) -> BTreeSet<PathBuf> {
    let folders = path.ancestors().skip(1).take(FOLDERS);
    let entries = folders.flat_map(|folder| folder.read_dir().into_iter().flatten().flatten());
    let paths = entries.map(|entry| entry.path()).chain(documents.open.keys().cloned());
    paths.filter(|path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("web"))).collect()
}

fn files_read(input: &Input, documents: &Documents) -> HashSet<PathBuf> {
    let source = read(input, documents);
    let found = source.iter().flat_map(Source::files).map(|file| uri::tidy(&file.path));
    found.chain([input.web.clone()]).chain(input.changes.iter().cloned()).collect()
}

fn read(input: &Input, documents: &Documents) -> Option<Source> {
    read_source(
        input,
        &mut |path: &Path| documents.load(path),
        Includes::Expand,
        &mut Diagnostics::default(),
    )
    .ok()
}

fn load(path: &Path, documents: &Documents) -> Option<Arc<File>> {
    tangle_core::internal::load(path, FileRole::Web, &mut |path: &Path| documents.load(path)).ok()
}
