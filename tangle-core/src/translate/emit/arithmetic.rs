//! Arithmetic. Rust's own operator is used where the declared ranges rule out overflow. Elsewhere
//! the operation wraps, or faults under the option `checks`.

use super::Emitter;
use super::conditions::parity_test;
use super::rust_expr::{Form, Interval, Repr, RustExpr};
use crate::translate::ir::{Expr, ExprKind, Function, Op, TypeId};
use crate::translate::tokens::TokenId;

impl Emitter<'_> {
    pub(super) fn arithmetic(
        &mut self,
        expr: &Expr,
        op: Op,
        left: &Expr,
        right: &Expr,
    ) -> RustExpr {
        // Macros such as `@d cell(#)==a[top+#]` leave many zeros that have no name to show.
        let is_zero =
            |it: &Expr| it.is_number() && it.value == Some(0) && self.terms(it).is_empty();
        match op {
            Op::Add | Op::Subtract if is_zero(right) => return self.value(left),
            Op::Add if is_zero(left) => return self.value(right),
            _ => {}
        }
        let first = self.value(left);
        if expr.ty == TypeId::INTEGER
            && matches!(op, Op::Add | Op::Subtract)
            && let Some(sum) = self.unfolded_sum(&first, op, right)
        {
            return sum;
        }
        let second =
            if left.calls { self.in_own_block(|it| it.value(right)) } else { self.value(right) };
        self.operation(op, first, second, expr.at)
    }

    pub(super) fn operation(
        &mut self,
        op: Op,
        left: RustExpr,
        right: RustExpr,
        at: TokenId,
    ) -> RustExpr {
        if !matches!(left.repr, Repr::Integer(_)) {
            return match has_rust_operator(op, &left, &right) {
                true => left.binary(op, right),
                false => self.fallible("divide", &[left, right], at, Repr::F64),
            };
        }
        let proven = result_interval(op, left.proven, right.proven).wrapped();
        let declared = result_interval(op, left.declared, right.declared).wrapped();
        let (method, function) = match op {
            Op::Add => ("wrapping_add", "add"),
            Op::Subtract => ("wrapping_sub", "sub"),
            Op::Multiply => ("wrapping_mul", "mul"),
            Op::Div => ("", "div"),
            _ => ("rem_euclid", "modulo"),
        };
        let cannot_fault = match op {
            Op::Div => false,
            Op::Mod => right.proven.0 > 0,
            _ => !self.options.checks,
        };
        let value = if has_rust_operator(op, &left, &right) {
            left.binary(op, right)
        } else if !cannot_fault {
            self.fallible(function, &[left, right], at, Repr::I32)
        } else if left.as_numeral().is_some() && matches!(op, Op::Add | Op::Multiply) {
            right.method(method, &left.text)
        } else {
            left.method(method, &right.text)
        };
        RustExpr { proven, declared, ..value }
    }

    /// TANGLE folds `x + a - b` into `x` plus one number. This writes the terms out again, if no
    /// partial sum can overflow.
    fn unfolded_sum(&mut self, left: &RustExpr, op: Op, number: &Expr) -> Option<RustExpr> {
        let terms = self.terms(number);
        let magnitude: i64 = terms.iter().map(|term| term.value.abs()).sum();
        let partial_sums = Interval(left.declared.0 - magnitude, left.declared.1 + magnitude);
        if terms.len() < 2 || !Interval::INTEGER.contains(partial_sums) {
            return None;
        }
        let value = Interval::only(number.value?);
        let proven = result_interval(op, left.proven, value).wrapped();
        let declared = result_interval(op, left.declared, value);
        let sum = self.with_terms(left.clone(), terms, op == Op::Subtract);
        Some(RustExpr { proven, declared, ..sum })
    }

    pub(super) fn numeric_function(
        &mut self,
        expr: &Expr,
        function: Function,
        operand: &Expr,
    ) -> RustExpr {
        use Function::*;
        if function == ToReal {
            let number = self.expr(operand);
            return match (&number.form, number.as_numeral()) {
                (Form::Decimal, Some(value)) => RustExpr::real(value as f64),
                _ => number.converted(Repr::F64),
            };
        }
        let is_literal = matches!(*operand.kind, ExprKind::Literal);
        if function == Negate && is_literal && operand.ty == TypeId::INTEGER {
            return self.sum_of_terms(operand, true);
        }
        let value = self.value(operand);
        match function {
            Odd => parity_test(value, Op::NotEqual),
            _ if value.repr == Repr::I32 => self.integer_function(function, value, expr.at),
            Negate => value.prefixed('-'),
            Abs => value.method("abs", ""),
            Sqr => value.method("powi", "2"),
            Sin => value.method("sin", ""),
            Cos => value.method("cos", ""),
            Exp => value.method("exp", ""),
            Arctan => value.method("atan", ""),
            Ln => self.fallible("ln", &[value], expr.at, Repr::F64),
            Sqrt => self.fallible("sqrt", &[value], expr.at, Repr::F64),
            Trunc => self.fallible("trunc", &[value], expr.at, Repr::I32),
            _ => self.fallible("round", &[value], expr.at, Repr::I32),
        }
    }

    fn integer_function(&mut self, function: Function, value: RustExpr, at: TokenId) -> RustExpr {
        let (name, method, argument) = match function {
            Function::Negate => ("neg", "neg", ""),
            Function::Abs => ("abs", "abs", ""),
            _ => ("sqr", "pow", "2"),
        };
        let image = |Interval(low, high): Interval| {
            let greatest = low.abs().max(high.abs());
            match function {
                Function::Negate => Interval(-high, -low),
                Function::Abs => Interval(0, greatest),
                _ => Interval(0, greatest * greatest),
            }
        };
        let (proven, declared) = (image(value.proven), image(value.declared));
        let value = match (Interval::INTEGER.contains(declared), self.options.checks) {
            (true, _) if function == Function::Negate => value.prefixed('-'),
            (true, _) => value.method(method, argument),
            (false, false) => value.method(&format!("wrapping_{method}"), argument),
            (false, true) => self.fallible(name, &[value], at, Repr::I32),
        };
        RustExpr { proven: proven.wrapped(), declared: declared.wrapped(), ..value }
    }

    /// A call of one of the runtime's functions that can fault.
    fn fallible(&mut self, name: &str, operands: &[RustExpr], at: TokenId, repr: Repr) -> RustExpr {
        self.features.reals |= operands[0].repr == Repr::F64;
        let operands: String = operands.iter().flat_map(|operand| [&operand.text, ", "]).collect();
        RustExpr::atom(format!("{name}({operands}{})?", self.line(at)), repr)
    }
}

