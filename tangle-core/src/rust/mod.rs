//! Webs whose code is Rust, and the one call that makes Rust of any web.

mod brackets;
mod depth;
mod gap;
mod gather;
mod grammar;
mod items;
mod layout;
mod paths;
mod program;
mod shadow;

pub use layout::Listing;
pub use paths::{anchor_paths, string_value};
pub use program::{Piece, PieceKind, Program};
pub use shadow::{SHADOW_MACRO, Shadow};

use crate::code::Code;
use crate::translate::{self, Translation};
use crate::{Diagnostic, Language, TangleOptions, Web};

/// A web as one file of Rust.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rust {
    /// The contents of the `.rs` file.
    pub program: String,
    /// Every error and warning, the web's own included. After an error, the program is a best
    /// guess, or empty.
    pub diagnostics: Vec<Diagnostic>,
}

impl Rust {
    /// Whether any of the diagnostics is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// How a Pascal web becomes Rust. A Rust web has no options.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RustOptions {
    /// How it is tangled.
    pub tangle: TangleOptions,
    /// How the Pascal is translated.
    pub translation: translate::Options,
}

impl RustOptions {
    /// Sets how the web is tangled.
    #[must_use]
    pub fn tangle(self, tangle: TangleOptions) -> RustOptions {
        RustOptions { tangle, ..self }
    }

    /// Sets how the Pascal is translated.
    #[must_use]
    pub fn translation(self, translation: translate::Options) -> RustOptions {
        RustOptions { translation, ..self }
    }
}

impl Web {
    /// Tangles a Rust web, with its comments and a mark for each section, or translates a Pascal
    /// web. This is what `tangle --to rust` writes, though translated Pascal is laid out for
    /// reading only under the feature `pretty`.
    ///
    /// A build script can use it so:
    ///
    /// ```no_run
    /// use std::{env, fs, path::Path};
    /// use tangle_core::{Input, RustOptions, Web};
    ///
    /// fn main() -> Result<(), Box<dyn std::error::Error>> {
    ///     let mut load = |path: &Path| {
    ///         println!("cargo::rerun-if-changed={}", path.display());
    ///         fs::read(path)
    ///     };
    ///     let web = Web::read(&Input::new("src/foo.web"), &mut load)?;
    ///     let rust = web.to_rust(&RustOptions::default());
    ///     rust.diagnostics.iter().for_each(|diagnostic| eprintln!("{diagnostic}"));
    ///     if rust.has_errors() {
    ///         return Err("the web has errors".into());
    ///     }
    ///     Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("foo.rs"), rust.program)?)
    /// }
    /// ```
    pub fn to_rust(&self, options: &RustOptions) -> Rust {
        if self.language() == Language::Rust {
            let program = Program::of(self);
            return Rust { program: program.listing().text, diagnostics: program.diagnostics };
        }
        let (translation, diagnostics) = self.translate(options);
        #[cfg(feature = "pretty")]
        let program = translation.map(|it| it.pretty());
        #[cfg(not(feature = "pretty"))]
        let program = translation.map(|it| it.items());
        Rust { program: program.unwrap_or_default(), diagnostics }
    }

    /// The translation of a Pascal web, unless it has errors or no program.
    #[doc(hidden)]
    pub fn translate(&self, options: &RustOptions) -> (Option<Translation>, Vec<Diagnostic>) {
        let mut code = match Code::of(self, &options.tangle) {
            Ok(code) => code,
            Err(diagnostics) => return (None, diagnostics),
        };
        let mut diagnostics = std::mem::take(&mut code.diagnostics);
        if self.syntax.program.is_empty() {
            diagnostics.extend(self.missing_program());
            return (None, diagnostics);
        }
        let translation = translate::translate(&code, &options.translation);
        (translation.map_err(|errors| diagnostics.extend(errors)).ok(), diagnostics)
    }
}
