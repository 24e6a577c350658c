//! Brackets pair up within each module. If they did not have to, one that is missing would be
//! found far away, in some other module.

use super::spacing::Spacing;
use super::{Piece, PieceKind, RustProgram};
use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::syntax::{ModuleId, closing_bracket};
use crate::text::{Place, PlaceExt};

/// Blanks counted at the start of a line. It may have millions, and is looked at for each bracket.
const DEEPEST_INDENT: usize = 200;

/// A module that is being read.
#[derive(Default)]
struct Scope<'p> {
    module: Option<ModuleId>,
    open: Vec<(u8, &'p Piece<'p>)>,
    /// Each pair whose closing bracket begins a line.
    blocks: Vec<(&'p Piece<'p>, &'p Piece<'p>)>,
    has_failed: bool,
}

/// At most one error for each module.
pub(super) fn check(program: &RustProgram<'_>) -> Vec<Diagnostic> {
    let syntax = &program.web.syntax;
    let module_of = |section: u32| syntax.sections[section as usize].code.as_ref()?.module;
    let sections = |section: u32| {
        module_of(section).map_or(&syntax.program, |id| &syntax.modules[id].sections)
    };
    let (mut scopes, mut errors) = (Vec::<Scope<'_>>::new(), Diagnostics::default());
    let mut failed = std::collections::HashSet::new();
    for piece in &program.pieces {
        if let PieceKind::Begin(section) = piece.kind
            && sections(section).first() == Some(&section)
        {
            let module = module_of(section);
            scopes.push(Scope { module, has_failed: failed.contains(&module), ..Scope::default() });
        }
        let is_end = matches!(piece.kind, PieceKind::End(it) if sections(it).last() == Some(&it));
        let Some(scope) = scopes.last_mut() else { continue };
        let error = match piece.kind {
            _ if scope.has_failed || errors.is_full() => None,
            PieceKind::Open(bracket) => {
                scope.open.push((bracket, piece));
                None
            }
            PieceKind::Close(bracket) => scope.close(bracket, piece, program),
            _ if is_end => {
                scope.open.last().map(|(_, open)| scope.error(program, open, "is never closed"))
            }
            _ => None,
        };
        if let Some(error) = error {
            scope.has_failed = true;
            failed.insert(scope.module);
            errors.push(error);
        }
        if is_end {
            scopes.pop();
        }
    }
    errors.into_vec()
}

impl<'p> Scope<'p> {
    fn close(
        &mut self,
        bracket: u8,
        piece: &'p Piece<'p>,
        program: &RustProgram<'_>,
    ) -> Option<Diagnostic> {
        match self.open.pop() {
            Some((opening, open)) if closing_bracket(opening) == bracket => {
                self.blocks
                    .extend(matches!(piece.spacing, Spacing::Line { .. }).then_some((open, piece)));
                None
            }
            Some((opening, open)) => {
                let expected =
                    format!("expected `{}` before this", char::from(closing_bracket(opening)));
                let error = self.error(program, open, &format!("is closed by `{}`", piece.text));
                Some(error.with_label(place(program, piece), expected))
            }
            None => Some(self.error(program, piece, "closes nothing")),
        }
    }

    fn error(&self, program: &RustProgram<'_>, bracket: &Piece<'_>, problem: &str) -> Diagnostic {
        let modules = &program.web.syntax.modules;
        let name = self.module.map_or("the program".to_owned(), |id| modules[id].title());
        let message = format!("unbalanced brackets in {name}: this `{}` {problem}", bracket.text);
        let error = program.error(bracket, message);
        let mut blocks =
            self.blocks.iter().map(|(open, close)| (place(program, open), place(program, close)));
        match blocks.find(|(open, close)| indentation(open) != indentation(close)) {
            Some((open, close)) => error
                .with_label(open, "the fault may be near this bracket")
                .with_label(close, "which pairs with this one, indented differently"),
            None => error.with_help("brackets must pair up within each module"),
        }
    }
}

fn place(program: &RustProgram<'_>, piece: &Piece<'_>) -> Place {
    program.web.source.place(piece.origin.span)
}

fn indentation(place: &Place) -> usize {
    let (_, start) = place.file().line_at(place.range().start);
    place.file().text[start..]
        .iter()
        .take(DEEPEST_INDENT)
        .take_while(|byte| byte.is_ascii_whitespace())
        .count()
}
