//! Watching an expansion call by call, for those who want to see how it went.

use super::{Cursor, Expander, Origin};
use crate::syntax::{Kind, Symbol, Token};

/// Is told of each call of a macro, as `litweb expand --trace` needs.
pub trait Watcher {
    /// Whether it wants to hear of any more calls.
    fn is_watching(&self) -> bool;

    /// A macro has been entered.
    fn called(&self, call: Call);
}

/// A use of a macro that stands for text.
pub struct Call {
    /// The macro.
    pub name: Symbol,
    /// Where it was called.
    pub origin: Origin,
    /// The first few arguments.
    pub arguments: Vec<Excerpt>,
    /// The macro's text, with the arguments in place and nothing else expanded.
    pub text: Excerpt,
}

/// The start of a text, with each parameter replaced by its argument. The whole of it could be
/// exponentially long.
#[derive(Default)]
pub struct Excerpt {
    /// Without comments and hints.
    pub tokens: Vec<Token>,
    /// Whether nothing was cut off.
    pub is_whole: bool,
}

/// Tokens that are read to make one excerpt, which is more than a line can show.
const EXCERPT_WORK: usize = 120;

/// Arguments of one call that a watcher is told of. A call may have thousands.
const ARGUMENTS: usize = 16;

impl<'a> Expander<'a> {
    /// Reports calls to a watcher from here on.
    pub fn watch(&mut self, watcher: &'a dyn Watcher) {
        self.watcher = Some(watcher);
    }

    /// Tells of the macro that has just been entered.
    #[cold]
    pub(super) fn tell_watcher(&mut self, name: Symbol, origin: Origin) {
        self.watcher = self.watcher.filter(|watcher| watcher.is_watching());
        let Some(watcher) = self.watcher else { return };
        let arguments = self.arguments[self.top.cursor.arguments as usize..].iter().take(ARGUMENTS);
        let arguments = arguments.map(|&argument| self.excerpt(argument)).collect();
        watcher.called(Call { name, origin, arguments, text: self.excerpt(self.top.cursor) });
    }

    fn excerpt(&self, cursor: Cursor) -> Excerpt {
        let mut excerpt = Excerpt::default();
        let mut stack = vec![cursor];
        for _ in 0..EXCERPT_WORK {
            let Some(cursor) = stack.last_mut() else { break };
            let Some(&token) = self.tokens[cursor.tokens.range()].first() else {
                stack.pop();
                continue;
            };
            cursor.tokens.start += 1;
            match token.kind {
                Kind::Parameter(position) => {
                    let argument = self.arguments[(cursor.arguments + position) as usize];
                    stack.push(argument);
                }
                kind if kind.is_trivia() => {}
                _ => excerpt.tokens.push(token),
            }
        }
        excerpt.is_whole = stack.iter().all(|cursor| cursor.tokens.range().is_empty());
        excerpt
    }
}
