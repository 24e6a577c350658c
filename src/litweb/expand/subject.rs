//! Working out what the user asks to see.

use tangle_core::internal::{
    DiagnosticExt, Diagnostics, Expander, Form, Macro, Macros, Mode, Module, ModuleId, ParsedWeb,
    TokenRange, abridge, closing_bracket, decode, nearest, resolve_macros,
};
use tangle_core::{Diagnostic, Input, TangleOptions};

use crate::litweb::index::macro_definitions;

/// Something to expand.
#[derive(Clone, Copy)]
pub enum Subject {
    /// A module or an output file, or with `None` the program.
    Module(Option<ModuleId>),
    /// Tokens among which there is no parameter.
    Text(TokenRange),
}

pub enum Request {
    Part(Subject),
    /// Code of the user's, which is not among the web's tokens until [`with_code`] puts it there.
    Code(String),
}

/// The macro that holds the user's code. It shows in messages about that code.
const HOLDER: &str = "code_to_expand";

/// Whether a diagnostic is only the remark that the web does not use that macro.
pub fn concerns_holder(diagnostic: &Diagnostic) -> bool {
    diagnostic.primary().is_some_and(|label| label.place.text() == HOLDER)
}

pub fn with_code(input: Input, code: &str) -> Input {
    input.define(HOLDER, code)
}

impl Subject {
    /// Whether this is an output file, or a module that only those use.
    pub(super) fn is_file_text(self, web: &ParsedWeb) -> bool {
        let Subject::Module(Some(id)) = self else { return false };
        let sections = web.syntax.modules[id].sections.iter();
        let mut parts = sections.flat_map(|&index| &web.syntax.sections[index as usize].code);
        parts.any(|code| code.mode == Mode::Text)
    }

    /// The macros that apply to it. To a file's text, none do.
    pub(super) fn macros<'w>(
        self,
        web: &'w ParsedWeb,
        options: &TangleOptions,
        diagnostics: &mut Diagnostics,
    ) -> Macros<'w> {
        if self.is_file_text(web) {
            Macros::none(web)
        } else {
            resolve_macros(web, options, diagnostics)
        }
    }

    pub(super) fn expander<'a>(
        self,
        macros: &'a Macros<'a>,
        diagnostics: &'a mut Diagnostics,
    ) -> Expander<'a> {
        match self {
            Subject::Module(root) => Expander::new(macros, root, diagnostics),
            Subject::Text(tokens) => Expander::of_tokens(macros, tokens, diagnostics),
        }
    }

    pub(super) fn added_code(web: &ParsedWeb) -> Subject {
        Subject::Text(web.syntax.defines.last().map(|define| define.body).unwrap_or_default())
    }
}

impl Request {
    /// A module's whole name comes first, then code that starts with a macro, then the start of a
    /// module's name, and last any other code with a macro in it.
    pub fn read(web: &ParsedWeb, text: Option<&str>) -> Result<Request, Diagnostic> {
        let Some(text) = text.map(str::trim) else { return Request::program(web) };
        let (name, is_marked) = module_name(text);
        let found = |id: ModuleId| match web.syntax.modules[id].sections.is_empty() {
            true => Err(undefined(web, &web.syntax.modules[id])),
            false => Ok(Request::Part(Subject::Module(Some(id)))),
        };
        let modules = || web.syntax.modules.iter();
        if let Some((id, _)) = modules().find(|(_, module)| decode(&module.name) == name) {
            return found(id);
        }
        let mut words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
        if !is_marked && words.next().is_some_and(|word| is_macro(web, word)) {
            let head = find_macro(web, text);
            return Ok(Request::Code(head.map_or(text.to_owned(), |head| sample_call(web, head))));
        }
        let prefix = name.strip_suffix("...").unwrap_or(&name);
        let longer: Vec<_> =
            modules().filter(|(_, module)| decode(&module.name).starts_with(prefix)).collect();
        let has_signs = text.contains(|it: char| "+-*/=<>([;:\"".contains(it));
        let is_code = text.starts_with('"') || (has_signs && words.any(|it| is_macro(web, it)));
        match longer[..] {
            [(only, _)] => found(only),
            [] if is_code && !is_marked => Ok(Request::Code(text.to_owned())),
            [] => Err(unknown(web, &name)),
            _ => {
                let error = Diagnostic::error(format!("`{text}` begins more than one name"));
                let choices =
                    longer.iter().take(8).map(|(_, it)| format!("it could be {}", it.title()));
                Err(choices.fold(error, Diagnostic::with_help))
            }
        }
    }

    fn program(web: &ParsedWeb) -> Result<Request, Diagnostic> {
        if web.syntax.program.is_empty() {
            let error = Diagnostic::error("the web has no program");
            return Err(error.with_help("name a module, a file or a macro to expand"));
        }
        Ok(Request::Part(Subject::Module(None)))
    }
}

/// A name without `@<` and `@>` and with single spaces; and whether it can only be a module's.
pub fn module_name(text: &str) -> (String, bool) {
    let inside = text.strip_prefix("@<").or(text.strip_prefix("@("));
    let name = inside.map_or(text, |it| it.strip_suffix("@>").unwrap_or(it));
    let words: Vec<_> = name.split_ascii_whitespace().collect();
    (words.join(" "), inside.is_some() || text.ends_with("..."))
}

pub(super) fn unknown(web: &ParsedWeb, name: &str) -> Diagnostic {
    let error =
        Diagnostic::error(format!("the web has nothing named `{}`", abridge(name.as_bytes())));
    let macros = macro_definitions(web).map(|(head, _)| web.syntax.symbols.decoded(head.name));
    let first_word = name.split(['(', '[']).next().unwrap_or(name);
    let help = nearest(first_word, macros).map(|near| format!("did you mean `{near}`?"));
    let help = help.or_else(|| web.syntax.modules.suggest(name.as_bytes()));
    help.into_iter().fold(error, Diagnostic::with_help)
}

fn undefined(web: &ParsedWeb, module: &Module) -> Diagnostic {
    web.source.error(module.first_mention, format!("{} is never defined", module.title()))
}

fn find_macro<'w>(web: &'w ParsedWeb, name: &str) -> Option<&'w Macro> {
    let name = web.syntax.symbols.find(name.as_bytes())?;
    macro_definitions(web).map(|(head, _)| head).find(|head| head.name == name)
}

fn is_macro(web: &ParsedWeb, name: &str) -> bool {
    let mut outside = web.syntax.defines.iter().map(|define| web.syntax.symbols.name(define.name));
    find_macro(web, name).is_some() || outside.any(|it| it == name.as_bytes())
}

/// A call of a macro with its own parameters for arguments.
fn sample_call(web: &ParsedWeb, head: &Macro) -> String {
    let name = web.syntax.symbols.decoded(head.name);
    match &head.form {
        Form::Numeric | Form::Simple => name.into_owned(),
        &Form::Parametric(open) => {
            format!("{name}{}#{}", open as char, closing_bracket(open) as char)
        }
        Form::Named(parameters) => {
            let names: Vec<_> =
                parameters.iter().map(|&it| web.syntax.symbols.decoded(it)).collect();
            format!("{name}({})", names.join(", "))
        }
    }
}
