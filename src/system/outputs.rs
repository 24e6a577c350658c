//! Replacing files, all of them or none.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use tempfile::TempPath;

use super::Failure;

/// Files that are ready, each beside the one that it will replace. Dropping this removes them.
pub struct Outputs {
    inputs: HashSet<PathBuf>,
    ready: Vec<Ready>,
    targets: HashSet<PathBuf>,
}

struct Ready {
    /// As the user would know it.
    name: PathBuf,
    /// With links followed.
    target: PathBuf,
    draft: TempPath,
}

impl Outputs {
    /// No output may take the place of one of `inputs`.
    pub fn protecting<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Outputs {
        let inputs = inputs.into_iter().map(resolve).collect();
        Outputs { inputs, ready: Vec::new(), targets: HashSet::new() }
    }

    /// What a path leads to, if an output may go there.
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

    pub fn add(&mut self, path: &Path, contents: &[u8]) -> Result<(), Failure> {
        self.add_with(path, |file| file.write_all(contents))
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
            old => draft(&target, old.ok(), write)
                .map(|draft| self.ready.push(Ready { name: path.to_owned(), target, draft })),
        };
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(cannot_write(path, error))
            }
            _ => Ok(()),
        }
    }

    /// Adds a file that whoever may read it may run.
    pub fn add_executable(&mut self, path: &Path, contents: &[u8]) -> Result<(), Failure> {
        self.add(path, contents)?;
        #[cfg(unix)]
        if let Some(Ready { draft, .. }) = self.ready.last().filter(|last| last.name == path) {
            use std::os::unix::fs::PermissionsExt;
            let mode =
                fs::metadata(draft).map_err(|it| cannot_write(path, it))?.permissions().mode();
            fs::set_permissions(draft, fs::Permissions::from_mode(mode | (mode & 0o444) >> 2))
                .map_err(|it| cannot_write(path, it))?;
        }
        Ok(())
    }

    /// Adds a file whose name comes from a web, unless it has these contents already. It must lie
    /// inside `folder`, also when links are followed.
    pub fn add_inside(
        &mut self,
        folder: &Path,
        name: &Path,
        contents: &[u8],
    ) -> Result<(), Failure> {
        let path = folder.join(name);
        let target = resolve(&path);
        if !target.starts_with(resolve(folder)) {
            return Err(cannot_write(&path, "it lies outside the output folder"));
        }
        let has_size =
            fs::metadata(&path).is_ok_and(|it| it.is_file() && it.len() == contents.len() as u64);
        if has_size
            && !self.inputs.contains(&target)
            && fs::read(&path).is_ok_and(|old| old == contents)
        {
            return Ok(());
        }
        fs::create_dir_all(target.parent().unwrap_or(folder))
            .map_err(|it| cannot_write(&path, it))?;
        self.add(&path, contents)
    }

    /// Puts each file in its place.
    pub fn commit(self) -> Result<(), Failure> {
        let mut swapped = Vec::new();
        for Ready { name, target, draft } in self.ready {
            if swap(&draft, &target) {
                // The draft's name is now the old file's, and goes with it.
                swapped.push((draft, target));
            } else if let Err(failed) = draft.persist(&target) {
                for (old, target) in swapped {
                    swap(&old, &target);
                }
                return Err(cannot_write(&name, failed.error));
            }
        }
        Ok(())
    }
}

/// Has two files change places, if the system can. Unlike renaming one over the other this can be
/// undone, and ext4 does not first start writing to the disk, which takes as long as tangling.
#[cfg(target_os = "linux")]
fn swap(a: &Path, b: &Path) -> bool {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE).is_ok()
}

#[cfg(not(target_os = "linux"))]
fn swap(_: &Path, _: &Path) -> bool {
    false
}

fn draft(
    target: &Path,
    old: Option<fs::Metadata>,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<TempPath> {
    let folder = target.parent().unwrap_or(Path::new("."));
    // Made like any other file, so that it has the usual permissions and not a secret's.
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
fn resolve(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let mut path =
        std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    for _ in 0..LONGEST_CHAIN {
        // A link whose target is missing is as far as the system will follow a path.
        let found = path.ancestors().find_map(|known| {
            let rest = path.strip_prefix(known).ok()?;
            match fs::canonicalize(known) {
                Ok(real) => Some((real, rest, true)),
                Err(_) => Some((known.parent()?.join(fs::read_link(known).ok()?), rest, false)),
            }
        });
        let Some((mut next, rest, is_real)) = found else { break };
        let mut is_final = is_real;
        for part in rest.components() {
            match part {
                Component::ParentDir if is_real => is_final &= !next.pop(),
                _ => next.push(part),
            }
        }
        path = next;
        if is_final {
            break;
        }
    }
    path
}

fn cannot_write(path: &Path, reason: impl std::fmt::Display) -> Failure {
    Failure::new(format!("cannot write `{}`: {reason}", path.display()))
}
