//! How a token came to be in the program: through which modules and macros.

use crate::diagnostic::{Diagnostic, DiagnosticExt, abridge};
use crate::source::Span;
use crate::syntax::{Kind, ParsedWeb, Token};

/// Where a token was typed, and how expansion got there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    pub span: Span,
    pub trace: Trace,
}

/// One use of a module or macro, and through it all the uses around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Trace(u32);

/// Every use that an expansion has met, as a tree. The default [`Trace`] is its root.
#[derive(Default)]
pub struct Traces {
    /// The use around each use, and the index of its token.
    uses: Vec<(Trace, u32)>,
}

/// Steps of a long trace that are shown at each end.
const SHOWN: usize = 6;

impl Traces {
    #[inline]
    pub(super) fn enter(&mut self, outer: Trace, token: u32) -> Trace {
        self.uses.push((outer, token));
        Trace(self.uses.len() as u32)
    }

    /// The token of each use, the innermost first.
    pub fn uses<'a>(
        &'a self,
        web: &'a ParsedWeb,
        mut trace: Trace,
    ) -> impl Iterator<Item = Token> + 'a {
        std::iter::from_fn(move || {
            let (outer, token) = self.uses[trace.0.checked_sub(1)? as usize];
            trace = outer;
            Some(web.syntax.tokens[token as usize])
        })
    }

    /// The trace around a trace's innermost use.
    pub fn outer(&self, trace: Trace) -> Option<Trace> {
        Some(self.uses[trace.0.checked_sub(1)? as usize].0)
    }

    /// A trace that has gone round a cycle many times, as it was when `name` first came again.
    pub(super) fn first_turn(&self, web: &ParsedWeb, trace: Trace, name: Kind) -> Trace {
        let outward = std::iter::successors(self.outer(trace), |&trace| self.outer(trace));
        let uses = self.uses(web, trace).zip(outward).take(100_000);
        let turns: Vec<_> = uses.filter(|(token, _)| token.kind == name).collect();
        turns.iter().nth_back(1).map_or(trace, |&(_, around)| around)
    }

    pub fn error(&self, web: &ParsedWeb, origin: Origin, message: impl Into<String>) -> Diagnostic {
        let mut error = web.source.error(origin.span, message);
        let uses: Vec<_> = self.uses(web, origin.trace).take(1000).collect();
        for (depth, token) in uses.iter().enumerate() {
            let step = match token.kind {
                Kind::Module(id) => format!("in {}, used", web.syntax.modules[id].title()),
                _ => format!("in macro `{}`, used", abridge(web.source.bytes(token.span))),
            };
            if depth < SHOWN || depth + SHOWN >= uses.len() {
                error = error.with_step(web.source.place(token.span), step);
            } else if depth == SHOWN {
                error = error.with_step(web.source.place(token.span), "in more, starting");
            }
        }
        error
    }
}
