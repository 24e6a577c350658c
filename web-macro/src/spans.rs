//! Getting the compiler's spans for a Rust web's tokens, by way of its shadows.
//!
//! 1. `web_include!` writes the shadows, and includes each in a hidden module ([`request`]).
//! 2. A shadow calls `__shadow!`, which defines a macro `spans!`. That holds a placeholder for each
//!    token of the shadow, with the token's span ([`capture`]).
//! 3. The `spans!` macros call one another in a chain, each appending its placeholders, and the
//!    last calls `__assemble!` ([`receive`]). That happens outside any `include!`, so `mod name;`
//!    in the web looks for its file beside the caller.

use proc_macro::{Punct, Spacing, Span, TokenTree};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use syn::{Error, Result};
use tangle_core::internal::RustProgram;

use crate::build_dir::{BuildDir, fingerprint};
use crate::call::Call;
use crate::shadow::{SHADOW_MACRO, Shadow, shadows};
use crate::span_table::ShadowSpans;

/// Each shadow takes one of the 128 levels to which the compiler lets macros nest.
const MAX_SHADOWS: usize = 64;

/// The expansion that leads to [`receive`], if the shadows can be written.
pub fn request(call: &Call, program: &RustProgram<'_>) -> Option<TokenStream> {
    let build_dir = BuildDir::find()?;
    let library = Ident::new_raw(&build_dir.crate_name, Span::call_site().into());
    let alias = format_ident!("{SHADOW_MACRO}");
    // The name must differ from that of any other call in the same module.
    let arguments = &call.tokens;
    let start = arguments.clone().into_iter().next()?.span().unwrap();
    let identity = (arguments.to_string(), start.line(), start.column());
    let parent = format_ident!("__web_{}", fingerprint(identity));

    let (mut modules, mut chain, mut files) = (Vec::new(), Vec::new(), Vec::new());
    for Shadow { file, text } in shadows(program).into_iter().take(MAX_SHADOWS) {
        let original = &program.web.source.files()[file].path;
        let path = build_dir.write(&call.input, original, &text).ok()?;
        let (module, path) = (format_ident!("f{file}"), path.to_str()?);
        modules.push(quote! {
            pub(super) mod #module { use ::#library::__shadow as #alias; ::core::include!(#path); }
        });
        chain.push(quote! { #parent::#module::spans });
        files.push(Literal::usize_unsuffixed(file));
    }
    chain.push(quote! { ::#library::__assemble });
    let (first, later) = chain.split_first()?;
    Some(quote! {
        #[doc(hidden)]
        mod #parent { #(#modules)* }
        #first! { #([#later])* (#arguments) (#(#files)*) }
    })
}

/// Defines `spans! { [next] ... }`, which calls `next! { ... { placeholders } }`.
pub fn capture(shadow: proc_macro::TokenStream) -> TokenStream {
    let placeholder = |span: Span| {
        let mut semicolon = Punct::new(';', Spacing::Alone);
        semicolon.set_span(span);
        TokenTree::from(semicolon)
    };
    // The shadow's own `W!{` may cover the first tokens of the file. They get its span.
    let mut placeholders = vec![placeholder(Span::call_site().start())];
    let mut streams = vec![shadow];
    while let Some(stream) = streams.pop() {
        for token in stream {
            placeholders.push(placeholder(token.span()));
            if let TokenTree::Group(group) = token {
                streams.push(group.stream());
            }
        }
    }
    let placeholders = TokenStream::from(proc_macro::TokenStream::from_iter(placeholders));
    quote! {
        macro_rules! __web_spans {
            ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* { #placeholders } } }
        }
        pub(crate) use __web_spans as spans;
    }
}

/// Reads `(arguments) (file indices) { placeholders } ...`, with which the chain ends. This does
/// not use syn, which would first copy every placeholder.
pub fn receive(input: proc_macro::TokenStream) -> Result<(Call, Vec<ShadowSpans>)> {
    let mut groups = input.into_iter().filter_map(|token| match token {
        TokenTree::Group(group) => Some(group.stream()),
        _ => None,
    });
    let (Some(arguments), Some(files)) = (groups.next(), groups.next()) else {
        let message = "only `web_include!` may call this macro";
        return Err(Error::new(Span::call_site().into(), message));
    };
    let files = files.into_iter().filter_map(|index| index.to_string().parse().ok());
    let shadows = files.zip(groups).map(|(file, placeholders)| ShadowSpans { file, placeholders });
    Ok((Call::read(arguments.into())?, shadows.collect()))
}
