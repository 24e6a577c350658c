//! The tokens of a web, each with its key.

use std::hint::select_unpredictable;
use std::ops::Deref;

use super::{Key, Kind, ModuleId, Symbol, Symbols, Token};

/// The keys lie apart from the tokens, since the busiest loops read nothing else.
#[derive(Clone)]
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

    /// Adds the tokens of another list, given what its names and modules are in this one.
    pub(super) fn append(
        &mut self,
        other: &TokenList,
        symbols: &Symbols,
        names: &[Symbol],
        modules: &[ModuleId],
    ) {
        let keys = Key::renumbering(names);
        let mut kinds = vec![Kind::Stray; Key::count(0)];
        kinds.extend(symbols.all().zip(names).map(|(old, &new)| match symbols.name(old) {
            [b'"', ..] => Kind::PoolString(new),
            _ => Kind::Identifier(new),
        }));
        let renamed = |(&Token { kind, span }, key): (&Token, &Key)| {
            let kind = match kind {
                Kind::Module(id) => Kind::Module(modules[id.index()]),
                _ => select_unpredictable(key.symbol().is_some(), kinds[key.index()], kind),
            };
            Token { kind, span }
        };
        self.keys.extend(other.keys.iter().map(|key| keys[key.index()]));
        self.tokens.extend(other.tokens.iter().zip(&other.keys).map(renamed));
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
