//! Where named files are: in memory, on the disk, or with the caller's lookup.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use super::{
    Access, AreaFolder, Binding, Fault, Host, InputBuffer, MemoryFiles, NOWHERE, Origin,
    OutputBuffer, Result, Root, Slot, State, Tree,
};

/// The named files that a program can open.
///
/// A file in memory hides one on the disk, and the lookup is asked last. Paths are kept as the
/// program and its areas spell them; every use of the disk goes through `on_disk`, which applies
/// the root. A clone shares the contents of the files in memory.
#[derive(Clone)]
pub struct FileSystem {
    /// Whether this is the real system, with its disk and its environment.
    pub(super) is_system: bool,
    pub(super) memory: MemoryFiles,
    lookup: Option<Arc<Lookup>>,
    /// In the order of search.
    pub(super) areas: Vec<AreaFolder>,
    pub(super) root: Option<Root>,
    /// What this run has seen of the `//` areas. `None` between runs, when the caller may change
    /// the disk at any time.
    pub(super) trees: Option<Vec<Tree>>,
}

type Lookup = dyn Fn(&str) -> Option<Vec<u8>> + Send + Sync;

impl Host {
    /// Adds a file in memory. On the real system it hides the disk's file of that name.
    #[must_use]
    pub fn with_file(mut self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Self {
        self.add_file(name, contents);
        self
    }

    /// Like [`Host::with_file`], for a host that belongs to a program.
    pub fn add_file(&mut self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        // An earlier run may have left the file open. Those contents would hide the new ones.
        for slot in 0..self.slots.len() {
            let unfinished = unfinished_file(&self.slots[slot]);
            if unfinished.is_some_and(|(path, _)| path == MemoryFiles::key(name.as_ref())) {
                self.close_deferring_fault(slot);
            }
        }
        self.file_system.memory.insert(name.as_ref(), contents.as_ref().to_vec(), false);
    }

    /// Sets the function that is asked whenever a file to be read is not found. It gets the name
    /// that the program gave, with its area, as in `Fonts:roman.tfm`.
    #[must_use]
    pub fn with_lookup(
        mut self,
        lookup: impl Fn(&str) -> Option<Vec<u8>> + Send + Sync + 'static,
    ) -> Self {
        self.file_system.lookup = Some(Arc::new(lookup));
        self
    }

    /// The current contents of a file in memory, even of one that is still being written.
    pub fn file(&self, name: impl AsRef<Path>) -> Option<&[u8]> {
        let name = MemoryFiles::key(name.as_ref());
        match self.unfinished_files().find(|&(path, _)| path == name) {
            Some((_, contents)) => Some(contents),
            None => Some(&self.file_system.memory.get(name)?.contents),
        }
    }

    /// The name and current contents of each file in memory that the program wrote, sorted by name.
    pub fn written(&self) -> impl Iterator<Item = (&Path, &[u8])> {
        let closed = self.file_system.memory.iter().filter(|file| file.is_written);
        let closed = closed.map(|file| (&*file.path, &*file.contents));
        let mut files: Vec<_> = self.unfinished_files().chain(closed).collect();
        files.sort_by_key(|&(path, _)| path);
        files.dedup_by_key(|&mut (path, _)| path);
        files.into_iter()
    }

    /// Opens the file at `path`, which the program calls `name`.
    pub(super) fn open_path(
        &self,
        path: &Path,
        name: &str,
        is_text: bool,
    ) -> io::Result<InputBuffer> {
        let contents = match self.file(path) {
            Some(contents) => contents.to_vec(),
            None => match (self.file_system.open(path, is_text), &self.file_system.lookup) {
                (Err(error), Some(lookup)) if is_not_found(&error) => lookup(name).ok_or(error)?,
                (outcome, _) => return outcome,
            },
        };
        Ok(InputBuffer::memory(contents, is_text))
    }

    /// The files in memory that are open for writing.
    fn unfinished_files(&self) -> impl Iterator<Item = (&Path, &[u8])> {
        self.slots.iter().filter_map(unfinished_file)
    }
}

fn unfinished_file(slot: &Slot) -> Option<(&Path, &[u8])> {
    match (&slot.binding, slot.state) {
        (Binding::Path { path, .. }, State::Writing) => {
            Some((MemoryFiles::key(path), slot.writer.contents()?))
        }
        _ => None,
    }
}

impl FileSystem {
    pub(super) fn disk() -> Self {
        Self { is_system: true, ..Self::memory() }
    }

    pub(super) fn memory() -> Self {
        let (memory, areas) = (MemoryFiles::new(), AreaFolder::built_in());
        Self { is_system: false, memory, lookup: None, areas, root: None, trees: None }
    }

    pub(super) fn begin_run(&mut self) -> Result {
        match &self.root {
            Some(root) if self.has_disk() => root.check()?,
            Some(_) => return Err(Fault::new("--root needs a host that has the disk", NOWHERE)),
            None => {}
        }
        self.trees = Some(Vec::new());
        Ok(())
    }

    pub(super) fn end_run(&mut self) {
        self.trees = None;
    }

    pub(super) fn create(&mut self, path: &Path) -> io::Result<OutputBuffer> {
        if path.as_os_str().is_empty() {
            return Err(io::ErrorKind::NotFound.into());
        }
        let writer = match self.has_disk() {
            true => OutputBuffer::disk(fs::File::create(self.on_disk(path, Access::Write)?)?),
            false => OutputBuffer::default(),
        };
        self.memory.remove(path);
        self.trees.iter_mut().flatten().for_each(|tree| tree.note_created(path));
        Ok(writer)
    }

    /// What to ask the operating system for, if the program may use `path` on the disk.
    pub(super) fn on_disk(&self, path: &Path, access: Access) -> io::Result<PathBuf> {
        match &self.root {
            _ if !self.has_disk() => Err(io::ErrorKind::NotFound.into()),
            Some(root) => root.confine(path, access, &self.areas),
            None => Ok(path.to_owned()),
        }
    }

    /// Opens a file that is not in memory.
    fn open(&self, path: &Path, is_text: bool) -> io::Result<InputBuffer> {
        let file = fs::File::open(self.on_disk(path, Access::Read)?)?;
        if file.metadata()?.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Ok(InputBuffer::disk(file, is_text))
    }

    /// No argument can give the disk to a host in memory.
    fn has_disk(&self) -> bool {
        self.is_system || self.root.as_ref().is_some_and(|root| root.origin == Origin::Rust)
    }
}

/// Whether opening failed because there is no such file, and not, say, because it was refused.
pub(super) fn is_not_found(error: &io::Error) -> bool {
    use io::ErrorKind::{InvalidFilename, IsADirectory, NotADirectory, NotFound};
    matches!(error.kind(), NotFound | NotADirectory | IsADirectory | InvalidFilename)
}
