//! Errors and warnings, as code that makes the compiler say them.

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};
use tangle_core::Diagnostic;

use crate::strings::quoted;

const STUB: &str = "
    pub type Host = Program;
    pub type Fault = Program;
    pub const PASCAL: Program = loop {};
    pub const POOL: Program = loop {};
    pub fn main() -> Program { loop {} }
";

/// A fault in the call itself, or in reading a file that it names.
pub struct Error {
    span: Span,
    message: String,
}

impl Error {
    pub fn new(span: Span, message: impl Into<String>) -> Error {
        Error { span, message: message.into() }
    }

    pub fn of(diagnostic: &Diagnostic, span: Span) -> Error {
        Error::new(span, text_of(diagnostic))
    }

    /// The error, and stand-ins for what callers expect, so that no other errors follow from it.
    /// Their type is the error itself, which fits any use; the compiler shows it only once.
    pub fn with_stub(self) -> TokenStream {
        let name = format!("__web_stub_{}_{}", self.span.line(), self.span.column());
        let error = self.tokens();
        let stub = [code("pub type Program ="), error.clone(), code(STUB)].into_iter().collect();
        let stub = TokenTree::from(Group::new(Delimiter::Brace, stub));
        let start = code(&format!("#[allow(dead_code)] mod {name}"));
        let export = code(&format!("#[allow(unused_imports)] pub use self::{name}::*;"));
        [error, start, stub.into(), export].into_iter().collect()
    }

    fn tokens(&self) -> TokenStream {
        code_at(&format!("::core::compile_error!({});", quoted(&self.message)), self.span)
    }
}

/// The diagnostics, each with its own place and excerpt but reported at `span`, and the items
/// unless there is an error.
pub fn with_diagnostics(items: TokenStream, diagnostics: &[Diagnostic], span: Span) -> TokenStream {
    let first_error = diagnostics.iter().position(Diagnostic::is_error);
    let report = |(index, diagnostic): (usize, &Diagnostic)| match diagnostic.is_error() {
        true if Some(index) == first_error => Error::of(diagnostic, span).with_stub(),
        true => Error::of(diagnostic, span).tokens(),
        // On stable Rust, this is the only warning whose words a macro can choose.
        false => {
            let note = quoted(&text_of(diagnostic));
            code_at(
                &format!("const _: () = {{ #[deprecated = {note}] const WEB: () = (); WEB }};"),
                span,
            )
        }
    };
    diagnostics
        .iter()
        .enumerate()
        .map(report)
        .chain(first_error.is_none().then_some(items))
        .collect()
}

/// The compiler supplies the first word.
fn text_of(diagnostic: &Diagnostic) -> String {
    let text = diagnostic.render(false);
    text.split_once(": ").map_or(&*text, |(_, rest)| rest).to_owned()
}

/// Code of our own, which is known to be made of tokens.
pub fn code(text: &str) -> TokenStream {
    text.parse().expect("the macro's own code is made of tokens")
}

fn code_at(text: &str, span: Span) -> TokenStream {
    moved(code(text), span)
}

fn moved(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), moved(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(moved).collect()
}
