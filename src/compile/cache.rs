//! Compiled programs, kept in a folder that only the user can enter.
//!
//! An entry is a folder named by the hash of its key: the source and all else that shapes the
//! executable. The key is stored too and compared whole, so the hash need not be trusted.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use etcetera::{BaseStrategy, choose_base_strategy};
use tangle_core::Diagnostic;
use tangle_core::internal::DiagnosticExt;

use crate::system::Failure;

/// An entry that has not been used for this long is removed when another is added.
const LIFETIME: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// One program's folder in the cache, locked against other processes until this is dropped.
///
/// It holds `lock`, whose time is that of the last use, the executable in `bin`, and `key`. The key
/// is written last, so an entry that was left half made is never taken as ready.
pub struct CacheEntry {
    pub executable: PathBuf,
    folder: PathBuf,
    key: String,
    _lock: File,
}

impl CacheEntry {
    /// Waits for any other process that is compiling the same program.
    pub fn lock(key: String, name: &Path) -> Result<CacheEntry, Failure> {
        let cache = location();
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        let folder = cache.join(format!("{:016x}", hasher.finish()));
        let lock = make_private(&cache).and_then(|()| {
            fs::create_dir_all(folder.join("bin"))?;
            let lock = File::create(folder.join("lock"))?;
            lock.set_modified(SystemTime::now())?;
            lock.lock().map(|()| lock)
        });
        let _lock = lock.map_err(unusable)?;
        Ok(CacheEntry { executable: folder.join("bin").join(name), folder, key, _lock })
    }

    pub fn is_ready(&self) -> bool {
        fs::read(self.folder.join("key")).is_ok_and(|key| key == self.key.as_bytes())
            && self.executable.is_file()
    }

    /// A folder for the compiler to work in.
    pub fn temporary_folder(&self) -> Result<tempfile::TempDir, Failure> {
        tempfile::tempdir_in(&self.folder).map_err(unusable)
    }

    /// Moves an executable in. One that is not reusable gets an empty key, which never matches.
    pub fn store(&self, compiled: &Path, is_reusable: bool) -> Result<(), Failure> {
        remove_stale_entries();
        let key = if is_reusable { self.key.as_str() } else { "" };
        fs::rename(compiled, &self.executable)
            .and_then(|()| fs::write(self.folder.join("key"), key))
            .map_err(unusable)
    }
}

fn remove_stale_entries() {
    for entry in fs::read_dir(location()).into_iter().flatten().flatten() {
        let used = fs::metadata(entry.path().join("lock")).and_then(|lock| lock.modified());
        if used.is_ok_and(|used| used.elapsed().is_ok_and(|age| age > LIFETIME)) {
            // What cannot be removed now is tried again next time.
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// `XDG_CACHE_HOME` counts on every system. The default is `~/.cache`, on macOS too, and
/// `%LOCALAPPDATA%` on Windows.
fn location() -> PathBuf {
    let chosen = env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    // Without `HOME` etcetera would take the account's home, which a service often cannot write to.
    let has_home = cfg!(windows) || env::var_os("HOME").is_some_and(|home| !home.is_empty());
    let default = choose_base_strategy().ok().filter(|_| has_home).map(|it| it.cache_dir());
    let caches = chosen.into_iter().chain(default).find(|folder| folder.is_absolute());
    caches.unwrap_or_else(env::temp_dir).join("litweb")
}

/// Makes the folder, or checks that only this user can have written to it, since we run its files.
#[cfg(unix)]
fn make_private(cache: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};

    fs::DirBuilder::new().recursive(true).mode(0o700).create(cache)?;
    // The standard library has no `getuid`, but the owner of a new file is this user.
    let user = tempfile::tempfile_in(cache)?.metadata()?.uid();
    let folder = fs::metadata(cache)?;
    if folder.uid() != user || fs::symlink_metadata(cache)?.uid() != user {
        return Err(io::Error::other("it belongs to another user"));
    }
    if folder.mode() & 0o077 != 0 {
        fs::set_permissions(cache, fs::Permissions::from_mode(0o700))?;
    }
    let is_foreign = |entry: fs::DirEntry| entry.metadata().is_ok_and(|it| it.uid() != user);
    match fs::read_dir(cache)?.flatten().any(is_foreign) {
        true => Err(io::Error::other("another user has put files in it")),
        false => Ok(()),
    }
}

#[cfg(not(unix))]
fn make_private(cache: &Path) -> io::Result<()> {
    fs::create_dir_all(cache)
}

fn unusable(error: io::Error) -> Failure {
    Diagnostic::error(format!("cannot use the cache `{}`: {error}", location().display()))
        .with_help("set XDG_CACHE_HOME to the absolute path of a folder of your own")
        .into()
}
