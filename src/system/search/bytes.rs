//! Paths as bytes, since a search path is cut up as text but need not be UTF-8.

use std::ffi::OsStr;
use std::path::PathBuf;

pub fn bytes_of(path: &(impl AsRef<OsStr> + ?Sized)) -> &[u8] {
    path.as_ref().as_encoded_bytes()
}

#[cfg(unix)]
pub fn path_of(bytes: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// Whether a byte separates folders: `/`, and on Windows also `\`.
pub fn is_slash(byte: &u8) -> bool {
    std::path::is_separator(char::from(*byte))
}
