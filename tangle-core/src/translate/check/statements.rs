//! Statements.

use std::collections::HashMap;
use std::ops::Range;

use super::{Checker, Entity};
use crate::translate::ir::{Body, Expr, ExprKind, ForLoop, Notes, Role, Stmt, StmtKind, TypeId};
use crate::translate::parse::ast::{self, Name, Statement, StatementKind};
use crate::translate::parse::limits;
use crate::translate::tokens::TokenId;

impl Checker<'_> {
    /// A statement that is not part of a sequence. Only a `goto` inside it can reach its labels.
    fn statement(&mut self, statement: &Statement, out: &mut Body) {
        self.labelled(statement, statement.at..statement.end, out);
    }

    /// Makes a designator safe to evaluate more than once: `a[i]` becomes `a[index]`, and `index :=
    /// i` is added to `out`. A pointer is saved in the same way.
    pub(super) fn stabilize(&mut self, mut place: Expr, out: &mut Body) -> Expr {
        *place.kind = match *place.kind {
            ExprKind::Index(array, index) => {
                ExprKind::Index(self.stabilize(array, out), self.save(index, "index", out))
            }
            ExprKind::Field(record, field) => ExprKind::Field(self.stabilize(record, out), field),
            ExprKind::Buffer(file) => ExprKind::Buffer(self.stabilize(file, out)),
            ExprKind::Deref(pointer) => ExprKind::Deref(self.save(pointer, "pointer", out)),
            other => other,
        };
        Expr::new(place.at, place.ty, *place.kind)
    }

    /// Checks that an expression is a variable that may be changed here.
    pub(super) fn require_variable(&mut self, place: Expr) -> Expr {
        match *place.kind {
            ExprKind::Variable(variable) if self.controls.contains(&variable) => {
                let name = self.tokens.quote(place.at);
                self.error(place.at, format!("`{name}` must not be changed inside its `for` loop"))
            }
            _ if place.is_variable() || place.is_error() => place,
            _ => self.error(place.at, "expected a variable"),
        }
    }

    /// Assigns a value to a new temporary, unless it is a constant.
    fn save(&mut self, value: Expr, word: &'static str, out: &mut Body) -> Expr {
        if value.value.is_some() {
            return value;
        }
        let (at, role) = (value.at, Role::Temporary(word));
        let variable = self.ir.add_variable(at, self.routine, role, value.ty.into());
        out.push(Stmt::new(at, StmtKind::Assign(self.ir.variable_expr(variable, at), value)));
        self.ir.variable_expr(variable, at)
    }

    fn labelled(&mut self, statement: &Statement, scope: Range<TokenId>, out: &mut Body) {
        for &at in &statement.labels {
            out.extend(self.place_label(at, scope.clone()).map(|label| Stmt::new(at, label)));
        }
        match &statement.kind {
            StatementKind::Empty => {}
            StatementKind::Compound(statements) => self.sequence(statement, statements, out),
            StatementKind::With(records, body) => self.with(records, body, out),
            _ => {
                let (before, first) = (self.notes_before(statement.at), out.len());
                let kind = self.statement_kind(statement, out);
                out.extend(kind.map(|kind| Stmt::new(statement.at, kind)));
                if first < out.len() {
                    let last = out.len() - 1;
                    out[first].notes.before = before;
                    out[last].notes.after = self.notes_after(statement.end);
                }
            }
        }
    }

    fn sequence(&mut self, whole: &Statement, statements: &[Statement], out: &mut Body) {
        for statement in statements {
            self.labelled(statement, whole.at..whole.end, out);
        }
    }

    pub(super) fn body(&mut self, statement: &Statement) -> Body {
        let mut body = Vec::new();
        self.statement(statement, &mut body);
        body
    }

    fn statement_kind(&mut self, statement: &Statement, out: &mut Body) -> Option<StmtKind> {
        Some(match &statement.kind {
            StatementKind::Assign(target, value) => self.assignment(target, value),
            StatementKind::Call(name, arguments) => return self.procedure(*name, arguments, out),
            StatementKind::Goto(label) => return self.goto(*label),
            StatementKind::If(arms, otherwise) => {
                let mut checked = Vec::with_capacity(arms.len());
                for (condition, body) in arms {
                    checked.push((self.typed(condition, TypeId::BOOLEAN), self.body(body)));
                }
                StmtKind::If(checked, otherwise.as_ref().map_or(Vec::new(), |body| self.body(body)))
            }
            StatementKind::Case { selector, arms, others } => {
                self.case(selector, arms, others.as_deref())
            }
            StatementKind::While(condition, body) => {
                StmtKind::While(0, self.typed(condition, TypeId::BOOLEAN), self.body(body))
            }
            StatementKind::Repeat(statements, condition) => {
                let mut body = Vec::new();
                self.sequence(statement, statements, &mut body);
                StmtKind::Repeat(body, self.typed(condition, TypeId::BOOLEAN))
            }
            StatementKind::For { control, first, last, downward, body } => {
                return self.for_statement(*control, [first, last], *downward, body);
            }
            StatementKind::Empty | StatementKind::Compound(_) | StatementKind::With(..) => {
                return None;
            }
        })
    }

    fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> StmtKind {
        let target = match *target.kind {
            ast::ExprKind::Name(name) => {
                Expr { tokens: target.tokens.clone(), ..self.assigned_name(name) }
            }
            _ => self.expression(target),
        };
        let target = self.require_variable(target);
        let value = self.typed(value, target.ty);
        StmtKind::Assign(target, value)
    }

    fn assigned_name(&mut self, name: Name) -> Expr {
        let entity = self.resolve(name);
        if let Entity::Routine(id) = entity
            && let Some(result) = self.ir.routines[id].result
            && (id == self.routine || self.ir.ancestors(self.routine).any(|outer| outer == id))
        {
            self.results_assigned.insert(id);
            return self.ir.variable_expr(result, name.at);
        }
        if matches!(entity, Entity::Variable(_) | Entity::WithField(..) | Entity::StandardFile(_)) {
            return self.named(name, entity);
        }
        self.wrong_kind(name, entity, "a variable")
    }

    fn case(
        &mut self,
        selector: &ast::Expr,
        arms: &[(Vec<ast::Expr>, Statement)],
        others: Option<&Statement>,
    ) -> StmtKind {
        let (selector, mut seen) = (self.ordinal(selector), HashMap::new());
        let mut checked = Vec::with_capacity(arms.len());
        for (labels, body) in arms {
            checked.push((self.case_labels(labels, selector.ty, &mut seen), self.arm(body)));
        }
        let is_complete = seen.len() as u64 == self.ir.types.count(self.host(selector.ty));
        let others = others.map(|body| self.arm(body)).filter(|_| !is_complete);
        StmtKind::Case { selector, arms: checked, others, is_complete }
    }

    /// The body of an arm of a `case`. An empty one keeps its comment, which says why it is empty.
    fn arm(&mut self, statement: &Statement) -> Body {
        let mut body = self.body(statement);
        if body.is_empty() {
            // A module may have supplied the labels, and ends at the colon.
            let colon = statement.at - 1;
            let mut ahead = self.tokens.trivia[self.next_note as usize..].iter();
            let has_mark = ahead.find(|it| it.before >= colon).is_some_and(|it| it.before == colon);
            let before = if has_mark { self.notes_before(colon) } else { 0..0 };
            let notes = Notes { before, after: self.notes_after(statement.end) };
            if has_mark || !notes.after.is_empty() {
                body.push(Stmt { at: statement.at, notes, kind: StmtKind::Empty });
            }
        }
        body
    }

    /// Like Knuth's compiler, and unlike ISO 7185, we let the variable belong to an outer block.
    fn for_statement(
        &mut self,
        name: Name,
        bounds: [&ast::Expr; 2],
        downward: bool,
        body: &Statement,
    ) -> Option<StmtKind> {
        let control = match self.resolve(name) {
            Entity::Variable(id) => self.require_variable(self.ir.variable_expr(id, name.at)),
            other => self.wrong_kind(name, other, "a variable"),
        };
        let control = self.require_ordinal(control);
        let [first, last] = bounds.map(|bound| self.typed(bound, control.ty));
        let open = self.controls.len();
        self.controls.extend(control.root_variable());
        let body = self.body(body);
        self.controls.truncate(open);
        let range = ForLoop { control: control.root_variable()?, first, last, downward };
        Some(StmtKind::For(0, Box::new(range), body))
    }

    fn with(&mut self, records: &[ast::Expr], body: &Statement, out: &mut Body) {
        let (open, limit) = (self.withs.len(), limits::STATEMENT_NESTING);
        for record in records {
            let mut record = self.expression(record);
            if !self.ir.types.is_record(record.ty) {
                record = self.mismatch("a record", &record);
            }
            if self.withs.len() >= limit as usize {
                self.error(record.at, format!("`with`s are nested past the limit of {limit}"));
                self.withs.push(Expr::error(record.at));
                break;
            }
            let record = self.stabilize(record, out);
            self.withs.push(record);
        }
        self.statement(body, out);
        self.withs.truncate(open);
    }
}
