//! The build directory, where shadows are written.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};
use std::{env, process};

use tangle_core::Input;
use tangle_core::internal::normalize_path;

use super::compiler;

/// The modification time of every shadow, counted from 1970. Any time long past will do: cargo
/// builds a crate again if a file that it includes is newer than the start of the last build.
const SHADOW_TIME: Duration = Duration::from_secs(1_000_000_000);

/// Each shadow that goes by its own path, and the file that it stands for.
static ORIGINALS: Mutex<Vec<(PathBuf, PathBuf)>> = Mutex::new(Vec::new());

/// The folder for the shadow of one of a web's files: `webs/HASH`, beside this macro's own library.
/// Cargo does not tell a macro its build directory, so there is none in an editor.
pub fn folder_for(input: &Input, file: &Path, callee: &str) -> Option<PathBuf> {
    let owner = (env::var_os("CARGO_MANIFEST_DIR")?, env::var_os("CARGO_CRATE_NAME"));
    let libraries = compiler::own_library()?.1.parent().filter(|it| it.is_absolute())?;
    let name = fingerprint((owner, &input.web, &input.changes, &input.defines, file, callee));
    Some(libraries.join("webs").join(name))
}

/// Writes a shadow that goes by its own path, and gives that: `FOLDER/src/a.web` for `src/a.web`.
pub fn write_shadow(folder: &Path, original: &Path, text: &str) -> io::Result<PathBuf> {
    let path = folder.join(relative_to_package(original));
    write(&path, text)?;
    ORIGINALS.lock().unwrap().push((path.clone(), original.to_owned()));
    Ok(path)
}

/// The file that the compiler's name stands for. It differs for a call that is itself in a web.
pub fn original(name: PathBuf) -> PathBuf {
    let originals = ORIGINALS.lock().unwrap();
    originals.iter().find(|it| it.0 == name).map_or(name, |it| it.1.clone())
}

/// Writes a file in one step, since another compiler may be reading it.
pub fn write(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let temporary = path.with_extension(format!("{}.tmp", process::id()));
    let written = File::create(&temporary).and_then(|mut file| {
        file.write_all(text.as_bytes())?;
        file.set_modified(SystemTime::UNIX_EPOCH + SHADOW_TIME)
    });
    written.and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| {
        let _ = fs::remove_file(&temporary);
    })
}

/// Twelve hexadecimal digits of a hash, to be part of a name.
pub fn fingerprint(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:012x}", hasher.finish() >> 16)
}

/// A file's path from the package or the workspace, with no root or `..` to lead out of a folder.
fn relative_to_package(file: &Path) -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let path = normalize_path(file.strip_prefix(package).unwrap_or(file));
    path.components().filter(|part| matches!(part, Component::Normal(_))).collect()
}
