//! Which tokens a use of a macro supplied.
//!
//! The answers only decide how the output is named, never what it means. So each search has a cap,
//! beyond which it says no.

use std::ops::Range;

use super::{Term, Token, TokenId, Tokens};
use crate::expand::Trace;
use crate::source::Span;
use crate::syntax::{Kind, Symbol};

/// How many levels of macros within macros a search goes through.
const MAX_DEPTH: usize = 32;
/// The tokens of a macro's arguments that are read to find their end.
const MAX_ARGUMENT_TOKENS: usize = 200;

/// One use of a macro, such as `link(p)`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MacroUse {
    /// Uses are numbered as they are expanded, so the outer one of two is the lesser.
    trace: Trace,
    pub name: Symbol,
}

/// How much of a token a macro's text supplied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Supplied {
    Wholly,
    /// A number that was folded from terms of the macro and terms of its argument.
    Partly,
    Not,
}

impl Tokens<'_> {
    /// The uses of macros that a token came through, the innermost first. Given `inside`, only
    /// those within that use's text.
    pub(crate) fn macro_uses(
        &self,
        at: TokenId,
        inside: Option<MacroUse>,
    ) -> impl Iterator<Item = MacroUse> {
        let uses = self.macros_around(self.origins[at as usize].trace);
        uses.map(|(trace, name)| MacroUse { trace, name }).take_while(move |&it| Some(it) > inside)
    }

    /// Whether a token comes from the text of a macro, or of those that it uses.
    pub(crate) fn supplied_by(&self, used: MacroUse, at: TokenId) -> Supplied {
        let terms = self.terms(at);
        match terms.iter().filter(|&&term| self.supplied_term(used, term)).count() {
            0 if !self.is_within(self.origins[at as usize].trace, used.trace) => Supplied::Not,
            own if own == terms.len() => Supplied::Wholly,
            _ => Supplied::Partly,
        }
    }

    /// The same, for one term of a folded number.
    pub(crate) fn supplied_term(&self, used: MacroUse, term: Term) -> bool {
        self.is_within(term.trace, used.trace)
    }

    /// Whether a minus sign is typed just before a term, as in `cell(-1)`.
    pub(crate) fn is_typed_negative(&self, term: Term) -> bool {
        self.web.source.text()[..term.span.start as usize].trim_ascii_end().ends_with(b"-")
    }

    /// The first of some tokens that a macro's text supplied. Its line is that of the macro's name.
    pub(crate) fn first_supplied(
        &self,
        used: MacroUse,
        mut tokens: Range<TokenId>,
    ) -> Option<TokenId> {
        tokens.find(|&at| self.supplied_by(used, at) == Supplied::Wholly)
    }

    /// Whether some tokens are all that a use expands to, arguments included. Parentheses around
    /// them do not count.
    pub(crate) fn is_expansion(&self, used: MacroUse, tokens: Range<TokenId>) -> bool {
        let before = (0..tokens.start).rev().find(|&at| self.token(at) != Token::LeftParen);
        let after = (tokens.end..).find(|&at| self.token(at) != Token::RightParen);
        let mut neighbours = before.into_iter().chain(after);
        !neighbours.any(|at| self.comes_from(used, at))
            && [tokens.start, tokens.end - 1].iter().all(|&at| self.comes_from(used, at))
    }

    /// The uses of macros that a trace leads through, the innermost first, as far as a module.
    pub(super) fn macros_around(&self, trace: Trace) -> impl Iterator<Item = (Trace, Symbol)> {
        self.traces.outward(trace).take(MAX_DEPTH).map_while(|(trace, token)| {
            match self.web.syntax.tokens[token].kind {
                Kind::Identifier(name) => Some((trace, name)),
                _ => None,
            }
        })
    }

    pub(super) fn is_within(&self, inner: Trace, outer: Trace) -> bool {
        let mut traces = self.traces.outward(inner).take(MAX_DEPTH);
        traces.find(|&(trace, _)| trace <= outer).is_some_and(|(trace, _)| trace == outer)
    }

    /// Whether a token comes from a macro's text, or from the arguments typed after its name.
    fn comes_from(&self, used: MacroUse, at: TokenId) -> bool {
        let Some(origin) = self.origins.get(at as usize) else { return false };
        let (mut typed, mut within) = (origin.span, origin.trace);
        // Go outwards to the text that has the macro's name.
        let level = self.traces.outer(used.trace).unwrap_or_default();
        for (trace, token) in self.traces.outward(within).take(MAX_DEPTH) {
            if trace == used.trace {
                return true;
            } else if trace <= level {
                break;
            }
            typed = self.web.syntax.tokens[token].span;
            within = self.traces.outer(trace).unwrap_or_default();
        }
        let arguments = self.arguments(used);
        within == level && arguments.start < typed.start && typed.start < arguments.end
    }

    /// From a macro's name to the end of the brackets that follow it, as in `entry(f)(c)`.
    fn arguments(&self, used: MacroUse) -> Span {
        let name = self.traces.outward(used.trace).next().map_or(0, |(_, token)| token);
        let (mut span, mut depth) = (self.web.syntax.tokens[name].span, 0);
        for token in self.web.syntax.tokens[name + 1..].iter().take(MAX_ARGUMENT_TOKENS) {
            match token.kind {
                Kind::Punct(b'(' | b'[') => depth += 1,
                kind if depth == 0 && !kind.is_trivia() => break,
                Kind::Punct(b')' | b']') => (depth, span.end) = (depth - 1, token.span.end),
                _ => {}
            }
        }
        span
    }
}
