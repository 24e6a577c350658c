//! Modules and macros that add nothing to any output.

use tangle_core::Diagnostic;
use tangle_core::internal::{Diagnostics, Kind, ParsedWeb, abridge, unused_modules};

use super::index::macro_definitions;

pub fn warnings(web: &ParsedWeb) -> Vec<Diagnostic> {
    // After an error some uses may not have been read, and the warnings would be false.
    if web.diagnostics().iter().any(Diagnostic::is_error) {
        return Vec::new();
    }
    let is_used = used_names(web);
    let mut warnings = Diagnostics::default();
    for (head, _) in macro_definitions(web).filter(|(head, _)| !is_used[head.name.index()]) {
        let name = abridge(web.syntax.symbols.name(head.name));
        warnings.push(web.source.warning(head.name_span, format!("macro `{name}` is never used")));
    }

    let modules = unused_modules(&web.syntax);
    warnings.extend(modules.iter().map(|unused| unused.warning(&web.source, &web.syntax)));
    warnings.into_vec()
}

/// For each symbol, whether any code or macro names it.
fn used_names(web: &ParsedWeb) -> Vec<bool> {
    let syntax = &web.syntax;
    let mut names = vec![false; syntax.symbols.count()];
    // Each text is paired with its macro, if any, since naming itself does not make a macro used.
    let macros = macro_definitions(web).map(|(head, it)| (it.body, Some(head.name)));
    let code = syntax.sections.iter().flat_map(|section| &section.code).map(|it| (it.body, None));
    let defines = syntax.defines.iter().map(|it| (it.body, None));
    for (text, owner) in macros.chain(code).chain(defines) {
        for token in web.tokens(text) {
            if let Kind::Identifier(name) = token.kind
                && Some(name) != owner
            {
                names[name.index()] = true;
            }
        }
    }
    names
}
