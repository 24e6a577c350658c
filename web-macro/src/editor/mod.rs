//! A call that rust-analyzer expands for itself, in a server of its own.
//!
//! The server does not say which file holds the call. It gives the package's folder and the crate's
//! name, so we list the crate's modules and look for the web beside each. Mostly they all find the
//! same web, or none. If they differ, [`select`] has rust-analyzer pick by the caller's module.

mod modules;
mod roots;
mod select;
mod spans;

use std::env;
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use syn::{Error, Result};

use crate::call::arguments::{Arguments, INCLUDE_OPTIONS};
use crate::call::{Call, paths, stub};
use crate::expand;
use modules::{Crate, Module};

/// The modules from which a call would read the same files. There is at least one.
struct Choice<'c> {
    /// The web and the change files, as canonical paths.
    files: Vec<PathBuf>,
    modules: Vec<&'c Module>,
}

/// Whether this process is rust-analyzer's server, or another that names no files.
pub fn is_running() -> bool {
    let program = env::args_os().next().map(PathBuf::from).unwrap_or_default();
    program.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"rust-analyzer"))
        || proc_macro::Span::call_site().file().is_empty()
}

pub fn include(tokens: &TokenStream) -> Result<TokenStream> {
    let arguments = Arguments::read(tokens.clone(), INCLUDE_OPTIONS)?;
    let from = |module: Option<&Module>| {
        let call = Call::read_from(tokens.clone(), module.map(Module::folder), INCLUDE_OPTIONS);
        let expansion = call.map(|call| spans::protect(expand::include(&call), call.span()));
        expansion.unwrap_or_else(stub::for_invalid_call)
    };
    if arguments.web.span.unwrap().local_file().is_some() {
        return Ok(from(None));
    }
    let (krate, name) = (Crate::read(roots::of_this_crate()), &arguments.web.value);
    let choices = choices(&krate, &arguments);
    Ok(match &choices[..] {
        // The call will fail. Its error should name the likeliest folder.
        [] => from(krate.modules.iter().find(|it| it.mentions(name)).or(krate.modules.first())),
        [only] => from(Some(only.modules[0])),
        // A path in a macro's body is relative to the macro's file, not to the module that uses it.
        _ if krate.strings_in_macros.contains(name) => return Err(ambiguity(&arguments, &choices)),
        _ => {
            let cases = choices.iter().map(|it| (&it.modules[..], from(Some(it.modules[0]))));
            let otherwise = stub::for_invalid_call(ambiguity(&arguments, &choices));
            select::by_module(arguments.web.span, name, cases.collect(), otherwise)
        }
    })
}

fn choices<'c>(krate: &'c Crate, arguments: &Arguments) -> Vec<Choice<'c>> {
    let mut choices: Vec<Choice<'c>> = Vec::new();
    for module in &krate.modules {
        let names = [&arguments.web].into_iter().chain(&arguments.changes);
        let find = |name| paths::find(name, Some(module.folder())).ok()?.canonicalize().ok();
        let Some(files) = names.map(find).collect() else { continue };
        match choices.iter_mut().find(|choice| choice.files == files) {
            Some(choice) => choice.modules.push(module),
            None => choices.push(Choice { files, modules: vec![module] }),
        }
    }
    choices
}

/// The error for a call that may mean either of the first two choices.
fn ambiguity(arguments: &Arguments, choices: &[Choice<'_>]) -> Error {
    let package =
        env::var_os("CARGO_MANIFEST_DIR").and_then(|it| Path::new(&it).canonicalize().ok());
    let package = package.unwrap_or_default();
    let pairs = choices[0].files.iter().zip(&choices[1].files);
    let (first, second) = pairs.into_iter().find(|(a, b)| a != b).expect("choices differ");
    let [first, second] =
        [first, second].map(|it| it.strip_prefix(&package).unwrap_or(it).display());
    let message = format!(
        "rust-analyzer does not say which file holds this call, so it may mean `{first}` or \
         `{second}`\nhelp: write the path from the folder of `Cargo.toml`; if it is that already, \
         write `concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/PATH\")`"
    );
    Error::new(arguments.web.span, message)
}
