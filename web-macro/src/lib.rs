//! [`web_include!`] compiles a literate program, in Pascal or in Rust, as part of a crate.
//! [`web_doc!`] gives a Rust web's documentation of its crate or module.

mod call;
mod doc;
mod editor;
mod expand;
mod exports;
mod fix;
mod items;
mod shadow;
mod spans;
mod system;

use proc_macro::TokenStream;

use call::{Call, stub};
use system::mirror;

/// Tangles a web and puts its items in the calling module.
///
/// ```ignore
/// mod primes { web_macro::web_include!("primes.web"); }
///
/// fn main() -> std::process::ExitCode {
///     primes::main()
/// }
/// ```
///
/// A Pascal web is translated to safe Rust, and gives `main()`, `Program` and `Host`. A Rust web
/// gives its own items, and the compiler reports errors in them at the web's lines.
///
/// A path is relative to the file that holds the call, or else to the crate's manifest. The crate
/// is built again when the web, a file it includes or a change file is edited.
///
/// | After the path | Meaning |
/// |---|---|
/// | `change = "local.ch"` | applies a change file; several are applied in order |
/// | `define(size = 3000)` | replaces a macro's text or a Pascal constant's value, or adds a macro |
/// | `dialect = "omega"` | tangles a Pascal web as `tangle --dialect` does; also `"1983"` and `"texlive"` |
/// | `emit = "pascal"` | gives the tangled text as `PASCAL` and `POOL`, both `&str` |
/// | `checks` | makes a fault of a value outside its subrange, an overflow and an unmatched `case` |
/// | `real32` | stores a Pascal `real` in 32 bits |
/// | `area(Fonts = "fonts//")` | gives the path along which a Pascal program looks for `Fonts:name` |
///
/// In a Pascal web, text that is not made of Rust's tokens goes in a string:
/// `define(banner = "'Hello'")`.
#[proc_macro]
pub fn web_include(input: TokenStream) -> TokenStream {
    let expansion = if editor::is_running() {
        editor::include(&input.into())
    } else {
        Call::read(input.into()).map(|call| expand::include(&call))
    };
    expansion.unwrap_or_else(stub::for_invalid_call).into()
}

/// The documentation at the start of a Rust web's program, as a string.
///
/// ```text
/// #![doc = web_macro::web_doc!("lib.web", examples)]
///
/// web_macro::web_include!("lib.web");
/// ```
///
/// A macro cannot give `//!` comments or `#![doc = ...]`, so [`web_include!`] leaves them out. This
/// gives their text, so that rustdoc shows it and `cargo test` runs its examples. On a module,
/// write `#[doc = ...]`. The web is found as `web_include!` finds it.
///
/// | After the path | Meaning |
/// |---|---|
/// | `change = "local.ch"`, `define(size = 3000)` | as for `web_include!` |
/// | `examples` | also gives the blocks of the web's prose that are fenced and marked `rust` |
#[proc_macro]
pub fn web_doc(input: TokenStream) -> TokenStream {
    // An editor needs only a string. Cargo's check gives it any errors.
    if editor::is_running() {
        return quote::quote!("").into();
    }
    doc::expand(input.into()).unwrap_or_else(|error| error.to_compile_error()).into()
}

/// Moves the compiler into a mirror, and gives the path that it is to include. See `system::mirror`.
#[doc(hidden)]
#[proc_macro]
pub fn __enter(input: TokenStream) -> TokenStream {
    mirror::enter(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Moves the compiler back from a mirror, and gives its argument.
#[doc(hidden)]
#[proc_macro]
pub fn __leave(input: TokenStream) -> TokenStream {
    mirror::leave();
    input
}

/// Called by a shadow, to capture the spans of its tokens. See `spans`.
#[doc(hidden)]
#[proc_macro]
pub fn __shadow(input: TokenStream) -> TokenStream {
    mirror::leave();
    spans::capture(input).into()
}

/// Gives a Rust web's tokens in tangled order, with the spans that were captured.
#[doc(hidden)]
#[proc_macro]
pub fn __assemble(input: TokenStream) -> TokenStream {
    mirror::leave();
    spans::assemble(input).unwrap_or_else(|error| error.into_compile_error().into())
}
