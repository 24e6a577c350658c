//! The build directory, where shadows are written.

use std::ffi::OsString;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, process};

use tangle_core::Input;
use tangle_core::internal::normalize_path;

/// The modification time of every shadow, counted from 1970. Any time long past will do: cargo
/// builds a crate again if a file that it includes is newer than the start of the last build.
const SHADOW_TIME: Duration = Duration::from_secs(1_000_000_000);

pub struct BuildDir {
    /// What the calling crate calls this one. It may have been renamed.
    pub crate_name: String,
    /// The folder of this macro's own library.
    folder: PathBuf,
}

impl BuildDir {
    /// Cargo does not tell a macro its build directory, but the compiler's command line has
    /// `--extern web_macro=PATH`. That is missing in an editor, and when the macro is re-exported.
    pub fn find() -> Option<BuildDir> {
        env::var_os("CARGO_MANIFEST_DIR")?;
        env::args_os().flat_map(expand_argument_file).find_map(|argument| {
            let argument = argument.to_str()?;
            let (name, path) = argument.trim_start_matches("--extern=").split_once('=')?;
            let library = Path::new(path).file_name()?.to_str()?;
            let is_ours = library.trim_start_matches("lib").starts_with("web_macro-");
            let folder = Path::new(path).parent().filter(|it| is_ours && it.is_absolute())?;
            let crate_name = name.rsplit(':').next()?.to_owned();
            Some(BuildDir { crate_name, folder: folder.to_owned() })
        })
    }

    /// Writes the shadow of one of a web's files: `webs/HASH/src/a.web` for `src/a.web`.
    pub fn write(&self, input: &Input, file: &Path, text: &str) -> io::Result<PathBuf> {
        let owner = ["CARGO_MANIFEST_DIR", "CARGO_CRATE_NAME"].map(env::var_os);
        let name = fingerprint((owner, &input.web, &input.changes, &input.defines, file));
        let path = self.folder.join("webs").join(name).join(relative_to_package(file));
        if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(path);
        }
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        let temporary = path.with_extension(format!("{}.tmp", process::id()));
        let written = File::create(&temporary).and_then(|mut file| {
            file.write_all(text.as_bytes())?;
            file.set_modified(SystemTime::UNIX_EPOCH + SHADOW_TIME)
        });
        written.and_then(|()| fs::rename(&temporary, &path)).map(|()| path).inspect_err(|_| {
            let _ = fs::remove_file(&temporary);
        })
    }
}

/// Twelve hexadecimal digits of a hash, to be part of a name.
pub fn fingerprint(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:012x}", hasher.finish() >> 16)
}

/// An argument, or the arguments in the file that `@path` names.
fn expand_argument_file(argument: OsString) -> Vec<OsString> {
    let list = argument.to_str().and_then(|it| fs::read_to_string(it.strip_prefix('@')?).ok());
    list.map_or(vec![argument], |list| list.lines().map(OsString::from).collect())
}

/// A file's path from the package or the workspace, with no root or `..` to lead out of a folder.
fn relative_to_package(file: &Path) -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let path = normalize_path(file.strip_prefix(package).unwrap_or(file));
    path.components().filter(|part| matches!(part, Component::Normal(_))).collect()
}
