//! The loader of real files.

use std::fs::File;
use std::io;
use std::path::Path;

use tangle_core::internal::read_bounded;

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_bounded(file, size)
}
