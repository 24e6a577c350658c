//! What a caller asks to have read.

use std::path::{Path, PathBuf};

/// What to read: a web, the change files to apply to it, and the names to define.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// The web's file.
    pub web: PathBuf,
    /// Change files, applied in this order.
    pub changes: Vec<PathBuf>,
    /// Names and texts. Each replaces the text of a macro or the value of a Pascal constant, or
    /// else adds a macro.
    pub defines: Vec<(String, String)>,
}

impl Input {
    /// The web at `path`, unchanged.
    pub fn new(path: impl AsRef<Path>) -> Input {
        Input { web: path.as_ref().to_owned(), changes: Vec::new(), defines: Vec::new() }
    }

    /// Adds a change file.
    pub fn change(mut self, path: impl AsRef<Path>) -> Input {
        self.changes.push(path.as_ref().to_owned());
        self
    }

    /// Adds a definition, as `--define NAME=TEXT` does.
    pub fn define(mut self, name: impl Into<String>, text: impl Into<String>) -> Input {
        self.defines.push((name.into(), text.into()));
        self
    }
}
