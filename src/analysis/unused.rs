//! Modules and macros that add nothing to any output.

use tangle_core::Diagnostic;
use tangle_core::internal::{
    DefinitionKind, Diagnostics, Kind, ParsedWeb, Symbol, TokenRange, abridge,
};

use super::index::macro_definitions;

pub fn warnings(web: &ParsedWeb) -> Vec<Diagnostic> {
    // After an error some uses may not have been read, and the warnings would be false.
    if web.diagnostics().iter().any(Diagnostic::is_error) {
        return Vec::new();
    }
    let uses = Uses::of(web);
    let mut warnings = Diagnostics::default();
    for (head, _) in macro_definitions(web).filter(|(head, _)| !uses.names[head.name.index()]) {
        let name = abridge(web.syntax.symbols.name(head.name));
        warnings.push(web.source.warning(head.name_span, format!("macro `{name}` is never used")));
    }

    let syntax = &web.syntax;
    let files = syntax.modules.iter().filter(|(_, module)| module.is_file);
    let roots = files.flat_map(|(_, file)| &file.sections).chain(&syntax.program);
    let reached = syntax.modules_used_by(roots.copied().collect());
    // A module that no code names at all gets its warning from `weave`.
    let unreachable =
        syntax.modules.iter().filter(|(id, _)| uses.modules[id.index()] && !reached[id.index()]);
    for (_, module) in unreachable.filter(|(_, module)| !module.is_file) {
        let first = module.sections.first().map(|&index| &syntax.sections[index as usize]);
        if let Some(code) = first.and_then(|section| section.code.as_ref()) {
            let message = format!("{} is used only by code that is never used", module.title());
            warnings.push(web.source.warning(code.keyword, message));
        }
    }
    warnings.into_vec()
}

/// For each symbol and each module, whether any code or macro names it.
struct Uses {
    names: Vec<bool>,
    modules: Vec<bool>,
}

impl Uses {
    fn of(web: &ParsedWeb) -> Uses {
        let syntax = &web.syntax;
        let names = vec![false; syntax.symbols.count()];
        let mut uses = Uses { names, modules: vec![false; syntax.modules.count()] };
        for definition in &syntax.definitions {
            match &definition.kind {
                DefinitionKind::Macro(head) => uses.record(web, definition.body, Some(head.name)),
                DefinitionKind::Format | DefinitionKind::Malformed => {}
            }
        }
        let code = syntax.sections.iter().flat_map(|section| &section.code).map(|code| code.body);
        for text in code.chain(syntax.defines.iter().map(|define| define.body)) {
            uses.record(web, text, None);
        }
        uses
    }

    /// `owner` is the macro whose text this is. Naming itself does not make it used.
    fn record(&mut self, web: &ParsedWeb, text: TokenRange, owner: Option<Symbol>) {
        for token in web.tokens(text) {
            match token.kind {
                Kind::Identifier(name) if Some(name) != owner => self.names[name.index()] = true,
                Kind::Module(id) => self.modules[id.index()] = true,
                _ => {}
            }
        }
    }
}
