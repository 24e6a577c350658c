//! Parsing a whole web, more than once if need be, and refusing one that cannot be read.

use std::collections::HashSet;
use std::sync::Arc;

use super::parser::Parser;
use super::{Key, Syntax, foreign, halves};
use crate::diagnostic::Diagnostics;
use crate::limits;
use crate::source::{Source, Span};

pub(super) fn parse(source: &Source, diagnostics: &mut Diagnostics) -> Syntax {
    let (mut syntax, mut found) =
        halves::parse(source).unwrap_or_else(|| Parser::run(source, &|_| false));
    if syntax.modules.iter().any(|(_, module)| module.is_file) {
        // A module that only files use may be in any language, but who uses it is known only
        // when all is read. So read every module as text, see who uses which, and read again.
        let textual = used_by_files_alone(&Parser::run(source, &|_| true).0);
        (syntax, found) = Parser::run(source, &|name| textual.contains(name));
    }
    if let Some(excess) = syntax.symbols.excess() {
        let first = syntax.tokens.keys().iter().position(|&key| key == Key::name(excess));
        let place = first.map_or(Span::default(), |first| syntax.tokens[first].span);
        let message = format!("the web exceeds the limit of {} different names", limits::NAMES);
        diagnostics.push(source.error(place, message));
        return Syntax { language: syntax.language, is_foreign: true, ..Syntax::with_room_for(0) };
    }
    match foreign::recognize(source, &syntax, found.has_errors()) {
        Some(error) => {
            diagnostics.push(error);
            syntax.is_foreign = true;
        }
        None => diagnostics.extend(found.into_vec()),
    }
    syntax
}

fn used_by_files_alone(syntax: &Syntax) -> HashSet<Arc<[u8]>> {
    let files = syntax.modules.iter().filter(|(_, module)| module.is_file);
    let from_files =
        syntax.modules_used_by(files.flat_map(|(_, file)| &file.sections).copied().collect());
    let from_program = syntax.modules_used_by(syntax.program.clone());
    let textual =
        syntax.modules.iter().filter(|(id, _)| from_files[id.index()] && !from_program[id.index()]);
    textual.map(|(_, module)| Arc::clone(&module.name)).collect()
}
