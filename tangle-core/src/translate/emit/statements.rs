//! Statements other than loops.

use super::Emitter;
use super::arithmetic::has_rust_operator;
use super::lvalues::Access;
use super::notes::Position;
use super::rust_expr::{Repr, RustExpr, operator};
use crate::translate::ir::{Body, Expr, ExprKind, Op, Stmt, StmtKind, TypeId};
use crate::translate::tokens::{Term, TermKind, TokenId};

impl Emitter<'_> {
    pub(super) fn body(&mut self, body: &Body) -> String {
        let mut text = String::new();
        for stmt in body {
            text += &self.notes_before(&stmt.notes.before);
            self.begin_statement();
            let rust = self.statement(stmt);
            text += &self.take_prelude();
            text += &match stmt.kind {
                StmtKind::Return { is_tail: true, .. } => {
                    self.comments(&stmt.notes.after, Position::Ahead) + &rust
                }
                _ => rust + &self.notes_after(&stmt.notes.after),
            };
        }
        text
    }

    /// The statements that have been hoisted, for the caller to write.
    pub(super) fn take_prelude(&mut self) -> String {
        std::mem::take(&mut self.method.prelude)
    }

    /// The condition of a `while` or an `else if`, which cannot hoist anything out of its
    /// statement.
    fn self_contained_condition(&mut self, condition: &Expr) -> String {
        self.in_own_block(|it| it.expr(condition)).text
    }

    fn statement(&mut self, stmt: &Stmt) -> String {
        match &stmt.kind {
            StmtKind::Assign(target, value) => self.assignment(target, value),
            StmtKind::Call(call) => self.expr(call).text + ";\n",
            StmtKind::Standard(action, arguments) => self.action(stmt.at, *action, arguments),
            StmtKind::If(arms, otherwise) => self.if_statement(arms, otherwise),
            StmtKind::Case { selector, arms, others, is_complete } => {
                self.case(stmt.at, selector, arms, others.as_ref(), *is_complete)
            }
            StmtKind::While(scope, condition, body) => {
                let header = format!("while {} {{\n", self.self_contained_condition(condition));
                self.scope(*scope, Some(&header), body)
            }
            StmtKind::For(scope, range, body) => self
                .block_write(range, body)
                .unwrap_or_else(|| self.for_loop(stmt.at, *scope, range, body)),
            StmtKind::Loop(scope, body) => self.scope(*scope, Some("loop {\n"), body),
            StmtKind::Block(scope, body) => self.scope(*scope, None, body),
            StmtKind::Exit(exit) => self.exit(*exit),
            StmtKind::Return { value, is_tail: true } => self.returned(value) + "\n",
            StmtKind::Return { value, .. } => format!("return {};\n", self.returned(value)),
            StmtKind::Empty => String::new(),
            StmtKind::CheckCancel => format!("self.host.check_cancel({})?;\n", self.line(stmt.at)),
            StmtKind::Goto(label) => {
                format!("return Err(Fault::jump({}));\n", self.jump_target(*label))
            }
            StmtKind::Label(_) | StmtKind::Repeat(..) | StmtKind::Jump(_) => {
                unreachable!("structuring removes these")
            }
        }
    }

    fn assignment(&mut self, target: &Expr, value: &Expr) -> String {
        self.update(target, value).unwrap_or_else(|| {
            let stored = self.stored(value, target.ty, self.repr_of_designator(target));
            self.store(target, stored, value.calls, self.is_local_only(value))
        })
    }

    /// Assigns a value. It is evaluated before the target, as in Rust's own assignment, and is
    /// hoisted where a setter would change that order or borrow the program twice.
    pub(super) fn store(
        &mut self,
        target: &Expr,
        value: RustExpr,
        calls: bool,
        is_local_only: bool,
    ) -> String {
        let (is_direct, is_borrowed) = (self.is_addressable(target), self.is_borrowed(target));
        let is_whole = matches!(*target.kind, ExprKind::Variable(_));
        let must_precede = match calls {
            true => !is_direct || !is_whole && (is_borrowed || target.calls),
            false => !is_direct && !is_whole && is_borrowed && !is_local_only,
        };
        let value = self.hoist_if(must_precede, "value", value);
        if let ExprKind::Macro(id, arguments) = &*target.kind {
            return self.macro_call(target.at, *id, arguments, Some(value)).text + ";\n";
        }
        let lvalue = self.lvalue(target, Access::Write);
        self.write(&lvalue, &value.text)
    }

    /// `x := x + y` as `x += y`, where `x` is a number and that is the same.
    fn update(&mut self, target: &Expr, value: &Expr) -> Option<String> {
        let ExprKind::Binary(op, left, right) = &*value.kind else { return None };
        let operand = match op {
            _ if left.same_as(target) => right,
            Op::Add | Op::Multiply if right.same_as(target) => left,
            _ => return None,
        };
        let repr = self.layout.computed(target.ty);
        if repr == Repr::Other
            || value.calls
            || !self.is_addressable(target)
            || self.repr_of_designator(target) != repr
            || self.options.checks && target.ty != value.ty
        {
            return None;
        }
        let (change, lvalue) = (self.value(operand), self.lvalue(target, Access::Write));
        let old = self.read(&lvalue);
        if has_rust_operator(*op, &old, &change) {
            let (sign, _) = operator(*op);
            return Some(format!("{} {sign}= {};\n", self.target(&lvalue), change.text));
        }
        let new = self.operation(*op, old, change, value.at);
        Some(self.write(&lvalue, &new.text))
    }

    fn if_statement(&mut self, arms: &[(Expr, Body)], otherwise: &Body) -> String {
        let first = self.expr(&arms[0].0).text;
        let mut text = self.take_prelude();
        text += &format!("if {first} {{\n{}}}", self.body(&arms[0].1));
        for (condition, body) in &arms[1..] {
            let condition = self.self_contained_condition(condition);
            text += &format!(" else if {condition} {{\n{}}}", self.body(body));
        }
        if !otherwise.is_empty() {
            text += &format!(" else {{\n{}}}", self.body(otherwise));
        }
        text + "\n"
    }

    fn case(
        &mut self,
        at: TokenId,
        selector: &Expr,
        arms: &[(Vec<Expr>, Body)],
        others: Option<&Body>,
        is_complete: bool,
    ) -> String {
        let value = self.value(selector);
        let mut text = format!("{}match {} {{\n", self.take_prelude(), value.text);
        for (labels, body) in arms {
            let pattern = self.pattern(labels);
            text += &format!("{pattern} => {{\n{}}}\n", self.body(body));
        }
        match others {
            Some(body) => text += &format!("_ => {{\n{}}}\n", self.body(body)),
            None if is_complete => {}
            None if self.options.checks => {
                let other = value.with_text("other".to_owned());
                let number = self.ordinal_of(other, selector.ty).converted(Repr::I32).text;
                text += &format!("other => Err(Fault::no_case({number}, {}))?,\n", self.line(at));
            }
            None => text += "_ => {}\n",
        }
        text + "}\n"
    }

    /// The pattern of an arm. Three or more consecutive numerals become a range.
    fn pattern(&mut self, labels: &[Expr]) -> String {
        let (mut alternatives, mut numerals) = (Vec::new(), Vec::new());
        for label in labels {
            match self.case_label(label) {
                CaseLabel::Name(name) => alternatives.push(name),
                CaseLabel::Numeral(text) => numerals.push((label.value.unwrap_or_default(), text)),
            }
        }
        numerals.sort_by_key(|&(value, _)| value);
        for run in numerals.chunk_by(|a, b| a.0.checked_add(1) == Some(b.0)) {
            match run {
                [(_, first), _, .., (_, last)] => alternatives.push(format!("{first}..={last}")),
                _ => alternatives.extend(run.iter().map(|(_, text)| text.clone())),
            }
        }
        alternatives.join(" | ")
    }

    fn case_label(&mut self, label: &Expr) -> CaseLabel {
        let (value, host) = (label.value.unwrap_or_default(), self.ir.types.host(label.ty));
        match (&*label.kind, host) {
            (ExprKind::Constant(id), _) => CaseLabel::Name(self.names.constants[*id].clone()),
            (ExprKind::Literal, TypeId::INTEGER) => match self.terms(label).as_slice() {
                [] => CaseLabel::Numeral(value.to_string()),
                [term] if !term.negated => match self.literal(label) {
                    numeral if numeral.is_untyped => CaseLabel::Numeral(numeral.text),
                    numeric_macro => CaseLabel::Name(numeric_macro.text),
                },
                // A pattern cannot be a sum, so the terms go into a comment.
                terms => CaseLabel::Numeral(self.annotated(value, self.sum_as_typed(terms))),
            },
            (_, TypeId::INTEGER | TypeId::CHAR) => {
                CaseLabel::Numeral(self.ordinal_constant(host, value).text)
            }
            _ => CaseLabel::Name(self.ordinal_constant(host, value).text),
        }
    }

    fn sum_as_typed(&self, terms: &[Term]) -> Vec<u8> {
        let mut sum = Vec::new();
        for (position, term) in terms.iter().enumerate() {
            let plus: &[u8] = if position == 0 { b"" } else { b" + " };
            sum.extend(if term.negated { b" - " } else { plus });
            match term.kind {
                TermKind::Macro(name) | TermKind::PoolString(name) => {
                    sum.extend(self.tokens.symbols.name(name))
                }
                _ => sum.extend(term.value.to_string().bytes()),
            }
        }
        sum
    }
}

/// A label of a `case`, as a pattern. Numerals may be joined into ranges; names are kept.
enum CaseLabel {
    Name(String),
    Numeral(String),
}
