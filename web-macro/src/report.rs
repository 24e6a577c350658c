//! Errors and warnings, as code that makes the compiler say them.

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};
use tangle_core::Diagnostic;

use crate::strings::quoted;

/// What the callers of a Pascal web expect of it, besides `main`.
const USUAL_NAMES: [&str; 5] = ["Program", "Host", "Fault", "PASCAL", "POOL"];

/// `main` must be a true function, and a stand-in for the others would hide a standard macro.
const NO_STAND_IN: [&str; 14] = [
    "main", "assert", "column", "concat", "env", "file", "format", "include", "line", "matches",
    "panic", "print", "test", "write",
];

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

    pub fn with_usual_stub(self) -> TokenStream {
        self.with_stub(&USUAL_NAMES)
    }

    /// The error, and stand-ins for the names that callers expect, so that no errors follow from it.
    ///
    /// A stand-in is an import that fails: the compiler lets it fit any use, and does not report
    /// it from a module that has a `compile_error!`. Of two errors that are the same it shows one.
    fn with_stub(&self, names: &[&str]) -> TokenStream {
        let names = names.iter().filter(|name| !NO_STAND_IN.contains(name));
        let names: String = names.map(|name| format!("{name},")).collect();
        let imports =
            code(&format!("pub use self::web_with_errors::{{{names} Unknown as __Unknown}};"));
        let stub = [self.tokens(), imports, code("pub(crate) fn main() -> __Unknown { loop {} }")];
        let stub = TokenTree::from(Group::new(Delimiter::Brace, stub.into_iter().collect()));
        let module = format!("__web_stub_{}_{}", self.span.line(), self.span.column());
        let export = code(&format!("#[allow(unused_imports)] pub use self::{module}::*;"));
        [self.tokens(), code(&format!("mod {module}")), stub.into(), export].into_iter().collect()
    }

    fn tokens(&self) -> TokenStream {
        code_at(&format!("::core::compile_error!({});", quoted(&self.message)), self.span)
    }
}

/// What a web gives.
pub struct Expansion {
    pub items: TokenStream,
    pub diagnostics: Vec<Diagnostic>,
    /// What a Rust web would have defined, but for its errors.
    pub names: Option<Vec<String>>,
}

impl Expansion {
    /// The diagnostics, each with its own place and excerpt but reported at `span`, and the items
    /// unless there is an error.
    pub fn into_tokens(self, span: Span) -> TokenStream {
        let first_error = self.diagnostics.iter().position(Diagnostic::is_error);
        let names = self.names.as_ref().map(|names| names.iter().map(String::as_str).collect());
        let names: Vec<_> = names.unwrap_or(USUAL_NAMES.into());
        let report = |(index, diagnostic): (usize, &Diagnostic)| match diagnostic.is_error() {
            true if Some(index) == first_error => Error::of(diagnostic, span).with_stub(&names),
            true => Error::of(diagnostic, span).tokens(),
            false => warning(&text_of(diagnostic), span),
        };
        let items = first_error.is_none().then_some(self.items);
        self.diagnostics.iter().enumerate().map(report).chain(items).collect()
    }
}

/// On stable Rust, this is the only warning whose words a macro can choose.
fn warning(text: &str, span: Span) -> TokenStream {
    let note = quoted(text);
    code_at(&format!("const _: () = {{ #[deprecated = {note}] const WEB: () = (); WEB }};"), span)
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
