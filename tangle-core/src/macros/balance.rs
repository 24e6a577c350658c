//! Whether the brackets of a text pair up.

use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::syntax::{Kind, Token, closing_bracket};

/// The error, if the brackets of one kind do not pair up.
pub(super) fn check(source: &Source, text: &[Token], open: u8) -> Option<Diagnostic> {
    let close = closing_bracket(open);
    let (mut depth, mut outermost) = (0_usize, None);
    for token in text {
        if token.kind == Kind::Punct(open) {
            outermost.get_or_insert(token.span);
            depth += 1;
        } else if token.kind == Kind::Punct(close) {
            if depth == 0 {
                let message =
                    format!("unbalanced brackets: this `{}` closes nothing", close as char);
                return Some(source.error(token.span, message));
            }
            depth -= 1;
            outermost = outermost.filter(|_| depth > 0);
        }
    }
    let message = || format!("unbalanced brackets: this `{}` is never closed", open as char);
    outermost.map(|span| source.error(span, message()))
}
