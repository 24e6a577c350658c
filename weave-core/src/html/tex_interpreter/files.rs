//! `\input`: finding a file of TeX, and the limits on what is read.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tangle_core::internal::{File, FileRole, decode, normalize};

use super::Interpreter;
use super::lexer::{Catcode, TexToken};
use crate::files::ReadError;
use crate::limits::{TEX_FILE_BYTES, TEX_FILE_DEPTH};

/// The formats that the prelude stands in for. A copy of one is not read.
const BUILT_IN: &[&str] = &["webmac", "pwebmac", "pdfwebmac", "tlwebmac", "xewebmac"];

/// The steps charged for asking the loader for a file, which takes far longer than a token.
const LOAD_STEPS: usize = 1000;

/// Reads a file by its path from the web's folder.
pub(super) type ReadFile<'f> = &'f dyn Fn(&Path) -> Result<Vec<u8>, ReadError>;

/// The files that TeX has asked for. Each is loaded once, however often it is read.
pub(super) struct TexFiles<'f> {
    folder: PathBuf,
    read: ReadFile<'f>,
    /// By name: the file, in UTF-8, or why it cannot be read.
    known: HashMap<String, Result<Arc<File>, String>>,
    /// The size of all that has been loaded.
    bytes: usize,
}

impl<'f> TexFiles<'f> {
    pub fn new(folder: &Path, read: ReadFile<'f>) -> TexFiles<'f> {
        TexFiles { folder: folder.to_owned(), read, known: HashMap::new(), bytes: 0 }
    }

    /// As in TeX, `name.tex` is tried before `name`.
    fn load(&mut self, name: &str) -> Result<Arc<File>, String> {
        self.check_size()?;
        let mut path = format!("{name}.tex");
        let mut found = (self.read)(Path::new(&path));
        if matches!(&found, Err(ReadError::Io(error)) if error.kind() == ErrorKind::NotFound) {
            path = name.to_owned();
            found = (self.read)(Path::new(&path));
        }
        let bytes = found.map_err(|error| error.to_string())?;
        self.bytes += bytes.len();
        self.check_size()?;
        let bytes = normalize(bytes).ok_or("it is a binary file")?;
        let text = decode(&bytes).into_owned().into_bytes();
        Ok(File::new(self.folder.join(path), FileRole::Included, text))
    }

    fn check_size(&self) -> Result<(), String> {
        match self.bytes > TEX_FILE_BYTES {
            true => Err(format!("the files exceed the limit of {} MiB", TEX_FILE_BYTES >> 20)),
            false => Ok(()),
        }
    }
}

impl Interpreter<'_> {
    /// `\input`. If the file is not read, its name is put back, to be shown.
    pub(super) fn input_file(&mut self) -> Option<()> {
        let name = self.file_name();
        let stem = name.rsplit('/').next().unwrap_or_default().trim_end_matches(".tex");
        if BUILT_IN.contains(&stem) {
            return Some(());
        }
        let reason = match self.find_file(&name) {
            Ok(file) if self.input.open_files() < TEX_FILE_DEPTH => {
                self.input.open(file);
                return Some(());
            }
            Ok(_) => {
                // Otherwise a file that names itself twice would be read thousands of times.
                self.input.abandon_files();
                format!("files that `\\input` one another exceed the limit of {TEX_FILE_DEPTH}")
            }
            // Some other variant of webmac.
            Err(_) if stem.ends_with("webmac") => return Some(()),
            Err(reason) => reason,
        };
        self.insert_text(&format!("{name} "));
        self.unread.push((name, reason));
        None
    }

    pub(super) fn find_file(&mut self, name: &str) -> Result<Arc<File>, String> {
        if let Some(known) = self.files.known.get(name) {
            return known.clone();
        }
        self.input.charge(LOAD_STEPS);
        let found = self.files.load(name);
        self.input.allow_for(found.as_ref().map_or(0, |file| file.text.len()));
        self.files.known.insert(name.to_owned(), found.clone());
        found
    }

    /// Reads a name that is in braces, or that ends at a command or at a space outside quotes.
    pub(super) fn file_name(&mut self) -> String {
        let is_braced = self.open_brace();
        let (mut name, mut is_quoted) = (String::new(), false);
        while let Some((token, _)) = self.next() {
            match token {
                TexToken::Char('"', _) => is_quoted = !is_quoted,
                TexToken::Char(_, Catcode::Close) if is_braced => break,
                TexToken::Char(_, Catcode::Space) if !is_braced && !is_quoted => break,
                TexToken::Char(c, _) if token.nesting() == 0 => name.push(c),
                _ => {
                    self.input.put_back(token);
                    break;
                }
            }
        }
        name
    }
}
