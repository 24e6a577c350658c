//! An upper bound on the work of a `for` loop.

use crate::translate::ir::{Body, Expr, ExprKind, ForLoop, Ir, Op, Stmt, StmtKind, VariableId};

/// A step is one statement, or the copying of this many bytes.
const BYTES_PER_STEP: u64 = 16;
const UNBOUNDED: u64 = u64::MAX;

/// The most steps that a `for` can take, or `u64::MAX` if there is no telling.
pub(crate) fn for_steps(ir: &Ir, range: &ForLoop, body: &Body) -> u64 {
    iterations(ir, range, body).saturating_mul(body_steps(ir, body))
}

fn body_steps(ir: &Ir, body: &Body) -> u64 {
    body.iter().map(|stmt| steps(ir, stmt)).fold(0, u64::saturating_add).max(1)
}

/// A call or a use of a file may take any time.
fn steps(ir: &Ir, stmt: &Stmt) -> u64 {
    let mut calls = false;
    stmt.each_expr(&mut |expr| calls |= expr.calls);
    match &stmt.kind {
        _ if calls => UNBOUNDED,
        StmtKind::Standard(..) | StmtKind::While(..) | StmtKind::Loop(..) => UNBOUNDED,
        StmtKind::Assign(target, _) => 1 + ir.types[target.ty].bytes / BYTES_PER_STEP,
        StmtKind::For(_, range, body) => for_steps(ir, range, body),
        _ => {
            let mut longest = 0;
            stmt.each_body(&mut |body| longest = longest.max(body_steps(ir, body)));
            longest.saturating_add(1)
        }
    }
}

/// The most iterations of a `for`. A subrange is no bound, since it may not be checked. But an
/// array is: `for k := 1 to n do a[k] := 0` faults when it comes to the end of `a`.
fn iterations(ir: &Ir, range: &ForLoop, body: &Body) -> u64 {
    let types = &ir.types;
    let mut most = match (range.first.value, range.last.value) {
        (Some(first), Some(last)) => u64::from(first.abs_diff(last)) + 1,
        _ => types.count(types.host(range.first.ty)),
    };
    let mut limit = |part: &ExprKind| {
        if let ExprKind::Index(array, index) = part
            && is_offset_from(index, range.control)
        {
            most = most.min(types.count(types.index_type(array.ty)) + 1);
        }
    };
    for stmt in body {
        match &stmt.kind {
            StmtKind::Assign(target, value) => {
                [target, value].into_iter().for_each(|expr| each_evaluated(expr, &mut limit));
                // A `var` parameter may be the loop's variable by another name.
                if !matches!(*target.kind, ExprKind::Variable(id) if ir.is_indirect(id)) {
                    continue;
                }
            }
            StmtKind::If(arms, _) => each_evaluated(&arms[0].0, &mut limit),
            _ => {}
        }
        break;
    }
    most
}

/// Visits the parts of an expression that are certain to be evaluated.
pub(crate) fn each_evaluated(expr: &Expr, visit: &mut dyn FnMut(&ExprKind)) {
    visit(&expr.kind);
    match &*expr.kind {
        ExprKind::Binary(Op::And | Op::Or, left, _) => each_evaluated(left, visit),
        ExprKind::Binary(Op::In, ..) => {}
        kind => kind.each_operand(&mut |operand| each_evaluated(operand, visit)),
    }
}

/// Whether an expression is a variable, perhaps plus or minus a constant.
fn is_offset_from(expr: &Expr, variable: VariableId) -> bool {
    match &*expr.kind {
        ExprKind::Binary(Op::Add | Op::Subtract, left, right) => {
            right.value.is_some() && is_offset_from(left, variable)
        }
        kind => matches!(*kind, ExprKind::Variable(id) if id == variable),
    }
}
