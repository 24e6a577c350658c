//! Puts checks for cancelling into loops.
//!
//! A program goes on for long only in a loop or a recursion, and a recursive routine checks as it
//! checks the stack. So one rule is enough: no loop goes round without passing a check, be it its
//! own or one in an inner loop or a routine that it calls.
//!
//! The exception is a `for` with a bound on its work. It can be vectorised only if it has no
//! check inside, so it gets one before it, or none if it is tiny.

use super::RoutinePlan;
use super::steps::{each_evaluated, for_steps};
use crate::translate::ir::{
    Action, Body, Callee, Exit, Expr, ExprKind, Ir, MAIN, ScopeId, Stmt, StmtKind,
};
use crate::translate::tokens::TokenId;

/// The most steps in a `for` with no check inside. They take some milliseconds.
const MAX_STEPS: u64 = 1 << 23;
/// The most steps in a `for` with no check at all. It is small, since a deep recursion may run the
/// loop in each of a million activations as it returns.
const MAX_TINY_STEPS: u64 = 1 << 8;
/// With more `continue`s than this, one check at the top is easier to read than one for each.
const MAX_CONTINUES: usize = 8;

/// How many of the open scopes, from the outermost, are certain to have passed a check since they
/// were entered or last went round. Where two paths join, the lesser holds.
type Covered = usize;
/// What holds just after a check, and wherever control cannot come.
const ALL: Covered = usize::MAX;

pub(crate) fn insert_checks(ir: &mut Ir, routines: &[RoutinePlan]) {
    let checks_on_entry = |id: usize| routines[id].checks_stack && !ir.routines[id].is_external;
    let mut always_checks: Vec<_> = (0..routines.len()).map(checks_on_entry).collect();
    // In this order most routines precede their callers. The others are taken not to check.
    for id in ir.routines_in_order() {
        let (mut body, at) = (std::mem::take(&mut ir.routines[id].body), ir.routines[id].begins);
        // A run may be cancelled before it starts. And a `goto` out of a nested routine enters the
        // body again, which makes a loop.
        if id == MAIN || !ir.routines[id].nonlocal_labels.is_empty() {
            body.insert(0, check(at));
        }
        let mut walker =
            Walker { ir, always_checks: &always_checks, open: vec![Open::new(None, at)] };
        let at_end = walker.body(&mut body, 0);
        always_checks[id] |= at_end.min(walker.open[0].at_exits) > 0;
        ir.routines[id].body = body;
    }
}

/// Follows the paths through one routine.
struct Walker<'a> {
    ir: &'a Ir,
    /// By routine: whether every call of it passes a check.
    always_checks: &'a [bool],
    /// The routine, and then the loops and blocks around the current statement.
    open: Vec<Open>,
}

struct Open {
    /// `None` for the routine.
    scope: Option<ScopeId>,
    at: TokenId,
    /// What holds at all the `break`s or `return`s that leave it.
    at_exits: Covered,
    /// Whether checks go just before the loop repeats. A loop such as `restart: ... goto restart`
    /// seldom does, and then costs nothing.
    checks_on_repeat: bool,
    needs_check_at_top: bool,
}

impl Open {
    fn new(scope: Option<ScopeId>, at: TokenId) -> Self {
        Self { scope, at, at_exits: ALL, checks_on_repeat: false, needs_check_at_top: false }
    }
}

