//! The files of a cargo workspace that may hold a web's code.

use std::fs;
use std::path::{Path, PathBuf};

use super::calls;
use crate::system::disk;

const MANIFEST: &str = "Cargo.toml";

/// What a search of a workspace found, each list in order.
#[derive(Default)]
pub struct Sources {
    /// The Rust files that may call a web in.
    pub callers: Vec<PathBuf>,
    /// The Rust files that `tangle` wrote.
    pub tangled: Vec<PathBuf>,
    pub webs: Vec<PathBuf>,
}

/// The folder of the nearest `Cargo.toml` above a file.
pub fn package_of(file: &Path) -> Option<&Path> {
    file.ancestors().skip(1).find(|folder| folder.is_absolute() && manifest(folder).is_file())
}

/// The folder of the workspace that a file is in, or of its package if that stands alone.
pub fn workspace_of(file: &Path) -> Option<&Path> {
    let is_workspace = |folder: &&Path| {
        let text = fs::read_to_string(manifest(folder)).unwrap_or_default();
        text.lines().any(|line| line.trim_start().starts_with("[workspace"))
    };
    let package = package_of(file)?;
    Some(package.ancestors().find(is_workspace).unwrap_or(package))
}

pub fn manifest(package: &Path) -> PathBuf {
    package.join(MANIFEST)
}

impl Sources {
    /// Hidden folders and build directories are left out, and links to folders are not followed.
    pub fn search(workspace: &Path) -> Sources {
        let (mut sources, mut folders) = (Sources::default(), vec![workspace.to_owned()]);
        while let Some(folder) = folders.pop() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                let (path, name) = (entry.path(), entry.file_name());
                if !entry.file_type().is_ok_and(|it| it.is_dir()) {
                    sources.add(path);
                } else if !name.as_encoded_bytes().starts_with(b".")
                    && name != "node_modules"
                    && !path.join("CACHEDIR.TAG").exists()
                {
                    folders.push(path);
                }
            }
        }
        for list in [&mut sources.callers, &mut sources.tangled, &mut sources.webs] {
            list.sort();
        }
        sources
    }

    /// The web that was tangled to make a file: the nearest of the same name in its package. If
    /// there is none, a package's only web will do.
    pub fn web_behind(&self, tangled: &Path) -> Option<&Path> {
        let package = package_of(tangled);
        let webs: Vec<_> = self.webs.iter().filter(|web| package_of(web) == package).collect();
        let shared = |web: &Path| web.iter().zip(tangled).take_while(|(a, b)| a == b).count();
        let namesakes = webs.iter().filter(|web| web.file_stem() == tangled.file_stem());
        let only = webs.first().filter(|_| webs.len() == 1);
        namesakes.max_by_key(|web| shared(web)).or(only).map(|web| web.as_path())
    }

    fn add(&mut self, path: PathBuf) {
        match path.extension().and_then(|it| it.to_str()) {
            Some("web") => self.webs.push(path),
            // A pipe could block.
            Some("rs") if path.is_file() => {
                let text = disk::read(&path).unwrap_or_default();
                if text.starts_with("// §".as_bytes()) {
                    self.tangled.push(path);
                } else if calls::may_be_in(&text) {
                    self.callers.push(path);
                }
            }
            _ => {}
        }
    }
}
