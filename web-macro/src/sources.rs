//! Finding a package's `.rs` files, for what the compiler does not tell a macro about them.

use std::fs;
use std::path::{Path, PathBuf};

/// The `.rs` files under a folder, sorted. Hidden folders, build directories and other packages are
/// left out, and links to folders are not followed.
pub fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if !entry.file_type().is_ok_and(|it| it.is_dir()) {
                files.extend(path.extension().is_some_and(|it| it == "rs").then_some(path));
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
