//! Drops the tests that have no effect, such as `if c then do_nothing`.

use std::ops::Range;

use crate::translate::ir::{
    Body, Expr, ExprKind, Function, Ir, Notes, Op, RoutineId, Stmt, StmtKind, Types,
};

/// A test stays if it calls a routine, or if it can fault. With `checks`, more can.
pub(super) fn drop_idle_tests(ir: &mut Ir, routine: RoutineId, checks: bool) {
    let mut pruner = Pruner { types: &ir.types, checks, dropped_notes: &mut ir.dropped_notes };
    pruner.body(&mut ir.routines[routine].body);
}

struct Pruner<'a> {
    types: &'a Types,
    checks: bool,
    dropped_notes: &'a mut Vec<Range<u32>>,
}

impl Pruner<'_> {
    fn body(&mut self, body: &mut Body) {
        // What precedes a dropped statement, such as the mark of its section, is not about it alone.
        let mut orphans: Option<Range<u32>> = None;
        body.retain_mut(|stmt| {
            let Notes { before, after } = &mut stmt.notes;
            if let Some(earlier) = orphans.take_if(|earlier| earlier.end == before.start) {
                before.start = earlier.start;
            }
            let (before, end) = (before.clone(), after.end.max(before.end));
            stmt.each_body_mut(&mut |inner| self.body(inner));
            let is_idle = self.prune(stmt);
            if is_idle {
                self.dropped_notes.push(before.end..end);
                orphans = Some(before.start..end);
            }
            !is_idle
        });
        if let (Some(last), Some(orphans)) = (body.last_mut(), orphans)
            && last.notes.after.end == orphans.start
        {
            last.notes.after.end = orphans.end;
        }
    }

    /// Drops the idle arms at the end of an `if`. Of `if f(x) then` only the call is left. Tells
    /// whether the whole statement is idle.
    fn prune(&self, stmt: &mut Stmt) -> bool {
        match &mut stmt.kind {
            StmtKind::If(arms, otherwise) if otherwise.is_empty() => {
                while arms.pop_if(|(test, body)| body.is_empty() && self.is_pure(test)).is_some() {}
                if let [(test, body)] = &arms[..]
                    && body.is_empty()
                    && matches!(*test.kind, ExprKind::Call(..))
                {
                    stmt.kind = StmtKind::Call(test.clone());
                    return false;
                }
                arms.is_empty()
            }
            StmtKind::Case { selector, arms, others, is_complete } => {
                let may_miss = self.checks && others.is_none() && !*is_complete;
                let mut inside = arms.iter().map(|(_, body)| body).chain(&*others).flatten();
                inside.all(|it| matches!(it.kind, StmtKind::Empty))
                    && !may_miss
                    && self.is_pure(selector)
            }
            _ => false,
        }
    }

    /// Whether evaluating an expression can neither change anything nor fault.
    fn is_pure(&self, expr: &Expr) -> bool {
        use Function::{Abs, Chr, Negate, Not, Odd, Ord, Sqr, ToReal};
        let mut is_pure = match &*expr.kind {
            _ if expr.value.is_some() => return true,
            ExprKind::Variable(_) | ExprKind::Constant(_) | ExprKind::Field(..) => true,
            ExprKind::Real(_) | ExprKind::String(_) | ExprKind::Nil => true,
            ExprKind::Index(array, index) => self.is_in_bounds(array, index),
            ExprKind::Function(Not | Odd | Ord | ToReal, _) => true,
            ExprKind::Function(Abs | Negate | Sqr | Chr, _) => !self.checks,
            ExprKind::Binary(Op::Add | Op::Subtract | Op::Multiply, ..) => !self.checks,
            ExprKind::Binary(Op::Div | Op::Mod, _, divisor) => divisor.value > Some(0),
            ExprKind::Binary(op, ..) => *op != Op::Divide,
            // A member that is not a constant may be one that no set can hold.
            ExprKind::Set(members) => members.iter().all(|(first, last)| {
                first.value.is_some() && last.as_ref().is_none_or(|last| last.value.is_some())
            }),
            _ => false,
        };
        expr.kind.each_operand(&mut |operand| is_pure = is_pure && self.is_pure(operand));
        is_pure
    }

    fn is_in_bounds(&self, array: &Expr, index: &Expr) -> bool {
        let bounds = self.types.range(self.types.index_type(array.ty));
        bounds.zip(index.value).is_some_and(|((low, high), index)| (low..=high).contains(&index))
    }
}
