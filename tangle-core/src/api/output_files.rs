//! The further files that a web writes.

use super::web::Web;
use crate::backend::output_files::{self, OutputFile};
use crate::diagnostic::Diagnostic;

/// The files that a web's `@(path@>=` sections make.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OutputFiles {
    /// In the order of their first mention.
    pub files: Vec<OutputFile>,
    /// What is wrong with them, beyond [`Web::diagnostics`].
    pub diagnostics: Vec<Diagnostic>,
}

impl Web {
    /// Tangles the web's `@(path@>=` sections.
    ///
    /// ```
    /// let text = "@ @(Makefile@>=\nall:\n\t@<Steps@>\n@ @<Steps@>=\ncc a.c\n./a.out\n";
    /// let made = tangle_core::Web::from_text("make.web", text)?.output_files();
    /// assert_eq!(made.files[0].contents, b"all:\n\tcc a.c\n\t./a.out\n");
    /// # Ok::<(), tangle_core::Diagnostic>(())
    /// ```
    pub fn output_files(&self) -> OutputFiles {
        let (files, diagnostics) = output_files::write(&self.0);
        OutputFiles { files, diagnostics }
    }
}
