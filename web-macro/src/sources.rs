//! Finding a package's source files, for what the compiler does not tell a macro about them.

use std::fs;
use std::path::{Path, PathBuf};

/// The files with these extensions under a folder, sorted. Hidden folders, build directories and
/// other packages are left out, and links to folders are not followed.
pub fn files(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if !entry.file_type().is_ok_and(|it| it.is_dir()) {
                let is_wanted = extensions.iter().any(|it| path.extension() == Some(it.as_ref()));
                files.extend(is_wanted.then_some(path));
            } else if !entry.file_name().as_encoded_bytes().starts_with(b".")
                && !["CACHEDIR.TAG", "Cargo.toml"].iter().any(|name| path.join(name).exists())
            {
                folders.push(path);
            }
        }
    }
    files.sort();
    files
}
