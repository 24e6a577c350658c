//! From the tokens of a call to the web that it names.

pub mod arguments;
pub mod paths;
pub mod report;
mod string;
pub mod stub;

use std::path::Path;

use proc_macro2::{Span, TokenStream};
use syn::{Error, Result};
use tangle_core::internal::{FileRole, language_of, load};
use tangle_core::{Diagnostic, Input, Language, Web};

use crate::system::disk;
use arguments::{Arguments, INCLUDE_OPTIONS};

/// A valid call of a macro: its arguments parse, its files can be read, and its options
/// suit the web's language. The web itself may still have errors.
pub struct Call {
    /// The arguments as they were written.
    pub tokens: TokenStream,
    pub arguments: Arguments,
    pub input: Input,
    pub web: Web,
}

/// What a call expands to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// A Pascal web's translation to Rust.
    Translation,
    /// The constants `PASCAL` and `POOL`.
    PascalText,
    /// A Rust web's own items.
    RustItems,
}

impl Call {
    pub fn read(tokens: TokenStream) -> Result<Call> {
        Call::read_from(tokens, None, INCLUDE_OPTIONS)
    }

    /// `folder` is that of the calling file, if the spans of the tokens do not tell it. `options`
    /// are those that the macro takes.
    pub fn read_from(tokens: TokenStream, folder: Option<&Path>, options: &[&str]) -> Result<Call> {
        let arguments = Arguments::read(tokens.clone(), options)?;
        let (input, web) = read_web(&arguments, folder)?;
        let call = Call { tokens, arguments, input, web };
        if let Some(option) = &call.arguments.translation_option
            && call.target() != Target::Translation
        {
            let message = format!("`{option}` is for a Pascal web that is translated to Rust");
            return Err(Error::new(option.span(), message));
        }
        if let Some(option) = &call.arguments.dialect_option
            && call.web.language() != Language::Pascal
        {
            return Err(Error::new(option.span(), "`dialect` is for a Pascal web"));
        }
        Ok(call)
    }

    pub fn target(&self) -> Target {
        match self.web.language() {
            _ if self.arguments.emits_pascal => Target::PascalText,
            Language::Pascal => Target::Translation,
            _ => Target::RustItems,
        }
    }

    /// The span of the web's path, at which the web's own errors and warnings are reported.
    pub fn span(&self) -> Span {
        self.arguments.web.span
    }
}

fn read_web(arguments: &Arguments, folder: Option<&Path>) -> Result<(Input, Web)> {
    let unreadable = |error: Diagnostic| report::error(&error, arguments.web.span);
    let find = |name| paths::find(name, folder);
    let mut input = Input::new(find(&arguments.web)?);
    input.changes = arguments.changes.iter().map(find).collect::<Result<_>>()?;
    if !arguments.defines.is_empty() {
        let file = load(&input.web, FileRole::Web, &mut disk::read).map_err(unreadable)?;
        let is_pascal = language_of(&file.text) == Language::Pascal;
        for define in &arguments.defines {
            // In a Pascal web a string stands for its contents, which need not be Rust's tokens.
            let string = define.string().ok().filter(|_| is_pascal);
            let text = string.map_or_else(|| define.value.to_string(), |string| string.value);
            input = input.define(define.name.to_string(), text);
        }
    }
    let web = Web::read(&input, &mut disk::read).map_err(unreadable)?;
    Ok((input, web))
}
