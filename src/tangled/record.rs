//! The record of what `tangle` last wrote in a folder.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::Duration;

use tangle_core::internal::normalize;

use super::read_file;
use crate::system::Outputs;

const FILE_NAME: &str = ".litweb.sum";

const HEADING: &str =
    "# Checksums of tangled files, by which litweb sees an edit. Commit it if you commit them.\n";

/// How many times to try for the lock, and the pause between tries. The wait is bounded because any
/// program may lock a folder, and a lost entry costs no more than a needless saved copy.
const LOCK_TRIES: (usize, Duration) = (400, Duration::from_millis(5));

/// The checksums of the files that were tangled into one folder, by any web.
///
/// A file that differs from its web was either edited or left behind by the web, and only what was
/// last written can tell which. The record is a hidden text file with a line for each output. It
/// has no times and no absolute paths, so it can be committed. A line that cannot be read is
/// ignored, and with no line for a file every command assumes the worst.
pub struct Record {
    folder: PathBuf,
    sums: BTreeMap<String, Sums>,
    is_changed: bool,
    /// Under `make -j`, several webs are tangled into a folder at once.
    _lock: Option<File>,
}

/// The [checksums](checksum) of one file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sums {
    /// Of the file as it was written. Another sum means that it has been edited.
    pub file: u64,
    /// Of the file without line directives. Another sum means that the web's code has changed.
    pub code: u64,
}

impl Record {
    /// Reads a folder's record, and keeps other commands from it until this is dropped.
    pub fn open(folder: &Path) -> Record {
        let _lock = lock(folder);
        let bytes = read_file(&folder.join(FILE_NAME)).unwrap_or_default();
        let sums = String::from_utf8_lossy(&bytes).lines().filter_map(parse_line).collect();
        Record { folder: folder.to_owned(), sums, is_changed: false, _lock }
    }

    pub fn get(&self, name: &Path) -> Option<Sums> {
        self.sums.get(&key(name)).copied()
    }

    pub fn set(&mut self, name: &Path, sums: Sums) {
        self.is_changed |= self.sums.insert(key(name), sums) != Some(sums);
    }

    /// Has the record written with the files, if it can be. A folder may be read-only when all the
    /// files in it are current, and that is no error.
    pub fn add_to(&self, outputs: &mut Outputs) {
        if self.is_changed {
            let mut text = HEADING.to_owned();
            for (name, Sums { file, code }) in &self.sums {
                let _ = writeln!(text, "{file:016x} {code:016x} {name}");
            }
            let _ = outputs.add_inside(&self.folder, Path::new(FILE_NAME), text.as_bytes());
        }
    }
}

/// FNV-1a of the normalised text, so that a change of line ends, as git may make, is no edit.
pub fn checksum(bytes: &[u8]) -> u64 {
    let text = normalize(bytes.to_vec());
    let step = |sum: u64, &byte: &u8| (sum ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    text.as_deref().unwrap_or(bytes).iter().fold(0xcbf2_9ce4_8422_2325, step)
}

fn parse_line(line: &str) -> Option<(String, Sums)> {
    let mut fields = line.splitn(3, ' ');
    let mut sum = || u64::from_str_radix(fields.next()?, 16).ok();
    let sums = Sums { file: sum()?, code: sum()? };
    Some((fields.next()?.to_owned(), sums))
}

/// A path as every system writes it.
fn key(name: &Path) -> String {
    name.iter().map(|it| it.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// The folder itself is locked, since the record is replaced and may not exist. Not every system can.
fn lock(folder: &Path) -> Option<File> {
    let folder = File::open(Path::new(".").join(folder).join(".")).ok()?;
    for _ in 0..LOCK_TRIES.0 {
        match folder.try_lock() {
            Err(TryLockError::WouldBlock) => sleep(LOCK_TRIES.1),
            _ => break,
        }
    }
    Some(folder)
}
