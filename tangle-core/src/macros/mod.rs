//! What each name of a web stands for: its macros, its pool strings and the definitions given
//! from outside.

mod balance;
mod collect;
mod conflicts;
mod numeric;
mod pool;

use std::borrow::Cow;

use crate::diagnostic::Diagnostic;
use crate::syntax::{Key, ParsedWeb, Symbol, TokenList, TokenRange};
pub use collect::collect;
pub use pool::Pool;

/// A longer name is examined, so that its bytes count towards the limit on work.
const LONG_NAME: usize = 64;

/// What each name of a web stands for: itself, a number or a text.
///
/// A name has one meaning throughout the web, wherever it is defined. A numeric macro or a pool
/// string has its value worked out here, once. A text is only a range of the web's tokens, which
/// the expander reads at each use.
pub struct Macros<'w> {
    /// The web that defines them.
    pub web: &'w ParsedWeb,
    /// The web's tokens, but for the values of constants that were defined from outside.
    pub(crate) tokens: Cow<'w, TokenList>,
    /// Indexed by key.
    pub(crate) actions: Vec<KeyAction>,
    /// Indexed by symbol.
    meanings: Vec<Meaning>,
    values: Vec<(Symbol, i128)>,
    pub(crate) pool: Pool,
    /// An error for each numeric macro that a translation can hold and Pascal text cannot.
    pub(crate) too_wide_for_text: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The name stands for itself.
    Plain,
    /// A numeric macro or a pool string, with an index into the values.
    Number(u32),
    Text(TokenRange),
    /// A macro with one argument, which comes in brackets of the given kind.
    Parametric(TokenRange, u8),
    /// A macro with this many arguments.
    Named(TokenRange, u32),
}

/// What the expander's fast path does with the tokens that have a given key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyAction {
    /// Comments and hints.
    Drop,
    /// Tokens that stand for themselves.
    Keep,
    /// Left to the general code: they stand for other tokens, or may be long enough to count as
    /// work.
    Examine,
}

impl KeyAction {
    /// How many steps a token makes, if that is known without looking at it.
    #[inline(always)]
    pub fn steps(self) -> Option<usize> {
        (self != KeyAction::Examine).then_some(self as usize)
    }
}

impl<'w> Macros<'w> {
    /// Every name stands for itself, as in an output file.
    pub fn none(web: &'w ParsedWeb) -> Macros<'w> {
        Macros::undefined(web, Cow::Borrowed(&web.syntax.tokens), Pool::new(0))
    }

    fn undefined(web: &'w ParsedWeb, tokens: Cow<'w, TokenList>, pool: Pool) -> Macros<'w> {
        let meanings = vec![Meaning::Plain; web.syntax.symbols.count()];
        let mut actions = vec![KeyAction::Keep; Key::count(meanings.len())];
        actions[Key::TRIVIA.index()] = KeyAction::Drop;
        actions[Key::OTHER.index()] = KeyAction::Examine;
        actions[Key::FIRST_PARAMETER.index()] = KeyAction::Examine;
        let is_long = |&name: &Symbol| web.syntax.symbols.name(name).len() > LONG_NAME;
        for name in web.syntax.symbols.all().filter(is_long) {
            actions[Key::name(name).index()] = KeyAction::Examine;
        }
        Macros {
            web,
            tokens,
            actions,
            meanings,
            values: Vec::new(),
            pool,
            too_wide_for_text: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn meaning(&self, name: Symbol) -> Meaning {
        self.meanings[name.index()]
    }

    /// Whether a name stands for anything but itself.
    pub fn is_macro(&self, name: Symbol) -> bool {
        self.meaning(name) != Meaning::Plain
    }

    /// The value of a numeric macro or a pool string. In a Pascal web it fits an `i32`.
    #[inline]
    pub fn value(&self, name: Symbol) -> Option<i128> {
        match self.meaning(name) {
            Meaning::Number(index) => Some(self.values[index as usize].1),
            _ => None,
        }
    }

    /// Each name that has a value, with that value.
    pub(crate) fn values(&self) -> impl Iterator<Item = (Symbol, i128)> {
        self.values.iter().copied()
    }

    fn set_text(&mut self, name: Symbol, meaning: Meaning) {
        self.meanings[name.index()] = meaning;
        self.actions[Key::name(name).index()] = KeyAction::Examine;
    }

    fn set_value(&mut self, name: Symbol, value: i128) {
        self.meanings[name.index()] = Meaning::Number(self.values.len() as u32);
        self.values.push((name, value));
    }
}
