//! Reading real files, and telling which file a path leads to.

use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};

use tangle_core::Web;
use tangle_core::internal::{normalize_path, read_bounded};

/// How many symbolic links one path may lead through, as on Linux. Links may form a cycle.
const MAX_LINKS: usize = 40;

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_bounded(file, size)
}

/// A loader for the files that the prose of `web` names. They are copied into its page, so it reads
/// only ordinary files, and none that a symbolic link puts outside the web's folder.
pub fn beside(web: &Web) -> impl FnMut(&Path) -> io::Result<Vec<u8>> + use<> {
    let folder = web.paths().next().and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
    move |path| {
        let real = fs::canonicalize(path)?;
        if !real.starts_with(real_path(&folder)) {
            return Err(io::Error::other("a symbolic link puts it outside the web's folder"));
        }
        if real.is_file() {
            read(&real)
        } else {
            Err(io::Error::other("it is not an ordinary file"))
        }
    }
}

/// The absolute path with links followed, though the file or its folders may not exist yet.
///
/// Each round resolves the longest prefix that is either a real path or a dangling link. After a
/// real prefix nothing exists, so no link is in the way of cancelling a `..` there. But that may
/// lead back to a link, as `missing/../link` does, and so needs another round.
pub fn real_path(path: &Path) -> PathBuf {
    let mut path =
        std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    for _ in 0..MAX_LINKS {
        let found = path.ancestors().find_map(|prefix| {
            let rest = path.strip_prefix(prefix).ok()?;
            match fs::canonicalize(prefix) {
                Ok(real) => Some((real, rest, true)),
                Err(_) => Some((prefix.parent()?.join(fs::read_link(prefix).ok()?), rest, false)),
            }
        });
        let Some((mut next, rest, is_real)) = found else { break };
        next.extend(rest);
        if is_real && rest.components().all(|part| part != Component::ParentDir) {
            return next;
        }
        path = if is_real { normalize_path(&next) } else { next };
    }
    path
}
