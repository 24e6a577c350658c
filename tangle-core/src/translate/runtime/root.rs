//! Confining a program to one folder of the disk.

use std::io;
use std::path::{self, Component, Path, PathBuf};

use super::{AreaFolder, Fault, Host, NOWHERE, Result};

/// The folder under which a program may write. It may read there and in the areas' folders.
///
/// A name is first turned into its real path, which has no link and no `..`. That path is checked,
/// and that path is opened.
#[derive(Clone)]
pub struct Root {
    folder: PathBuf,
    pub(super) origin: Origin,
}

/// Who gave a root or an area. Arguments may come from strangers, so they never override Rust.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Rust,
    Arguments,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Read,
    Write,
}

impl Host {
    /// Gives the program the disk, but lets it write only under `folder`, and read only there and
    /// in the areas' folders. Relative names start at `folder`. Arguments cannot widen this.
    #[must_use]
    pub fn with_root(mut self, folder: impl AsRef<Path>) -> Self {
        self.file_system.root = Some(Root::new(folder.as_ref(), Origin::Rust));
        self
    }

    pub(super) fn root_option(&mut self, folder: &Path) {
        let new = Root::new(folder, Origin::Arguments);
        match &self.file_system.root {
            None => self.file_system.root = Some(new),
            Some(old) if old.origin == Origin::Rust || old.folder == new.folder => {}
            Some(_) => self.deferred_fault = Some(Fault::new("--root is given twice", NOWHERE)),
        }
    }
}

impl Root {
    fn new(folder: &Path, origin: Origin) -> Self {
        Self { folder: path::absolute(folder).unwrap_or_else(|_| folder.to_owned()), origin }
    }

    /// Fails unless the root is a folder.
    pub(super) fn check(&self) -> Result {
        let problem = match self.folder.metadata() {
            Ok(found) if found.is_dir() => return Ok(()),
            Ok(_) => io::ErrorKind::NotADirectory.into(),
            Err(_) if self.origin == Origin::Arguments && self.folder.as_os_str().is_empty() => {
                return Err(Fault::new("--root needs a folder", NOWHERE));
            }
            Err(error) => error,
        };
        Err(Fault::io("use the root", &format!("`{}`", self.folder.display()), &problem, NOWHERE))
    }

    /// The real path of a file or folder, if the program may use it. The error for one that is
    /// outside does not tell whether it exists.
    pub(super) fn confine(
        &self,
        path: &Path,
        access: Access,
        areas: &[AreaFolder],
    ) -> io::Result<PathBuf> {
        let root = self.folder.canonicalize()?;
        let is_in_area = |real: &Path| {
            let mut folders = areas.iter().filter(|area| self.is_widened_by(area));
            folders
                .any(|area| real_path(&root, &area.folder).is_some_and(|it| real.starts_with(it)))
        };
        let is_allowed =
            |real: &Path| real.starts_with(&root) || (access == Access::Read && is_in_area(real));
        let refusal = match real_path(&root, path).filter(|real| is_allowed(real)) {
            None => "it is outside the root",
            // Opening a pipe may wait for ever, and a device may reach anywhere.
            Some(real) if real.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) => {
                "it is not a regular file"
            }
            Some(real) => return Ok(real),
        };
        Err(io::Error::new(io::ErrorKind::PermissionDenied, refusal))
    }

    /// Whether an area's folder may be read wherever it is. One that is named as a part of the
    /// root may not, since whoever filled the root could have made it a link.
    fn is_widened_by(&self, area: &AreaFolder) -> bool {
        let folder = self.folder.join(&area.folder);
        let is_inside = folder.strip_prefix(&self.folder).is_ok_and(|rest| !rest.starts_with(".."));
        !is_inside && (area.origin == Origin::Rust || self.origin == Origin::Arguments)
    }
}

/// Where `path` leads from the real path `start`, whether or not anything is there. `None` if it
/// passes through a link that leads nowhere: writing to such a link would create its target.
fn real_path(start: &Path, path: &Path) -> Option<PathBuf> {
    let mut real = start.to_owned();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => _ = real.pop(),
            _ => real.push(part),
        }
        match real.canonicalize() {
            Ok(resolved) => real = resolved,
            Err(_) if real.is_symlink() => return None,
            Err(_) => {}
        }
    }
    Some(real)
}
