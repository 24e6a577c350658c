//! The command line of the compiler in which the macro runs.
//!
//! An editor runs macros in a server of its own, whose command line has none of these arguments.

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs};

/// The arguments, with each `@path` replaced by the lines of that file.
static ARGUMENTS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let arguments = env::args_os().skip(1).filter_map(|argument| argument.into_string().ok());
    let expand = |argument: String| {
        let list = argument.strip_prefix('@').and_then(|path| fs::read_to_string(path).ok());
        list.map_or(vec![argument], |list| list.lines().map(str::to_owned).collect())
    };
    arguments.flat_map(expand).collect()
});

/// The file with which the crate starts, such as `src/lib.rs`.
pub fn crate_root() -> Option<&'static Path> {
    let mut files = ARGUMENTS.iter().filter(|it| it.ends_with(".rs")).map(Path::new);
    files.find(|path| path.is_file())
}

/// Whether the crate is a program or a test, which no other crate can use.
pub fn is_executable() -> bool {
    ARGUMENTS.iter().any(|it| it == "--test")
        || ARGUMENTS.windows(2).any(|it| it == ["--crate-type", "bin"])
}

/// Whether a flag such as `--allow` names a lint.
pub fn has_flag_for(lint: &str) -> bool {
    ARGUMENTS.iter().any(|it| it.replace('-', "_").ends_with(lint))
}

/// What the crate calls this one, which it may have renamed, and the path of this one's library.
/// They come from `--extern web_macro=PATH`, which is missing when the macro is re-exported.
pub fn own_library() -> Option<(&'static str, &'static Path)> {
    ARGUMENTS.iter().find_map(|argument| {
        let (name, path) = argument.trim_start_matches("--extern=").split_once('=')?;
        let library = Path::new(path).file_name()?.to_str()?;
        let is_ours = library.trim_start_matches("lib").starts_with("web_macro-");
        Some((name.rsplit(':').next()?, Path::new(path))).filter(|_| is_ours)
    })
}

/// Whether the crate is being compiled to count which of its lines run.
pub fn is_measuring_coverage() -> bool {
    let is_flag = |it: &String| it.replace('_', "-").contains("instrument-coverage");
    let is_off = |it: &String| ["=off", "=no", "=n", "=false"].iter().any(|end| it.ends_with(end));
    ARGUMENTS.iter().rfind(|it| is_flag(it)).is_some_and(|it| !is_off(it))
}

/// Whether this is rustdoc, looking for the tests in the crate's documentation.
pub fn is_collecting_doc_tests() -> bool {
    let program = env::current_exe().unwrap_or_default();
    program.file_stem().is_some_and(|it| it == "rustdoc")
        && ARGUMENTS.iter().any(|it| it == "--test")
}
