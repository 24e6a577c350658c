//! Code by which rust-analyzer picks the expansion that suits the module in which it stands.
//!
//! The call defines a module `M`, whose name no other call has. So `crate::a::M` resolves only if
//! the call is in `crate::a`. For two cases, in `a` and in `b`, the code is in outline:
//!
//! ```text
//! mod M {
//!     use self::otherwise::*;                 // has `case2 as chosen`, which the next two hide
//!     use crate::a::M::case0 as chosen;
//!     use crate::b::M::case1 as chosen;
//! }
//! M::chosen! { { items for a } { items for b } { an error } }
//! ```
//!
//! `caseN!` keeps group N. rustc would reject the import that fails; rust-analyzer passes it by.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::modules::Module;
use crate::system::build_dir::fingerprint;

/// `call` is the span of the call's path, and `web` is its value.
pub fn by_module(
    call: Span,
    web: &str,
    cases: Vec<(&[&Module], TokenStream)>,
    otherwise: TokenStream,
) -> TokenStream {
    // Only this form of a span differs from one call to another.
    let marker = format_ident!("__web_{}", fingerprint(format!("{:?}", call.unwrap())));
    let names: Vec<_> = (0..=cases.len()).map(|index| format_ident!("case{index}")).collect();
    let macros = names.iter().enumerate().map(|(index, name)| {
        let earlier = &names[..index];
        quote! {
            macro_rules! #name { (#($#earlier:tt)* { $($item:tt)* } $($later:tt)*) => { $($item)* } }
            pub(crate) use #name;
        }
    });
    let imports = cases_by_module(web, &cases).into_iter().filter_map(|(module, case)| {
        let raw = |name| syn::parse_str::<Ident>(&format!("r#{name}")).ok();
        let (path, name) = (module.path.iter().map(raw).collect::<Option<Vec<_>>>()?, &names[case]);
        Some(quote! { pub(crate) use crate #(::#path)* ::#marker::#name as chosen; })
    });
    let (last, items) = (&names[cases.len()], cases.iter().map(|(_, items)| items));
    quote! {
        mod #marker {
            #(#macros)*
            mod otherwise { pub(crate) use super::#last as chosen; }
            pub(crate) use self::otherwise::*;
            #(#imports)*
        }
        #marker::chosen! { #({ #items })* { #otherwise } }
    }
}

/// The modules that have just one case, each with its index. Parents come first, since a child
/// with `use super::*` has its parent's marker too, and the first import that resolves is taken.
fn cases_by_module<'c>(
    web: &str,
    cases: &[(&[&'c Module], TokenStream)],
) -> Vec<(&'c Module, usize)> {
    let numbered = cases.iter().enumerate();
    let mut all: Vec<_> = numbered
        .flat_map(|(case, (modules, _))| modules.iter().map(move |&it| (it, case)))
        .collect();
    all.sort_by_key(|&(module, _)| (module.path.len(), &module.path));
    let one_case = |files: &[(&'c Module, usize)]| {
        files.first().copied().filter(|first| files.iter().all(|other| other.1 == first.1))
    };
    // Files in different folders can share a module, as the roots of a library and a test do.
    let settle = |files: &[(&'c Module, usize)]| {
        let callers = files.iter().copied().filter(|(module, _)| module.mentions(web));
        one_case(files).or_else(|| one_case(&callers.collect::<Vec<_>>()))
    };
    all.chunk_by(|a, b| a.0.path == b.0.path).filter_map(settle).collect()
}
