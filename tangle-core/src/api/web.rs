//! Reading a web.

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::source::{Input, Loader};
use crate::syntax::{Language, ParsedWeb};

/// A web that has been read, with its changes applied and its includes obeyed. It can be tangled
/// and woven any number of times.
pub struct Web(pub(super) ParsedWeb);

impl Web {
    /// Reads and parses a web.
    ///
    /// # Errors
    ///
    /// Fails only when the web or a change file cannot be read as text. A web with errors in it
    /// is still a web: see [`Web::diagnostics`].
    pub fn read(input: &Input, loader: &mut dyn Loader) -> Result<Web, Diagnostic> {
        ParsedWeb::read(input, loader).map(Web)
    }

    /// Reads a web that is one text in memory. `name` is what diagnostics call it.
    ///
    /// # Errors
    ///
    /// Fails when the bytes are not text, or exceed the limit on a file's size.
    pub fn from_text(name: impl AsRef<Path>, text: impl AsRef<[u8]>) -> Result<Web, Diagnostic> {
        let name = name.as_ref();
        Web::read(&Input::new(name), &mut |path: &Path| {
            let found = (path == name).then(|| text.as_ref().to_vec());
            found.ok_or(std::io::ErrorKind::NotFound.into())
        })
    }

    /// The language of the code.
    pub fn language(&self) -> Language {
        self.0.language()
    }

    /// What was wrong with the changes, the includes and the syntax.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.0.diagnostics()
    }

    /// Every file that was read, the web first.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.paths()
    }
}

/// The text and syntax of a web, which users do not see.
pub fn parsed(web: &Web) -> &ParsedWeb {
    &web.0
}
