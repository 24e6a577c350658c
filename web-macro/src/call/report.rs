//! The engine's diagnostics, as code that makes the compiler report them.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::Error;
use tangle_core::Diagnostic;

/// The compiler reports it at `span`. The message has the place in the web, with an excerpt.
pub fn tokens(diagnostic: &Diagnostic, span: Span) -> TokenStream {
    if diagnostic.is_error() {
        return error(diagnostic, span).to_compile_error();
    }
    // On stable Rust, this is the only warning whose words a macro can choose.
    let note = message(diagnostic);
    quote_spanned! {span=> const _: () = { #[deprecated = #note] const WEB: () = (); WEB }; }
}

pub fn error(diagnostic: &Diagnostic, span: Span) -> Error {
    Error::new(span, message(diagnostic))
}

/// The rendered text without its `error: ` or `warning: `, which the compiler supplies.
fn message(diagnostic: &Diagnostic) -> String {
    let text = diagnostic.render(false);
    text.split_once(": ").map_or(&*text, |(_, rest)| rest).to_owned()
}
