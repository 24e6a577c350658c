//! The languages that a web may be written in.

/// The language of a web's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// A classic web.
    Pascal,
    /// A web with `@l rust` in its limbo.
    Rust,
}

/// The language of a web's prose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    /// Plain TeX, with code between bars.
    Tex,
    /// CommonMark, the default in a Rust web.
    Markdown,
}
