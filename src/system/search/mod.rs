//! Finding an input file along `WEBINPUTS`, as TeX Live's library kpathsea does.
//!
//! `expand` turns the variable into a list of entries, `folders` turns an entry into the folders
//! that it stands for, and `kpsewhich` asks TeX Live about the entries that only it understands.

mod bytes;
mod expand;
mod folders;
mod kpsewhich;

use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use tangle_core::Diagnostic;
use tangle_core::internal::DiagnosticExt;

use bytes::bytes_of;
use expand::Environment;
use folders::Folders;

/// The search for the input files of one command.
///
/// The order of the calls matters. As in TeX Live, a folder in which a file was found is tried
/// first in its entry from then on, so under `lib//` a web gets the change file that lies beside it.
pub struct Search {
    environment: Environment,
    /// Each entry that has given a file, with the folder that the file was in.
    hits: Vec<(Vec<u8>, PathBuf)>,
}

impl Search {
    /// `program` selects the variables that are set for one program, like `WEBINPUTS_tangle`.
    pub fn new(program: &'static str) -> Search {
        Search { environment: Environment { program }, hits: Vec::new() }
    }

    /// The file that a name stands for, where `extension` is the one that may be left out.
    pub fn find(&mut self, name: &Path, extension: &str) -> Result<PathBuf, Diagnostic> {
        let full_name = match has_dot(name) {
            true => name.to_owned(),
            false => with_suffix(name, extension),
        };
        if let Some(found) = self.find_ourselves(&full_name, extension)? {
            return Ok(found);
        }
        let expanded = self.environment.expand_name(&full_name)?;
        if expanded != full_name
            && let Some(found) = self.find_ourselves(&expanded, extension)?
        {
            return Ok(found);
        }
        if !is_explicit(&full_name) {
            let entries = self.environment.entries()?;
            if let Some(found) = kpsewhich::find(self.environment.program, &entries, &full_name) {
                return Ok(found);
            }
        }
        not_found(name, extension)
    }

    fn find_ourselves(
        &mut self,
        name: &Path,
        extension: &str,
    ) -> Result<Option<PathBuf>, Diagnostic> {
        let names = self.names_to_try(name, extension);
        let ignores_case = self.environment.is_on("texmf_casefold_search");
        let inexact = |path: &Path| ignores_case.then(|| ignoring_case(path)).flatten();
        if is_explicit(name) {
            return Ok(names.iter().find_map(|name| exact(name).or_else(|| inexact(name))));
        }
        for entry in self.environment.entries()? {
            let Some(pattern) = self.environment.on_disk(&entry) else { continue };
            let in_folder = |folder: &PathBuf, probe: &dyn Fn(&Path) -> Option<PathBuf>| {
                let file = names.iter().find_map(|name| probe(&folder.join(name)))?;
                Some((folder.clone(), file))
            };
            let earlier = self.hits.iter().filter(|hit| hit.0 == entry).map(|hit| hit.1.clone());
            let mut tried = Vec::new();
            let found = (earlier.chain(Folders::of(&pattern)))
                .inspect(|folder| tried.push(folder.clone()))
                .find_map(|folder| in_folder(&folder, &exact));
            // Another case in this entry comes before the exact name in the next.
            let found = found.or_else(|| tried.iter().find_map(|it| in_folder(it, &inexact)));
            if let Some((folder, file)) = found {
                self.hits.push((entry, folder));
                return Ok(Some(file));
            }
        }
        Ok(None)
    }

    /// A dot in a name may not begin an extension: `prog.2` may mean `prog.2.web`.
    fn names_to_try(&self, name: &Path, extension: &str) -> Vec<PathBuf> {
        let mut names = vec![name.to_owned()];
        if !(bytes_of(name).ends_with(b".web") || bytes_of(name).ends_with(b".ch")) {
            let is_first = self.environment.is_on("try_std_extension_first");
            names.insert(usize::from(!is_first), with_suffix(name, extension));
            // TeX Live adds `.web` to the name of a change file too.
            names.extend((extension != "web").then(|| with_suffix(name, "web")));
        }
        names
    }
}

/// The error for a name that the search did not find. If it names a folder or a device, or the
/// system objects to it, this gives its path instead, since reading that says more.
fn not_found(name: &Path, extension: &str) -> Result<PathBuf, Diagnostic> {
    let path = with_default_extension(name, extension);
    let shown = path.display();
    let error = Diagnostic::error(format!("cannot read `{shown}`: no such file"));
    match fs::metadata(&path).map(|it| it.is_file()).map_err(|it| it.kind()) {
        Ok(true) => Err(error.with_help(format!(
            "WEBINPUTS leaves out the current folder; add `.` to it, or write `./{shown}`"
        ))),
        Err(ErrorKind::NotFound) if name.exists() && !name.is_file() => Ok(name.to_owned()),
        Err(ErrorKind::NotFound) => Err(error),
        _ => Ok(path),
    }
}

pub fn with_default_extension(path: &Path, extension: &str) -> PathBuf {
    if path.extension().is_some() { path.to_owned() } else { with_suffix(path, extension) }
}

/// Adds an extension, after any that the path has.
pub fn with_suffix(path: &Path, extension: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".");
    name.push(extension);
    name.into()
}

fn has_dot(path: &Path) -> bool {
    path.file_name().is_some_and(|name| bytes_of(name).contains(&b'.'))
}

/// A name that starts with `/`, `./`, `../` or a drive is not searched for.
fn is_explicit(name: &Path) -> bool {
    !matches!(name.components().next(), Some(Component::Normal(_)))
}

/// The path, if it is a file, a pipe or a device.
fn exact(path: &Path) -> Option<PathBuf> {
    fs::metadata(path).is_ok_and(|it| !it.is_dir()).then(|| path.to_owned())
}

/// A file in the same folder whose name differs only in the case of ASCII letters.
fn ignoring_case(path: &Path) -> Option<PathBuf> {
    let wanted = path.file_name()?;
    let mut names = folders::names_in(path.parent()?);
    names.find_map(|name| {
        name.eq_ignore_ascii_case(wanted).then(|| exact(&path.with_file_name(name)))?
    })
}
