//! Guesses about what runs often, which the optimiser cannot make for itself.

use super::summary::Effects;

/// The most statements in a routine that is worth inlining.
const MAX_INLINE_STATEMENTS: usize = 40;
/// A routine is taken to print messages if one call in this many passes it one.
const CALLS_PER_MESSAGE: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum InlineHint {
    None,
    /// A small routine. Its index checks make it look costlier to the optimiser than it is.
    Inline,
    /// A routine that is often passed a pool string of several words, and so presumably prints
    /// messages. Branches that call it should not compete with the real work for registers.
    Cold,
}

impl InlineHint {
    pub(crate) fn of(effects: &Effects) -> Self {
        if effects.calls_with_message > 0
            && CALLS_PER_MESSAGE * effects.calls_with_message >= effects.calls
        {
            Self::Cold
        } else if effects.calls > 1 && effects.statements <= MAX_INLINE_STATEMENTS {
            Self::Inline
        } else {
            Self::None
        }
    }
}
