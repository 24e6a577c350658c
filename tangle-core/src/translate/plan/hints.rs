//! Guesses about what runs often, which the optimiser cannot make for itself.

use super::survey::Effects;

/// The most statements in a routine that is worth copying into its callers.
const FEW_STATEMENTS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hint {
    None,
    /// The check on each index makes a small routine look larger to the optimiser than it runs.
    Inline,
    /// A routine that is often given phrases from the string pool prints messages. A branch that
    /// calls it reports something, and should not compete with the work for registers.
    Cold,
}

impl Hint {
    pub fn of(effects: &Effects) -> Self {
        if effects.calls_with_phrase > 0 && 3 * effects.calls_with_phrase >= effects.calls {
            Self::Cold
        } else if effects.calls > 1 && effects.statements <= FEW_STATEMENTS {
            Self::Inline
        } else {
            Self::None
        }
    }
}
