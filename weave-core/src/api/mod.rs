//! The entry points: each reads a web as a document and hands that to a writer.

use tangle_core::internal::{DiagnosticExt, Diagnostics, parsed};
use tangle_core::{Diagnostic, Loader, Web};

use crate::document::Document;
use crate::files::LocalFiles;
use crate::options::{Format, Options};
use crate::{format, tex};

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

/// Weaves a web, and reads no file. So on a page a picture is a link, and a local `\input` is
/// shown as source.
pub fn weave(web: &Web, options: &Options) -> Woven {
    weave_to_vec(web, options, None)
}

/// Weaves a web, and asks `loader` for the pictures and the `\input` files that its prose names.
/// It asks only for paths under the web's folder.
pub fn weave_with(web: &Web, options: &Options, loader: &mut dyn Loader) -> Woven {
    weave_to_vec(web, options, Some(loader))
}

fn weave_to_vec(web: &Web, options: &Options, loader: Option<&mut dyn Loader>) -> Woven {
    let mut text = Vec::new();
    let woven = weave_into(web, options, loader, &mut |chunk| text.extend_from_slice(chunk));
    Woven { text, ..woven }
}

/// Weaves a web and passes the text to `output` in chunks, so that TeX is never all in memory.
/// The result's own `text` is empty.
pub fn weave_into(
    web: &Web,
    options: &Options,
    loader: Option<&mut dyn Loader>,
    output: &mut (dyn FnMut(&[u8]) + Send),
) -> Woven {
    let mut files = LocalFiles::new(parsed(web), loader);
    let mut trace = String::new();
    let mut diagnostics = Diagnostics::default();
    diagnostics.extend(web.diagnostics().iter().filter(|it| it.concerns_weaving()).cloned());
    if let Some(document) = Document::read(parsed(web), &mut diagnostics) {
        trace = format::trace(&document);
        match options.format {
            Format::Tex => {
                document.read_pictures(&mut files, &mut diagnostics, |_, _| {});
                let unset = tex::write(&document, options, output, &mut diagnostics);
                diagnostics.extend(unset);
            }
            #[cfg(feature = "html")]
            Format::Html => {
                output(&crate::html::write(&document, options, &mut files, &mut diagnostics))
            }
        }
    }
    Woven { text: Vec::new(), diagnostics: parsed(web).explain(diagnostics.into_vec()), trace }
}

/// What weaving a web into TeX would report, beyond [`Web::diagnostics`]. It leaves out the
/// characters and formulas that only TeX cannot set.
pub fn check(web: &Web) -> Vec<Diagnostic> {
    check_files(web, LocalFiles::new(parsed(web), None))
}

/// The same as [`check`], but it also asks `loader` for each picture, and warns if one is missing.
pub fn check_with(web: &Web, loader: &mut dyn Loader) -> Vec<Diagnostic> {
    check_files(web, LocalFiles::new(parsed(web), Some(loader)))
}

fn check_files(web: &Web, mut files: LocalFiles) -> Vec<Diagnostic> {
    let mut diagnostics = Diagnostics::default();
    if let Some(document) = Document::read(parsed(web), &mut diagnostics) {
        document.read_pictures(&mut files, &mut diagnostics, |_, _| {});
        tex::write(&document, &Options::new().index(false), &mut |_| {}, &mut diagnostics);
    }
    diagnostics.into_vec()
}
