//! A web as Pascal.

use super::web::Web;
use crate::backend::pascal_text;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::expand::pascal_macros;
use crate::options::TangleOptions;

/// A tangled Pascal web.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Pascal {
    /// The contents of the `.p` file. Strings hold the web's own bytes, in whatever encoding.
    pub program: Vec<u8>,
    /// The contents of the `.pool` file, if the web has strings for one.
    pub pool: Option<Vec<u8>>,
    /// Every error and warning, the web's own included. After an error, the rest is a best guess.
    pub diagnostics: Vec<Diagnostic>,
}

impl Pascal {
    /// Whether any of the diagnostics is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Web {
    /// Tangles a Pascal web.
    ///
    /// ```
    /// use tangle_core::{TangleOptions, Web};
    ///
    /// let web = Web::from_text("tiny.web", "@ @d size = 8 @p var a: array[0..size-1] of char;")?;
    /// let pascal = web.to_pascal(&TangleOptions::default());
    /// assert_eq!(pascal.program, b"{1:}var a:array[0..7]of char;{:1}\n");
    /// # Ok::<(), tangle_core::Diagnostic>(())
    /// ```
    pub fn to_pascal(&self, options: &TangleOptions) -> Pascal {
        let (mut pascal, mut diagnostics) = (Pascal::default(), Diagnostics::default());
        if let Some(macros) = pascal_macros(&self.0, options, &mut diagnostics) {
            diagnostics.extend(macros.too_wide_for_text.iter().cloned());
            pascal.pool = macros.pool.file();
            if !self.0.syntax.program.is_empty() {
                pascal.program = pascal_text::write(&macros, options, &mut diagnostics);
            }
            diagnostics.extend(self.0.missing_program());
        }
        Pascal { diagnostics: self.0.explain(diagnostics.into_vec()), ..pascal }
    }
}
