//! What `web_doc!` expands to.
//!
//! The value of `#[doc = ...]` must end up as one string literal, so the expansion is a `concat!`.

mod layout;
mod text;
pub mod warning;

use std::env;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Error, Result};
use tangle_core::internal::{Markup, RustProgram, parsed};

use crate::call::arguments::DOC_OPTIONS;
use crate::call::{Call, Target, report};
use crate::system::build_dir::{self, fingerprint};
use crate::system::caller::Caller;
use crate::system::{compiler, disk, mirror};
use text::Fragment;

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let call = Call::read_from(input, None, DOC_OPTIONS)?;
    let (web, error) = (parsed(&call.web), |message| Error::new(call.span(), message));
    if call.target() != Target::RustItems {
        return Err(error("`web_doc!` is for a Rust web, and this one is Pascal"));
    }
    if call.arguments.examples && web.syntax.markup != Markup::Markdown {
        return Err(error("`examples` is for prose in Markdown, and this web's is in TeX"));
    }
    let program = RustProgram::for_compiler(web);
    // `web_include!` gives the other errors, and the warnings.
    if let Some(first) = program.diagnostics.iter().find(|it| it.is_error()) {
        return Err(report::error(first, call.span()));
    }
    let header = text::header(&program);
    let examples = if call.arguments.examples { text::examples(web) } else { Vec::new() };

    let source = |fragments: Vec<Fragment>| concat(&fragments, &dependencies(&call));
    if compiler::is_collecting_doc_tests()
        && let Some(include) = from_file(&call, &source(layout::for_tests(web, &header, &examples)))
    {
        return Ok(include);
    }
    let text = source(layout::for_readers(web, &header, &examples));
    text.parse().map_err(|_| error("the web's `#![doc = ...]` has a malformed literal"))
}

/// Rustdoc names a test by the file that its text is in. So this has the compiler read the text as
/// it reads a shadow: under a path of the web, or else from the build directory.
fn from_file(call: &Call, source: &str) -> Option<TokenStream> {
    let web = &call.input.web;
    let folder = build_dir::folder_for(&call.input, web, &fingerprint(call.arguments.examples))?;
    let library = format_ident!("r#{}", compiler::own_library()?.0);
    let mirrored = Caller::of(call.span().unwrap()).and_then(|caller| {
        // The compiler reads each name once, and `src/a.web` is left for the web's shadow.
        let base = caller.file.parent()?;
        let detour = base.join("..").join(base.file_name()?).join(web.strip_prefix(base).ok()?);
        mirror::write(&folder, &caller.file, &detour, &format!("::{library}::__leave!({source})"))
    });
    if let Some(mirrored) = mirrored {
        return mirrored.include(&library);
    }
    let path = build_dir::write_shadow(&folder, web, source).ok()?;
    let path = path.to_str()?;
    Some(quote! { ::core::include!(#path) })
}

/// The source of a `concat!`. Each line of the text is a line of the source.
fn concat(fragments: &[Fragment], dependencies: &[String]) -> String {
    let arguments = fragments.iter().map(|fragment| match fragment {
        Fragment::Text(text) => {
            let lines = text.split('\n').map(|line| line.escape_debug().to_string());
            format!("\"{}\"", lines.collect::<Vec<_>>().join("\n"))
        }
        Fragment::Expression(expression) => expression.clone(),
    });
    let arguments: Vec<_> = arguments.chain(dependencies.iter().cloned()).collect();
    format!("::core::concat!({})", arguments.join(", "))
}

/// Empty strings that have the crate read each file and variable that we read, so that cargo builds
/// it again when one of them changes. `env!("EMPTY", message)` evaluates its message and drops it.
/// Cargo gives an empty variable for each field that a manifest lacks.
fn dependencies(Call { web, arguments, .. }: &Call) -> Vec<String> {
    let fields = ["VERSION_PRE", "LICENSE_FILE", "LICENSE", "HOMEPAGE", "AUTHORS", "RUST_VERSION"];
    let mut names = fields.iter().map(|field| format!("CARGO_PKG_{field}"));
    let Some(empty) = names.find(|name| env::var(name).is_ok_and(|it| it.is_empty())) else {
        return Vec::new();
    };
    // `include_str!` refuses other encodings. `web_include!` has the crate read those files too.
    let is_utf8 =
        |path: &String| disk::read(path.as_ref()).is_ok_and(|it| str::from_utf8(&it).is_ok());
    let files = web.paths().filter_map(disk::absolute).filter(is_utf8);
    let variables = arguments.variables();
    files
        .map(|path| format!("::core::include_str!({path:?})"))
        .chain(variables.map(|name| format!("::core::env!({name:?})")))
        .map(|read| format!("::core::env!({empty:?}, {read})"))
        .collect()
}
