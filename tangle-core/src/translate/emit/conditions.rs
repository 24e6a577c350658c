//! Boolean expressions. `and` and `or` stop as soon as they know.

use super::Emitter;
use super::arithmetic::sign;
use super::expressions::{condition, receiver};
use super::rust::{Precedence, Repr, Rust};
use crate::translate::ir::{Expr, ExprKind, Function, Op};
use crate::translate::types::TypeId;

impl Emitter<'_> {
    pub(super) fn connective(&mut self, op: Op, left: &Expr, right: &Expr) -> Rust {
        let precedence = if op == Op::And { Precedence::And } else { Precedence::Or };
        let first = self.expr(left);
        condition(Rust::binary(first, sign(op), self.sealed(|it| it.expr(right)), precedence))
    }

    pub(super) fn negation(&mut self, operand: &Expr) -> Rust {
        let types = &self.program.types;
        match &*operand.kind {
            ExprKind::Ordinal | ExprKind::Function(Function::Odd, _) if operand.value.is_some() => {
                return self.ordinal_constant(TypeId::BOOLEAN, 1 - operand.value.unwrap_or(0));
            }
            ExprKind::Binary(op, left, right) if op.is_comparison() => {
                let is_partial = left.ty == TypeId::REAL || types.is_set(left.ty);
                if let Some(opposite) =
                    op.opposite().filter(|_| !is_partial || matches!(op, Op::Equal | Op::NotEqual))
                {
                    self.review_operation(opposite, left, right);
                    return self.comparison(opposite, left, right);
                }
                self.allow("clippy::neg_cmp_op_on_partial_ord");
            }
            ExprKind::Function(Function::Odd, number) => {
                let remainder =
                    Rust::binary(self.value(number), "%", Rust::integer(2), Precedence::Product);
                return condition(Rust::binary(
                    remainder,
                    "==",
                    Rust::integer(0),
                    Precedence::Comparison,
                ));
            }
            ExprKind::Binary(Op::And | Op::Or, ..)
            | ExprKind::Function(Function::Succ | Function::Pred, _) => {
                self.allow("clippy::nonminimal_bool");
            }
            _ => {}
        }
        self.expr(operand).prefixed('!')
    }

    pub(super) fn comparison(&mut self, op: Op, left: &Expr, right: &Expr) -> Rust {
        if let ExprKind::Binary(Op::Mod, number, divisor) = &*left.kind
            && (is_equality(op), right.value, number.value) == (true, Some(0), None)
            && divisor.value.is_some_and(|divisor| divisor > 1)
        {
            // Rust's remainder is zero when Pascal's is, and takes less work.
            let remainder =
                Rust::binary(self.value(number), "%", self.value(divisor), Precedence::Product);
            return condition(Rust::binary(
                remainder,
                sign(op),
                self.value(right),
                Precedence::Comparison,
            ));
        }
        let (mut first, mut second);
        if self.layout.of(left.ty).is_boxed {
            [first, second] = [left, right].map(|string| {
                let text = self.bytes(string);
                let place =
                    text.strip_prefix('&').map_or_else(|| format!("{text}[..]"), str::to_owned);
                Rust::atom(place, Repr::Other)
            });
        } else {
            first = self.expr(left);
            // Rust compares all but its own scalars through references.
            let is_borrowed = first.repr == Repr::Other && right.calls && left.value.is_none();
            first = self.hoist_if(is_borrowed, "left", first);
            second = match self.as_character(right).filter(|_| first.repr == Repr::U8) {
                Some(character) => character,
                None if left.calls => self.sealed(|it| it.expr(right)),
                None => self.expr(right),
            };
        }
        if first.repr != second.repr {
            let common = match (first.repr, second.repr) {
                (narrow, Repr::I32) if is_telling(op, &second, narrow) => narrow,
                (Repr::Integer(_), _) => Repr::I32,
                _ => Repr::F64,
            };
            (first, second) = (first.converted(common), second.converted(common));
        }
        for (constant, other) in [(&first, &second), (&second, &first)] {
            let span = other.repr.span();
            if constant.sure.constant().is_some_and(|it| it == span.0 || it == span.1)
                && !is_equality(op)
            {
                self.allow("unused_comparisons");
                self.allow("clippy::absurd_extreme_comparisons");
            }
        }
        condition(Rust::binary(first, sign(op), second, Precedence::Comparison))
    }

    pub(super) fn membership(&mut self, member: &Expr, set: &Expr) -> Rust {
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
                format!("{}.contains({member})", receiver(self.expr(set)))
            }
        };
        Rust::atom(text, Repr::Other)
    }
}

fn is_equality(op: Op) -> bool {
    matches!(op, Op::Equal | Op::NotEqual)
}

/// Whether a numeral fits a narrow type so that comparing them is no foregone conclusion.
fn is_telling(op: Op, numeral: &Rust, narrow: Repr) -> bool {
    let (span, margin) = (narrow.span(), i64::from(!is_equality(op)));
    numeral.as_numeral().is_some_and(|value| span.0 + margin <= value && value <= span.1 - margin)
}
