//! Reading and naming files.

use std::fs::File;
use std::io;
use std::path::Path;

use tangle_core::internal::read_bounded;

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_bounded(file, size)
}

/// The absolute path for a string literal, or `None` if it is not Unicode.
pub fn absolute(path: &Path) -> Option<String> {
    std::path::absolute(path).ok()?.into_os_string().into_string().ok()
}