/// Whether Rust's own operator does what Pascal's does.
pub(crate) fn has_rust_operator(op: Op, left: &RustExpr, right: &RustExpr) -> bool {
    match op {
        Op::Divide => matches!(*right.unsigned_form(), Form::Real(divisor) if divisor != 0.0),
        _ if left.repr != Repr::I32 => true,
        Op::Div => right.proven.0 > 0 || right.proven.1 < -1,
        Op::Mod => left.proven.0 >= 0 && right.proven.0 > 0,
        _ => Interval::INTEGER.contains(result_interval(op, left.declared, right.declared)),
    }
}

/// The values that an operation on integers can have, before any wrapping.
fn result_interval(op: Op, left: Interval, right: Interval) -> Interval {
    let corners = |apply: fn(i64, i64) -> i64| {
        let (a, b) = (apply(left.0, right.0), apply(left.0, right.1));
        let (c, d) = (apply(left.1, right.0), apply(left.1, right.1));
        Interval(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    };
    match op {
        Op::Add => Interval(left.0 + right.0, left.1 + right.1),
        Op::Subtract => Interval(left.0 - right.1, left.1 - right.0),
        Op::Multiply => corners(|a, b| a * b),
        Op::Div if right.0 > 0 || right.1 < 0 => corners(|a, b| a / b),
        Op::Div => Interval(left.0.min(-left.1), left.1.max(-left.0)),
        _ => Interval(0, (right.1 - 1).max(0)),
    }
}
