//! A function that ends by assigning its result returns the value directly: `Ok(p)`, and not
//! `f = p; Ok(f)`.

use crate::translate::ir::{Body, Exit, ExprKind, Routine, Stmt, StmtKind, VariableId};

/// Only the return reads a result, so it does not matter where the variable is stored.
pub(super) fn return_directly(routine: &mut Routine) {
    let Some(result) = routine.result else { return };
    join_early_returns(&mut routine.body, result);
    if routine.falls_through && ends_in_result(&routine.body, result) {
        end_in_value(&mut routine.body, result);
        routine.falls_through = false;
    }
}

/// Makes `return Ok(p)` of `f = p; return Ok(f)`.
fn join_early_returns(body: &mut Body, result: VariableId) {
    for stmt in body.iter_mut() {
        stmt.each_body_mut(&mut |inner| join_early_returns(inner, result));
    }
    // Nothing follows a `return`, since unreachable statements are gone.
    if let [.., assignment, exit] = &mut body[..]
        && matches!(exit.kind, StmtKind::Exit(Exit::Return))
        && assigns(assignment, result)
    {
        make_return(assignment, false);
        // Unless a label lay between the two, their notes are adjacent.
        if assignment.notes.after.end == exit.notes.before.start {
            assignment.notes.after.end = exit.notes.after.end;
        }
        body.pop();
    }
}

/// Whether every way to the end of `body` has an assignment to the result as its last statement.
fn ends_in_result(body: &Body, result: VariableId) -> bool {
    let Some(last) = body.last() else { return false };
    match last.kind {
        StmtKind::Exit(_) | StmtKind::Goto(_) | StmtKind::Return { .. } => true,
        StmtKind::Case { others: None, is_complete: false, .. } => false,
        StmtKind::If(..) | StmtKind::Case { .. } => {
            let mut all = true;
            last.each_body(&mut |branch| all = all && ends_in_result(branch, result));
            all
        }
        _ => assigns(last, result),
    }
}

fn end_in_value(body: &mut Body, result: VariableId) {
    match body.last_mut() {
        Some(last) if assigns(last, result) => make_return(last, true),
        Some(last) => last.each_body_mut(&mut |branch| end_in_value(branch, result)),
        None => {}
    }
}

fn assigns(stmt: &Stmt, result: VariableId) -> bool {
    matches!(&stmt.kind, StmtKind::Assign(target, _)
        if matches!(*target.kind, ExprKind::Variable(it) if it == result))
}

fn make_return(assignment: &mut Stmt, is_tail: bool) {
    if let StmtKind::Assign(_, value) = &assignment.kind {
        assignment.kind = StmtKind::Return { value: value.clone(), is_tail };
    }
}
