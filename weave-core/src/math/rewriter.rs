//! The state of [rewriting](super::rewrite), and its steps over tokens.

use super::error::{Result, fail};
use super::events;
use super::macros::is_listed;
use super::tree::{Node, Row};
use crate::limits;

/// The tokens that end a list.
pub(super) const ENDS: &str = r"} & \\ \right \end";

/// Reads tokens by recursive descent. Each method returns the LaTeX for what it has read.
pub(super) struct Rewriter<'t> {
    pub rest: &'t [&'t str],
    /// What each placeholder stands for, until the crate has passed it back.
    built: Vec<Option<Node>>,
    depth: usize,
}

impl<'t> Rewriter<'t> {
    pub fn new(tokens: &'t [&'t str]) -> Self {
        Rewriter { rest: tokens, built: Vec::new(), depth: 0 }
    }

    /// Skips spaces, and returns the next token.
    pub fn peek(&mut self) -> Option<&'t str> {
        while let [" ", rest @ ..] = self.rest {
            self.rest = rest;
        }
        self.rest.first().copied()
    }

    pub fn next(&mut self) -> Option<&'t str> {
        self.peek();
        self.rest.split_off_first().copied()
    }

    pub fn skip(&mut self, token: &str) -> bool {
        self.peek() == Some(token) && self.next().is_some()
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        match self.next() {
            Some(found) if found == token => Ok(()),
            Some(found) => fail(format!("expected `{token}`, found `{found}`")),
            None => fail(format!("a `{token}` is missing")),
        }
    }

    pub fn expect_end(&mut self) -> Result<()> {
        self.next().map_or(Ok(()), |token| fail(format!("unexpected `{token}`")))
    }

    /// The tokens between a pair of braces, or else one token.
    pub fn raw_argument(&mut self, command: &str) -> Result<&'t [&'t str]> {
        match self.peek() {
            Some("{") => self.expect("{").and_then(|()| self.until("}")),
            Some(token) if !is_listed(ENDS, token) => Ok(self.rest.split_off(..1).unwrap_or(&[])),
            _ => fail(format!("`{command}` lacks an argument")),
        }
    }

    /// Reads past the first `end` outside braces, and returns what came before it.
    pub fn until(&mut self, end: &str) -> Result<&'t [&'t str]> {
        let mut depth = 0;
        for (at, &token) in self.rest.iter().enumerate() {
            if depth == 0 && token == end {
                let before = &self.rest[..at];
                self.rest = &self.rest[at + 1..];
                return Ok(before);
            }
            depth += i32::from(token == "{") - i32::from(token == "}");
        }
        fail(format!("a `{end}` is missing"))
    }

    /// Reads all of `tokens` with `read`.
    pub fn inside<T>(
        &mut self,
        tokens: &'t [&'t str],
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let after = std::mem::replace(&mut self.rest, tokens);
        let result = self.nested(read)?;
        self.expect_end()?;
        self.rest = after;
        Ok(result)
    }

    pub fn braced<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expect("{")?;
        let result = self.nested(read)?;
        self.expect("}").map(|()| result)
    }

    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == limits::FORMULA_DEPTH {
            return fail(format!("it nests deeper than the limit of {}", self.depth));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// An argument that is a name, a colour or a length, without its spaces.
    pub fn word(&mut self, command: &str) -> Result<String> {
        let word = self.raw_argument(command)?.concat().replace(' ', "");
        match word.chars().find(|&c| !c.is_ascii_alphanumeric() && !"*#|:.+-".contains(c)) {
            Some(c) => fail(format!("`{c}` cannot be used in the argument of `{command}`")),
            None => Ok(word),
        }
    }

    pub fn placeholder(&mut self, node: Node) -> String {
        self.built.push(Some(node));
        events::placeholder(self.built.len() - 1)
    }

    /// Has the crate read what a method returned.
    pub fn row(&mut self, latex: &str) -> Result<Row> {
        events::read(latex, &mut self.built)
    }
}

/// Whether it is a number and a unit, such as `-1.5em`.
pub(super) fn is_length(text: &str) -> bool {
    let Some((number, unit)) = text.split_at_checked(text.len().saturating_sub(2)) else {
        return false;
    };
    number.trim().parse::<f32>().is_ok()
        && !number.contains(char::is_alphabetic)
        && is_listed("em ex mu pt pc in bp cm mm dd cc sp", unit)
}
