//! Finding an input file as TeX Live does: default extensions, and the path in `WEBINPUTS`.

use std::collections::VecDeque;
use std::path::{Component, Path, PathBuf};
use std::{env, fs};

/// The file that a name stands for. If there is none, a path that fails to be read with the most
/// helpful error.
pub fn find(name: &Path, extension: &str) -> PathBuf {
    let full_name = with_default_extension(name, extension);
    let is_standard = full_name.extension().is_some_and(|it| it == "web" || it == "ch");
    let longer = (!is_standard).then(|| with_suffix(&full_name, extension));
    let names: Vec<_> = longer.into_iter().chain([full_name.clone()]).collect();
    let in_folder = |folder: &Path| {
        names.iter().map(|name| folder.join(name)).find(|path| path.exists() && !path.is_dir())
    };
    // A name that starts with `/`, `./` or `../` is not searched for.
    let is_explicit = !matches!(name.components().next(), Some(Component::Normal(_)));
    let path = env::var_os("WEBINPUTS").filter(|_| !is_explicit).unwrap_or_default();
    // An empty entry is the current folder. `dir//` is a whole tree. `!!` asks TeX Live to use its
    // database of files, and means nothing here.
    let found = env::split_paths(&path).find_map(|entry| {
        let text = entry.to_string_lossy();
        match text.strip_prefix("!!").unwrap_or(&text).strip_suffix("//") {
            Some(root) => in_tree(Path::new(root), in_folder),
            None => in_folder(if text == "." { Path::new("") } else { &entry }),
        }
    });
    match found {
        Some(found) => found,
        // The current folder is not on the path, so its file of this name must not be read.
        None if full_name.is_file() => {
            env::split_paths(&path).next().unwrap_or_default().join(full_name)
        }
        // What was typed may be a folder or a device, which makes for a better message.
        None if name.exists() && !name.is_file() && !full_name.exists() => name.to_owned(),
        None => full_name,
    }
}

/// Searches a folder and all below it, the shallowest first.
fn in_tree(root: &Path, in_folder: impl Fn(&Path) -> Option<PathBuf>) -> Option<PathBuf> {
    let mut folders = VecDeque::from([root.to_owned()]);
    while let Some(folder) = folders.pop_front() {
        if let Some(found) = in_folder(&folder) {
            return Some(found);
        }
        // Links are not followed, since they may form a cycle.
        let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
        let below = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
        let mut below: Vec<_> = below.map(|entry| entry.path()).collect();
        below.sort();
        folders.extend(below);
    }
    None
}

pub fn with_default_extension(path: &Path, extension: &str) -> PathBuf {
    if path.extension().is_some() { path.to_owned() } else { with_suffix(path, extension) }
}

/// Adds an extension, after any that the path has.
pub fn with_suffix(path: &Path, extension: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".");
    name.push(extension);
    name.into()
}
