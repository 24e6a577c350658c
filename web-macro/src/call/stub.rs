//! Stand-ins for the items of a call that has failed, so that code which uses them adds no errors.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Error;
use tangle_core::internal::{Kind, ParsedWeb, decode, parsed};

use super::{Call, Target};

/// What the callers of a Pascal web expect of it, besides `main`.
const PASCAL_NAMES: [&str; 5] = ["Program", "Host", "Fault", "PASCAL", "POOL"];

/// `main` must be a real function, and a stand-in for the others would hide a standard macro.
const NO_STAND_IN: [&str; 14] = [
    "main", "assert", "column", "concat", "env", "file", "format", "include", "line", "matches",
    "panic", "print", "test", "write",
];

/// The words that come before the name of an item.
const ITEM_KEYWORDS: [&str; 10] =
    ["fn", "struct", "enum", "union", "trait", "type", "const", "static", "mod", "macro_rules"];

/// The whole expansion of a call that is not valid. With no web to go by, this assumes Pascal.
pub fn for_invalid_call(error: Error) -> TokenStream {
    let (report, stub) = (error.to_compile_error(), stub(&error, PASCAL_NAMES));
    quote! { #report #stub }
}

/// What replaces the items of a web whose first error is `error`.
pub fn for_web(call: &Call, error: &Error) -> TokenStream {
    match call.target() {
        Target::RustItems => stub(error, item_names(parsed(&call.web)).iter().map(String::as_str)),
        Target::Translation | Target::PascalText => stub(error, PASCAL_NAMES),
    }
}

/// A stand-in is an import that fails. The compiler lets it fit any use, and does not report it
/// from a module that has a `compile_error!`. The calling module needs one too, to silence the
/// names that have no stand-in. So this module repeats that error, and cargo shows the two as one.
fn stub<'a>(error: &Error, names: impl IntoIterator<Item = &'a str>) -> TokenStream {
    let names = names.into_iter().filter(|name| !NO_STAND_IN.contains(name));
    let names = names.filter_map(|name| syn::parse_str::<Ident>(name).ok());
    let span = error.span().unwrap();
    let module = format_ident!("__web_stub_{}_{}", span.line(), span.column());
    let error = error.to_compile_error();
    quote! {
        mod #module {
            #error
            pub use self::web_with_errors::{#(#names,)* Unknown as __Unknown};
            pub(crate) fn main() -> __Unknown { loop {} }
        }
        #[allow(unused_imports)]
        pub use self::#module::*;
    }
}

/// The words that look like the names of a Rust web's items. The code need not parse.
fn item_names(web: &ParsedWeb) -> BTreeSet<String> {
    let words = web.syntax.tokens.iter().filter(|token| matches!(token.kind, Kind::Identifier(_)));
    let words: Vec<_> = words.map(|token| decode(web.source.bytes(token.span))).collect();
    let declarations = words.windows(2).filter(|pair| ITEM_KEYWORDS.contains(&&*pair[0]));
    declarations.map(|pair| pair[1].to_string()).collect()
}
