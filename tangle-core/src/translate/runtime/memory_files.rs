//! The files that a host keeps in memory.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Enough that 15,000 files make buckets of 60, and few enough to copy in microseconds.
const BUCKETS: usize = 256;

/// A table of files, whose copies share every bucket that neither has changed.
///
/// A file's hash is that of the last part of its path, in lower case, and each bucket is sorted by
/// hash and path. So the files that an area's search has to look at lie side by side.
#[derive(Clone)]
pub struct MemoryFiles {
    buckets: Vec<Arc<Vec<Arc<MemoryFile>>>>,
    insertions: u64,
}

pub(super) struct MemoryFile {
    hash: u64,
    pub(super) path: PathBuf,
    pub(super) contents: Vec<u8>,
    /// Whether the program wrote it.
    pub(super) is_written: bool,
    /// How many insertions came before this one.
    pub(super) serial: u64,
}

impl MemoryFiles {
    pub(super) fn new() -> Self {
        Self { buckets: vec![Arc::default(); BUCKETS], insertions: 0 }
    }

    /// What a file in memory is known by.
    pub(super) fn key(path: &Path) -> &Path {
        path.strip_prefix(".").unwrap_or(path)
    }

    pub(super) fn get(&self, path: &Path) -> Option<&MemoryFile> {
        let (hash, position) = self.locate(path);
        Some(&self.bucket(hash)[position.ok()?])
    }

    pub(super) fn insert(&mut self, path: &Path, contents: Vec<u8>, is_written: bool) {
        let (hash, position) = self.locate(path);
        let (path, serial) = (Self::key(path).to_owned(), self.insertions);
        let file = Arc::new(MemoryFile { hash, path, contents, is_written, serial });
        self.insertions += 1;
        match position {
            Ok(at) => self.bucket_mut(hash)[at] = file,
            Err(at) => self.bucket_mut(hash).insert(at, file),
        }
    }

    pub(super) fn remove(&mut self, path: &Path) {
        if let (hash, Ok(at)) = self.locate(path) {
            self.bucket_mut(hash).remove(at);
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &MemoryFile> {
        self.buckets.iter().flat_map(|bucket| bucket.iter()).map(|file| &**file)
    }

    /// The files whose path may end in the same name as `path`, in any case.
    pub(super) fn namesakes(&self, path: &Path) -> impl Iterator<Item = &Arc<MemoryFile>> {
        let hash = name_hash(path.file_name().unwrap_or_default());
        let (Ok(first) | Err(first)) = self.position(hash, Path::new(""));
        self.bucket(hash)[first..].iter().take_while(move |file| file.hash == hash)
    }

    /// The file's hash, and where in its bucket it is or belongs.
    fn locate(&self, path: &Path) -> (u64, Result<usize, usize>) {
        let hash = name_hash(path.file_name().unwrap_or_default());
        (hash, self.position(hash, Self::key(path)))
    }

    // Not inlined, here and below, since every program would pay for it in time to compile.
    #[inline(never)]
    fn position(&self, hash: u64, key: &Path) -> Result<usize, usize> {
        self.bucket(hash).binary_search_by(|file| (file.hash, &*file.path).cmp(&(hash, key)))
    }

    fn bucket(&self, hash: u64) -> &[Arc<MemoryFile>] {
        &self.buckets[hash as usize % BUCKETS]
    }

    #[inline(never)]
    fn bucket_mut(&mut self, hash: u64) -> &mut Vec<Arc<MemoryFile>> {
        Arc::make_mut(&mut self.buckets[hash as usize % BUCKETS])
    }
}

/// The FNV-1a hash of a name in lower case.
#[inline(never)]
pub(super) fn name_hash(name: &OsStr) -> u64 {
    name.as_encoded_bytes().iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01b3)
    })
}
