//! Modules and macros that add nothing to any output.

use tangle_core::Diagnostic;
use tangle_core::internal::{Diagnostics, Kind, ParsedWeb, abridge};

use super::index::{code_parts, macro_definitions};

pub fn warnings(web: &ParsedWeb) -> Vec<Diagnostic> {
    // After an error some uses may not have been read, and the warnings would be false.
    if web.diagnostics().iter().any(Diagnostic::is_error) {
        return Vec::new();
    }
    let uses = uses(web);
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
    for (id, module) in syntax.modules.iter().filter(|(_, module)| !module.is_file) {
        let is_unreachable = uses.modules[id.index()] && !reached[id.index()];
        if is_unreachable && let Some(code) = code_parts(web, module).next() {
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

fn uses(web: &ParsedWeb) -> Uses {
    let syntax = &web.syntax;
    let mut names = vec![false; syntax.symbols.count()];
    let mut modules = vec![false; syntax.modules.count()];
    // Each text is paired with its macro, if any, since naming itself does not make a macro used.
    let macros = macro_definitions(web).map(|(head, it)| (it.body, Some(head.name)));
    let code = syntax.sections.iter().flat_map(|section| &section.code).map(|it| (it.body, None));
    let defines = syntax.defines.iter().map(|it| (it.body, None));
    for (text, owner) in macros.chain(code).chain(defines) {
        for token in web.tokens(text) {
            match token.kind {
                Kind::Identifier(name) if Some(name) != owner => names[name.index()] = true,
                Kind::Module(id) => modules[id.index()] = true,
                _ => {}
            }
        }
    }
    Uses { names, modules }
}
