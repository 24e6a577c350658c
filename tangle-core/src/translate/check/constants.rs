//! Constants. As in most compilers, one of an ordinal type may be an expression.

use std::collections::HashMap;

use super::Checker;
use crate::translate::ir::{Expr, ExprKind, Function, Op, TypeId, TypeKind};
use crate::translate::parse::ast;
use crate::translate::tokens::{Problem, Token, TokenId};

impl Checker<'_> {
    pub(super) fn constant(&mut self, expr: &ast::Expr) -> Expr {
        let value = self.expression(expr);
        if value.is_constant() || value.is_error() {
            return value;
        }
        match self.wrapped_sum(expr) {
            Some(sum) => Expr::ordinal(value.at, TypeId::INTEGER, sum),
            None => self.error(value.at, "expected a constant"),
        }
    }

    /// The value in 32 bits of a sum of numerals. The folder leaves such a sum only if it
    /// overflows, and warns of it.
    fn wrapped_sum(&self, mut expr: &ast::Expr) -> Option<i32> {
        let term = |sign: Token, number: &ast::Expr| {
            let value = self.tokens.integer(number.at) as i32;
            match (sign, &*number.kind) {
                (Token::Plus, ast::ExprKind::Integer) => Some(value),
                (Token::Minus, ast::ExprKind::Integer) => Some(value.wrapping_neg()),
                _ => None,
            }
        };
        while let ast::ExprKind::Parenthesized(inner) = &*expr.kind {
            expr = inner;
        }
        let mut sum = 0_i32;
        while let ast::ExprKind::Binary(sign, left, right) = &*expr.kind {
            (sum, expr) = (sum.wrapping_add(term(*sign, right)?), left);
        }
        let first = match &*expr.kind {
            ast::ExprKind::Unary(sign, number) => term(*sign, number),
            _ => term(Token::Plus, expr),
        };
        Some(sum.wrapping_add(first?))
    }

    /// A constant that is compatible with `ty`. It has a value unless it is in error.
    pub(super) fn ordinal_constant(&mut self, expr: &ast::Expr, ty: TypeId) -> Expr {
        let value = self.constant(expr);
        if value.value.is_none() {
            return self.mismatch("a constant of an ordinal type", &value);
        }
        self.assignable(value, ty)
    }

    /// The labels of one arm of a `case`, or of one variant.
    pub(super) fn case_labels(
        &mut self,
        labels: &[ast::Expr],
        ty: TypeId,
        seen: &mut HashMap<i32, TokenId>,
    ) -> Vec<Expr> {
        let labels: Vec<_> = labels.iter().map(|label| self.ordinal_constant(label, ty)).collect();
        for label in &labels {
            if let Some(earlier) = label.value.and_then(|value| seen.insert(value, label.at)) {
                let problem = Problem::new(label.at, "this `case` has the same label twice");
                self.report(problem.related(earlier, "first used here"));
            }
        }
        labels
    }

    pub(super) fn integer(&mut self, at: TokenId) -> Expr {
        let number = self.tokens.integer(at);
        match i32::try_from(number) {
            Ok(value) => Expr::new(at, TypeId::INTEGER, ExprKind::Literal).valued(Some(value)),
            Err(_) if self.is_least_integer(at) => Expr::ordinal(at, TypeId::INTEGER, i32::MIN),
            Err(_) => self.error(at, format!("{number} is greater than `maxint`, {}", i32::MAX)),
        }
    }

    /// Whether a token is the numeral of `-2147483648`. No integer holds it without its sign, so the
    /// numeral takes the sign in: `n-2147483648` is `n+(-2147483648)`.
    pub(super) fn is_least_integer(&self, at: TokenId) -> bool {
        self.tokens.integer(at) == i32::MIN.unsigned_abs()
            && self.tokens.token(at.wrapping_sub(1)) == Token::Minus
    }

    pub(super) fn real(&mut self, at: TokenId) -> Expr {
        let value = self.tokens.real(at);
        if !value.is_finite() {
            return self.error(at, "this is not a number that a `real` can hold");
        }
        Expr::new(at, TypeId::REAL, ExprKind::Real(value))
    }

    pub(super) fn string(&mut self, at: TokenId) -> Expr {
        let text = self.tokens.text(at);
        if let [character] = *text {
            return Expr::new(at, TypeId::CHAR, ExprKind::Literal).valued(Some(character.into()));
        }
        let bound = |value| Expr::ordinal(at, TypeId::INTEGER, value);
        let (low, high) = (bound(1), bound(text.len() as i32));
        let types = &mut self.ir.types;
        let index = types.add(TypeKind::Subrange { host: TypeId::INTEGER, low, high }, false, None);
        let ty = types.add(TypeKind::Array { index, element: TypeId::CHAR }, true, None);
        Expr::new(at, ty, ExprKind::String(text.to_vec()))
    }
}

/// An operation on ordinal constants, unless it would overflow or fault.
pub(crate) fn fold(op: Op, left: i32, right: i32) -> Option<i32> {
    match op {
        Op::Add => left.checked_add(right),
        Op::Subtract => left.checked_sub(right),
        Op::Multiply => left.checked_mul(right),
        Op::Div => left.checked_div(right),
        Op::Mod => (right > 0).then(|| left.rem_euclid(right)),
        Op::And => Some(left & right),
        Op::Or => Some(left | right),
        Op::Equal => Some((left == right).into()),
        Op::NotEqual => Some((left != right).into()),
        Op::Less => Some((left < right).into()),
        Op::LessEqual => Some((left <= right).into()),
        Op::Greater => Some((left > right).into()),
        Op::GreaterEqual => Some((left >= right).into()),
        Op::Divide | Op::In => None,
    }
}

/// A function of an ordinal constant. The result may lie outside its type.
pub(crate) fn fold_function(function: Function, operand: i32) -> Option<i32> {
    match function {
        Function::Negate => operand.checked_neg(),
        Function::Abs => operand.checked_abs(),
        Function::Sqr => operand.checked_mul(operand),
        Function::Succ => operand.checked_add(1),
        Function::Pred => operand.checked_sub(1),
        Function::Ord | Function::Chr => Some(operand),
        Function::Odd => Some(operand & 1),
        _ => None,
    }
}
