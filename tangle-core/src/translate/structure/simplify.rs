//! Replaces jumps by their routes, and removes needless blocks and exits. Unreachable statements go
//! too, since rustc would warn of them.

use std::collections::{HashMap, HashSet};

use super::{MAX_ARMS, Route};
use crate::translate::ir::{
    Action, Body, Exit, Expr, ExprKind, LabelId, Op, ScopeId, Stmt, StmtKind, TypeId,
};

/// The body of a routine, and whether control can reach its end.
pub(crate) fn simplify(
    body: Body,
    routes: &[Route],
    scope_labels: &mut [Option<LabelId>],
) -> (Body, bool) {
    let mut simplifier =
        Simplifier { routes, scope_labels, aliases: HashMap::new(), break_targets: HashSet::new() };
    let mut simplified = Vec::new();
    let falls_through = simplifier.sequence(body, Some(Exit::Return), &mut simplified);
    (simplified, falls_through)
}

struct Simplifier<'a> {
    routes: &'a [Route],
    scope_labels: &'a mut [Option<LabelId>],
    /// For each block that was removed, the exit that replaces a `break` out of it.
    aliases: HashMap<ScopeId, Exit>,
    /// The open scopes that something breaks out of.
    break_targets: HashSet<ScopeId>,
}

impl Simplifier<'_> {
    /// `tail` is the exit that has the same effect as reaching the end of `body`, and so can be
    /// left out there. Returns whether control can reach the end.
    fn sequence(&mut self, body: Body, tail: Option<Exit>, out: &mut Body) -> bool {
        let mut body = self.routed(body);
        while let Some(StmtKind::Exit(exit)) = body.last().map(|stmt| &stmt.kind)
            && Some(self.resolve(*exit)) == tail
        {
            body.pop();
        }
        let last = body.len().saturating_sub(1);
        let mut statements = body.into_iter().enumerate();
        statements.all(|(at, stmt)| self.statement(stmt, tail.filter(|_| at == last), out))
    }

    /// The statements, with each jump replaced by its route.
    fn routed(&self, body: Body) -> Body {
        if !body.iter().any(|stmt| matches!(stmt.kind, StmtKind::Jump(_))) {
            return body;
        }
        let mut routed = Vec::with_capacity(body.len());
        for stmt in body {
            let StmtKind::Jump(jump) = stmt.kind else {
                routed.push(stmt);
                continue;
            };
            let (route, at) = (self.routes[jump], stmt.at);
            if let Some((variable, value)) = route.assigns {
                let target = Expr::new(at, TypeId::INTEGER, ExprKind::Variable(variable));
                let value = Expr::ordinal(at, TypeId::INTEGER, value);
                routed.push(Stmt::new(at, StmtKind::Assign(target, value)));
            }
            routed.extend(route.exit.map(|exit| Stmt { kind: StmtKind::Exit(exit), ..stmt }));
        }
        routed
    }

    fn statement(&mut self, mut stmt: Stmt, tail: Option<Exit>, out: &mut Body) -> bool {
        let falls_through = match &mut stmt.kind {
            StmtKind::Block(scope, body) => {
                let (scope, body) = (*scope, std::mem::take(body));
                return self.block(stmt, scope, body, tail, out);
            }
            StmtKind::Exit(exit) => {
                *exit = self.resolve(*exit);
                if let Exit::Break(scope) = *exit {
                    self.break_targets.insert(scope);
                }
                false
            }
            StmtKind::Goto(_) | StmtKind::Standard(Action::Halt, _) => false,
            StmtKind::If(arms, otherwise) => {
                let bodies = arms.iter_mut().map(|(_, body)| body).chain([&mut *otherwise]);
                let falls_through = bodies.fold(false, |any, body| any | self.branch(body, tail));
                simplify_if(arms, otherwise);
                falls_through
            }
            StmtKind::Case { arms, others, is_complete, .. } => {
                let may_miss = others.is_none() && !*is_complete;
                let bodies = arms.iter_mut().map(|(_, body)| body).chain(others);
                bodies.fold(may_miss, |any, body| any | self.branch(body, tail))
            }
            StmtKind::While(scope, _, body) | StmtKind::For(scope, _, body) => {
                self.loop_body(*scope, body);
                true
            }
            StmtKind::Loop(scope, body) => self.loop_body(*scope, body),
            _ => true,
        };
        out.push(stmt);
        falls_through
    }

    fn branch(&mut self, body: &mut Body, tail: Option<Exit>) -> bool {
        let original = std::mem::take(body);
        self.sequence(original, tail, body)
    }

    /// Tells whether anything breaks out of the loop.
    fn loop_body(&mut self, scope: ScopeId, body: &mut Body) -> bool {
        self.branch(body, Some(Exit::Continue(scope)));
        // `if c { continue } break` is `if !c { break }`.
        if let [.., test, last] = &mut body[..]
            && let (StmtKind::If(arms, otherwise), StmtKind::Exit(leave)) =
                (&mut test.kind, &last.kind)
            && let ([(condition, action)], []) = (&mut arms[..], &otherwise[..])
            && let [Stmt { kind: StmtKind::Exit(again), .. }] = &mut action[..]
            && *again == Exit::Continue(scope)
        {
            *again = *leave;
            *condition = std::mem::replace(condition, Expr::error(0)).negated();
            body.pop();
        }
        self.break_targets.remove(&scope)
    }

    /// A block is needless if leaving it is the same as `tail`, if it holds only a loop that can be
    /// left instead, or if nothing breaks out of it.
    fn block(
        &mut self,
        mut stmt: Stmt,
        scope: ScopeId,
        body: Body,
        tail: Option<Exit>,
        out: &mut Body,
    ) -> bool {
        let body = self.routed(body);
        let only_loop = match &body[..] {
            [only] => loop_scope(only).filter(|&inner| self.scope_labels[inner].is_none()),
            _ => None,
        };
        if let Some(alias) = tail.or(only_loop.map(Exit::Break)) {
            if let Exit::Break(target) | Exit::Continue(target) = alias {
                self.scope_labels[target] = self.scope_labels[target].or(self.scope_labels[scope]);
            }
            self.aliases.insert(scope, alias);
            return self.sequence(body, tail, out);
        }
        let mut inside = Vec::new();
        let falls_through = self.sequence(body, Some(Exit::Break(scope)), &mut inside);
        if !self.break_targets.remove(&scope) {
            out.append(&mut inside);
            return falls_through;
        }
        stmt.kind = StmtKind::Block(scope, inside);
        out.push(stmt);
        true
    }

    fn resolve(&self, exit: Exit) -> Exit {
        match exit {
            Exit::Break(scope) => self.aliases.get(&scope).copied().unwrap_or(exit),
            _ => exit,
        }
    }
}

