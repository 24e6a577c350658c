//! Folding: a run of signs and integers becomes one integer, where that is safe.
//!
//! It is not safe for a term next to `*`, `/`, `div`, `mod`, `@&` or a fraction. All this is
//! textual, as in TANGLE: with `@d four == 2+2`, `x-four` is `x+0`.

use super::tail::Tail;
use super::{Folder, Gap, Item, ItemClass, Sign, Sink, Term};
use crate::expand::Origin;

/// Signs and integers that have been read and not yet handed on.
#[derive(Default)]
pub(super) struct Sum {
    pub is_pending: bool,
    terms: Vec<Term>,
    /// Where the first term came from, and the last.
    origins: (Origin, Origin),
    /// Whether a sign came before the first term.
    is_signed: bool,
    /// The product of the signs since the last term: whether it is negative, and where it is.
    sign: Option<(bool, Origin)>,
    /// A sum of zero takes the last sign read, so that `-0.5` keeps its own.
    zero_is_negative: bool,
}

impl<S: Sink> Folder<'_, S> {
    pub(super) fn sign(&mut self, is_minus: bool, origin: Origin) {
        let sum = &mut self.sum;
        let negative = sum.sign.is_some_and(|(negative, _)| negative) ^ is_minus;
        (sum.sign, sum.zero_is_negative, sum.is_pending) =
            (Some((negative, origin)), negative, true);
    }

    #[inline(always)]
    pub(super) fn integer(&mut self, term: Term, origin: Origin) {
        if !self.sum.is_pending && self.binds_next_term() {
            return self.factor(term, origin);
        }
        let sum = &mut self.sum;
        let sign = sum.sign.take();
        if sum.terms.is_empty() {
            (sum.origins.0, sum.is_signed) = (origin, sign.is_some());
            sum.zero_is_negative &= sign.is_some();
        } else if sign.is_none() {
            self.expander.report(origin, "two numbers with no sign between them", "");
        }
        sum.terms.push(Term { negated: sign.is_some_and(|(negative, _)| negative), ..term });
        (sum.origins.1, sum.is_pending) = (origin, true);
    }

    /// Hands on what is pending, since the next item is neither a sign nor an integer. If that item
    /// `binds` more tightly than a sign does, as `*` does, the last term is not folded in.
    pub(super) fn flush_sum(&mut self, binds: bool) {
        let mut terms = std::mem::take(&mut self.sum.terms);
        let (sign, (first, last)) = (self.sum.sign.take(), self.sum.origins);
        if !terms.is_empty() {
            let apart = usize::from(binds && sign.is_none() && terms.len() > 1);
            let (folded, factor) = terms.split_at(terms.len() - apart);
            self.total(folded, Gap::Break, self.sum.is_signed, first);
            if !factor.is_empty() {
                self.total(factor, Gap::None, true, last);
            }
        }
        if let Some((negative, origin)) = sign {
            let gap = if terms.is_empty() { Gap::Break } else { Gap::None };
            self.put(gap, Item::Punct(if negative { b'-' } else { b'+' }), origin);
            self.previous = ItemClass::Sign;
        }
        terms.clear();
        (self.sum.terms, self.sum.is_pending, self.tail) = (terms, false, Tail::LONG);
    }

    #[inline(always)]
    fn total(&mut self, terms: &[Term], gap: Gap, is_signed: bool, origin: Origin) {
        let value = terms.iter().fold(0_i32, |sum, term| match term.negated {
            true => sum.wrapping_sub(term.value),
            false => sum.wrapping_add(term.value),
        });
        let (gap, sign) = match value {
            ..0 => (gap, Sign::Minus),
            0 if self.sum.zero_is_negative => (gap, Sign::Minus),
            _ if is_signed => (gap, Sign::Plus),
            _ if self.previous == ItemClass::Word => (Gap::Space, Sign::None),
            _ => (gap, Sign::None),
        };
        self.put(gap, Item::Number { sign, magnitude: value.unsigned_abs(), terms }, origin);
        self.previous = ItemClass::Word;
    }

    #[inline]
    pub(super) fn binds_next_term(&self) -> bool {
        match self.previous {
            ItemClass::Join => true,
            ItemClass::Word => self.tail.is_multiplying_word(),
            _ => self.tail.is_multiplying_sign(),
        }
    }

    /// Hands on a term that takes no part in a sum.
    fn factor(&mut self, term: Term, origin: Origin) {
        let (gap, sign, after) = match self.previous {
            _ if term.value < 0 => (Gap::None, Sign::Bracketed, ItemClass::Symbol),
            ItemClass::Word => (Gap::Space, Sign::None, ItemClass::Word),
            _ => (Gap::None, Sign::None, ItemClass::Word),
        };
        self.put(
            gap,
            Item::Number { sign, magnitude: term.value.unsigned_abs(), terms: &[term] },
            origin,
        );
        (self.previous, self.tail) = (after, Tail::LONG);
    }
}
