//! Working out what the argument NAME asks for.

use tangle_core::Diagnostic;
use tangle_core::internal::{
    DiagnosticExt, Form, Macro, ModuleId, ParsedWeb, abridge, closing_bracket, decode, nearest,
};

use crate::analysis::expand::Subject;
use crate::analysis::index::{find_macro, macro_definitions, module_name};

/// How many of the names that fit an ambiguous prefix are listed, so that the error stays short.
const MAX_CHOICES: usize = 8;

pub enum Query {
    Part(Subject),
    /// Code that the user typed, which is not yet among the web's tokens.
    Code(String),
}

impl Query {
    /// The text is taken as the first of these that fits: a module's whole name, code that starts
    /// with a macro, the start of a module's name, any other code with a macro in it.
    pub fn read(web: &ParsedWeb, text: Option<&str>) -> Result<Query, Diagnostic> {
        let Some(text) = text.map(str::trim) else { return Query::program(web) };
        let (name, is_marked) = module_name(text);
        let modules = || web.syntax.modules.iter();
        if let Some((id, _)) = modules().find(|(_, module)| decode(&module.name) == name) {
            return Query::module(web, id);
        }
        let mut words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
        if !is_marked && words.next().is_some_and(|word| is_macro(web, word)) {
            let head = macro_named(web, text);
            return Ok(Query::Code(head.map_or(text.to_owned(), |head| sample_call(web, head))));
        }
        let prefix = name.strip_suffix("...").unwrap_or(&name);
        let matches: Vec<_> =
            modules().filter(|(_, module)| decode(&module.name).starts_with(prefix)).collect();
        let has_operators = text.contains(|it: char| "+-*/=<>([;:\"".contains(it));
        let is_code = text.starts_with('"') || (has_operators && words.any(|it| is_macro(web, it)));
        match matches[..] {
            [(only, _)] => Query::module(web, only),
            [] if is_code && !is_marked => Ok(Query::Code(text.to_owned())),
            [] => Err(unknown(web, &name)),
            _ => {
                let error = Diagnostic::error(format!("`{text}` begins more than one name"));
                let choices = matches.iter().map(|(_, it)| format!("it could be {}", it.title()));
                Err(choices.take(MAX_CHOICES).fold(error, Diagnostic::with_help))
            }
        }
    }

    fn module(web: &ParsedWeb, id: ModuleId) -> Result<Query, Diagnostic> {
        let module = &web.syntax.modules[id];
        if module.sections.is_empty() {
            let message = format!("{} is never defined", module.title());
            return Err(web.source.error(module.first_mention, message));
        }
        Ok(Query::Part(Subject::Module(Some(id))))
    }

    fn program(web: &ParsedWeb) -> Result<Query, Diagnostic> {
        if web.syntax.program.is_empty() {
            let error = Diagnostic::error("the web has no program");
            return Err(error.with_help("name a module, a file or a macro to expand"));
        }
        Ok(Query::Part(Subject::Module(None)))
    }
}

pub fn unknown(web: &ParsedWeb, name: &str) -> Diagnostic {
    let error =
        Diagnostic::error(format!("the web has nothing named `{}`", abridge(name.as_bytes())));
    let macros = macro_definitions(web).map(|(head, _)| web.syntax.symbols.decoded(head.name));
    let first_word = name.split(['(', '[']).next().unwrap_or(name);
    let help = nearest(first_word, macros).map(|near| format!("did you mean `{near}`?"));
    let help = help.or_else(|| web.syntax.modules.suggest(name.as_bytes()));
    help.into_iter().fold(error, Diagnostic::with_help)
}

fn macro_named<'w>(web: &'w ParsedWeb, name: &str) -> Option<&'w Macro> {
    find_macro(web, web.syntax.symbols.find(name.as_bytes())?).map(|(head, _)| head)
}

fn is_macro(web: &ParsedWeb, name: &str) -> bool {
    let mut outside = web.syntax.defines.iter().map(|define| web.syntax.symbols.name(define.name));
    macro_named(web, name).is_some() || outside.any(|it| it == name.as_bytes())
}

/// A call of a macro with its own parameters as arguments, such as `max(a, b)` or `incr(#)`.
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