fn loop_scope(stmt: &Stmt) -> Option<ScopeId> {
    match stmt.kind {
        StmtKind::Loop(scope, _) | StmtKind::While(scope, ..) | StmtKind::For(scope, ..) => {
            Some(scope)
        }
        _ => None,
    }
}

/// Makes `if !a { x }` of `if a {} else { x }`, `else if` of `else { if … }`, and `if a && b` of
/// `if a { if b … }`.
fn simplify_if(arms: &mut Vec<(Expr, Body)>, otherwise: &mut Body) {
    if let Some((condition, body)) = arms.last_mut()
        && body.is_empty()
        && !otherwise.is_empty()
    {
        *condition = std::mem::replace(condition, Expr::error(0)).negated();
        std::mem::swap(body, otherwise);
    }
    let spare_arms = MAX_ARMS.saturating_sub(arms.len());
    if let Some((mut inner, last)) = take_if(otherwise, |inner, _| inner.len() <= spare_arms) {
        arms.append(&mut inner);
        *otherwise = last;
    } else if let Some((condition, body)) = arms.last_mut().filter(|_| otherwise.is_empty())
        && let Some((mut inner, _)) =
            take_if(body, |inner, last| inner.len() == 1 && last.is_empty())
        && let Some((second, action)) = inner.pop()
    {
        let both = ExprKind::Binary(Op::And, std::mem::replace(condition, Expr::error(0)), second);
        *condition = Expr::new(0, TypeId::BOOLEAN, both);
        *body = action;
    }
}

type Branches = (Vec<(Expr, Body)>, Body);

/// If `body` is a single `if` that `suits`, takes its branches. Its notes move to its first
/// statement.
fn take_if(body: &mut Body, suits: impl Fn(&[(Expr, Body)], &Body) -> bool) -> Option<Branches> {
    let [Stmt { kind: StmtKind::If(arms, otherwise), notes, .. }] = &mut body[..] else {
        return None;
    };
    if !suits(arms, otherwise) {
        return None;
    }
    if let Some(first) = arms[0].1.first_mut().filter(|_| !notes.before.is_empty()) {
        first.notes.before = notes.before.start..first.notes.before.end.max(notes.before.end);
    }
    let taken = (std::mem::take(arms), std::mem::take(otherwise));
    body.clear();
    Some(taken)
}
