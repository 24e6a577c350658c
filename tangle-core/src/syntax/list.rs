//! The tokens of a web, each with its key.

use std::hint::select_unpredictable;
use std::ops::Deref;

use super::{Key, Kind, Symbol, Symbols, Token};

/// The keys lie apart from the tokens, since the busiest loops read nothing else.
#[derive(Clone, Default)]
pub struct TokenList {
    tokens: Vec<Token>,
    keys: Vec<Key>,
}

impl TokenList {
    pub(super) fn with_capacity(capacity: usize) -> TokenList {
        TokenList { tokens: Vec::with_capacity(capacity), keys: Vec::with_capacity(capacity) }
    }

    #[inline]
    pub fn keys(&self) -> &[Key] {
        &self.keys
    }

    #[inline(always)]
    pub(super) fn push(&mut self, token: Token, text: &[u8]) {
        self.keys.push(Key::of(token, text));
        self.tokens.push(token);
    }

    /// Adds the tokens of another list, given what its names are in this one. It returns the index
    /// of each new token that is a module, whose number is still the other list's.
    pub(super) fn append(
        &mut self,
        other: &TokenList,
        symbols: &Symbols,
        names: &[Symbol],
    ) -> Vec<usize> {
        let keys = Key::renumbering(names);
        let mut kinds = vec![Kind::Stray; Key::count(0)];
        kinds.extend(symbols.all().zip(names).map(|(old, &new)| match symbols.name(old) {
            [b'"', ..] => Kind::PoolString(new),
            _ => Kind::Identifier(new),
        }));
        let mut modules = Vec::new();
        let renamed = |((&Token { kind, span }, key), index): ((&Token, &Key), usize)| {
            if let Kind::Module(_) = kind {
                modules.push(index);
            }
            let kind = select_unpredictable(key.symbol().is_some(), kinds[key.index()], kind);
            Token { kind, span }
        };
        let indices = self.len()..self.len() + other.len();
        self.keys.extend(other.keys.iter().map(|key| keys[key.index()]));
        self.tokens.extend(other.tokens.iter().zip(&other.keys).zip(indices).map(renamed));
        modules
    }

    pub(crate) fn set_kind(&mut self, index: usize, kind: Kind, text: &[u8]) {
        self.tokens[index].kind = kind;
        self.keys[index] = Key::of(self.tokens[index], text);
    }
}

impl Deref for TokenList {
    type Target = [Token];

    #[inline]
    fn deref(&self) -> &[Token] {
        &self.tokens
    }
}
