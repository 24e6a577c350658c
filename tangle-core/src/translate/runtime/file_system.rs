//! Where named files are: on the disk or in memory, and in which folder of an area.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::{InputBuffer, OutputBuffer};

/// The named files that a program can open. A file in memory hides one on the disk.
pub struct FileSystem {
    on_disk: bool,
    /// The files in memory. There are few, and a list is the cheapest to compile.
    files: Vec<(PathBuf, Vec<u8>)>,
    /// Each folder that was given for an area, in the order of search.
    areas: Vec<(String, PathBuf)>,
}

/// Whether the case of a file's name counts.
#[derive(Clone, Copy, PartialEq)]
enum Case {
    Exact,
    Any,
}

impl Case {
    fn matches(self, name: &OsStr, wanted: &OsStr) -> bool {
        name == wanted || (self == Self::Any && name.eq_ignore_ascii_case(wanted))
    }
}

impl FileSystem {
    pub(super) fn disk() -> Self {
        Self { on_disk: true, ..Self::memory() }
    }

    pub(super) fn memory() -> Self {
        Self { on_disk: false, files: Vec::new(), areas: Vec::new() }
    }

    /// What a file in memory is known by.
    pub(super) fn key(path: &Path) -> &Path {
        path.strip_prefix(".").unwrap_or(path)
    }

    pub(super) fn insert(&mut self, path: &Path, contents: Vec<u8>) {
        self.remove(path);
        self.files.push((Self::key(path).to_owned(), contents));
    }

    pub(super) fn contents(&self, path: &Path) -> Option<&[u8]> {
        let (_, contents) = self.files.iter().find(|(name, _)| name == Self::key(path))?;
        Some(contents)
    }

    pub(super) fn add_to_area(&mut self, area: &str, folder: PathBuf) {
        self.areas.push((area.to_owned(), folder));
    }

    /// Opens a file that is not in memory.
    pub(super) fn open(&self, path: &Path, is_text: bool) -> io::Result<InputBuffer> {
        if !self.on_disk {
            return Err(io::ErrorKind::NotFound.into());
        }
        let file = fs::File::open(path)?;
        if file.metadata()?.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Ok(InputBuffer::disk(file, is_text))
    }

    pub(super) fn create(&mut self, path: &Path) -> io::Result<OutputBuffer> {
        if path.as_os_str().is_empty() {
            return Err(io::ErrorKind::NotFound.into());
        }
        self.remove(path);
        Ok(if self.on_disk {
            OutputBuffer::disk(fs::File::create(path)?)
        } else {
            OutputBuffer::default()
        })
    }

    /// The path that a program means by `name`. In an area that is the first file of the name,
    /// or for a new file the first folder.
    pub(super) fn resolve(&self, name: &[u8], is_new: bool) -> PathBuf {
        let Some((area, file)) = split_area(name) else {
            return path_from(name);
        };
        let (folders, path) = (self.folders(area), path_from(file));
        let find = |case| folders.iter().find_map(|folder| self.search(folder, &path, case));
        // Programs for systems without lower case ask for `ROMAN.TFM` and mean `roman.tfm`.
        let is_upper_case = !file.iter().any(u8::is_ascii_lowercase);
        let found = match is_new {
            true => None,
            false => find(Case::Exact).or_else(|| is_upper_case.then(|| find(Case::Any))?),
        };
        found.unwrap_or_else(|| folders[0].join(&path))
    }

    pub(super) fn exists(&self, path: &Path) -> bool {
        self.contents(path).is_some() || (self.on_disk && path.is_file())
    }

    fn remove(&mut self, path: &Path) {
        self.files.retain(|(name, _)| name != Self::key(path));
    }

    /// The folders of an area, in the order of search. There is at least one.
    fn folders(&self, area: &str) -> Vec<PathBuf> {
        let given = self.areas.iter().filter(|(name, _)| name.eq_ignore_ascii_case(area));
        let mut folders: Vec<PathBuf> = given.map(|(_, folder)| folder.clone()).collect();
        if let Some(path) = env::var_os(area.to_ascii_uppercase()).filter(|_| self.on_disk) {
            folders.extend(env::split_paths(&path));
        }
        if folders.is_empty() { vec![PathBuf::new()] } else { folders }
    }

    /// A folder that ends in `//` stands for all those below it too.
    fn search(&self, folder: &Path, file: &Path, case: Case) -> Option<PathBuf> {
        let is_tree = folder.as_os_str().as_encoded_bytes().ends_with(b"//");
        let in_memory = |is_deep: bool| {
            self.files.iter().map(|(name, _)| name).find(|name| {
                let Ok(rest) = name.strip_prefix(Self::key(folder)) else { return false };
                let extra = rest.iter().count().saturating_sub(file.iter().count());
                let tail: PathBuf = rest.iter().skip(if is_deep { extra } else { 0 }).collect();
                case.matches(tail.as_os_str(), file.as_os_str())
            })
        };
        let found = in_memory(false).or_else(|| in_memory(is_tree)).cloned();
        found.or_else(|| self.on_disk.then(|| search_disk(folder, file, case, is_tree))?)
    }
}

/// Links to folders are not followed, since they may form a circle.
fn search_disk(folder: &Path, file: &Path, case: Case, is_tree: bool) -> Option<PathBuf> {
    let path = folder.join(file);
    if path.is_file() {
        return Some(path);
    }
    if case == Case::Exact && !is_tree {
        return None;
    }
    // Sorted, so that the outcome does not depend on the file system.
    let mut candidates: Vec<(bool, PathBuf)> = Vec::new();
    for entry in fs::read_dir(Path::new(".").join(folder)).ok()?.flatten() {
        let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        let name = entry.file_name();
        let is_candidate = if is_folder { is_tree } else { case.matches(&name, file.as_os_str()) };
        if is_candidate {
            let candidate = (is_folder, folder.join(name));
            candidates.insert(candidates.partition_point(|it| *it < candidate), candidate);
        }
    }
    candidates.into_iter().find_map(|(is_folder, path)| match is_folder {
        true => search_disk(&path, file, case, is_tree),
        false => path.is_file().then_some(path),
    })
}

/// An area's name is a word of two or more characters; one letter would be a drive.
fn split_area(name: &[u8]) -> Option<(&str, &[u8])> {
    let length = name.iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')?;
    let file = name[length..].strip_prefix(b":").filter(|_| length > 1)?;
    Some((std::str::from_utf8(&name[..length]).ok()?, file))
}

#[cfg(unix)]
fn path_from(name: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
fn path_from(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}
