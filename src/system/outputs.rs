//! Replacing files, all of them or none.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use tangle_core::internal::normalize_path;
use tempfile::TempPath;

use super::Failure;

/// How many symbolic links one path may lead through, as on Linux. Links may form a cycle.
const MAX_LINKS: usize = 40;

/// The files that a command writes, as one transaction.
///
/// Each is first written to a temporary file beside its target. No target changes before
/// [`Outputs::commit`], and dropping this removes the temporary files. Only a device or a pipe is
/// written at once. Paths are compared with their links followed, so that no spelling of a path
/// can overwrite an input or another output.
pub struct Outputs {
    inputs: HashSet<PathBuf>,
    staged: Vec<Staged>,
    targets: HashSet<PathBuf>,
}

struct Staged {
    /// The path as it was given, for messages.
    name: PathBuf,
    /// The path with its links followed.
    target: PathBuf,
    temporary: TempPath,
}

impl Outputs {
    /// No output may take the place of one of `inputs`.
    pub fn protecting<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Outputs {
        let inputs = inputs.into_iter().map(resolve).collect();
        Outputs { inputs, staged: Vec::new(), targets: HashSet::new() }
    }

    /// The path with its links followed, or an error if it is an input or another output.
    pub fn target(&self, path: &Path) -> Result<PathBuf, Failure> {
        let target = resolve(path);
        if self.inputs.contains(&target) {
            return Err(cannot_write(path, "it is one of the inputs"));
        }
        if self.targets.contains(&target) {
            return Err(cannot_write(path, "another output has that name"));
        }
        Ok(target)
    }

    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.add_with(path, |file| file.write_all(bytes))
    }

    pub fn add_with(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let target = self.target(path)?;
        self.targets.insert(target.clone());
        let written = match fs::metadata(path) {
            Ok(old) if old.is_dir() => return Err(cannot_write(path, "it is a folder")),
            // A device or a pipe cannot be replaced, and has no contents to lose.
            Ok(old) if !old.is_file() => File::create(path).and_then(|mut it| write(&mut it)),
            old => write_temporary(&target, old.ok(), write).map(|temporary| {
                self.staged.push(Staged { name: path.to_owned(), target, temporary })
            }),
        };
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(cannot_write(path, error))
            }
            _ => Ok(()),
        }
    }

    /// Adds a file, with permission to execute it for all who may read it.
    pub fn add_executable(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.add_with(path, |file| {
            #[cfg(unix)]
            if file.metadata()?.is_file() {
                use std::os::unix::fs::PermissionsExt;
                let mode = file.metadata()?.permissions().mode();
                file.set_permissions(fs::Permissions::from_mode(mode | (mode & 0o444) >> 2))?;
            }
            file.write_all(bytes)
        })
    }

    /// Adds a file whose name comes from a web, and so is not trusted: it must lie inside `folder`,
    /// also when links are followed. A file that has these contents already is left alone.
    pub fn add_inside(&mut self, folder: &Path, name: &Path, bytes: &[u8]) -> Result<(), Failure> {
        let path = folder.join(name);
        let target = resolve(&path);
        if !target.starts_with(resolve(folder)) {
            return Err(cannot_write(&path, "it lies outside the output folder"));
        }
        let has_size = |old: fs::Metadata| old.is_file() && old.len() == bytes.len() as u64;
        let is_current = fs::metadata(&path).is_ok_and(has_size)
            && fs::read(&path).is_ok_and(|old| old == bytes);
        if is_current && !self.inputs.contains(&target) {
            return Ok(());
        }
        let parent = target.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|it| cannot_write(&path, it))?;
        self.add(&path, bytes)
    }

    /// Puts each file in its place. If one fails, those that were exchanged are put back.
    pub fn commit(self) -> Result<(), Failure> {
        let mut exchanged = Vec::new();
        for Staged { name, target, temporary } in self.staged {
            if exchange(&temporary, &target) {
                // The temporary path holds the old file, which is removed when it is dropped.
                exchanged.push((temporary, target));
            } else if let Err(failed) = temporary.persist(&target) {
                for (old, target) in exchanged {
                    exchange(&old, &target);
                }
                return Err(cannot_write(&name, failed.error));
            }
        }
        Ok(())
    }
}

/// Exchanges two files atomically, if the system can. Unlike renaming one over the other, this can
/// be undone, and does not make ext4 flush the new file, which takes as long as tangling does.
#[cfg(target_os = "linux")]
fn exchange(a: &Path, b: &Path) -> bool {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE).is_ok()
}

#[cfg(not(target_os = "linux"))]
fn exchange(_: &Path, _: &Path) -> bool {
    false
}

fn write_temporary(
    target: &Path,
    old: Option<fs::Metadata>,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<TempPath> {
    let folder = target.parent().unwrap_or(Path::new("."));
    // tempfile's own way would give it the mode 0600, and not the usual permissions.
    let create = |path: &Path| File::create_new(path);
    let (mut file, path) =
        tempfile::Builder::new().prefix(".litweb-").make_in(folder, create)?.into_parts();
    if let Some(old) = old {
        file.set_permissions(old.permissions())?;
    }
    write(&mut file)?;
    Ok(path)
}

/// The absolute path with links followed, though the file or its folders may not exist yet.
///
/// Each round resolves the longest prefix that is either a real path or a dangling link. After a
/// real prefix nothing exists, so no link is in the way of cancelling a `..` there. But that may
/// lead back to a link, as `missing/../link` does, and so needs another round.
fn resolve(path: &Path) -> PathBuf {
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

fn cannot_write(path: &Path, reason: impl std::fmt::Display) -> Failure {
    Failure::new(format!("cannot write `{}`: {reason}", path.display()))
}
