//! Boolean expressions. `and` and `or` short-circuit.

use super::Emitter;
use super::rust_expr::{Form, Interval, Precedence, Repr, RustExpr};
use crate::translate::ir::{Expr, ExprKind, Function, Op, TypeId};

impl Emitter<'_> {
    pub(super) fn negation(&mut self, operand: &Expr) -> RustExpr {
        // Reals and sets are only partly ordered, so `not (a < b)` need not mean `a >= b`.
        if let ExprKind::Binary(op, left, right) = &*operand.kind
            && let Some(opposite) = op.opposite()
            && (matches!(op, Op::Equal | Op::NotEqual)
                || left.ty != TypeId::REAL && !self.ir.types.is_set(left.ty))
        {
            return self.comparison(opposite, left, right);
        }
        match &*operand.kind {
            ExprKind::Function(Function::Odd, number) => parity_test(self.value(number), Op::Equal),
            _ => self.expr(operand).prefixed('!'),
        }
    }

    pub(super) fn comparison(&mut self, op: Op, left: &Expr, right: &Expr) -> RustExpr {
        if let ExprKind::Binary(Op::Mod, number, divisor) = &*left.kind
            && matches!((op, right.value, number.value), (Op::Equal | Op::NotEqual, Some(0), None))
            && divisor.value.is_some_and(|divisor| divisor > 1)
        {
            // Rust's remainder is zero when Pascal's is, and takes less work.
            let remainder = self.value(number).binary(Op::Mod, self.value(divisor));
            return remainder.binary(op, self.value(right));
        }
        let (mut first, mut second);
        if self.layout.of(left.ty).is_boxed {
            [first, second] = [left, right].map(|string| {
                let bytes = self.bytes(string);
                match bytes.form {
                    Form::Prefixed('&', slice) => *slice,
                    _ => RustExpr::other(bytes.text + "[..]"),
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
        first.binary(op, second)
    }

    pub(super) fn membership(&mut self, member: &Expr, set: &Expr) -> RustExpr {
        let members = match &*set.kind {
            ExprKind::Set(members) if !members.is_empty() => members,
            _ => {
                let member = self.member(member);
                let set = self.expr(set).receiver();
                return RustExpr::other(format!("{set}.contains({member})"));
            }
        };
        let (value, mut items) = (self.argument(member), Vec::new());
        let has_ranges = members.iter().any(|(_, last)| last.is_some());
        for (first, last) in members {
            let first = self.argument(first).text;
            items.push(match last {
                Some(last) => format!("({first}, {})", self.argument(last).text),
                None if has_ranges => format!("({first}, {first})"),
                None => first,
            });
        }
        let items = items.join(", ");
        RustExpr::other(match has_ranges {
            true => format!("is_among({}, [{items}])", value.text),
            false => format!("[{items}].contains(&{})", value.operand(Precedence::Prefix)),
        })
    }
}

/// `number % 2 == 0` or `number % 2 != 0`.
pub(super) fn parity_test(number: RustExpr, op: Op) -> RustExpr {
    number.binary(Op::Mod, RustExpr::integer(2)).binary(op, RustExpr::integer(0))
}

/// Whether `value` is a numeral that fits the type.
fn is_numeral_of_type(value: &RustExpr, repr: Repr) -> bool {
    value.as_numeral().is_some_and(|value| repr.interval().contains(Interval::only(value)))
}
