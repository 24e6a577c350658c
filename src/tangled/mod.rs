//! Tangled files on the disk: writing them without losing an edit, and checking that they are current.

mod directives;
mod record;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use tangle_core::internal::{DiagnosticExt, ParsedWeb};
use tangle_core::{Diagnostic, Language, OutputFile, Web};

use crate::map::Map;
use crate::system::disk::real_path;
use crate::system::search::with_suffix;
use crate::system::{Failure, Outputs, is_current, is_script, report};
pub use directives::without_directives;
pub use record::{Record, Sums, checksum};

/// A file that `tangle` makes.
#[derive(Clone)]
pub struct Tangled {
    /// Its path within the output folder.
    pub name: PathBuf,
    pub contents: Vec<u8>,
    pub kind: Kind,
    /// What it would have without line directives, if it has any.
    pub plain: Option<Vec<u8>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A `.p` or `.pool` file. As in TeX Live, it is overwritten and nothing is written beside it.
    Pascal,
    /// The `.rs` file.
    Rust,
    /// An `@(` file.
    Further,
}

/// A web's `@(` files, with line directives in those whose language has them.
pub fn with_directives(web: &ParsedWeb, files: Vec<OutputFile>) -> Vec<Tangled> {
    let files = files.into_iter().map(|it| Tangled::new(it.path, it.contents, Kind::Further));
    files.zip(Map::of_files(web)).map(|(file, (_, map))| file.with_directives(web, &map)).collect()
}

/// Writes the files of a web into a folder. One that may hold somebody's edits is saved first.
pub fn write(web: &Web, folder: &Path, files: &[Tangled]) -> Result<(), Failure> {
    let mut outputs = Outputs::protecting(web.paths());
    // A device or a pipe keeps nothing that could be edited.
    let is_stored =
        |it: &Tangled| fs::metadata(folder.join(&it.name)).map_or(true, |it| it.is_file());
    let recorded = || files.iter().filter(|it| it.kind != Kind::Pascal && is_stored(it));
    let mut record = recorded().next().map(|_| Record::open(folder));
    let mut warnings = Vec::new();
    if let Some(record) = &mut record {
        for file in recorded() {
            let known = record.get(&file.name);
            warnings.extend(save_if_edited(web, folder, file, known, files, &mut outputs)?);
            record.set(&file.name, file.sums());
        }
    }
    files.iter().try_for_each(|file| file.add_to(&mut outputs, folder))?;
    if let Some(record) = &record {
        record.add_to(&mut outputs);
    }
    outputs.commit()?;
    report(&warnings)
}

/// Fails with an error for each file that [`write()`] would change.
pub fn check_current(folder: &Path, files: &[Tangled]) -> Result<(), Failure> {
    let problem = |file: &Tangled| {
        let path = folder.join(&file.name);
        if is_current(
            &path,
            &file.contents,
            file.kind == Kind::Further && is_script(&file.contents),
        ) {
            return None;
        }
        let problem = match read_file(&path) {
            None if path.exists() => "cannot be read",
            None => "is missing",
            Some(old) if old == file.contents => "is not executable",
            Some(old) if checksum(&old) == checksum(&file.contents) => {
                "has other line ends than tangle writes"
            }
            Some(old) => {
                let same = old.iter().zip(&file.contents).take_while(|(a, b)| a == b);
                &format!(
                    "would change, from line {} on",
                    same.filter(|(it, _)| **it == b'\n').count() + 1
                )
            }
        };
        Some(Diagnostic::error(format!("`{}` {problem}", path.display())))
    };
    let mut errors: Vec<_> = files.iter().filter_map(problem).collect();
    let help = "without `--frozen`, this command brings the files up to date";
    let last = errors.pop().map(|it| it.with_help(help));
    errors.extend(last);
    report(&errors)
}

impl Tangled {
    pub fn new(name: PathBuf, contents: Vec<u8>, kind: Kind) -> Tangled {
        Tangled { name, contents, kind, plain: None }
    }

    /// The file with line directives, if its language has them.
    pub fn with_directives(self, web: &ParsedWeb, map: &Map) -> Tangled {
        match directives::insert(web, map, &self.name, &self.contents) {
            Some(contents) => Tangled { contents, plain: Some(self.contents), ..self },
            None => self,
        }
    }

    pub fn sums(&self) -> Sums {
        let file = checksum(&self.contents);
        Sums { file, code: self.plain.as_deref().map_or(file, checksum) }
    }

    pub fn add_to(&self, outputs: &mut Outputs, folder: &Path) -> Result<(), Failure> {
        match self.kind {
            Kind::Further => outputs.add_inside(folder, &self.name, &self.contents),
            _ => outputs.add(&folder.join(&self.name), &self.contents),
        }
    }
}

/// Adds a copy of the file that is about to be overwritten, unless tangle itself wrote that. Gives
/// the warning that says so.
///
/// With no record, an edited file cannot be told from one that is out of date. Both are saved, but
/// one that is older than the web draws no warning.
fn save_if_edited(
    web: &Web,
    folder: &Path,
    file: &Tangled,
    known: Option<Sums>,
    all: &[Tangled],
    outputs: &mut Outputs,
) -> Result<Option<Diagnostic>, Failure> {
    let path = folder.join(&file.name);
    // What is about to be refused as an output is not read or copied.
    let may_write =
        outputs.target(&path).is_ok() && (file.kind != Kind::Further || is_inside(folder, &path));
    let Some(old) = may_write.then(|| read_file(&path)).flatten() else { return Ok(None) };
    let is_ours =
        |sum: u64| sum == checksum(&file.contents) || known.is_some_and(|it| it.file == sum);
    if old == file.contents || old.is_empty() || is_ours(checksum(&old)) {
        return Ok(None);
    }
    let is_free = |copy: &PathBuf| {
        fs::symlink_metadata(copy).is_err() && all.iter().all(|it| folder.join(&it.name) != *copy)
    };
    let numbered = (2..).map(|number: u64| with_suffix(&path, &format!("saved.{number}")));
    let copy =
        [with_suffix(&path, "saved")].into_iter().chain(numbered).find(is_free).unwrap_or_default();
    outputs.add_with(&copy, |it| {
        it.set_permissions(fs::metadata(&path)?.permissions())?;
        it.write_all(&old)
    })?;
    let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
    let what = match known {
        Some(_) => "was edited after it was tangled",
        None if web.paths().any(|input| modified(input) > modified(&path)) => return Ok(None),
        None => "may have been edited, as there is no record of tangling it",
    };
    let message = format!("`{}` {what}; it is saved as `{}`", path.display(), copy.display());
    let warning = Diagnostic::warning(message);
    let can_stitch = file.kind == Kind::Further || web.language() == Language::Rust;
    let help = "`litweb stitch`, run before `tangle`, carries such edits back into the web";
    Ok(Some(if can_stitch { warning.with_help(help) } else { warning }))
}

fn is_inside(folder: &Path, path: &Path) -> bool {
    real_path(path).starts_with(real_path(folder))
}

/// The bytes of an ordinary file. A device or a pipe has none to lose, and may never end.
pub fn read_file(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| fs::read(path).ok()).flatten()
}
