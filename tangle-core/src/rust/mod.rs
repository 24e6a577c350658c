//! Webs whose code is Rust, and the one call that makes Rust of any web.

mod brackets;
mod depth;
mod gap;
mod gather;
mod grammar;
mod items;
mod layout;
mod program;
mod shadow;

pub use layout::Listing;
pub use program::{Piece, PieceKind, Program};
pub use shadow::{SHADOW_MACRO, Shadow};

use crate::{Diagnostic, Web};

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
    pub tangle: crate::TangleOptions,
}

impl Web {
    /// Tangles a Rust web, with its comments and a mark for each section, or translates a Pascal
    /// web. This is what `tangle --to rust` writes.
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
    pub fn to_rust(&self, _options: &RustOptions) -> Rust {
        let program = Program::of(self);
        Rust { program: program.listing().text, diagnostics: program.diagnostics }
    }
}
