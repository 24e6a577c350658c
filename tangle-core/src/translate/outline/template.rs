//! Separating what a macro supplied from its arguments.

use std::mem;

use super::sum::{Summand, sum_of, summands};
use crate::source::Span;
use crate::translate::ir::{Expr, ExprKind, Ir, MacroParameter, Op, TypeId, TypeKind, VariableId};
use crate::translate::plan::{Plan, Storage};
use crate::translate::tokens::{MacroUse, Supplied, Token, TokenId, Tokens};

/// A larger record is not copied into a method or out of it.
const MAX_RECORD_BYTES: u64 = 64;

/// An expression, cut into a body and arguments that mean the same when they are put together.
///
/// An argument is either one that was typed after the macro's name, or a local variable that the
/// macro's text names. The body has an [`ExprKind::Parameter`] in the place of each.
pub(super) struct Template {
    pub body: Expr,
    pub parameters: Vec<MacroParameter>,
    pub arguments: Vec<Expr>,
}

/// What is known of the program, besides its [`Ir`].
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub tokens: &'a Tokens<'a>,
    pub plan: &'a Plan,
    /// Whether sums wrap around instead of faulting, so that their grouping does not matter.
    pub sums_wrap: bool,
}

/// Cuts the template of one use. A token is *foreign* if the macro's text did not supply it.
struct Cutter<'a> {
    tokens: &'a Tokens<'a>,
    plan: &'a Plan,
    sums_wrap: bool,
    ir: &'a Ir,
    used: MacroUse,
    parameters: Vec<MacroParameter>,
    arguments: Vec<Expr>,
    /// How many foreign tokens have been found in arguments, or between summands.
    foreign_tokens: usize,
}

impl Template {
    /// There is none unless `expr` is the whole expansion, and each argument is a whole operand in
    /// it. With `@d twice(#)==2*#`, `twice(a+b)` is `2*a+b`, in which `a+b` is no operand.
    pub(super) fn cut(context: Context, ir: &Ir, expr: &Expr, used: MacroUse) -> Option<Self> {
        let Context { tokens, plan, sums_wrap } = context;
        if !tokens.is_expansion(used, expr.tokens.clone()) {
            return None;
        }
        let mut body = expr.clone();
        let (parameters, arguments, foreign_tokens) = Default::default();
        let mut cutter =
            Cutter { tokens, plan, sums_wrap, ir, used, parameters, arguments, foreign_tokens };
        cutter.cut(&mut body, false)?;
        let is_whole = cutter.foreign_tokens == cutter.count(expr, is_foreign);
        let Cutter { parameters, arguments, .. } = cutter;
        is_whole.then_some(Self { body, parameters, arguments })
    }
}

