//! Finding the files that a call names.

use std::env;
use std::path::{Path, PathBuf};

use syn::Error;

use super::string::StringArgument;
use crate::system::build_dir;

/// The file beside the call, or else beside the manifest. Where possible the path is relative to
/// the working directory, as the paths in the compiler's own messages are. `folder` stands for
/// that of the call if the span does not tell it, as in an editor.
pub fn find(name: &StringArgument, folder: Option<&Path>) -> syn::Result<PathBuf> {
    let caller = name.span.unwrap().local_file().map(build_dir::original);
    let paths = candidates(caller.as_deref().and_then(Path::parent).or(folder), &name.value);
    paths.iter().find(|path| path.exists()).cloned().ok_or_else(|| {
        let tried: Vec<_> = paths.iter().map(|path| format!("`{}`", path.display())).collect();
        let message = format!("cannot read {}: no such file", tried[0]);
        let others = tried[1..].iter().map(|other| format!("\nnor is there {other}"));
        Error::new(name.span, message + &others.collect::<String>())
    })
}

/// Where a name may lead from a calling file's folder, in order. There is at least one place.
pub fn candidates(folder: Option<&Path>, name: &str) -> Vec<PathBuf> {
    let caller = folder.map(PathBuf::from);
    let folders = caller.into_iter().chain(env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from));
    let mut paths: Vec<_> = folders.map(|folder| relative(&folder.join(name))).collect();
    paths.dedup();
    paths.extend(paths.is_empty().then(|| name.into()));
    paths
}

fn relative(path: &Path) -> PathBuf {
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).to_owned()
}
