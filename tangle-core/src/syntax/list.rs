//! The tokens of a web, each with its key.

use std::ops::Deref;

use super::{Key, Kind, Token};

/// A slice of tokens with a parallel list of their keys. The two lie apart because the fast paths
/// read only the keys, which then take a quarter of the cache.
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
    pub(crate) fn keys(&self) -> &[Key] {
        &self.keys
    }

    #[inline(always)]
    pub(super) fn push(&mut self, token: Token, text: &[u8]) {
        self.keys.push(Key::of(token, text));
        self.tokens.push(token);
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
