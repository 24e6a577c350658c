//! Guesses about what runs often, which the optimiser cannot make for itself.

use super::summary::{Effects, Summary};
use crate::translate::ir::Ir;

/// The most statements in a routine that is worth inlining.
const MAX_INLINE_STATEMENTS: usize = 40;
/// The most operations in a routine that is inlined at every call, with all that is inlined in it.
const MAX_PRIMITIVE_OPERATIONS: usize = 160;
/// The most operations that all its copies may add to the program, and so to the time to compile it.
const MAX_GROWTH: usize = 5000;
/// A routine with fewer calls is not taken for one of the program's primitives.
const MIN_PRIMITIVE_CALLS: usize = 10;
/// A routine is taken to print messages if one call in this many passes it one.
const CALLS_PER_MESSAGE: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum InlineHint {
    None,
    /// A small routine. Its index checks make it look costlier to the optimiser than it is.
    Inline,
    /// One of the program's primitives: a tiny routine that is called in many places. The optimiser
    /// takes each `?` to fail more often than not, and so finds most calls too rare to inline.
    Always,
    /// A routine that is often passed a pool string of several words, and so presumably prints
    /// messages. Branches that call it should not compete with the real work for registers.
    Cold,
}

/// The hint of each routine.
pub(super) fn hints(ir: &Ir, summary: &Summary) -> Vec<InlineHint> {
    let mut hints: Vec<_> = summary.routines.iter().map(InlineHint::of).collect();
    // What inlining a routine adds to its caller. Without this bound, a chain of primitives that
    // each call the next twice would double the code at each step.
    let unknown = |&hint| if hint == InlineHint::Always { MAX_PRIMITIVE_OPERATIONS } else { 0 };
    let mut added: Vec<_> = hints.iter().map(unknown).collect();
    for id in ir.routines_in_order() {
        let effects = &summary.routines[id];
        let size = effects.operations + effects.callees.iter().map(|&it| added[it]).sum::<usize>();
        let is_affordable = size <= MAX_PRIMITIVE_OPERATIONS && size * effects.calls <= MAX_GROWTH;
        match hints[id] {
            InlineHint::Always if is_affordable => added[id] = size,
            InlineHint::Always => (hints[id], added[id]) = (InlineHint::Inline, 0),
            _ => {}
        }
    }
    hints
}

impl InlineHint {
    fn of(effects: &Effects) -> Self {
        if effects.calls_with_message > 0
            && CALLS_PER_MESSAGE * effects.calls_with_message >= effects.calls
        {
            Self::Cold
        } else if effects.calls < 2 || effects.statements > MAX_INLINE_STATEMENTS {
            Self::None
        } else if effects.calls < MIN_PRIMITIVE_CALLS
            || effects.operations > MAX_PRIMITIVE_OPERATIONS
        {
            Self::Inline
        } else {
            Self::Always
        }
    }
}
