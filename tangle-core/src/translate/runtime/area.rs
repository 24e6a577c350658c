//! Areas: finding the file that a name like `Fonts:roman.tfm` means.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::{AREAS, Access, FileSystem, MemoryFiles, Origin, Tree, list_folder};

/// A folder that was given for an area.
#[derive(Clone)]
pub struct AreaFolder {
    area: String,
    pub(super) folder: PathBuf,
    pub(super) origin: Origin,
}

impl AreaFolder {
    /// The folders that the program was translated with.
    pub(super) fn built_in() -> Vec<Self> {
        let mut folders = Vec::new();
        for &(area, path) in AREAS {
            let new = |folder| Self { area: area.to_owned(), folder, origin: Origin::Rust };
            folders.extend(split_paths(path.as_ref()).into_iter().map(new));
        }
        folders
    }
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
    /// The path that a program means by `name`. In an area that is the first file of the name,
    /// or for a new file the first folder.
    pub(super) fn resolve(&mut self, name: &[u8], is_new: bool) -> PathBuf {
        let Some((area, file)) = split_area(name) else {
            return path_from(name);
        };
        let (folders, path) = (self.folders(area), path_from(file));
        // Programs for systems without lower case ask for `ROMAN.TFM` and mean `roman.tfm`.
        let cases: &[Case] = match is_new {
            true => &[],
            false if file.iter().any(u8::is_ascii_lowercase) => &[Case::Exact],
            false => &[Case::Exact, Case::Any],
        };
        for &case in cases {
            for folder in &folders {
                let in_memory = self.search_memory(folder, &path, case);
                if let Some(found) = in_memory.or_else(|| self.search_disk(folder, &path, case)) {
                    return found;
                }
            }
        }
        folders[0].join(&path)
    }

    pub(super) fn add_to_area(&mut self, area: &str, folder: PathBuf, origin: Origin) {
        let place = self.areas.len() - AreaFolder::built_in().len();
        self.areas.insert(place, AreaFolder { area: area.to_owned(), folder, origin });
    }

    /// The folders of an area, in the order of search. There is at least one.
    fn folders(&self, area: &str) -> Vec<PathBuf> {
        let given = self.areas.iter().filter(|given| given.area.eq_ignore_ascii_case(area));
        let mut folders: Vec<PathBuf> = given.map(|given| given.folder.clone()).collect();
        // The program's input chooses the area, so under a root `HOME:x` must mean nothing special.
        let has_environment = self.is_system && self.root.is_none();
        if let Some(path) = env::var_os(area.to_ascii_uppercase()).filter(|_| has_environment) {
            folders.extend(split_paths(&path));
        }
        if folders.is_empty() { vec![PathBuf::new()] } else { folders }
    }

    /// A file in the folder itself comes before one below it, and then the oldest comes first.
    fn search_memory(&self, folder: &Path, file: &Path, case: Case) -> Option<PathBuf> {
        let mut best = None;
        for candidate in self.memory.namesakes(file) {
            let Ok(rest) = candidate.path.strip_prefix(MemoryFiles::key(folder)) else { continue };
            let depth = rest.iter().count().saturating_sub(file.iter().count());
            let tail: PathBuf = rest.iter().skip(depth).collect();
            let rank = (depth > 0, candidate.serial);
            if case.matches(tail.as_os_str(), file.as_os_str())
                && (depth == 0 || is_tree(folder))
                && best.is_none_or(|(best_rank, _)| rank < best_rank)
            {
                best = Some((rank, &candidate.path));
            }
        }
        Some(best?.1.clone())
    }

    fn search_disk(&mut self, folder: &Path, file: &Path, case: Case) -> Option<PathBuf> {
        if !is_tree(folder) {
            return self.search_folder(folder, file, case);
        }
        if let Some(found) = self.search_folder(folder, file, Case::Exact) {
            return Some(found);
        }
        let top = self.on_disk(folder, Access::Read).ok()?;
        let known = self.trees.as_mut().and_then(|trees| {
            let position = trees.iter().position(|tree| tree.top == top)?;
            Some(trees.swap_remove(position))
        });
        let mut tree = known.unwrap_or_else(|| Tree::new(top));
        let found = tree.find(file, &|below| self.search_folder(&folder.join(below), file, case));
        if let Some(trees) = &mut self.trees {
            trees.push(tree);
        }
        found
    }

    fn search_folder(&self, folder: &Path, file: &Path, case: Case) -> Option<PathBuf> {
        let exact = folder.join(file);
        if self.is_disk_file(&exact) {
            return Some(exact);
        }
        if case == Case::Exact {
            return None;
        }
        // The least, so that the outcome does not depend on the file system's order.
        let mut least = None;
        for entry in list_folder(&self.on_disk(&folder.join("."), Access::Read).ok()?) {
            let name = entry.file_name();
            if case.matches(&name, file.as_os_str())
                && least.as_ref().is_none_or(|least| name < *least)
                && self.is_disk_file(&folder.join(&name))
            {
                least = Some(name);
            }
        }
        Some(folder.join(least?))
    }

    fn is_disk_file(&self, path: &Path) -> bool {
        self.on_disk(path, Access::Read).is_ok_and(|path| path.is_file())
    }
}

/// A folder that ends in `//` stands for all those below it too.
fn is_tree(folder: &Path) -> bool {
    folder.as_os_str().as_encoded_bytes().ends_with(b"//")
}

/// An area's name is a word of two or more characters; one letter would be a drive.
fn split_area(name: &[u8]) -> Option<(&str, &[u8])> {
    let length = name.iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')?;
    let file = name[length..].strip_prefix(b":").filter(|_| length > 1)?;
    Some((std::str::from_utf8(&name[..length]).ok()?, file))
}

#[cfg(unix)]
pub(super) fn path_from(name: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
pub(super) fn path_from(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}

/// The folders of a path such as `PATH`.
pub(super) fn split_paths(path: &OsStr) -> Vec<PathBuf> {
    if cfg!(any(unix, windows)) {
        return env::split_paths(path).collect();
    }
    // In WebAssembly that function panics.
    path.to_string_lossy().split(':').map(PathBuf::from).collect()
}
