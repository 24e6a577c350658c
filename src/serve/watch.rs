//! Notices when a file changes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io, thread};

/// Too short for a writer to notice, and long enough that polling takes no time to speak of.
const INTERVAL: Duration = Duration::from_millis(50);

/// The most intervals to wait for the files to stop changing, since one may never stop.
const MAX_SETTLING: usize = 20;

/// Some files, each as it was just before it was read. So a save during the weaving is not missed.
///
/// It polls, because a web has few files. Unlike the system's notifications, that works the same for
/// a file that is replaced by renaming, one whose folder does not exist yet, and a network drive.
#[derive(Default)]
pub struct Watcher(BTreeMap<PathBuf, Option<Stamp>>);

/// What tells two versions of a file apart without reading them.
#[derive(PartialEq)]
struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    /// The inode and when it last changed. `cp -p` and `chmod` may alter nothing else.
    #[cfg(unix)]
    inode: (u64, i64, i64),
}

impl Watcher {
    /// A loader that watches each file that it is asked for.
    pub fn recording(
        &mut self,
        mut load: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> impl FnMut(&Path) -> io::Result<Vec<u8>> {
        move |path| {
            self.0.entry(path.to_owned()).or_insert_with(|| Stamp::of(path));
            load(path)
        }
    }

    /// Waits for a file to change, appear or go, and returns its path.
    pub fn wait_for_change(&mut self) -> PathBuf {
        let changed = loop {
            if let Some(path) = self.poll() {
                break path;
            }
        };
        // An editor saves in several steps, and a file may be empty or missing between them.
        for _ in 0..MAX_SETTLING {
            if self.poll().is_none() {
                break;
            }
        }
        changed
    }

    /// Sleeps for an interval and renews the stamps. Returns a file that has changed, if any has.
    fn poll(&mut self) -> Option<PathBuf> {
        thread::sleep(INTERVAL);
        let mut changed = None;
        for (path, stamp) in &mut self.0 {
            if std::mem::replace(stamp, Stamp::of(path)) != *stamp {
                changed = Some(path.clone());
            }
        }
        changed
    }
}

impl Stamp {
    fn of(path: &Path) -> Option<Stamp> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;
        let file = fs::metadata(path).ok()?;
        Some(Stamp {
            length: file.len(),
            modified: file.modified().ok(),
            #[cfg(unix)]
            inode: (file.ino(), file.ctime(), file.ctime_nsec()),
        })
    }
}
