//! What each name of a web stands for: its macros, its pool strings and the definitions given
//! from outside.

mod balance;
mod conflicts;
mod numeric;
mod pool;
mod survey;

use std::borrow::Cow;

use crate::syntax::{Key, ParsedWeb, Symbol, TokenList, TokenRange};
pub use pool::Pool;
pub use survey::collect;

pub struct Macros<'w> {
    pub web: &'w ParsedWeb,
    /// The web's tokens, but for the values of constants that were defined from outside.
    pub tokens: Cow<'w, TokenList>,
    /// Indexed by key.
    pub courses: Vec<Course>,
    /// Indexed by symbol.
    meanings: Vec<Meaning>,
    values: Vec<(Symbol, i128)>,
    pub pool: Pool,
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

/// What expansion does with the tokens that have some key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Course {
    Dropped,
    Kept,
    /// They stand for others, or may be long enough to count as work.
    Examined,
}

impl Course {
    /// How many steps a token makes, if that is known without looking at it.
    #[inline(always)]
    pub fn steps(self) -> Option<usize> {
        (self != Course::Examined).then_some(self as usize)
    }
}

impl<'w> Macros<'w> {
    /// Every name stands for itself, as in an output file.
    pub fn none(web: &'w ParsedWeb) -> Macros<'w> {
        Macros::undefined(web, Cow::Borrowed(&web.syntax.tokens), Pool::new(0))
    }

    fn undefined(web: &'w ParsedWeb, tokens: Cow<'w, TokenList>, pool: Pool) -> Macros<'w> {
        let meanings = vec![Meaning::Plain; web.syntax.symbols.count()];
        let mut courses = vec![Course::Kept; Key::count(meanings.len())];
        courses[Key::TRIVIA.index()] = Course::Dropped;
        courses[Key::OTHER.index()] = Course::Examined;
        courses[Key::FIRST_PARAMETER.index()] = Course::Examined;
        let is_long = |&name: &Symbol| web.syntax.symbols.name(name).len() > 64;
        for name in web.syntax.symbols.all().filter(is_long) {
            courses[Key::name(name).index()] = Course::Examined;
        }
        Macros { web, tokens, courses, meanings, values: Vec::new(), pool }
    }

    #[inline]
    pub fn meaning(&self, name: Symbol) -> Meaning {
        self.meanings[name.index()]
    }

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
        self.courses[Key::name(name).index()] = Course::Examined;
    }

    fn set_value(&mut self, name: Symbol, value: i128) {
        self.meanings[name.index()] = Meaning::Number(self.values.len() as u32);
        self.values.push((name, value));
    }
}
