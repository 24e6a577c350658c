//! The operators on each side of a sum, as a Pascal compiler will see them.
//!
//! TANGLE looks only at the very next piece of text, and knows two spellings of `div` and `mod`.
//! So it folds the sum in each of these, and changes its meaning:
//!
//! | Typed | Written |
//! |---|---|
//! | `1+8 Div 2` | `9 Div 2` |
//! | `x*-2+3` | `x*+1` |
//! | `1+8 (*half*) div 2` | `9{half}div 2` |
//! | `x-(*less*)3+4` | `x-{less}7` |
//!
//! The marks around a section's code are comments too.

use super::sum::value_of;
use super::tail::Tail;
use super::{Folder, ItemClass, Sink, Term};
use crate::expand::{Event, Step};
use crate::syntax::{Kind, Numeral};

/// What comes after a sum.
#[derive(Clone, Copy, Default)]
pub(super) struct Following {
    /// Whether the next thing, comments apart, is `*`, `/`, `div` or `mod`.
    pub is_operator: bool,
    /// That operator and its right operand, if that is a positive integer and ends the product.
    product: Option<(Tail, i64)>,
    pub ends_section: bool,
}

impl Following {
    /// Whether applying the operator to the whole sum gives the same as applying it to the last
    /// term, as it does in `0+x Div y` and in `1+2 Mod 4`.
    pub fn gives_same_value(&self, terms: &[Term]) -> bool {
        let (others, last) = terms.split_at(terms.len() - 1);
        let (others, last) = (value_of(others), value_of(last));
        // A sign applies after `mod`, so Rust's remainder is the right one.
        others == 0
            || self.product.is_some_and(|(operator, right)| match operator.to_lowercase() {
                Tail::DIV => others + last / right == (others + last) / right,
                Tail::MOD => others + last % right == (others + last) % right,
                _ => right == 1,
            })
    }
}

impl<S: Sink> Folder<'_, S> {
    /// Whether what has been handed on, comments apart, ends in an operator that takes the next
    /// term alone: one that multiplies, or a minus sign that a comment has kept out of the sum.
    pub(super) fn follows_operator(&self) -> bool {
        match self.previous {
            ItemClass::Sign | ItemClass::Opaque | ItemClass::SectionStart => self.is_operand_bound,
            _ => self.tail.to_lowercase().is_multiplying(),
        }
    }

    /// Notes what follows a sum of several terms, given the step after its last term.
    #[inline(never)]
    pub(super) fn look_past_sum(&mut self, step: Step) {
        let is_in_doubt = match step.event {
            Event::Token(Kind::Identifier(name)) => self.tail_of(name) != Tail::LONG,
            _ => is_comment(step.event) || self.piece_of(step).to_lowercase().is_multiplying(),
        };
        let mut following =
            Following { ends_section: matches!(step.event, Event::End(_)), ..Default::default() };
        if is_in_doubt && !self.sum.ends_in_sign() && self.meta_comments.is_empty() {
            self.ahead.push_front(step);
            let mut at = 0;
            if let Some(operator) = self.peek_operator(&mut at) {
                following.is_operator = true;
                following.product = self.peek_last_factor(&mut at).map(|right| (operator, right));
            }
            self.ahead.pop_front();
        }
        self.sum.following = following;
    }

    /// The operator that multiplies, if one comes next. `@&` may have put it together.
    fn peek_operator(&mut self, at: &mut usize) -> Option<Tail> {
        let mut text = Tail::EMPTY;
        loop {
            let step = self.peek(at)?;
            text = text.then(self.piece_of(step));
            if text.to_lowercase().is_multiplying() {
                return Some(text);
            }
            if text == Tail::LONG || self.peek(at)?.event != Event::Token(Kind::Join) {
                return None;
            }
        }
    }

    /// The positive integer that comes next, if no more of the product comes after it.
    fn peek_last_factor(&mut self, at: &mut usize) -> Option<i64> {
        let step = self.peek(at)?;
        let value = match step.event {
            Event::Number(name) => self.macros.value(name)? as i64,
            Event::Token(kind @ (Kind::Digits | Kind::Octal | Kind::Hex)) => {
                Numeral::new(kind, self.bytes(step.origin)).value as i64
            }
            _ => return None,
        };
        let goes_on = self.peek(&mut at.clone()).is_some_and(|next| {
            matches!(next.event, Event::Token(Kind::Digits | Kind::Punct(b'.') | Kind::Join))
                || self.is_exponent(next)
        });
        (value > 0 && !goes_on && self.peek_operator(at).is_none()).then_some(value)
    }

    /// The first step from position `at` in `ahead` that is no comment and lies in none. It moves
    /// `at` past that step.
    fn peek(&mut self, at: &mut usize) -> Option<Step> {
        let mut depth = 0_usize;
        loop {
            if *at == self.ahead.len() {
                let step = self.expand_step()?;
                self.ahead.push_back(step);
            }
            let step = self.ahead[*at];
            *at += 1;
            match step.event {
                Event::Token(Kind::MetaOpen) => depth += 1,
                Event::Token(Kind::MetaClose) => depth = depth.saturating_sub(1),
                Event::Token(Kind::Comment) => {}
                event if depth > 0 || is_comment(event) => {}
                _ => return Some(step),
            }
        }
    }

    fn piece_of(&self, step: Step) -> Tail {
        match step.event {
            Event::Token(Kind::Identifier(name)) => self.tail_of(name),
            Event::Token(Kind::Punct(byte)) => Tail::of(&[byte]),
            Event::Token(Kind::Verbatim) => Tail::of(self.verbatim_text(step.origin).trim_ascii()),
            _ => Tail::LONG,
        }
    }
}

/// Whether it ends a sum for TANGLE, but is only a comment or a blank to a compiler.
fn is_comment(event: Event) -> bool {
    matches!(
        event,
        Event::Begin(_) | Event::End(_) | Event::Token(Kind::MetaOpen | Kind::ForceLine)
    )
}
