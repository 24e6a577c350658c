//! The files that a web's prose names: pictures, and TeX for `\input`.

use std::path::{Component, Path, PathBuf};
use std::{fmt, io};

use tangle_core::Loader;
use tangle_core::internal::{ParsedWeb, normalize_path};

/// Reads files under the web's folder, through the caller's loader.
///
/// What is read is copied into a page that may be published, so a name cannot lead out of the
/// folder. That is judged from the name alone: where a symbolic link leads is for the loader to check.
pub(crate) struct LocalFiles<'l> {
    folder: PathBuf,
    loader: Option<&'l mut dyn Loader>,
}

/// Why a file was not read.
#[derive(Debug)]
pub(crate) enum ReadError {
    /// The caller gave no loader, so nothing is known of the file.
    NoLoader,
    OutsideFolder,
    Io(io::Error),
}

impl<'l> LocalFiles<'l> {
    pub fn new(web: &ParsedWeb, loader: Option<&'l mut dyn Loader>) -> LocalFiles<'l> {
        let folder = web.paths().next().and_then(Path::parent).unwrap_or(Path::new(""));
        LocalFiles { folder: folder.to_owned(), loader }
    }

    /// Reads a file by its path from the web's folder.
    pub fn read(&mut self, name: &Path) -> Result<Vec<u8>, ReadError> {
        let loader = self.loader.as_mut().ok_or(ReadError::NoLoader)?;
        let name = normalize_path(name);
        if !name.components().all(|part| matches!(part, Component::Normal(_))) {
            return Err(ReadError::OutsideFolder);
        }
        loader.load(&self.folder.join(name)).map_err(ReadError::Io)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            ReadError::NoLoader => out.write_str("no file can be read"),
            ReadError::OutsideFolder => out.write_str("it is outside the web's folder"),
            ReadError::Io(error) if error.kind() == io::ErrorKind::NotFound => {
                out.write_str("there is no such file")
            }
            ReadError::Io(error) => error.fmt(out),
        }
    }
}
