//! The weaver of litweb: turns a web into TeX or a web page.
//!
//! ```
//! use tangle_core::Web;
//! use weave_core::{Options, weave};
//!
//! let web = Web::from_text("count.web", "@ Add one to |n|.\n@p n:=n+1\n")?;
//! let woven = weave(&web, &Options::new());
//! assert!(woven.diagnostics.is_empty());
//! assert!(woven.text.starts_with(b"\\input webmac\n"));
//! # Ok::<(), tangle_core::Diagnostic>(())
//! ```

mod document;
mod format;
#[cfg(feature = "html")]
mod html;
mod limits;
mod tex;

use tangle_core::internal::{DiagnosticExt, Diagnostics, parsed};
use tangle_core::{Diagnostic, Web};

use document::Document;

/// What a web is woven into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain TeX that uses `webmac.tex`. For a classic web, it is what TeX Live's `weave` writes.
    #[default]
    Tex,
    /// One web page that needs no other file.
    #[cfg(feature = "html")]
    Html,
}

/// How to weave. The default is TeX with an index.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What to write.
    pub format: Format,
    /// Whether to end with the index, the list of modules and the contents. `weave -x` does not.
    pub index: bool,
    /// Whether TeX is to load `pwebmac.tex` in place of `webmac.tex`, as after `weave -p`.
    pub pdf_macros: bool,
}

impl Options {
    /// The default options.
    pub fn new() -> Options {
        Options { format: Format::Tex, index: true, pdf_macros: false }
    }

    /// Sets the format.
    pub fn format(self, format: Format) -> Options {
        Options { format, ..self }
    }

    /// Keeps or omits the index.
    pub fn index(self, index: bool) -> Options {
        Options { index, ..self }
    }

    /// Chooses between `pwebmac.tex` and `webmac.tex`.
    pub fn pdf_macros(self, pdf_macros: bool) -> Options {
        Options { pdf_macros, ..self }
    }
}

impl Default for Options {
    fn default() -> Options {
        Options::new()
    }
}

/// The result of weaving.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Woven {
    /// The document. After an error it is only a best effort, and may be empty.
    pub text: Vec<u8>,
    /// The errors and warnings, those from reading the web included.
    pub diagnostics: Vec<Diagnostic>,
    /// What `@1` and `@2` in the web ask to see of the grammar at work.
    pub trace: String,
}

impl Woven {
    /// Whether any of the diagnostics is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Weaves a web.
pub fn weave(web: &Web, options: &Options) -> Woven {
    let mut text = Vec::new();
    let woven = weave_into(web, options, &mut |part| text.extend_from_slice(part));
    Woven { text, ..woven }
}

/// What takes a document, one part after another.
#[doc(hidden)]
pub type Sink<'s> = &'s mut (dyn FnMut(&[u8]) + Send);

/// Weaves a web without ever holding all of the text, which goes to `sink`.
#[doc(hidden)]
pub fn weave_into(web: &Web, options: &Options, sink: Sink<'_>) -> Woven {
    let mut trace = String::new();
    let mut diagnostics = Diagnostics::default();
    diagnostics.extend(web.diagnostics().iter().filter(|it| it.concerns_weaving()).cloned());
    if let Some(document) = Document::read(parsed(web), &mut diagnostics) {
        trace = format::trace(&document);
        match options.format {
            Format::Tex => tex::write(&document, options, sink, &mut diagnostics),
            #[cfg(feature = "html")]
            Format::Html => sink(&html::write(&document, options, &mut diagnostics)),
        }
    }
    Woven { text: Vec::new(), diagnostics: diagnostics.into_vec(), trace }
}

/// What weaving a web into TeX would report, beyond [`Web::diagnostics`].
pub fn check(web: &Web) -> Vec<Diagnostic> {
    let mut diagnostics = Diagnostics::default();
    if let Some(document) = Document::read(parsed(web), &mut diagnostics) {
        tex::write(&document, &Options::new().index(false), &mut |_| {}, &mut diagnostics);
    }
    diagnostics.into_vec()
}
