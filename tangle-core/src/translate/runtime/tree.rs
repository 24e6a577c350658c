//! The index of a folder on the disk and all those below it, for areas that end in `//`.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use super::name_hash;

/// The 200,000 files of a full TeX installation make buckets of 200.
const BUCKETS: usize = 1024;

/// Which folders of a tree have an entry of a given name.
///
/// The order of search is depth first, with a folder before its subfolders and those sorted by
/// name. The disk is walked in that order, once, and only as far as a search needs. The index just
/// rules folders out: whether a file is there is for the caller to find out.
#[derive(Clone)]
pub struct Tree {
    pub(super) top: PathBuf,
    /// The folders that have been listed, relative to `top`.
    listed: Vec<PathBuf>,
    /// The folders that are still to be listed, with the next one last.
    pending: Vec<PathBuf>,
    /// For each entry, the hash of its name and the position of its folder in `listed`, in buckets
    /// by hash. A `HashMap` would add to the time that every program takes to compile.
    entries: Vec<Vec<(u64, usize)>>,
    /// The hashes of the names that the program has created since the walk began, in any folder.
    created: Vec<u64>,
}

impl Tree {
    pub(super) fn new(top: PathBuf) -> Self {
        let (pending, entries) = (vec![PathBuf::new()], vec![Vec::new(); BUCKETS]);
        Self { top, listed: Vec::new(), pending, entries, created: Vec::new() }
    }

    /// Tries `search` on each folder that may hold `file`, until it finds something.
    pub(super) fn find(
        &mut self,
        file: &Path,
        search: &dyn Fn(&Path) -> Option<PathBuf>,
    ) -> Option<PathBuf> {
        let mut hash = name_hash(file.iter().find(|&part| part != ".")?);
        if self.created.contains(&hash) {
            hash = Self::in_every_folder();
        }
        let mut next = 0;
        loop {
            while let Some(&(entry, folder)) = self.entries[hash as usize % BUCKETS].get(next) {
                next += 1;
                let found = if entry == hash { search(&self.listed[folder]) } else { None };
                if found.is_some() {
                    return found;
                }
            }
            self.list_next()?;
        }
    }

    pub(super) fn note_created(&mut self, file: &Path) {
        self.created.push(name_hash(file.file_name().unwrap_or_default()));
    }

    /// Links to folders are not followed, since they may form a circle.
    fn list_next(&mut self) -> Option<()> {
        let folder = self.pending.pop()?;
        let first_subfolder = self.pending.len();
        self.add_entry(Self::in_every_folder());
        for entry in list_folder(&self.top.join(&folder)) {
            let name = entry.file_name();
            self.add_entry(name_hash(&name));
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let subfolder = folder.join(name);
                let later = self.pending[first_subfolder..].partition_point(|it| *it > subfolder);
                self.pending.insert(first_subfolder + later, subfolder);
            }
        }
        self.listed.push(folder);
        Some(())
    }

    fn add_entry(&mut self, hash: u64) {
        self.entries[hash as usize % BUCKETS].push((hash, self.listed.len()));
    }

    /// The hash of the one name that every folder has.
    fn in_every_folder() -> u64 {
        name_hash(OsStr::new(".."))
    }
}

/// As many of a folder's entries as can be read.
pub(super) fn list_folder(folder: &Path) -> Vec<fs::DirEntry> {
    let mut entries = Vec::new();
    if let Ok(listing) = fs::read_dir(folder) {
        for entry in listing.flatten() {
            entries.push(entry);
        }
    }
    entries
}
