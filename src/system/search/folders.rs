//! The folders that one entry of a search path stands for.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::bytes::{bytes_of, is_slash, path_of};

/// Gives the folders of an entry, reading the disk only as far as it is asked to.
///
/// `//` stands for any number of folders whose names do not begin with a dot, so `lib//src` is each
/// `src` in or below `lib`. The order is kpathsea's: depth first, and in each folder the order in
/// which the system lists it. Links are followed, but each `//` enters a folder only once.
pub struct Folders {
    /// The entry, cut at each `//`.
    parts: Vec<PathBuf>,
    /// What is left to do, the next step last.
    steps: Vec<Step>,
    /// The real path of each folder that was entered, with the index of the part after its `//`.
    entered: HashSet<(PathBuf, usize)>,
}

/// Each step has a folder, and the index of the first part that is not yet in its path.
enum Step {
    /// The folder matches the parts before that one.
    Matched(PathBuf, usize),
    /// The folder is one of those that a `//` stands for, below the first.
    Below(PathBuf, usize),
}

impl Folders {
    pub fn of(entry: &[u8]) -> Folders {
        let parts = split_at_double_slashes(entry);
        // Messages should say `a.web`, and not `./a.web`.
        let first = if entry == b"." { PathBuf::new() } else { parts[0].clone() };
        Folders { parts, steps: vec![Step::Matched(first, 1)], entered: HashSet::new() }
    }

    /// Plans the search of a folder that a `//` stands for, and then of those in it.
    fn enter(&mut self, folder: PathBuf, part: usize, with_subfolders: bool) {
        let Ok(real) = fs::canonicalize(&folder) else { return };
        if !self.entered.insert((real, part)) {
            return;
        }
        if with_subfolders {
            let visible = names_in(&folder).filter(|name| !bytes_of(name).starts_with(b"."));
            let below: Vec<_> = visible.map(|name| Step::Below(folder.join(name), part)).collect();
            self.steps.extend(below.into_iter().rev());
        }
        self.steps.push(Step::Matched(folder.join(&self.parts[part]), part + 1));
    }
}

impl Iterator for Folders {
    type Item = PathBuf;

    fn next(&mut self) -> Option<PathBuf> {
        loop {
            match self.steps.pop()? {
                Step::Matched(folder, part) if part == self.parts.len() => return Some(folder),
                Step::Matched(folder, part) => self.enter(folder, part, true),
                Step::Below(path, part) => {
                    if let Some(folder) = fs::metadata(&path).ok().filter(|it| it.is_dir()) {
                        self.enter(path, part, !is_leaf(&folder));
                    }
                }
            }
        }
    }
}

/// The names in a folder, in the system's order. An empty path is the current folder.
pub fn names_in(folder: &Path) -> impl Iterator<Item = OsString> + use<> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten();
    entries.map_while(Result::ok).map(|entry| entry.file_name())
}

/// Slashes at the start, or after a drive's name, only name a root: `//host/lib` has one part.
fn split_at_double_slashes(mut entry: &[u8]) -> Vec<PathBuf> {
    let slashes = |text: &[u8]| text.iter().take_while(|byte| is_slash(byte)).count();
    let drive = if cfg!(windows) && entry.get(1) == Some(&b':') { 2 } else { 0 };
    let mut root = drive + slashes(&entry[drive..]);
    let mut parts = Vec::new();
    while let Some(at) = entry[root..].windows(2).position(|pair| pair.iter().all(is_slash)) {
        let (part, rest) = entry.split_at(root + at);
        parts.push(path_of(part));
        (entry, root) = (&rest[slashes(rest)..], 0);
    }
    parts.push(path_of(entry));
    parts
}

/// A folder with two hard links has no real subfolder. kpathsea does not list such a folder, and so
/// misses the symbolic links in it. We must miss them too, or we could find another file first.
#[cfg(unix)]
fn is_leaf(folder: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(folder) == 2
}

#[cfg(not(unix))]
fn is_leaf(_: &fs::Metadata) -> bool {
    false
}
