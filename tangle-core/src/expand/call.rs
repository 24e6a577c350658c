//! The use of a macro, and finding its arguments.

use super::{Cursor, Expander, Frame, FrameKind, RawStep};
use crate::limits;
use crate::macros::Meaning;
use crate::syntax::{Key, Kind, Symbol, TokenRange, closing_bracket};

/// Why a macro's arguments could not be read.
pub(super) enum BadCall {
    NoBracket(u8),
    Unclosed(u8),
    Count { expected: u32, found: u32 },
}

impl Expander<'_> {
    #[inline(always)]
    pub(super) fn enter_macro(&mut self, name: Symbol, meaning: Meaning, at: RawStep) {
        // A macro with arguments may well be open already, as in `max(max(a, b), c)`.
        let (tokens, arguments, most_open) = match meaning {
            Meaning::Parametric(text, open) => (text, self.one_argument(open), limits::CALL_DEPTH),
            Meaning::Named(text, count) => (text, self.arguments(count), limits::CALL_DEPTH),
            Meaning::Text(text) => (text, Ok(self.arguments.len()), 1),
            Meaning::Plain | Meaning::Number(_) => return,
        };
        let arguments = match arguments {
            Ok(first) => first,
            Err(problem) => return self.report_call(name, problem, self.origin(at)),
        };
        if self.open[name.index()] >= most_open {
            self.arguments.truncate(arguments);
            return self.report_cycle(at);
        }
        if self.charge(tokens, at) {
            self.open[name.index()] += 1;
            let trace = self.traces.enter(at.trace, at.index);
            let cursor = Cursor { tokens, arguments: arguments as u32, trace, is_code: false };
            self.push(Frame { cursor, kind: FrameKind::Macro(name) });
            if self.watcher.is_some() {
                self.tell_watcher(name, self.origin(at));
            }
        }
    }

    /// Reads the argument for `#`, and returns its index. Only its own kind of bracket counts.
    #[inline(always)]
    fn one_argument(&mut self, open: u8) -> Result<usize, BadCall> {
        let rest = self.open_bracket(open)?;
        let (opening, closing) = (Key::punct(open), Key::punct(closing_bracket(open)));
        let mut depth = 1_u32;
        let length = self.keys[rest.range()].iter().position(|&key| {
            depth = depth + u32::from(key == opening) - u32::from(key == closing);
            depth == 0
        });
        let end = self.skip_arguments(rest, length).ok_or(BadCall::Unclosed(open))?;
        self.arguments.push(Cursor { tokens: TokenRange { end, ..rest }, ..self.top.cursor });
        Ok(self.arguments.len() - 1)
    }

    /// Reads arguments with commas between them, and returns the index of the first.
    #[inline(never)]
    fn arguments(&mut self, expected: u32) -> Result<usize, BadCall> {
        let rest = self.open_bracket(b'(')?;
        let first = self.arguments.len();
        let (mut depth, mut start, mut length) = (0_u32, rest.start, None);
        for (at, token) in (rest.start..).zip(&self.tokens[rest.range()]) {
            match token.kind {
                Kind::Punct(byte @ (b',' | b')')) if depth == 0 => {
                    self.arguments
                        .push(Cursor { tokens: TokenRange { start, end: at }, ..self.top.cursor });
                    start = at + 1;
                    if byte == b')' {
                        length = Some((at - rest.start) as usize);
                        break;
                    }
                }
                Kind::Punct(b'(' | b'[' | b'{') => depth += 1,
                Kind::Punct(b')' | b']' | b'}') => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        // Nothing after the last comma is no argument, unless the macro needs one there.
        let is_empty = |last: &mut Cursor| {
            self.tokens[last.tokens.range()].iter().all(|token| token.kind.is_trivia())
        };
        if self.arguments.len() - first > expected as usize {
            self.arguments.pop_if(is_empty);
        }
        let found = (self.arguments.len() - first) as u32;
        let problem = match self.skip_arguments(rest, length) {
            Some(_) if found == expected => return Ok(first),
            Some(_) => BadCall::Count { expected, found },
            None => BadCall::Unclosed(b'('),
        };
        self.arguments.truncate(first);
        Err(problem)
    }

    /// Reads the bracket that must come next, and returns the tokens after it. It may lie beyond
    /// the end of the text that named the macro.
    #[inline(always)]
    fn open_bracket(&mut self, open: u8) -> Result<TokenRange, BadCall> {
        let rest = self.top.cursor.tokens;
        match self.keys[rest.range()].first() {
            Some(&next) if next == Key::punct(open) => {
                Ok(TokenRange { start: rest.start + 1, ..rest })
            }
            _ => self.distant_bracket(open),
        }
    }

    #[inline(never)]
    fn distant_bracket(&mut self, open: u8) -> Result<TokenRange, BadCall> {
        loop {
            let rest = self.top.cursor.tokens;
            let next = self.keys[rest.range()].iter().position(|&key| key != Key::TRIVIA);
            match (next.map(|offset| rest.start + offset as u32), self.top.kind) {
                (Some(at), _) if self.keys[at as usize] == Key::punct(open) => {
                    return Ok(TokenRange { start: at + 1, ..rest });
                }
                (None, FrameKind::Macro(_) | FrameKind::Argument) => self.pop(),
                (None, FrameKind::Module { id: id @ Some(_), begun, .. })
                    if begun as usize == self.sections_of(id).len() =>
                {
                    self.pop();
                }
                _ => return Err(BadCall::NoBracket(open)),
            }
        }
    }

    /// Moves past the bracket that closes the arguments, and returns its index. If there is none,
    /// it drops the rest of the text, which would only give more errors.
    fn skip_arguments(&mut self, rest: TokenRange, length: Option<usize>) -> Option<u32> {
        let close = length.map(|length| rest.start + length as u32);
        self.top.cursor.tokens.start = close.map_or(rest.end, |close| close + 1);
        close
    }
}
