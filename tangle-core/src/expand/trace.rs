//! How a token came to be in the program: through which modules and macros.

use crate::diagnostic::{Diagnostic, DiagnosticExt, abridge};
use crate::source::Span;
use crate::syntax::{Kind, ParsedWeb, Token};

/// Where a token was typed, and how expansion got there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// Where it was typed.
    pub span: Span,
    /// The innermost use of a module or macro that it came through.
    pub trace: Trace,
}

/// One use of a module or macro, and through it all the uses around it, which are less than it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Trace(u32);

/// Every use of a module or macro that an expansion has met, as a tree.
///
/// Each use points to the use around it, so a token's whole history is one [`Trace`], and costs
/// nothing until an error needs it. The default trace is the root, which is outside all uses.
#[derive(Default)]
pub struct Traces {
    /// The use around each use, and the index of its token.
    uses: Vec<(Trace, u32)>,
}

/// Steps of a long trace that are shown at each end.
const SHOWN: usize = 6;

/// Uses that are looked at to show a trace, which may be a million deep.
const DEPTH_SHOWN: usize = 1_000;

/// Uses that are searched for the first turn of a cycle, which may have gone round a thousand times.
const DEPTH_OF_CYCLE: usize = 100_000;

/// Macros that are passed in the search for the one that a code part used. It is low because that
/// search is made for every token.
#[cfg(feature = "for-macro")]
const DEPTH_OF_MACROS: usize = 100;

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
        trace: Trace,
    ) -> impl Iterator<Item = Token> + 'a {
        self.outward(trace).map(|(_, token)| web.syntax.tokens[token])
    }

    /// Each use and the index of its token, the innermost first.
    pub(crate) fn outward(&self, mut trace: Trace) -> impl Iterator<Item = (Trace, usize)> {
        std::iter::from_fn(move || {
            let (outer, token) = self.uses[trace.0.checked_sub(1)? as usize];
            Some((std::mem::replace(&mut trace, outer), token as usize))
        })
    }

    /// Where a reader of the code would look for a token. For one that a macro's text supplied, that
    /// is where a code part uses the macro.
    #[cfg(feature = "for-macro")]
    pub(crate) fn use_site(&self, web: &ParsedWeb, origin: Origin) -> Span {
        let uses = self.uses(web, origin.trace).take(DEPTH_OF_MACROS);
        let outermost = uses.take_while(|it| !matches!(it.kind, Kind::Module(_))).last();
        outermost.map_or(origin.span, |it| it.span)
    }

    /// The trace around a trace's innermost use.
    pub fn outer(&self, trace: Trace) -> Option<Trace> {
        Some(self.uses[trace.0.checked_sub(1)? as usize].0)
    }

    /// Shortens a trace that has gone round a cycle many times to the point where `name` was first
    /// used inside itself.
    pub(super) fn first_repeat(&self, web: &ParsedWeb, trace: Trace, name: Kind) -> Trace {
        let outward = std::iter::successors(self.outer(trace), |&trace| self.outer(trace));
        let uses = self.uses(web, trace).zip(outward).take(DEPTH_OF_CYCLE);
        let turns: Vec<_> = uses.filter(|(token, _)| token.kind == name).collect();
        turns.iter().nth_back(1).map_or(trace, |&(_, around)| around)
    }

    /// An error at a token, with the modules and macros that it came through.
    pub fn error(&self, web: &ParsedWeb, origin: Origin, message: impl Into<String>) -> Diagnostic {
        let mut error = web.source.error(origin.span, message);
        let uses: Vec<_> = self.uses(web, origin.trace).take(DEPTH_SHOWN).collect();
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
