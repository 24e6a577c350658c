//! The choices that a caller has.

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