impl Walker<'_> {
    /// Takes what holds before some statements, and returns what holds after them.
    fn body(&mut self, body: &mut Body, mut covered: Covered) -> Covered {
        for mut stmt in std::mem::take(body) {
            covered = self.statement(&mut stmt, covered, body);
            body.push(stmt);
        }
        covered
    }

    /// A check that must precede the statement is added to `out`.
    fn statement(&mut self, stmt: &mut Stmt, mut covered: Covered, out: &mut Body) -> Covered {
        match &mut stmt.kind {
            StmtKind::CheckCancel | StmtKind::Goto(_) | StmtKind::Standard(Action::Halt, _) => ALL,
            StmtKind::Assign(_, expr) | StmtKind::Call(expr) => self.expr(expr, covered),
            StmtKind::If(arms, otherwise) => {
                let mut after = ALL;
                for (condition, body) in arms {
                    covered = self.expr(condition, covered);
                    after = after.min(self.body(body, covered));
                }
                after.min(self.body(otherwise, covered))
            }
            StmtKind::Case { selector, arms, others, is_complete } => {
                covered = self.expr(selector, covered);
                let if_missed = if others.is_none() && !*is_complete { covered } else { ALL };
                let bodies = arms.iter_mut().map(|(_, body)| body).chain(others);
                bodies.map(|body| self.body(body, covered)).fold(if_missed, Covered::min)
            }
            StmtKind::Block(scope, body) => {
                self.open.push(Open::new(Some(*scope), stmt.at));
                self.body(body, covered).min(self.close().at_exits)
            }
            StmtKind::Loop(scope, body) => {
                let mut open = Open::new(Some(*scope), stmt.at);
                open.checks_on_repeat = continues(body, *scope) <= MAX_CONTINUES;
                let open = self.loop_body(open, None, body, covered);
                if open.needs_check_at_top {
                    body.insert(0, check(stmt.at));
                    return ALL;
                }
                open.at_exits
            }
            StmtKind::While(scope, condition, body) => {
                let open = Open::new(Some(*scope), stmt.at);
                if self.loop_body(open, Some(condition), body, covered).needs_check_at_top {
                    body.insert(0, check(stmt.at));
                }
                self.expr(condition, covered)
            }
            StmtKind::For(scope, range, body) => {
                let (open, steps) =
                    (Open::new(Some(*scope), stmt.at), for_steps(self.ir, range, body));
                if self.loop_body(open, None, body, covered).needs_check_at_top {
                    if steps > MAX_STEPS {
                        body.insert(0, check(stmt.at));
                    } else if steps > MAX_TINY_STEPS {
                        out.push(check(stmt.at));
                        return ALL;
                    }
                }
                covered
            }
            StmtKind::Exit(exit) => {
                let target = match *exit {
                    Exit::Break(scope) | Exit::Continue(scope) => Some(scope),
                    Exit::Return => None,
                };
                let depth = self.open.iter().rposition(|open| open.scope == target);
                let depth = depth.expect("an exit is inside its scope");
                match exit {
                    Exit::Continue(_) => self.repeat(depth, covered, out),
                    _ => self.open[depth].at_exits = self.open[depth].at_exits.min(covered),
                }
                ALL
            }
            StmtKind::Return { value, .. } => {
                self.open[0].at_exits = self.open[0].at_exits.min(self.expr(value, covered));
                ALL
            }
            _ => covered,
        }
    }

    /// Follows one iteration, and returns what it shows of the loop.
    fn loop_body(
        &mut self,
        open: Open,
        condition: Option<&Expr>,
        body: &mut Body,
        covered: Covered,
    ) -> Open {
        let depth = self.open.len();
        self.open.push(open);
        let at_top = covered.min(depth);
        let at_end = self.body(body, condition.map_or(at_top, |it| self.expr(it, at_top)));
        self.repeat(depth, at_end, body);
        self.close()
    }

    /// Control goes back to the top of the loop at `depth`, after the statements in `out`.
    fn repeat(&mut self, depth: usize, covered: Covered, out: &mut Body) {
        match &mut self.open[depth] {
            _ if covered > depth => {}
            open if open.checks_on_repeat => out.push(check(open.at)),
            open => open.needs_check_at_top = true,
        }
    }

    fn close(&mut self) -> Open {
        self.open.pop().expect("a scope is open")
    }

    fn expr(&self, expr: &Expr, mut covered: Covered) -> Covered {
        each_evaluated(expr, &mut |part| match part {
            ExprKind::Call(Callee::Routine(id), _) if self.always_checks[*id] => covered = ALL,
            _ => {}
        });
        covered
    }
}

fn check(at: TokenId) -> Stmt {
    Stmt::new(at, StmtKind::CheckCancel)
}

fn continues(body: &Body, scope: ScopeId) -> usize {
    let mut count = 0;
    for stmt in body {
        count +=
            usize::from(matches!(stmt.kind, StmtKind::Exit(it) if it == Exit::Continue(scope)));
        stmt.each_body(&mut |inner| count += continues(inner, scope));
    }
    count
}
