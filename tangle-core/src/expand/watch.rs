//! Watching an expansion call by call, for those who want to see how it went.

use super::{Expander, Origin, Text};
use crate::syntax::{Kind, Symbol, Token};

pub trait Watcher {
    /// Whether it wants to hear of any more calls.
    fn is_watching(&self) -> bool;

    fn called(&self, call: Call);
}

/// A use of a macro that stands for text.
pub struct Call {
    pub name: Symbol,
    pub origin: Origin,
    pub arguments: Vec<Excerpt>,
    /// The macro's text, with the arguments in place and nothing else expanded.
    pub text: Excerpt,
}

/// The start of a text, with no parameter in it. Through its parameters a text can be vast.
#[derive(Default)]
pub struct Excerpt {
    pub tokens: Vec<Token>,
    pub is_whole: bool,
}

/// Tokens that are read to make one excerpt.
const EXCERPT_WORK: usize = 120;

/// Arguments of one call that a watcher is told of.
const ARGUMENTS: usize = 16;

impl<'a> Expander<'a> {
    pub fn watch(&mut self, watcher: &'a dyn Watcher) {
        self.watcher = Some(watcher);
    }

    /// Tells of the macro that has just been entered.
    #[cold]
    pub(super) fn tell_watcher(&mut self, name: Symbol, origin: Origin) {
        self.watcher = self.watcher.filter(|watcher| watcher.is_watching());
        let Some(watcher) = self.watcher else { return };
        let arguments = self.arguments[self.top.text.arguments as usize..].iter().take(ARGUMENTS);
        let arguments = arguments.map(|&argument| self.excerpt(argument)).collect();
        watcher.called(Call { name, origin, arguments, text: self.excerpt(self.top.text) });
    }

    fn excerpt(&self, text: Text) -> Excerpt {
        let mut excerpt = Excerpt::default();
        let mut texts = vec![text];
        for _ in 0..EXCERPT_WORK {
            let Some(text) = texts.last_mut() else { break };
            let Some(&token) = self.tokens[text.tokens.range()].first() else {
                texts.pop();
                continue;
            };
            text.tokens.start += 1;
            match token.kind {
                Kind::Parameter(position) => {
                    let argument = self.arguments[(text.arguments + position) as usize];
                    texts.push(argument);
                }
                kind if kind.is_trivia() => {}
                _ => excerpt.tokens.push(token),
            }
        }
        excerpt.is_whole = texts.iter().all(|text| text.tokens.range().is_empty());
        excerpt
    }
}
