//! Getting files from the caller's loader.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, DiagnosticExt};
use crate::limits;
use crate::text::{File, FileRole, normalize};

/// Gives the engine the bytes of a file. Any `FnMut(&Path) -> io::Result<Vec<u8>>` is a loader.
pub trait Loader {
    /// The whole of the file at `path`.
    fn load(&mut self, path: &Path) -> io::Result<Vec<u8>>;
}

impl<F: FnMut(&Path) -> io::Result<Vec<u8>>> Loader for F {
    fn load(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}

/// Reads a file, but stops one byte past the limit on size, since a device or a pipe may never end.
pub fn read_bounded(file: impl Read, expected_size: u64) -> io::Result<Vec<u8>> {
    let bound = limits::INPUT_BYTES as u64 + 1;
    let mut bytes = Vec::with_capacity(expected_size.min(bound) as usize + 1);
    file.take(bound).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The files read so far, each of them once.
pub(super) struct Files<'l> {
    loader: &'l mut dyn Loader,
    pub all: Vec<Arc<File>>,
    by_path: HashMap<PathBuf, usize>,
}

impl<'l> Files<'l> {
    pub fn new(loader: &'l mut dyn Loader) -> Files<'l> {
        Files { loader, all: Vec::new(), by_path: HashMap::new() }
    }

    /// The index of the file in `all`.
    pub fn open(&mut self, path: &Path, role: FileRole) -> Result<usize, Diagnostic> {
        let key = path.components().filter(|part| *part != Component::CurDir).collect();
        if let Some(&known) = self.by_path.get(&key) {
            return Ok(known);
        }
        self.all.push(load(path, role, self.loader)?);
        self.by_path.insert(key, self.all.len() - 1);
        Ok(self.all.len() - 1)
    }
}

/// Loads one file, or says what is wrong with it.
pub fn load(path: &Path, role: FileRole, loader: &mut dyn Loader) -> Result<Arc<File>, Diagnostic> {
    let name = path.display();
    let bytes = loader.load(path).map_err(|error| {
        Diagnostic::error(match error.kind() {
            io::ErrorKind::NotFound => format!("cannot read `{name}`: no such file"),
            io::ErrorKind::IsADirectory => format!("cannot read `{name}`: it is a folder"),
            _ => format!("cannot read `{name}`: {error}"),
        })
    })?;
    if bytes.len() > limits::INPUT_BYTES {
        let limit = limits::INPUT_BYTES >> 20;
        return Err(Diagnostic::error(format!("`{name}` is larger than the limit of {limit} MiB")));
    }
    let text = normalize(bytes).ok_or_else(|| {
        Diagnostic::error(format!("`{name}` is a binary file, not text"))
            .with_help("webs and change files are text in UTF-8, UTF-16 or Latin-1")
    })?;
    Ok(File::new(path.to_owned(), role, text))
}
