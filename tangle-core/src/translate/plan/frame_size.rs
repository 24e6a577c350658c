//! How much of a WebAssembly engine's stack a call takes, which a program there cannot measure.

use super::summary::Effects;
use crate::translate::ir::{Expr, ExprKind, Ir, Role, RoutineId};

/// The return address and the engine's own slots, in words of 8 bytes.
const FIXED_WORDS: u64 = 8;
/// Large variables are on the heap. They count one word for this many bytes, so that runaway
/// recursion is stopped before it has 1 GiB, of the 4 that WebAssembly can address.
const HEAP_BYTES_PER_WORD: u64 = 20 << 10;
/// A statement is as much work as this many operators or operands: it often has a `Result` to test.
const OPERATIONS_PER_STATEMENT: usize = 3;

/// The two numbers from which `runtime/depth.rs` estimates the size of a routine's frame.
#[derive(Clone, Copy)]
pub(crate) struct FrameSize {
    pub words: u64,
    pub operations: usize,
}

impl FrameSize {
    pub(super) fn of(ir: &Ir, routine: RoutineId, effects: &Effects) -> Self {
        let variables = ir.routines[routine].variables().map(|id| {
            let on_heap = ir.types[ir.type_of(id)].bytes / HEAP_BYTES_PER_WORD;
            // An argument may be in the caller's frame too.
            match ir.variables[id].role {
                Role::VarParameter => 2,
                Role::ValueParameter => 2 + on_heap,
                _ => 1 + on_heap,
            }
        });
        Self {
            words: FIXED_WORDS + variables.sum::<u64>(),
            operations: OPERATIONS_PER_STATEMENT * effects.statements + effects.operations,
        }
    }
}

/// The work of an expression without its operands, by the size of its unoptimised code.
pub(super) fn operations(expr: &Expr) -> usize {
    match *expr.kind {
        ExprKind::Deref(_) | ExprKind::Buffer(_) => 6,
        ExprKind::Index(..) | ExprKind::Call(..) | ExprKind::Function(..) => 3,
        _ => 1,
    }
}
