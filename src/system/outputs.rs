//! Replacing files, all of them or none.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tangle_core::Diagnostic;
use tangle_core::internal::DiagnosticExt;
use tempfile::TempPath;

use super::disk::real_path;
use super::{Failure, report};

/// The files that a command writes, as one transaction.
///
/// Each is first written to a temporary file beside its target. No target changes before
/// [`Outputs::commit`], and dropping this removes the temporary files. Only a device or a pipe is
/// written at once. Paths are compared with their links followed, so that no spelling of a path
/// can overwrite an input or another output.
///
/// A target with other hard links is overwritten in place, so that they get the new text too.
pub struct Outputs {
    inputs: HashSet<PathBuf>,
    staged: Vec<Staged>,
    targets: HashSet<PathBuf>,
    /// The inputs, and the outputs that exist already. None may be changed through a hard link.
    claimed: HashSet<FileId>,
}

/// A device and an inode: what all the hard links to a file have in common.
type FileId = (u64, u64);

struct Staged {
    /// The path as it was given, for messages.
    name: PathBuf,
    /// The path with its links followed.
    target: PathBuf,
    temporary: TempPath,
    is_in_place: bool,
}

/// How to get back a target's old contents.
enum Undo {
    /// The temporary path holds the old file, which is removed when it is dropped.
    Exchange(TempPath),
    Overwrite(Vec<u8>),
}

impl Outputs {
    /// No output may take the place of one of `inputs`.
    pub fn protecting<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Outputs {
        let inputs: HashSet<_> = inputs.into_iter().map(real_path).collect();
        let claimed = inputs.iter().filter_map(|path| Some(hard_links(path)?.0)).collect();
        Outputs { inputs, staged: Vec::new(), targets: HashSet::new(), claimed }
    }

    /// Fails if an output that has been added would take the place of an input that was found later.
    pub fn check_not_replaced(&self, input: &Path) -> Result<(), Failure> {
        match self.targets.contains(&real_path(input)) {
            true => Err(cannot_write(input, "it is one of the inputs")),
            false => Ok(()),
        }
    }

    /// The path with its links followed, or an error if it is an input or another output.
    pub fn target(&self, path: &Path) -> Result<PathBuf, Failure> {
        let target = real_path(path);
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
                let is_in_place = self.keeps_hard_links(path);
                self.staged.push(Staged { name: path.to_owned(), target, temporary, is_in_place })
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
    /// also when links are followed. A script is made executable. A file that is [current](is_current)
    /// already is left alone.
    pub fn add_inside(&mut self, folder: &Path, name: &Path, bytes: &[u8]) -> Result<(), Failure> {
        let path = folder.join(name);
        let target = real_path(&path);
        if !target.starts_with(real_path(folder)) {
            return Err(cannot_write(&path, "it lies outside the output folder"));
        }
        let is_script = is_script(bytes);
        if is_current(&path, bytes, is_script) && self.target(&path).is_ok() && self.claim(&path) {
            return Ok(());
        }
        let parent = target.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|it| cannot_write(&path, it))?;
        if is_script { self.add_executable(&path, bytes) } else { self.add(&path, bytes) }
    }

    /// Puts each file in its place. If one fails, those before it are put back where possible.
    pub fn commit(self) -> Result<(), Failure> {
        let mut done = Vec::new();
        for Staged { name, target, temporary, is_in_place } in self.staged {
            let mut will_undo = |undo| done.push((target.clone(), undo));
            let placed = if is_in_place {
                fs::read(&target).and_then(|old| {
                    will_undo(Undo::Overwrite(old));
                    overwrite(&target, &fs::read(&temporary)?)?;
                    copy_permissions(&temporary, &target)
                })
            } else if exchange(&temporary, &target) {
                will_undo(Undo::Exchange(temporary));
                Ok(())
            } else {
                temporary.persist(&target).map_err(|failed| failed.error)
            };
            if let Err(error) = placed {
                for (target, undo) in done {
                    match undo {
                        Undo::Exchange(old) => _ = exchange(&old, &target),
                        Undo::Overwrite(old) => _ = overwrite(&target, &old),
                    }
                }
                return Err(cannot_write(&name, error));
            }
        }
        Ok(())
    }

    /// Whether a file has other hard links that can be kept in step. Warns of those that cannot.
    fn keeps_hard_links(&mut self, path: &Path) -> bool {
        let is_free = self.claim(path);
        if hard_links(path).is_none_or(|(_, count)| count == 1) {
            return false;
        }
        let reason = match File::options().read(true).write(true).open(path) {
            _ if !is_free => "one of them is an input or another output".to_owned(),
            Err(error) => format!("it cannot be written in place: {error}"),
            Ok(_) => return true,
        };
        let message = format!("the other hard links to `{}` keep the old text", path.display());
        let _ = report(&[Diagnostic::warning(message).with_help(reason)]);
        false
    }

    /// Takes a file for one output. False if it is an input or another output, by any name.
    fn claim(&mut self, path: &Path) -> bool {
        hard_links(path).is_none_or(|(id, _)| self.claimed.insert(id))
    }
}

/// Whether a file's first line names its interpreter. Rust's `#![…]` does not.
pub fn is_script(bytes: &[u8]) -> bool {
    bytes.strip_prefix(b"#!").is_some_and(|rest| !rest.starts_with(b"["))
}

/// Whether a file has these contents, and can be executed if it has to be.
pub fn is_current(path: &Path, bytes: &[u8], is_executable: bool) -> bool {
    let may_be = |old: fs::Metadata| {
        old.is_file() && old.len() == bytes.len() as u64 && (!is_executable || can_execute(&old))
    };
    fs::metadata(path).is_ok_and(may_be) && fs::read(path).is_ok_and(|old| old == bytes)
}

#[cfg(unix)]
fn can_execute(file: &fs::Metadata) -> bool {
    std::os::unix::fs::PermissionsExt::mode(&file.permissions()) & 0o111 != 0
}

#[cfg(not(unix))]
fn can_execute(_: &fs::Metadata) -> bool {
    true
}

/// A file's identity and its number of hard links, where the standard library can tell.
#[cfg(unix)]
fn hard_links(path: &Path) -> Option<(FileId, u64)> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).ok().map(|file| ((file.dev(), file.ino()), file.nlink()))
}

#[cfg(not(unix))]
fn hard_links(_: &Path) -> Option<(FileId, u64)> {
    None
}

/// Shortens the file only afterwards, so that on a full disk the old contents still have room.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)
}

/// Only a file's owner may set its permissions, so this does not try unless they differ.
fn copy_permissions(from: &Path, to: &Path) -> io::Result<()> {
    let wanted = fs::metadata(from)?.permissions();
    if fs::metadata(to)?.permissions() == wanted { Ok(()) } else { fs::set_permissions(to, wanted) }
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

fn cannot_write(path: &Path, reason: impl std::fmt::Display) -> Failure {
    Failure::new(format!("cannot write `{}`: {reason}", path.display()))
}
