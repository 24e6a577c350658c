//! Reads a formula in LaTeX's notation into a tree, from which each writer sets it.
//!
//! ```text
//! source -> macros -> rewrite, environment, text -> pulldown-latex -> events, table -> tree
//! ```
//!
//! This layer knows nothing of webs or of any output format.

mod environment;
mod error;
mod events;
mod macros;
mod rewrite;
mod rewriter;
mod table;
mod text;
mod tree;

use crate::limits;
use error::Error;
use macros::{Budget, Macros, Token, is_listed};
pub use tree::*;

/// What became of a formula.
pub(crate) enum Reading {
    Tree(Row),
    /// It needs `command`, which only an interpreter of TeX can run. In `tex`, the web's macros
    /// have been expanded.
    PlainTex {
        tex: String,
        command: String,
    },
    Unreadable,
}

/// Reads the formulas of one web, in order. A macro that one defines holds in all that follow.
#[derive(Default)]
pub(crate) struct FormulaReader {
    macros: Macros,
    /// The bytes of all formulas so far, with what their macros expanded to.
    bytes: usize,
}

impl FormulaReader {
    /// Reads a formula, or says why no writer can set it.
    pub fn read(&mut self, source: &str, is_display: bool) -> Result<Reading, String> {
        if self.bytes > limits::ALL_FORMULAS_BYTES {
            let limit = limits::ALL_FORMULAS_BYTES >> 20;
            return Err(format!("the web's formulas exceed the limit of {limit} MiB"));
        }
        let (mut budget, mut expanded) = (Budget::default(), Vec::new());
        let tree = budget.spend(source.len()).and_then(|()| {
            expanded = self.macros.expand(macros::tokens(source, is_display), &mut budget)?;
            let tokens = macros::expand_prelude(expanded.clone(), &mut budget)?;
            rewrite::formula(&tokens.iter().map(|token| &**token).collect::<Vec<_>>())
        });
        self.bytes += budget.spent();
        match tree {
            Ok(tree) => Ok(Reading::Tree(tree)),
            Err(Error::PlainTex(command)) => match misread_in_plain_tex(&expanded) {
                Some(other) => {
                    Err(format!("`{other}` cannot be used with plain TeX's `{command}`"))
                }
                None => Ok(Reading::PlainTex { tex: macros::spell(&expanded), command }),
            },
            Err(Error::Unreadable(reason)) => Err(reason),
        }
    }
}

/// The first command that plain TeX or webmac would take in another sense than LaTeX does. To
/// webmac, for one, `\R` is the sign ¬.
fn misread_in_plain_tex(tokens: &[Token]) -> Option<String> {
    const COMMANDS: &str = r"\\ \. \= \^ \~ \) \] \begin \underbrace \overbrace";
    let tokens: Vec<&str> = tokens.iter().map(|token| &**token).collect();
    (0..tokens.len()).find_map(|at| match tokens[at..] {
        ["\\sqrt", "[", ..] | ["\\operatorname", "*", ..] => Some(tokens[at..at + 2].concat()),
        [token, ..] if is_listed(COMMANDS, token) => Some(token.into()),
        [token, ..] if matches!(token.as_bytes(), [b'\\', b'A'..=b'Z']) => Some(token.into()),
        _ => None,
    })
}
