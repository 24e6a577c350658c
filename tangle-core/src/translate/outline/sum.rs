//! Sums of integers, taken apart and put together again.
//!
//! An argument that stands in a sum is seldom an operand of its own. With `@d cell(#)==a[base+#]`,
//! `cell(i+j)` has `(base+i)+j`, and in `cell(3)` TANGLE has folded `base+3` into one number.

use crate::translate::ir::{Expr, ExprKind, Function, Op, TypeId};
use crate::translate::tokens::{Term, TokenId, Tokens};

/// What a sum adds or subtracts. Each term of a folded number is a summand of its own.
pub(super) struct Summand {
    pub expr: Expr,
    pub is_subtracted: bool,
    /// The token of its sign, unless it is the first.
    pub sign: Option<TokenId>,
}

/// The summands of an expression, from left to right. Parentheses keep what they hold together.
pub(super) fn summands(tokens: &Tokens, expr: &Expr) -> Vec<Summand> {
    match &*expr.kind {
        ExprKind::Binary(op @ (Op::Add | Op::Subtract), left, right)
            if expr.ty == TypeId::INTEGER =>
        {
            let is_in_parentheses =
                left.tokens.start > expr.tokens.start && !left.tokens.is_empty();
            let mut all = match is_in_parentheses {
                true => operand(tokens, left, false, None),
                false => summands(tokens, left),
            };
            all.extend(operand(tokens, right, *op == Op::Subtract, Some(expr.at)));
            all
        }
        ExprKind::Function(Function::Negate, number) if !number.terms(tokens).is_empty() => {
            operand(tokens, number, true, None)
        }
        _ => operand(tokens, expr, false, None),
    }
}

/// The sum of one or more summands. Terms that stand side by side are folded again.
pub(super) fn sum_of(summands: impl IntoIterator<Item = Summand>) -> Option<Expr> {
    let (mut summands, mut sum) = (summands.into_iter().peekable(), None);
    while let Some(Summand { mut expr, mut is_subtracted, .. }) = summands.next() {
        let at = expr.at;
        if let ExprKind::Terms(terms) = &mut *expr.kind {
            // A leading number keeps its own minus sign, as in `-1+x`. A later one gives it to the
            // operator, as in `x-1`.
            let outer_sign = is_subtracted && sum.is_some();
            terms[0].negated = is_subtracted != outer_sign;
            while let Some(next) = summands.next_if(|next| next.term().is_some()) {
                terms.push(Term { negated: next.is_subtracted != outer_sign, ..next.term()? });
            }
            expr.value = Some(terms.iter().map(Term::signed).sum::<i64>().try_into().ok()?);
            is_subtracted = outer_sign;
        }
        let kind = match (sum, is_subtracted) {
            (Some(left), true) => ExprKind::Binary(Op::Subtract, left, expr),
            (Some(left), false) => ExprKind::Binary(Op::Add, left, expr),
            (None, true) => ExprKind::Function(Function::Negate, expr),
            (None, false) => {
                sum = Some(expr);
                continue;
            }
        };
        sum = Some(Expr::new(at, TypeId::INTEGER, kind));
    }
    sum
}

impl Summand {
    pub(super) fn term(&self) -> Option<Term> {
        if let ExprKind::Terms(terms) = &*self.expr.kind { terms.first().copied() } else { None }
    }
}

fn operand(
    tokens: &Tokens,
    expr: &Expr,
    is_subtracted: bool,
    sign: Option<TokenId>,
) -> Vec<Summand> {
    let one_term = |term: &Term| Summand {
        expr: Expr::new(expr.at, expr.ty, ExprKind::Terms(vec![Term { negated: false, ..*term }])),
        is_subtracted: is_subtracted != term.negated,
        sign,
    };
    match expr.terms(tokens) {
        [] => vec![Summand { expr: expr.clone(), is_subtracted, sign }],
        terms => terms.iter().map(one_term).collect(),
    }
}
