//! Arithmetic. An operator is written plainly where the declared ranges rule out overflow.

use super::Emitter;
use super::expressions::condition;
use super::rust::{Form, Precedence, Repr, Rust, Span};
use crate::translate::input::At;
use crate::translate::ir::{Expr, ExprKind, Function, Op};
use crate::translate::types::TypeId;

impl Emitter<'_> {
    pub(super) fn arithmetic(&mut self, expr: &Expr, op: Op, left: &Expr, right: &Expr) -> Rust {
        let first = self.value(left);
        if expr.ty == TypeId::INTEGER
            && matches!((op, &*right.kind), (Op::Add | Op::Subtract, ExprKind::Literal))
            && let Some(sum) = self.spliced(&first, op, right)
        {
            return sum;
        }
        let second = if left.calls { self.sealed(|it| it.value(right)) } else { self.value(right) };
        self.operation(op, first, second, expr.at)
    }

    pub(super) fn operation(&mut self, op: Op, left: Rust, right: Rust, at: At) -> Rust {
        match left.repr {
            Repr::Integer(_) => self.integer_operation(op, left, right, at),
            _ if is_plain(op, &left, &right) => Rust::binary(left, sign(op), right, precedence(op)),
            _ => self.fallible("divide", &[left, right], at, Repr::F64),
        }
    }

    pub(super) fn integer_operation(&mut self, op: Op, left: Rust, right: Rust, at: At) -> Rust {
        let sure = result(op, left.sure, right.sure).wrapped();
        let declared = result(op, left.declared, right.declared).wrapped();
        let (method, function) = match op {
            Op::Add => ("wrapping_add", "add"),
            Op::Subtract => ("wrapping_sub", "sub"),
            Op::Multiply => ("wrapping_mul", "mul"),
            Op::Div => ("", "div"),
            _ => ("rem_euclid", "modulo"),
        };
        let is_safe = match op {
            Op::Div => false,
            Op::Mod => right.sure.0 > 0,
            _ => !self.options.checks,
        };
        let value = if is_plain(op, &left, &right) {
            Rust::binary(left, sign(op), right, precedence(op))
        } else if !is_safe {
            self.fallible(function, &[left, right], at, Repr::I32)
        } else if left.as_numeral().is_some() && matches!(op, Op::Add | Op::Multiply) {
            right.method(method, &left.text)
        } else {
            left.method(method, &right.text)
        };
        Rust { sure, declared, ..value }
    }

    /// `x + (a - b)`, where TANGLE has folded the last two, as the `x + a - b` that the web has.
    fn spliced(&mut self, left: &Rust, op: Op, number: &Expr) -> Option<Rust> {
        let terms = self.terms(number);
        let reach: i64 = terms.iter().map(|term| i64::from(term.value).abs()).sum();
        if terms.len() < 2
            || !Span::INTEGER.holds(Span(left.declared.0 - reach, left.declared.1 + reach))
        {
            return None;
        }
        let value = number.value.map(|value| Span::of((value, value)))?;
        let (sure, declared) =
            (result(op, left.sure, value).wrapped(), result(op, left.declared, value));
        Some(Rust { sure, declared, ..self.with_terms(left.clone(), terms, op == Op::Subtract) })
    }

    pub(super) fn numeric_function(
        &mut self,
        expr: &Expr,
        function: Function,
        operand: &Expr,
    ) -> Rust {
        use Function::*;
        if function == ToReal {
            let number = self.expr(operand);
            return match (&number.form, number.as_numeral()) {
                (Form::Decimal, Some(value)) => Rust::real(value as f64),
                _ => number.converted(Repr::F64),
            };
        }
        if let (Negate, ExprKind::Literal, TypeId::INTEGER) = (function, &*operand.kind, operand.ty)
        {
            return self.sum_of_terms(operand, true);
        }
        let value = self.value(operand);
        match function {
            Odd => {
                let remainder = Rust::binary(value, "%", Rust::integer(2), Precedence::Product);
                condition(Rust::binary(remainder, "!=", Rust::integer(0), Precedence::Comparison))
            }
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

    fn integer_function(&mut self, function: Function, value: Rust, at: At) -> Rust {
        let (name, method, argument) = match function {
            Function::Negate => ("neg", "neg", ""),
            Function::Abs => ("abs", "abs", ""),
            _ => ("sqr", "pow", "2"),
        };
        let image = |Span(low, high): Span| {
            let greatest = low.abs().max(high.abs());
            match function {
                Function::Negate => Span(-high, -low),
                Function::Abs => Span(0, greatest),
                _ => Span(0, greatest * greatest),
            }
        };
        let (sure, declared) = (image(value.sure), image(value.declared));
        let value = match (Span::INTEGER.holds(declared), self.options.checks) {
            (true, _) if function == Function::Negate => value.prefixed('-'),
            (true, _) => value.method(method, argument),
            (false, false) => value.method(&format!("wrapping_{method}"), argument),
            (false, true) => self.fallible(name, &[value], at, Repr::I32),
        };
        Rust { sure: sure.wrapped(), declared: declared.wrapped(), ..value }
    }

    /// A call of one of the runtime's functions that can fault.
    fn fallible(&mut self, function: &str, operands: &[Rust], at: At, repr: Repr) -> Rust {
        self.parts.reals |= operands[0].repr == Repr::F64;
        let operands: String = operands.iter().flat_map(|operand| [&operand.text, ", "]).collect();
        Rust::atom(format!("{function}({operands}{})?", self.line(at)), repr)
    }
}

/// Whether Rust's own operator does what Pascal's does.
pub fn is_plain(op: Op, left: &Rust, right: &Rust) -> bool {
    match op {
        Op::Divide => matches!(*right.unsigned_form(), Form::Real(divisor) if divisor != 0.0),
        _ if left.repr != Repr::I32 => true,
        Op::Div => right.sure.0 > 0 || right.sure.1 < -1,
        Op::Mod => left.sure.0 >= 0 && right.sure.0 > 0,
        _ => Span::INTEGER.holds(result(op, left.declared, right.declared)),
    }
}

pub fn sign(op: Op) -> &'static str {
    match op {
        Op::Add => "+",
        Op::Subtract => "-",
        Op::Multiply => "*",
        Op::Divide | Op::Div => "/",
        Op::Mod => "%",
        Op::And => "&&",
        Op::Or => "||",
        Op::Equal | Op::In => "==",
        Op::NotEqual => "!=",
        Op::Less => "<",
        Op::LessEqual => "<=",
        Op::Greater => ">",
        Op::GreaterEqual => ">=",
    }
}

fn precedence(op: Op) -> Precedence {
    if matches!(op, Op::Add | Op::Subtract) { Precedence::Sum } else { Precedence::Product }
}

/// The values of an operation on integers, were there no overflow.
fn result(op: Op, left: Span, right: Span) -> Span {
    let corners = |apply: fn(i64, i64) -> i64| {
        let (a, b) = (apply(left.0, right.0), apply(left.0, right.1));
        let (c, d) = (apply(left.1, right.0), apply(left.1, right.1));
        Span(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    };
    match op {
        Op::Add => Span(left.0 + right.0, left.1 + right.1),
        Op::Subtract => Span(left.0 - right.1, left.1 - right.0),
        Op::Multiply => corners(|a, b| a * b),
        Op::Div if right.0 > 0 || right.1 < 0 => corners(|a, b| a / b),
        Op::Div => Span(left.0.min(-left.1), left.1.max(-left.0)),
        _ => Span(0, (right.1 - 1).max(0)),
    }
}
