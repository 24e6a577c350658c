//! A web as Rust.

use super::web::Web;
use crate::backend::rust_web::RustProgram;
use crate::diagnostic::Diagnostic;
use crate::options::TangleOptions;
use crate::syntax::Language;
use crate::translate::{self, pipeline::translate_web};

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
            let program = RustProgram::of(&self.0);
            return Rust { program: program.listing().text, diagnostics: program.diagnostics };
        }
        let (translation, diagnostics) =
            translate_web(&self.0, &options.tangle, &options.translation);
        #[cfg(feature = "pretty")]
        let program = translation.map(|it| it.pretty());
        #[cfg(not(feature = "pretty"))]
        let program = translation.map(|it| it.items());
        Rust { program: program.unwrap_or_default(), diagnostics }
    }
}
