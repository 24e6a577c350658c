//! Folding: a run of signs and integers becomes one integer, where that is safe.
//!
//! It is not safe for a term next to `*`, `/`, `div`, `mod`, `@&` or a fraction. All this is
//! textual, as in TANGLE: with `@d four == 2+2`, `x-four` is `x+0`.
//!
//! TANGLE overlooks some operators (see `operators.rs`), and adds in 32 bits. In those places an
//! exact sink gets the sum in pieces, and any other gets TANGLE's number and a warning.

use super::operators::Following;
use super::tail::Tail;
use super::{Folder, Gap, Item, ItemClass, Sign, Sink, Term};
use crate::expand::Origin;

/// Signs and integers that have been read and not yet handed on.
#[derive(Default)]
pub(super) struct Sum {
    pub is_pending: bool,
    pub terms: Vec<Term>,
    /// What comes after it. This is looked up only if it has several terms.
    pub following: Following,
    /// Where the first term came from, and the last.
    origins: (Origin, Origin),
    /// Whether a sign came before the first term.
    is_signed: bool,
    /// The product of the signs since the last term: whether it is negative, and where it is.
    sign: Option<(bool, Origin)>,
    /// A sum of zero takes the last sign read, so that `-0.5` keeps its own.
    zero_is_negative: bool,
}

impl Sum {
    /// Whether the next term will be subtracted.
    pub fn awaits_negated_term(&self) -> bool {
        self.sign.is_some_and(|(negative, _)| negative)
    }

    pub fn ends_in_sign(&self) -> bool {
        self.sign.is_some()
    }
}

/// The true value of some terms. Each is below 2^34 and their number is limited, so it fits.
pub(super) fn value_of(terms: &[Term]) -> i64 {
    terms.iter().map(Term::signed).sum()
}

