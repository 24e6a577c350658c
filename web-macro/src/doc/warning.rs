//! The warning that `web_include!` has left out documentation which no `web_doc!` gives.
//!
//! One macro cannot ask whether the other was called. The compiler expands them in an order that
//! depends on how they were imported, and never expands one under `#[cfg(doc)]` in a plain build.
//! So we look for the call in the crate's sources, and say nothing when in doubt.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Span, TokenStream};
use quote::quote;
use tangle_core::internal::{DiagnosticExt, Piece, PieceKind, RustProgram, decode};

use super::text;
use crate::call::{Call, paths, report};
use crate::system::{compiler, disk, sources};

pub fn if_dropped(call: &Call, program: &RustProgram<'_>) -> Option<TokenStream> {
    let may_be_header = |it: &&Piece<'_>| it.kind == PieceKind::DocComment || it.text == "#";
    program.tokens().next().filter(may_be_header)?;
    let tokens: Vec<_> = program.tokens().collect();
    let first = text::documentation(&tokens).first()?[0];
    // An editor's macro server has no crate root, and would not ask again when the crate changes.
    if is_given(call, compiler::crate_root()?) {
        return None;
    }
    let value = format!("web_macro::web_doc!({:?})", call.arguments.web.value);
    let warning = program
        .error(first, "")
        .into_warning("this documentation is left out, so it is not shown and its tests do not run")
        .with_help(format!("write `#![doc = {value}]` at the top of the calling file or module"))
        .with_help("or make it a plain comment, with `//`");
    let report = report::tokens(&warning, call.span());
    // The crate is valid as it is, so `#![deny(warnings)]` must not stop it.
    Some(quote! { #[warn(warnings)] #report })
}

/// Looks in the files of the call, where it nearly always is, and then in all under the root's folder.
fn is_given(call: &Call, crate_root: &Path) -> bool {
    let gives = |file: PathBuf| has_call(&file, &call.input.web).unwrap_or(false);
    let callers = [call.span(), Span::call_site()].map(|span| span.unwrap().local_file());
    let folder = Path::new(".").join(crate_root.parent().unwrap_or(crate_root));
    callers.into_iter().flatten().any(gives)
        || sources::files(&folder, &["rs", "web", "ch"]).into_iter().any(gives)
}

/// Whether a file has a call that may be `web_doc!` of this web. `None` if it cannot be read.
fn has_call(file: &Path, web: &Path) -> Option<bool> {
    let (source, name) = (disk::read(file).ok()?, web.file_name()?.to_str()?);
    let text = decode(&source);
    let (names_macro, names_web) = (text.contains("web_doc"), text.contains(name));
    // A web cannot be lexed as Rust. Its prose may well speak of its own `web_doc!`.
    if file.extension()? != "rs" {
        return Some(names_macro && names_web && !is_same_file(file, web));
    }
    if !names_macro && !names_web {
        return Some(false);
    }
    let words = sources::tokens(&source);
    let ends_in_name =
        |word: &[u8]| sources::string(word).is_some_and(|it| Path::new(&it).ends_with(name));
    Some((0..words.len()).any(|at| match words[at..] {
        // A path that is computed, as in `web_doc!($path)`, may be any.
        [b"web_doc", b"!", _, path, ..] => {
            sources::string(path).is_none_or(|it| leads_to(file, &it, web))
        }
        // The macro may have been renamed.
        [b"doc", b"=", ref value @ ..] => {
            let mut value =
                value.iter().take_while(|&&it| !matches!(it, b"]" | b"doc" | b"web_doc"));
            value.any(|word| *word == b"!") && value.any(|word| ends_in_name(word))
        }
        _ => false,
    }))
}

/// Whether a path in a file leads to the web.
fn leads_to(file: &Path, path: &str, web: &Path) -> bool {
    let found = paths::candidates(file.parent(), path).into_iter().find(|it| it.exists());
    found.is_some_and(|it| is_same_file(&it, web))
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    fs::canonicalize(a).ok() == fs::canonicalize(b).ok()
}
