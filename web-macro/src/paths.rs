//! Finding and reading the files that a call names.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::{env, io};

use syn::Error;
use tangle_core::internal::read_bounded;

use crate::string::StringArgument;

/// The file beside the call, or else beside the manifest. Where possible the path is relative to
/// the working directory, as the paths in the compiler's own messages are. `folder` stands for
/// that of the call if the span does not tell it, as in an editor.
pub fn find(name: &StringArgument, folder: Option<&Path>) -> syn::Result<PathBuf> {
    let caller = name.span.unwrap().local_file().and_then(|file| Some(file.parent()?.to_owned()));
    let caller = caller.or(folder.map(Path::to_owned));
    let folders = caller.into_iter().chain(env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from));
    let mut paths: Vec<_> = folders.map(|folder| relative(&folder.join(&name.value))).collect();
    paths.dedup();
    paths.extend(paths.is_empty().then(|| name.value.clone().into()));
    paths.iter().find(|path| path.exists()).cloned().ok_or_else(|| {
        let tried: Vec<_> = paths.iter().map(|path| format!("`{}`", path.display())).collect();
        let message = format!("cannot read {}: no such file", tried[0]);
        let others = tried[1..].iter().map(|other| format!("\nnor is there {other}"));
        Error::new(name.span, message + &others.collect::<String>())
    })
}

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_bounded(file, size)
}

/// The absolute path for a string literal, or `None` if it is not Unicode.
pub fn absolute(path: &Path) -> Option<String> {
    std::path::absolute(path).ok()?.into_os_string().into_string().ok()
}

fn relative(path: &Path) -> PathBuf {
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).to_owned()
}
