//! Operators.

use super::Checker;
use super::constants::{fold, fold_function};
use crate::translate::ir::{Expr, ExprKind, Function, Op, TypeId, TypeKind};
use crate::translate::parse::ast;
use crate::translate::tokens::{Problem, Token, TokenId};

impl Checker<'_> {
    pub(super) fn unary(&mut self, at: TokenId, operator: Token, operand: &ast::Expr) -> Expr {
        match operator {
            Token::Not => self.typed(operand, TypeId::BOOLEAN).negated(),
            Token::Minus if self.is_least_integer(at + 1) => self.number(operand),
            Token::Minus => {
                let operand = self.number(operand);
                self.apply(at, Function::Negate, self.host(operand.ty), operand)
            }
            _ => self.number(operand),
        }
    }

    pub(super) fn number(&mut self, expr: &ast::Expr) -> Expr {
        let value = self.expression(expr);
        if self.is_number(value.ty) { value } else { self.mismatch("a number", &value) }
    }

    /// A function with a result of type `ty`, which is a constant if the operand is.
    pub(super) fn apply(&self, at: TokenId, function: Function, ty: TypeId, operand: Expr) -> Expr {
        let (low, high) = self.ir.types.range(ty).unwrap_or((1, 0));
        let value = operand.value.and_then(|operand| fold_function(function, operand));
        Expr::new(at, ty, ExprKind::Function(function, operand))
            .valued(value.filter(|value| (low..=high).contains(value)))
    }

    pub(super) fn binary(
        &mut self,
        at: TokenId,
        operator: Token,
        left: &ast::Expr,
        right: &ast::Expr,
    ) -> Expr {
        // A sign applies after `mod`, so there it cannot be part of the numeral.
        if operator == Token::Mod
            && let Some(first) = first_factor(left).filter(|&it| self.is_least_integer(it))
        {
            return self.error(first, "before `mod`, -2147483648 needs parentheses");
        }
        let op = if self.is_least_integer(at + 1) { Op::Add } else { op_of(operator) };
        let left = self.expression(left);
        let right = match &*right.kind {
            ast::ExprKind::Set(members) if operator == Token::In => {
                self.set(right.at, members, false)
            }
            _ => self.expression(right),
        };
        if left.is_error() || right.is_error() {
            return Expr::error(at);
        }
        let (a, b) = (self.host(left.ty), self.host(right.ty));
        let is_real = (op == Op::Divide || a == TypeId::REAL || b == TypeId::REAL)
            && self.is_number(a)
            && self.is_number(b);
        let (a, b) = if is_real { (TypeId::REAL, TypeId::REAL) } else { (a, b) };
        let Some(ty) = self.result(op, a, b) else {
            return self.bad_operands(at, operator, left.ty, right.ty);
        };
        let [left, right] = [left, right].map(|it| if is_real { it.into_real() } else { it });
        let value = left.value.zip(right.value).and_then(|(a, b)| fold(op, a, b));
        Expr::new(at, ty, ExprKind::Binary(op, left, right)).valued(value)
    }

    /// The type of an operation on two types that are not subranges.
    fn result(&mut self, op: Op, left: TypeId, right: TypeId) -> Option<TypeId> {
        let types = &self.ir.types;
        if op == Op::In {
            let fits = types.is_set(right) && self.are_compatible(left, types.part(right));
            return (fits && types.range(left).is_some()).then_some(TypeId::BOOLEAN);
        }
        if !self.are_compatible(left, right) {
            return None;
        }
        let is_set = types.is_set(left);
        let is_ordered = types.range(left).is_some()
            || left == TypeId::REAL
            || types.string_length(left).is_some();
        let is_pointer = left == TypeId::NIL || matches!(types[left].kind, TypeKind::Pointer(_));
        let applies = match op {
            Op::Add | Op::Subtract | Op::Multiply if is_set => {
                let typed = if left == TypeId::EMPTY_SET { right } else { left };
                return Some(self.set_of(types.part(typed)));
            }
            Op::Add | Op::Subtract | Op::Multiply => self.is_number(left),
            Op::Divide => left == TypeId::REAL,
            Op::Div | Op::Mod => left == TypeId::INTEGER,
            Op::And | Op::Or => left == TypeId::BOOLEAN,
            Op::Equal | Op::NotEqual => is_ordered || is_set || is_pointer,
            Op::LessEqual | Op::GreaterEqual => is_ordered || is_set,
            Op::Less | Op::Greater | Op::In => is_ordered,
        };
        applies.then_some(if op.is_comparison() { TypeId::BOOLEAN } else { left })
    }

    fn bad_operands(&mut self, at: TokenId, operator: Token, left: TypeId, right: TypeId) -> Expr {
        let (name, left, right) = (operator.describe(), self.describe(left), self.describe(right));
        let mut problem = Problem::new(at, format!("{name} does not apply to {left} and {right}"));
        if matches!(operator, Token::And | Token::Or) {
            problem = problem.help(format!("a comparison beside {name} needs parentheses"));
        }
        self.report(problem)
    }

    fn is_number(&self, ty: TypeId) -> bool {
        ty == TypeId::REAL || self.host(ty) == TypeId::INTEGER
    }
}

/// The numeral with which a product begins, if it begins with one.
fn first_factor(mut product: &ast::Expr) -> Option<TokenId> {
    while let ast::ExprKind::Binary(_, left, _) = &*product.kind {
        product = left;
    }
    matches!(*product.kind, ast::ExprKind::Integer).then_some(product.at)
}

fn op_of(operator: Token) -> Op {
    match operator {
        Token::Plus => Op::Add,
        Token::Minus => Op::Subtract,
        Token::Star => Op::Multiply,
        Token::Slash => Op::Divide,
        Token::Div => Op::Div,
        Token::Mod => Op::Mod,
        Token::And => Op::And,
        Token::Or => Op::Or,
        Token::Equal => Op::Equal,
        Token::NotEqual => Op::NotEqual,
        Token::Less => Op::Less,
        Token::LessEqual => Op::LessEqual,
        Token::Greater => Op::Greater,
        Token::GreaterEqual => Op::GreaterEqual,
        _ => Op::In,
    }
}
