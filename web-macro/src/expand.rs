//! What a valid call expands to.

use proc_macro2::TokenStream;
use quote::quote;
use tangle_core::Diagnostic;
use tangle_core::internal::{RustProgram, decode, parsed, translate_web};

use crate::call::{Call, Target, report, stub};
use crate::doc::warning;
use crate::system::caller::Caller;
use crate::system::disk;
use crate::{exports, items, spans};

/// The items, and the diagnostics about them. If one is an error, the items are not used.
type Expansion = (TokenStream, Vec<Diagnostic>);

pub fn include(call: &Call) -> TokenStream {
    let expansion = match call.target() {
        Target::Translation => translation(call),
        Target::PascalText => pascal_text(call),
        Target::RustItems => rust_web(call),
    };
    let (dependencies, items) = (dependencies(call), finish(call, expansion));
    quote! { #dependencies #items }
}

fn translation(call: &Call) -> Expansion {
    let (translation, diagnostics) =
        translate_web(parsed(&call.web), &call.arguments.tangle, &call.arguments.translation);
    // The compiler lexes the text itself. proc-macro2 would lex it once more, unoptimised.
    let items = translation.map(|it| it.items().parse::<proc_macro::TokenStream>());
    (items.transpose().expect("the translation is Rust").unwrap_or_default().into(), diagnostics)
}

fn pascal_text(call: &Call) -> Expansion {
    let pascal = call.web.to_pascal(&call.arguments.tangle);
    let pool = pascal.pool.unwrap_or_default();
    let (program, pool) = (decode(&pascal.program), decode(&pool));
    let items = quote! {
        #[doc = "The web's program, as `tangle` writes it."]
        #[allow(dead_code)]
        pub const PASCAL: &str = #program;
        #[doc = "The web's string pool, if it has one."]
        #[allow(dead_code)]
        pub const POOL: &str = #pool;
    };
    (items, pascal.diagnostics)
}

fn rust_web(call: &Call) -> Expansion {
    let program = RustProgram::for_compiler(parsed(&call.web));
    if program.has_errors() {
        return (TokenStream::new(), program.diagnostics);
    }
    let caller = Caller::of(call.span().unwrap());
    match items::of(&program) {
        Ok(mut pieces) => {
            let warning = warning::if_dropped(call, &program);
            let imports = exports::rewrite(caller.as_ref(), &mut pieces);
            let items = spans::request(call, caller.as_ref(), &program, pieces);
            (quote! { #warning #imports #items }, program.diagnostics)
        }
        Err(error) => (TokenStream::new(), [program.diagnostics, vec![error]].concat()),
    }
}

/// The diagnostics and then the items, for which a stub stands if there is an error.
fn finish(call: &Call, (items, diagnostics): Expansion) -> TokenStream {
    let reports = diagnostics.iter().map(|diagnostic| report::tokens(diagnostic, call.span()));
    let items = match diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        Some(error) => stub::for_web(call, &report::error(error, call.span())),
        None => items,
    };
    quote! { #(#reports)* #items }
}

/// Has the crate read each file and variable that we read, so that cargo builds it again when one
/// of them changes.
fn dependencies(Call { web, arguments, .. }: &Call) -> TokenStream {
    let files = web.paths().filter_map(disk::absolute);
    let variables = arguments.variables();
    quote! {
        #(const _: usize = ::core::include_bytes!(#files).len();)*
        #(const _: usize = ::core::env!(#variables).len();)*
    }
}
