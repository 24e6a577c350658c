//! A web as the Pascal text that TANGLE writes.

mod lines;
mod program;
mod writer;

use crate::diagnostic::Diagnostics;
use crate::fold::Spellings;
use crate::macros::Macros;
use crate::parallel::both;
use crate::{Diagnostic, Language, TangleOptions, Web};
use program::Program;

/// A web of fewer tokens does not repay a second thread.
const MANY_TOKENS: usize = 40_000;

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
    /// Tangles a Pascal web. A large one is written on two threads, if a second can be had.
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
        let mut diagnostics = Diagnostics::default();
        let mut pascal = Pascal::default();
        let mut gather = || self.pascal_macros(options, &mut diagnostics);
        let spell = || Spellings::of_names(&self.syntax.symbols, options);
        let is_large = self.syntax.tokens.len() >= MANY_TOKENS;
        let (macros, spellings) = if is_large { both(gather, spell) } else { (gather(), spell()) };
        if let Some(macros) = macros {
            pascal.pool = macros.pool.file();
            if !self.syntax.program.is_empty() {
                let spellings = spellings.with_values(&macros);
                let program = Program { macros: &macros, spellings: &spellings, options };
                pascal.program = program.write(&mut diagnostics);
            }
            diagnostics.extend(self.missing_program());
        }
        Pascal { diagnostics: diagnostics.into_vec(), ..pascal }
    }

    /// The warning for a web that makes nothing at all.
    pub(crate) fn missing_program(&self) -> Option<Diagnostic> {
        let is_empty = self.syntax.program.is_empty() && !self.has_output_files();
        (is_empty && !self.syntax.is_foreign).then(|| {
            let warning = self.source.warning(self.syntax.limbo, "the web has no program");
            warning.with_help("a program begins with `@p`")
        })
    }

    /// Reports what is wrong with the web so far, and gives its macros if it is a Pascal web.
    pub(crate) fn pascal_macros(
        &self,
        options: &TangleOptions,
        diagnostics: &mut Diagnostics,
    ) -> Option<Macros<'_>> {
        diagnostics.extend(self.diagnostics().iter().cloned());
        if self.language() != Language::Pascal {
            let line = self.syntax.language_line.unwrap_or_default();
            diagnostics.push(self.source.error(line, "this web's code is Rust, not Pascal"));
            return None;
        }
        (!self.syntax.is_foreign).then(|| Macros::of(self, options, diagnostics))
    }
}