impl<S: Sink> Folder<'_, S> {
    pub(super) fn sign(&mut self, is_minus: bool, origin: Origin) {
        let sum = &mut self.sum;
        let negative = sum.awaits_negated_term() ^ is_minus;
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

    /// Hands on what is pending, since the next item is neither a sign nor an integer. If TANGLE
    /// sees that it `binds` more tightly than a sign does, as `*` does, the last term is not
    /// folded in.
    pub(super) fn flush_sum(&mut self, binds: bool) {
        let mut terms = std::mem::take(&mut self.sum.terms);
        let sign = self.sum.sign.take();
        match terms.len() {
            0 => {}
            1 => self.total(&terms, Gap::Break, self.sum.is_signed, self.sum.origins.0),
            _ => self.several_terms(&terms, binds && sign.is_none()),
        }
        if let Some((negative, origin)) = sign {
            self.is_operand_bound = negative || (terms.is_empty() && self.follows_operator());
            let gap = if terms.is_empty() { Gap::Break } else { Gap::None };
            self.put(gap, Item::Punct(if negative { b'-' } else { b'+' }), origin);
            self.previous = ItemClass::Sign;
        }
        terms.clear();
        (self.sum.terms, self.sum.is_pending, self.tail) = (terms, false, Tail::LONG);
    }

    #[inline(never)]
    fn several_terms(&mut self, terms: &[Term], keeps_last_apart: bool) {
        let following = std::mem::take(&mut self.sum.following);
        let (first, last) = self.sum.origins;
        let (folded, factor) = terms.split_at(terms.len() - usize::from(keeps_last_apart));
        // A module that is nothing but a sum stands for its value.
        let is_module = self.previous == ItemClass::SectionStart && following.ends_section;
        let may_split = folded.len() > 1 && !is_module;
        let first_is_bound = may_split && self.follows_operator();
        let last_is_bound = may_split && following.is_operator && !keeps_last_apart;
        if S::IS_EXACT {
            let (head, rest) = folded.split_at(first_is_bound.into());
            let (middle, end) = rest.split_at(rest.len() - usize::from(last_is_bound));
            let mut is_signed = self.sum.is_signed;
            for (piece, origin) in [(head, first), (middle, first), (end, last)] {
                if !piece.is_empty() {
                    self.exact_total(piece, is_signed, origin);
                    is_signed = true;
                }
            }
        } else {
            if first_is_bound && (last_is_bound || value_of(&folded[1..]) != 0) {
                self.warn_of_overlooked_operator(folded, "before", first);
            } else if last_is_bound && !following.gives_same_value(folded) {
                self.warn_of_overlooked_operator(folded, "after", last);
            }
            self.total(folded, Gap::Break, self.sum.is_signed, first);
        }
        if !factor.is_empty() {
            self.total(factor, Gap::None, true, last);
        }
    }

    /// Hands on a sum as one number, or if that would be beyond `maxint`, as few that are not. In
    /// `r+2000000000+2000000000` the additions may be real ones.
    fn exact_total(&mut self, mut terms: &[Term], mut is_signed: bool, origin: Origin) {
        let (value, fits) = (value_of(terms), |value: i64| value.abs() <= i32::MAX.into());
        if fits(value) {
            return self.total(terms, Gap::Break, is_signed, origin);
        }
        if i32::try_from(value).is_err() && !self.sink.ends_in_operand() {
            let help = "an integer has 32 bits; for a real sum, make its first number real";
            let message = format!("this sum is {value}, which overflows an integer");
            self.warn(origin, &message, help);
        }
        while !terms.is_empty() {
            let partial_sums = terms.iter().scan(0, |sum, term| {
                *sum += term.signed();
                Some(*sum)
            });
            let (piece, rest) =
                terms.split_at(partial_sums.take_while(|&it| fits(it)).count().max(1));
            self.total(piece, Gap::Break, is_signed, origin);
            (terms, is_signed) = (rest, true);
        }
    }

    #[inline(always)]
    fn total(&mut self, terms: &[Term], gap: Gap, is_signed: bool, origin: Origin) {
        let value = self.in_32_bits(value_of(terms), origin);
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

    /// Whether TANGLE sees that the next term takes no part in a sum.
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
        let value = self.in_32_bits(term.value, origin);
        let (gap, sign, after) = match self.previous {
            _ if value < 0 => (Gap::None, Sign::Bracketed, ItemClass::Symbol),
            ItemClass::Word => (Gap::Space, Sign::None, ItemClass::Word),
            _ => (Gap::None, Sign::None, ItemClass::Word),
        };
        self.put(
            gap,
            Item::Number { sign, magnitude: value.unsigned_abs(), terms: &[term] },
            origin,
        );
        (self.previous, self.tail) = (after, Tail::LONG);
    }

    #[inline(always)]
    fn in_32_bits(&mut self, value: i64, origin: Origin) -> i32 {
        if i32::try_from(value).is_err() {
            self.warn_of_wrapping(value, origin);
        }
        value as i32
    }

    #[cold]
    fn warn_of_wrapping(&mut self, value: i64, origin: Origin) {
        let place = if S::IS_EXACT { "" } else { " in the `.p` file" };
        let message = format!("the value {value} wraps around to {}{place}", value as i32);
        let help = match S::IS_EXACT {
            true => "an integer has 32 bits",
            false => "`tangle` adds up constants in 32 bits; one in parentheses is left alone",
        };
        self.warn(origin, &message, help);
    }

    #[cold]
    fn warn_of_overlooked_operator(&mut self, terms: &[Term], side: &str, origin: Origin) {
        let message = format!(
            "in the `.p` file this sum is folded to {}, though the operator {side} it should apply first",
            value_of(terms) as i32
        );
        let help = "put the operator and its operands in parentheses; `tangle` overlooks `Div` and \
                    `Mod` in mixed case, and an operator beyond a sign, a meta-comment or a module's edge";
        self.warn(origin, &message, help);
    }
}
