//! Boolean expressions. `and` and `or` short-circuit.

use super::Emitter;
use super::arithmetic::operator;
use super::rust_expr::{Form, Interval, Precedence, Repr, RustExpr};
use crate::translate::ir::{Expr, ExprKind, Function, Op, TypeId};

impl Emitter<'_> {
    pub(super) fn connective(&mut self, op: Op, left: &Expr, right: &Expr) -> RustExpr {
        let precedence = if op == Op::And { Precedence::And } else { Precedence::Or };
        let first = self.expr(left);
        condition(RustExpr::binary(
            first,
            operator(op),
            self.in_own_block(|it| it.expr(right)),
            precedence,
        ))
    }

    pub(super) fn negation(&mut self, operand: &Expr) -> RustExpr {
        let types = &self.ir.types;
        match &*operand.kind {
            ExprKind::Binary(op, left, right) if op.is_comparison() => {
                let is_partial = left.ty == TypeId::REAL || types.is_set(left.ty);
                if let Some(opposite) =
                    op.opposite().filter(|_| !is_partial || matches!(op, Op::Equal | Op::NotEqual))
                {
                    return self.comparison(opposite, left, right);
                }
            }
            ExprKind::Function(Function::Odd, number) => {
                return parity_test(self.value(number), Op::Equal);
            }
            _ => {}
        }
        self.expr(operand).prefixed('!')
    }

    pub(super) fn comparison(&mut self, op: Op, left: &Expr, right: &Expr) -> RustExpr {
        if let ExprKind::Binary(Op::Mod, number, divisor) = &*left.kind
            && matches!((op, right.value, number.value), (Op::Equal | Op::NotEqual, Some(0), None))
            && divisor.value.is_some_and(|divisor| divisor > 1)
        {
            // Rust's remainder is zero when Pascal's is, and takes less work.
            let (number, divisor) = (self.value(number), self.value(divisor));
            let remainder = RustExpr::binary(number, "%", divisor, Precedence::Product);
            return compare(remainder, op, self.value(right));
        }
        let (mut first, mut second);
        if self.layout.of(left.ty).is_boxed {
            [first, second] = [left, right].map(|string| {
                let bytes = self.bytes(string);
                match bytes.form {
                    Form::Prefixed('&', slice) => *slice,
                    _ => RustExpr::atom(bytes.text + "[..]", Repr::Other),
                }
            });
        } else {
            first = self.expr(left);
            // `==` on a type that is not primitive borrows its left side while the right is
            // evaluated.
            let is_borrowed = first.repr == Repr::Other && right.calls && left.value.is_none();
            first = self.hoist_if(is_borrowed, "left", first);
            second = match self.as_character(right).filter(|_| first.repr == Repr::U8) {
                Some(character) => character,
                None if left.calls => self.in_own_block(|it| it.expr(right)),
                None => self.expr(right),
            };
        }
        if first.repr != second.repr {
            let common = match (first.repr, second.repr) {
                (narrow, Repr::I32) if is_numeral_of_type(&second, narrow) => narrow,
                (Repr::Integer(_), _) => Repr::I32,
                _ => Repr::F64,
            };
            (first, second) = (first.converted(common), second.converted(common));
        }
        compare(first, op, second)
    }

    pub(super) fn membership(&mut self, member: &Expr, set: &Expr) -> RustExpr {
        let text = match &*set.kind {
            ExprKind::Set(members) if !members.is_empty() => {
                let value = self.argument(member);
                let mut items = Vec::new();
                let has_ranges = members.iter().any(|(_, last)| last.is_some());
                for (first, last) in members {
                    let first = self.argument(first).text;
                    items.push(match last {
                        Some(last) => format!("({first}, {})", self.argument(last).text),
                        None if has_ranges => format!("({first}, {first})"),
                        None => first,
                    });
                }
                match has_ranges {
                    true => format!("is_among({}, [{}])", value.text, items.join(", ")),
                    false => format!(
                        "[{}].contains(&{})",
                        items.join(", "),
                        value.operand(Precedence::Prefix)
                    ),
                }
            }
            _ => {
                let member = self.member(member);
                format!("{}.contains({member})", self.expr(set).receiver())
            }
        };
        RustExpr::atom(text, Repr::Other)
    }
}

pub(super) fn compare(left: RustExpr, op: Op, right: RustExpr) -> RustExpr {
    condition(RustExpr::binary(left, operator(op), right, Precedence::Comparison))
}

/// `number % 2 == 0` or `number % 2 != 0`.
pub(super) fn parity_test(number: RustExpr, op: Op) -> RustExpr {
    let remainder = RustExpr::binary(number, "%", RustExpr::integer(2), Precedence::Product);
    compare(remainder, op, RustExpr::integer(0))
}

/// Marks an operation as one that yields a Boolean.
fn condition(operation: RustExpr) -> RustExpr {
    RustExpr::new(operation.text, operation.precedence, Repr::Other)
}

/// Whether `value` is a numeral that fits the type.
fn is_numeral_of_type(value: &RustExpr, repr: Repr) -> bool {
    value.as_numeral().is_some_and(|value| repr.interval().contains(Interval(value, value)))
}
