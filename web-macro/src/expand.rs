//! What a call expands to.

use proc_macro::TokenStream;
use tangle_core::internal::{
    FileRole, RustProgram, decode, language_of, load, parsed, translate_web,
};
use tangle_core::{Diagnostic, Input, Language, TangleOptions, Web};

use crate::arguments::Arguments;
use crate::report::{Error, Expansion, code};
use crate::spans::{self, Spans};
use crate::strings::{self, quoted};
use crate::{paths, tokens};

pub fn include(input: TokenStream) -> TokenStream {
    try_include(input).unwrap_or_else(Error::with_usual_stub)
}

fn try_include(input: TokenStream) -> Result<TokenStream, Error> {
    let arguments = Arguments::parse(input.clone())?;
    let (web, identity) = read(&arguments)?;
    let is_translated = web.language() == Language::Pascal && !arguments.emits_pascal;
    if let Some(option) = arguments.translation_option.as_ref().filter(|_| !is_translated) {
        let message = format!("`{option}` is for a Pascal web that is translated to Rust");
        return Err(Error::new(option.span(), message));
    }
    let expansion = match () {
        () if is_translated => translated(&web, &arguments),
        () if arguments.emits_pascal => pascal(&web),
        () => rust(&web, &identity, &arguments, input),
    };
    let items = expansion.into_tokens(arguments.web.span);
    Ok([dependencies(&web, &arguments), items].into_iter().collect())
}

/// The last step for a Rust web. Nothing but tokens passes from one macro to another, so it reads
/// the web again.
pub fn assemble(input: TokenStream) -> TokenStream {
    let assembled = || {
        let (call, shadows) = spans::receive(input)?;
        let arguments = Arguments::parse(call)?;
        let (web, _) = read(&arguments)?;
        let spans = Spans::new(parsed(&web), arguments.web.span, shadows);
        let program = RustProgram::unchecked(parsed(&web));
        let items = tokens::of(&program, &spans);
        // The first step has given the warnings.
        let program = RustProgram { diagnostics: Vec::new(), ..program };
        Ok(of_program(program, items).into_tokens(arguments.web.span))
    };
    assembled().unwrap_or_else(Error::with_usual_stub)
}

fn read(arguments: &Arguments) -> Result<(Web, Input), Error> {
    let unreadable = |error: Diagnostic| Error::of(&error, arguments.web.span);
    let mut input = Input::new(paths::find(&arguments.web)?);
    input.changes = arguments.changes.iter().map(paths::find).collect::<Result<_, _>>()?;
    if !arguments.defines.is_empty() {
        let file = load(&input.web, FileRole::Web, &mut paths::read).map_err(unreadable)?;
        let is_pascal = language_of(&file.text) == Language::Pascal;
        for (name, tokens) in &arguments.defines {
            let string = strings::evaluate(tokens, name.span()).ok().filter(|_| is_pascal);
            let typed = || tokens.iter().cloned().collect::<TokenStream>().to_string();
            input = input.define(name.to_string(), string.map_or_else(typed, |it| it.value));
        }
    }
    Ok((Web::read(&input, &mut paths::read).map_err(unreadable)?, input))
}

fn translated(web: &Web, arguments: &Arguments) -> Expansion {
    let (translation, diagnostics) =
        translate_web(parsed(web), &TangleOptions::default(), &arguments.translation);
    let items = translation.map(|it| code(&it.items())).unwrap_or_default();
    Expansion { items, diagnostics, names: None }
}

fn pascal(web: &Web) -> Expansion {
    let pascal = web.to_pascal(&TangleOptions::default());
    let constant = |name: &str, about: &str, text: &[u8]| {
        let text = quoted(&decode(text));
        code(&format!("#[doc = {about:?}] #[allow(dead_code)] pub const {name}: &str = {text};"))
    };
    let constants = [
        constant("PASCAL", "The web's program, as `tangle` writes it.", &pascal.program),
        constant("POOL", "The web's string pool, if it has one.", &pascal.pool.unwrap_or_default()),
    ];
    Expansion {
        items: constants.into_iter().collect(),
        diagnostics: pascal.diagnostics,
        names: None,
    }
}

fn rust(web: &Web, identity: &Input, arguments: &Arguments, call: TokenStream) -> Expansion {
    let program = RustProgram::of(parsed(web));
    let without_shadows =
        || tokens::of(&program, &Spans::new(parsed(web), arguments.web.span, Vec::new()));
    let items = match program.has_errors() {
        true => Ok(TokenStream::new()),
        false => spans::request(&program, identity, call).map_or_else(without_shadows, Ok),
    };
    of_program(program, items)
}

fn of_program(mut program: RustProgram<'_>, items: Result<TokenStream, Diagnostic>) -> Expansion {
    let items = items.map_err(|error| program.diagnostics.push(error)).unwrap_or_default();
    let names = program.has_errors().then(|| crate::items::item_names(&program));
    Expansion { items, diagnostics: program.diagnostics, names }
}

/// Cargo builds a crate again when a file that it includes, or a variable that it reads, changes.
fn dependencies(web: &Web, arguments: &Arguments) -> TokenStream {
    let files = web.paths().filter_map(paths::absolute).map(|path| ("include_bytes", path));
    let texts = arguments.changes.iter().chain([&arguments.web]);
    let variables = texts.flat_map(|text| &text.variables).map(|name| ("env", name.clone()));
    let reading = |(reader, name): (&str, String)| {
        code(&format!("const _: usize = ::core::{reader}!({}).len();", quoted(&name)))
    };
    files.chain(variables).map(reading).collect()
}
