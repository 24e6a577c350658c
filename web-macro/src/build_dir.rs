//! The build directory, where shadows are written.

use std::ffi::OsString;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, process};

use tangle_core::Input;

pub struct BuildDir {
    /// What the calling crate calls this one. It may have been renamed.
    pub crate_name: String,
    /// The folder of this macro's own library.
    folder: PathBuf,
}

impl BuildDir {
    /// Cargo tells a macro nothing of its build directory, but it tells the compiler where the
    /// macro is. There is no answer in an editor, or when another crate re-exports the macro.
    pub fn find() -> Option<BuildDir> {
        env::var_os("CARGO_MANIFEST_DIR")?;
        env::args_os().flat_map(with_files_read).find_map(|argument| {
            let argument = argument.to_str()?;
            let (name, path) = argument.trim_start_matches("--extern=").split_once('=')?;
            let library = Path::new(path).file_name()?.to_str()?;
            let is_ours = library.trim_start_matches("lib").starts_with("web_macro-");
            let folder = Path::new(path).parent().filter(|it| is_ours && it.is_absolute())?;
            let crate_name = name.rsplit(':').next()?.to_owned();
            Some(BuildDir { crate_name, folder: folder.to_owned() })
        })
    }

    /// Writes the shadow of one of a web's files. Its path ends as the file's own does.
    pub fn write(&self, input: &Input, file: &Path, text: &str) -> io::Result<PathBuf> {
        let owner = ["CARGO_MANIFEST_DIR", "CARGO_CRATE_NAME"].map(env::var_os);
        let name = fingerprint((owner, &input.web, &input.changes, &input.defines, file));
        let path = self.folder.join("webs").join(name).join(tail(file));
        if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(path);
        }
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        let draft = path.with_extension(format!("{}.draft", process::id()));
        let written = File::create(&draft).and_then(|mut file| {
            file.write_all(text.as_bytes())?;
            // Cargo would take a file made during one build as a reason for another.
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000))
        });
        written.and_then(|()| fs::rename(&draft, &path)).map(|()| path).inspect_err(|_| {
            let _ = fs::remove_file(&draft);
        })
    }
}

pub fn fingerprint(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:012x}", hasher.finish() >> 16)
}

/// An argument, or the arguments in the file that `@path` names.
fn with_files_read(argument: OsString) -> Vec<OsString> {
    let list = argument.to_str().and_then(|it| fs::read_to_string(it.strip_prefix('@')?).ok());
    list.map_or(vec![argument], |list| list.lines().map(OsString::from).collect())
}

/// A file's path from the workspace or the package, with nothing that could lead out of a folder.
fn tail(file: &Path) -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let mut tail = PathBuf::new();
    for part in file.strip_prefix(package).unwrap_or(file).components() {
        match part {
            Component::Normal(name) => tail.push(name),
            Component::ParentDir => _ = tail.pop(),
            _ => {}
        }
    }
    tail
}