impl Cutter<'_> {
    /// `is_lazy` says that the expression may not be evaluated, being on the right of `and` or `or`.
    fn cut(&mut self, expr: &mut Expr, is_lazy: bool) -> Option<()> {
        if self.is_argument(expr) {
            self.foreign_tokens += self.count(expr, is_foreign);
            return self.pass(expr, None, is_lazy);
        }
        if self.sums_wrap && expr.ty == TypeId::INTEGER {
            let summands = summands(self.tokens, expr);
            if summands.len() > 1 {
                return self.cut_sum(expr, summands, is_lazy);
            }
        }
        let mut outcome = Some(());
        match &mut *expr.kind {
            &mut ExprKind::Variable(id) if self.plan.storage[id] != Storage::Global => {
                let is_scalar = !self.ir.types.is_structure(expr.ty);
                return is_scalar.then(|| self.pass(expr, Some(id), is_lazy))?;
            }
            // A local variable that the macro around this one has made a parameter.
            ExprKind::Parameter(_) => return self.pass(expr, None, is_lazy),
            ExprKind::Steps(_) | ExprKind::Previous => return None,
            ExprKind::Binary(Op::And | Op::Or, left, right) => {
                outcome = self.cut(left, is_lazy).and_then(|()| self.cut(right, true));
            }
            kind => kind.each_operand_mut(&mut |operand| {
                outcome = outcome.and_then(|()| self.cut(operand, is_lazy));
            }),
        }
        // What was constant with this argument need not be so with another.
        let value = &mut expr.value;
        expr.kind.each_operand(&mut |operand| *value = operand.value.and(*value));
        outcome
    }

    /// Each run of foreign summands is one argument.
    fn cut_sum(&mut self, sum: &mut Expr, summands: Vec<Summand>, is_lazy: bool) -> Option<()> {
        // Signs and folded numbers belong to the sum, and not to a summand.
        self.foreign_tokens +=
            self.count(sum, is_foreign).checked_sub(self.foreign_in(&summands))?;
        let (mut summands, mut parts) = (summands.into_iter().peekable(), Vec::new());
        while let Some(mut first) = summands.next() {
            if !self.is_argument(&first.expr) {
                self.cut(&mut first.expr, is_lazy)?;
                parts.push(first);
                continue;
            }
            // A minus sign goes to the argument if it was typed there, and else stays in the body.
            let is_subtracted = first.is_subtracted && !self.has_own_sign(&first);
            first.is_subtracted &= !is_subtracted;
            let mut run = vec![first];
            run.extend(std::iter::from_fn(|| summands.next_if(|it| self.is_argument(&it.expr))));
            // With `a-#`, the argument `b+c` gives `a-b+c`, which does not subtract it.
            if is_subtracted && run.len() > 1 {
                return None;
            }
            self.foreign_tokens += self.foreign_in(&run);
            let mut expr = sum_of(run)?;
            self.pass(&mut expr, None, is_lazy)?;
            parts.push(Summand { expr, is_subtracted, sign: None });
        }
        let is_constant = parts.iter().all(|it| it.term().is_some() || it.expr.value.is_some());
        let value = sum.value.filter(|_| is_constant);
        *sum = Expr { tokens: sum.tokens.clone(), ..sum_of(parts)? }.valued(value);
        Some(())
    }

    /// Whether the minus sign before an argument was typed in the argument.
    fn has_own_sign(&self, argument: &Summand) -> bool {
        match argument.term() {
            Some(term) => self.tokens.is_typed_negative(term),
            None => {
                argument.sign.is_some_and(|at| is_foreign(self.tokens.supplied_by(self.used, at)))
            }
        }
    }

    /// Makes `expr` an argument, and leaves a parameter in its place.
    fn pass(&mut self, expr: &mut Expr, local: Option<VariableId>, is_lazy: bool) -> Option<()> {
        let ty = is_passable(self.ir, expr.ty).then(|| self.ir.types.host(expr.ty))?;
        let earlier = self.arguments.iter().zip(&self.parameters).position(|(argument, it)| {
            it.local == local
                && argument.same_as(expr)
                && (local.is_some() || self.typed_at(argument) == self.typed_at(expr))
        });
        // An argument is always evaluated, so it must not bring a fault that would not have come.
        let cannot_fault = expr.is_constant()
            || matches!(*expr.kind, ExprKind::Variable(_) | ExprKind::Parameter(_));
        if is_lazy && earlier.is_none() && !cannot_fault {
            return None;
        }
        let parameter = ExprKind::Parameter(earlier.unwrap_or(self.arguments.len()));
        let parameter = Expr { tokens: expr.tokens.clone(), ..Expr::new(expr.at, ty, parameter) };
        let argument = mem::replace(expr, parameter);
        if earlier.is_none() {
            self.parameters.push(MacroParameter { ty, local });
            self.arguments.push(argument);
        }
        Some(())
    }

    fn is_argument(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            ExprKind::Terms(terms) => {
                !terms.iter().any(|&it| self.tokens.supplied_term(self.used, it))
            }
            ExprKind::Parameter(_) if expr.tokens.is_empty() => true,
            _ => !expr.tokens.is_empty() && self.count(expr, |how| how != Supplied::Not) == 0,
        }
    }

    /// Where an argument begins in the web. This tells `#` used twice from two equal arguments.
    fn typed_at(&self, argument: &Expr) -> Span {
        let first = &summands(self.tokens, argument)[0];
        first.term().map_or_else(|| self.tokens.span(first.expr.at as usize), |term| term.span)
    }

    fn foreign_in(&self, summands: &[Summand]) -> usize {
        summands.iter().map(|summand| self.count(&summand.expr, is_foreign)).sum()
    }

    /// How many of an expression's tokens were supplied so. Parentheses make no expression of
    /// their own, and are not counted.
    fn count(&self, expr: &Expr, is_wanted: fn(Supplied) -> bool) -> usize {
        let counts = |&at: &TokenId| {
            !matches!(self.tokens.token(at), Token::LeftParen | Token::RightParen)
                && is_wanted(self.tokens.supplied_by(self.used, at))
        };
        expr.tokens.clone().filter(counts).count()
    }
}

fn is_foreign(how: Supplied) -> bool {
    how != Supplied::Wholly
}

/// Whether values of a type are small enough to be passed to a method and returned by it.
pub(super) fn is_passable(ir: &Ir, ty: TypeId) -> bool {
    match &ir.types[ty].kind {
        TypeKind::Pointer(_) => true,
        TypeKind::Record { .. } => !ir.types[ty].has_file && ir.types[ty].bytes <= MAX_RECORD_BYTES,
        _ => ty == TypeId::REAL || ir.types.range(ty).is_some(),
    }
}
