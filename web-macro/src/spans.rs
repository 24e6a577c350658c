//! Getting the compiler's spans for a Rust web's tokens, by way of its shadows.
//!
//! 1. `web_include!` writes the shadows, and puts the program's [`Plan`] aside ([`request`]).
//! 2. Each shadow is included in a hidden module, and calls `__shadow!`. That defines a macro
//!    `spans!`, which holds a placeholder for each token, with the token's span ([`capture`]).
//! 3. The `spans!` macros call one another in a chain, each appending its placeholders. The last
//!    calls `__assemble!`, which carries out the plan ([`assemble`]).
//!
//! Where it can be, the shadow of the web's own file is instead included in place of the call, and
//! starts the chain with its tokens themselves. Tokens that had waited in a macro's body would count
//! as that macro's, which is why the other shadows give only spans.

use std::sync::Mutex;

use proc_macro::{Punct, Spacing, Span, TokenTree};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Error, Result};
use tangle_core::internal::{File, Piece, PieceKind, RustProgram, anchor_paths};

use crate::build_dir::fingerprint;
use crate::call::Call;
use crate::caller::{Caller, Position};
use crate::locations::{self, Location};
use crate::mirror::SWITCH;
use crate::plan::Plan;
use crate::shadow::{Shadow, code_by_file};
use crate::span_table::{Captured, SpanTable};
use crate::{compiler, fix, paths, tokens};

/// Each shadow takes one of the 128 levels to which the compiler lets macros nest.
const MAX_SHADOWS: usize = 64;

/// What a shadow in a hidden module calls. `W!{` may have to cover the file's first characters.
const CAPTURE: &str = "W";

/// What a shadow in place of the call calls. `__web!{` is as long as the line `@l rust`.
const START: &str = "__web";

/// What waits for [`assemble`]. A chain carries an index into this.
static WAITING: Mutex<Vec<Option<Waiting>>> = Mutex::new(Vec::new());

struct Waiting {
    plan: Plan,
    /// For each group that the chain brings: its file, or `None` if it is the web's own tokens.
    files: Vec<Option<usize>>,
}

/// The shadows of a call.
#[derive(Default)]
struct Shadows {
    /// By the index of a file.
    locations: Vec<Option<Location>>,
    /// The shadow of the web's own file, if it is included in place of the call.
    in_place: Option<Shadow>,
}

/// The expansion that gives `pieces`. If there can be no shadows, they all get the call's span.
pub fn request(
    call: &Call,
    caller: Option<&Caller>,
    program: &RustProgram<'_>,
    mut pieces: Vec<Piece<'_>>,
) -> TokenStream {
    let library = compiler::own_library().map(|it| Ident::new_raw(it.0, Span::call_site().into()));
    let shadows = library.as_ref().and_then(|it| write_shadows(call, caller, it, program, &pieces));
    let shadows = shadows.unwrap_or_default();
    fix::guard(call, program, &shadows.locations);
    anchor_paths(program.web, &mut pieces, |reader, path| {
        // The path of an included file gets into the program, so it is best left relative.
        let is_needless = reader.text == "include" && shadows.has_real_path(program, reader);
        paths::absolute(path).filter(|_| !is_needless)
    });
    let plan = Plan::new(program, &pieces, shadows.in_place.as_ref());
    match library.filter(|_| shadows.locations.iter().any(Option::is_some)) {
        Some(library) => chain(call, &library, plan, &shadows),
        None => tokens::of(&plan, &SpanTable::new(&plan, call.span().unwrap(), Vec::new()))
            .map_or_else(Error::into_compile_error, TokenStream::from),
    }
}

fn write_shadows(
    call: &Call,
    caller: Option<&Caller>,
    library: &Ident,
    program: &RustProgram<'_>,
    pieces: &[Piece<'_>],
) -> Option<Shadows> {
    let mut shadows = Shadows::default();
    shadows.locations.resize_with(program.web.source.files().len(), || None);
    for code in code_by_file(program).into_iter().take(MAX_SHADOWS) {
        let write = |callee: &'static str| {
            let shadow = code.shadow(callee);
            Some((locations::write(call, caller, library, code.file, &shadow)?, shadow))
        };
        let in_place = caller.filter(|_| code.index == 0 && code.has_room_for(START));
        let in_place =
            in_place.and_then(|it| write_in_place(it, code.file, pieces, || write(START)));
        shadows.locations[code.index] = Some(match in_place {
            Some((location, shadow)) => {
                shadows.in_place = Some(shadow);
                location
            }
            None => write(CAPTURE)?.0,
        });
    }
    Some(shadows)
}

/// Writes the shadow that stands in place of the call, unless that would change the web's meaning.
/// In a function, `include!` reads an expression and not items. And in what it includes, `mod name;`
/// looks beside the included file, where a web's is to look as it would at the call.
fn write_in_place(
    caller: &Caller,
    web: &File,
    pieces: &[Piece<'_>],
    write: impl Fn() -> Option<(Location, Shadow)>,
) -> Option<(Location, Shadow)> {
    let is_declaration = |it: &[Piece<'_>]| {
        matches!(
            (it[1].kind, it[2].kind),
            (_, PieceKind::Punct(b';')) | (PieceKind::Punct(b'$'), _)
        ) && it[0].text == "mod"
    };
    let owns_folder = caller.is_crate_root()
        || caller.position == Position::TopLevel && caller.file.ends_with("mod.rs");
    match caller.position {
        Position::Other => None,
        _ if !pieces.windows(3).any(is_declaration) => write(),
        _ if owns_folder && web.path.parent() == caller.file.parent() => {
            write().filter(|(location, _)| location.is_real)
        }
        _ => None,
    }
}

impl Shadows {
    /// Whether the compiler knows the real file in which a piece was typed.
    fn has_real_path(&self, program: &RustProgram<'_>, piece: &Piece<'_>) -> bool {
        let file = program.web.source.locate(piece.origin.span.start).0;
        let location = self.locations.get(file).and_then(Option::as_ref);
        program.site(piece) == piece.origin.span && location.is_some_and(|it| it.is_real)
    }
}

/// Includes the shadows, and starts the chain.
fn chain(call: &Call, library: &Ident, plan: Plan, shadows: &Shadows) -> TokenStream {
    // The name must differ from that of any other call in the same module.
    let path = call.span().unwrap();
    let identity = (call.tokens.to_string(), path.line(), path.column());
    let (parent, capture) =
        (format_ident!("__web_{}", fingerprint(identity)), format_ident!("{CAPTURE}"));
    let (mut modules, mut links, mut files, mut start) = (Vec::new(), Vec::new(), Vec::new(), None);
    for (file, location) in shadows.locations.iter().enumerate() {
        let Some(Location { include, .. }) = location else { continue };
        if file == 0 && shadows.in_place.is_some() {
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
