//! A program with an error, without the parts that rustfmt cannot read.
//!
//! A part that is formatted by itself has placeholders for its modules and macros, and so may get
//! other line breaks than in the program. With this, a typing error does not disturb distant parts.

use std::collections::BTreeSet;

use tangle_core::internal::{Boundary, Kind, ParsedWeb, PieceKind, RustProgram};

use super::alone::module_at;
use super::part::Part;

/// The program without the code of some sections. A name stands for one inside a statement.
pub fn program<'w>(web: &'w ParsedWeb, bad: &BTreeSet<usize>) -> RustProgram<'w> {
    let mut program = RustProgram::unchecked(web);
    // How many sections are open in the one that is being left out, itself included.
    let (mut depth, mut is_between_phrases) = (0, true);
    for piece in std::mem::take(&mut program.pieces) {
        match piece.kind {
            PieceKind::Begin(_) if depth > 0 => depth += 1,
            PieceKind::End(_) if depth > 1 => depth -= 1,
            PieceKind::Begin(section) if bad.contains(&(section as usize)) => {
                let name = (!is_between_phrases).then(|| piece.inserted(PieceKind::Word, "x"));
                program.pieces.extend(std::iter::once(piece).chain(name));
                depth = 1;
            }
            PieceKind::End(_) => {
                program.pieces.push(piece);
                depth = 0;
            }
            _ if depth > 0 => {}
            _ => {
                if piece.is_token() {
                    is_between_phrases = matches!(&*piece.text, "{" | "}" | ";" | "," | "]");
                }
                program.pieces.push(piece);
            }
        }
    }
    program
}

/// Whether that program has a section's code, and all the modules that it uses directly.
pub fn is_whole(web: &ParsedWeb, parts: &[Part], bad: &BTreeSet<usize>, section: usize) -> bool {
    let is_there = |sections: &[u32]| {
        !sections.is_empty() && sections.iter().all(|&it| !bad.contains(&(it as usize)))
    };
    let tokens = parts[section].tokens.iter();
    let uses = tokens.filter(|it| it.kind == Kind::Boundary(Boundary::ModuleName));
    let mut modules = uses.map(|it| module_at(web, section, it.span));
    !bad.contains(&section)
        && modules.all(|id| id.is_some_and(|id| is_there(&web.syntax.modules[id].sections)))
}
