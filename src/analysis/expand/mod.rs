//! Expanding a part of a web to text for people to read.

mod layout;
mod pascal;
mod steps;
mod subject;

use tangle_core::internal::{
    Diagnostics, Macros, ParsedWeb, RustProgram, Spellings, TokenRange, Traces, copy_text, fold,
    limits,
};
use tangle_core::{Language, TangleOptions};

use pascal::PascalListing;
pub use steps::Steps;
pub use subject::Subject;

/// What some of a web's tokens expand to, if they do so with no error.
pub fn expand_text(web: &ParsedWeb, text: TokenRange, options: &TangleOptions) -> Option<Vec<u8>> {
    let subject = Subject::Text(text);
    let macros = subject.macros(web, options, &mut Diagnostics::default());
    let mut diagnostics = Diagnostics::default();
    let (text, _) = expand(&macros, subject, options, &Steps::new(false), &mut diagnostics);
    (!diagnostics.has_errors()).then_some(text)
}

/// The expanded text, and the traces that [`Steps::render`] needs. `macros` are the subject's.
pub fn expand(
    macros: &Macros<'_>,
    subject: Subject,
    options: &TangleOptions,
    steps: &Steps,
    diagnostics: &mut Diagnostics,
) -> (Vec<u8>, Traces) {
    let web = macros.web;
    if web.language() == Language::Pascal && !subject.is_file_text(web) {
        let mut expander = subject.expander(macros, diagnostics);
        expander.watch(steps);
        let spellings = Spellings::new(macros, options);
        let (listing, traces) = fold(expander, &spellings, options, PascalListing::new(web, steps));
        return (listing.finish(), traces);
    }
    // Rust and plain text have no sink that records steps, so the steps need their own expansion.
    let traces = steps.record_all(subject.expander(macros, &mut Diagnostics::default()));
    let mut expander = subject.expander(macros, diagnostics);
    let text = match subject.is_file_text(web) {
        true => copy_text(web, &mut expander, limits::OUTPUT_BYTES).unwrap_or_default(),
        false => RustProgram::expand(macros, expander).listing().text.into_bytes(),
    };
    (text, traces)
}
