//! Getting the compiler's spans for a Rust web's tokens, by way of its shadows.
//!
//! 1. `web_include!` writes the shadows, and puts the program's [`Plan`] aside ([`request`]).
//! 2. Each shadow is included in a hidden module, and calls `__shadow!`. That defines a macro
//!    `spans!`, which holds a placeholder for each token, with the token's span ([`capture`]).
//! 3. The `spans!` macros call one another in a chain, each appending its placeholders. The last
//!    calls `__assemble!`, which carries out the plan ([`assemble`]).
//!
//! Where it can be, the shadow of the web's own file is instead included in place of the call, and
//! starts the chain with its tokens themselves. The other shadows give only spans: the compiler
//! takes a token from a macro's body for generated code, and skips most lints on it.

mod coverage;
mod plan;
mod table;
mod tokens;

use std::sync::Mutex;

use proc_macro::{Punct, Spacing, Span, TokenTree};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Error, Result};
use tangle_core::internal::{Piece, RustProgram, anchor_paths};

use crate::call::Call;
use crate::fix;
use crate::shadow::location::Location;
use crate::shadow::{CAPTURE, START, Shadows};
use crate::system::build_dir::fingerprint;
use crate::system::caller::Caller;
use crate::system::mirror::SWITCH;
use crate::system::{compiler, disk};
use plan::Plan;
use table::{Captured, SpanTable};

/// What waits for [`assemble`]. A chain carries an index into this.
static WAITING: Mutex<Vec<Option<Waiting>>> = Mutex::new(Vec::new());

struct Waiting {
    plan: Plan,
    /// For each group that the chain brings: its file, or `None` if it is the web's own tokens.
    files: Vec<Option<usize>>,
}

/// The expansion that gives `pieces`. If there can be no shadows, they all get the call's span.
pub fn request(
    call: &Call,
    caller: Option<&Caller>,
    program: &RustProgram<'_>,
    mut pieces: Vec<Piece<'_>>,
) -> TokenStream {
    let shadows = Shadows::write(call, caller, program, &pieces);
    let locations = shadows.as_ref().map_or(&[][..], |it| &it.locations);
    fix::guard(call, program, locations);
    anchor_paths(program.web, &mut pieces, |reader, path| {
        // The path of an included file gets into the program, so it is best left relative.
        let is_needless = reader.text == "include" && has_real_path(program, locations, reader);
        disk::absolute(path).filter(|_| !is_needless)
    });
    let mut plan = Plan::new(program, &pieces, shadows.as_ref().and_then(Shadows::in_place));
    let Some(shadows) = shadows else {
        let tokens = tokens::of(&plan, &SpanTable::new(&plan, call.span().unwrap(), Vec::new()));
        return tokens.map_or_else(Error::into_compile_error, TokenStream::from);
    };
    if compiler::is_measuring_coverage() {
        coverage::widen_bodies(program, &shadows, &mut plan);
    }
    chain(call, plan, &shadows)
}

/// Whether the compiler will place a piece in the real file in which it was typed.
fn has_real_path(program: &RustProgram<'_>, files: &[Option<Location>], piece: &Piece<'_>) -> bool {
    let file = program.web.source.locate(piece.origin.span.start).0;
    let location = files.get(file).and_then(Option::as_ref);
    program.site(piece) == piece.origin.span && location.is_some_and(|it| it.is_real)
}

/// Includes the shadows, and starts the chain.
fn chain(call: &Call, plan: Plan, shadows: &Shadows) -> TokenStream {
    let library = &shadows.library;
    // The name must differ from that of any other call in the same module.
    let path = call.span().unwrap();
    let identity = (call.tokens.to_string(), path.line(), path.column());
    let (parent, capture) =
        (format_ident!("__web_{}", fingerprint(identity)), format_ident!("{CAPTURE}"));
    let (mut modules, mut links, mut files, mut start) = (Vec::new(), Vec::new(), Vec::new(), None);
    for (file, location) in shadows.locations.iter().enumerate() {
        let Some(Location { include, .. }) = location else { continue };
        if file == 0 && shadows.in_place().is_some() {
            start = Some(include);
            files.push(None);
            continue;
        }
        let module = format_ident!("f{file}");
        modules.push(quote! {
            pub(super) mod #module { use ::#library::__shadow as #capture; #include }
        });
        links.push(quote! { #parent::#module::spans });
        files.push(Some(file));
    }
    links.push(quote! { ::#library::__assemble });
    let (first, later) = (&links[0], &links[1..]);

    let mut waiting = WAITING.lock().unwrap();
    let mut index = proc_macro2::Literal::usize_unsuffixed(waiting.len());
    index.set_span(call.span());
    waiting.push(Some(Waiting { plan, files }));

    let modules =
        (!modules.is_empty()).then(|| quote! { #[doc(hidden)] mod #parent { #(#modules)* } });
    let name = format_ident!("{START}");
    let start = match start {
        Some(include) => quote! {
            #[doc(hidden)]
            macro_rules! #name {
                ($($token:tt)*) => { #first! { #([#later])* #index { $($token)* } } }
            }
            #include
        },
        None => quote! { #first! { #([#later])* #index } },
    };
    quote! {
        const _: bool = ::core::option_env!(#SWITCH).is_some();
        #modules
        #start
    }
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
            if let TokenTree::Group(group) = &token {
                streams.push(group.stream());
            }
            let is_literal = matches!(token, TokenTree::Literal(_));
            placeholders.push(if is_literal { token } else { placeholder(token.span()) });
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

/// Reads `index { tokens } ...`, with which the chain ends. This does not use syn, which would first
/// copy every token.
pub fn assemble(input: proc_macro::TokenStream) -> Result<proc_macro::TokenStream> {
    let mut input = input.into_iter();
    let take = |index: TokenTree| {
        let waiting =
            WAITING.lock().ok()?.get_mut(index.to_string().parse::<usize>().ok()?)?.take();
        Some((waiting?, index.span()))
    };
    let Some((Waiting { plan, files }, call)) = input.next().and_then(take) else {
        let message = "only `web_include!` may call this macro";
        return Err(Error::new(Span::call_site().into(), message));
    };
    let groups: Vec<_> = input
        .filter_map(|token| match token {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        })
        .collect();
    // The index has then been in the body of a macro, and would resolve names there.
    let own_token = files[0].is_none().then(|| groups[0].clone().into_iter().next()).flatten();
    let call = own_token.map_or(call, |token| call.resolved_at(token.span()));
    let shadows = files.into_iter().zip(groups).map(|(file, tokens)| match file {
        Some(file) => Captured::Placeholders { file, tokens },
        None => Captured::Tokens(tokens),
    });
    tokens::of(&plan, &SpanTable::new(&plan, call, shadows.collect()))
}
