//! Reading a package's source files, for what the compiler does not tell a macro about them.

use std::fs;
use std::path::{Path, PathBuf};

use tangle_core::internal::{
    Boundary, Kind, Lexer, Mode, Symbols, decode, normalize, string_value,
};

use super::{compiler, disk};

/// The text of each `.rs` file under the folder of the crate's root.
pub fn rust_texts() -> Vec<String> {
    let root = compiler::crate_root().and_then(Path::parent);
    let files = root.map(|it| files(&Path::new(".").join(it), &["rs"])).unwrap_or_default();
    files.iter().filter_map(|file| fs::read_to_string(file).ok()).collect()
}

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

/// A file's text, in the form that [`tokens`] reads.
pub fn read(path: &Path) -> Option<Vec<u8>> {
    disk::read(path).ok().and_then(normalize)
}

/// The text of each token. An operator is a token for each character, and comments are left out.
/// Any text can be lexed, so a file that is half written does no harm.
pub fn tokens(text: &[u8]) -> Vec<&[u8]> {
    let (mut symbols, mut tokens) = (Symbols::default(), Vec::new());
    let mut lexer = Lexer::quiet(text, &mut symbols);
    loop {
        let token = lexer.next(Mode::Rust);
        match token.kind {
            Kind::Boundary(Boundary::End) => return tokens,
            Kind::Comment | Kind::DocComment => {}
            _ => tokens.push(&text[token.span.range()]),
        }
    }
}

/// The value of a token that is a string.
pub fn string(token: &[u8]) -> Option<String> {
    string_value(&decode(token))
}
