//! The macros that stand for a number.
//!
//! A numeric macro reaches the folder by name. A macro such as `@d top == size-1` does not: the
//! folder sees only its terms. Here they are put together again, under the macro's name.

use std::collections::{HashMap, HashSet};

use super::{MacroDefinition, Term, TermKind, Tokens};
use crate::expand::Trace;
use crate::macros::{Macros, Meaning};
use crate::syntax::{Kind, Numeral, Symbol};

/// Macros within macros that are followed to find a value. It bounds the recursion.
const MAX_DEPTH: usize = 32;
/// A macro of more terms is not looked for. The search starts at every term of a number.
const MAX_TERMS: usize = 64;

/// A numeric macro, or a macro whose text is a sum of numbers.
pub(crate) struct NamedNumber {
    pub definition: MacroDefinition,
    pub value: i32,
    /// Whether it is defined with `=`, and not with `==`.
    pub is_numeric: bool,
}

/// The text of a macro, if it is nothing but signs and numbers.
#[derive(Clone, Copy, Default)]
struct Sum {
    terms: usize,
    value: i32,
    /// The first term. A sign before the macro's name applies to it alone.
    first: i32,
}

/// The sum that each macro stands for, worked out when it is first asked for.
struct Sums<'a> {
    macros: &'a Macros<'a>,
    known: HashMap<Symbol, Option<Sum>>,
}

impl Tokens<'_> {
    /// Makes one term of those that a macro supplied, and lists the macros that terms can name.
    pub(super) fn name_numbers(&mut self, macros: &Macros<'_>) {
        let mut sums = Sums { macros, known: HashMap::new() };
        let (mut named, mut used) = (Vec::with_capacity(self.terms.len()), HashSet::new());
        for index in 0..self.integers.len() {
            let (range, start) = (&self.integers[index].terms, named.len() as u32);
            let mut rest = &self.terms[range.start as usize..range.end as usize];
            while let Some(&first) = rest.first() {
                let (term, count) = self.named_term(rest, &mut sums).unwrap_or((first, 1));
                if let TermKind::Macro(name) = term.kind {
                    used.insert(name);
                }
                named.push(term);
                rest = &rest[count..];
            }
            self.integers[index].terms = start..named.len() as u32;
        }
        self.terms = named;
        let numbers = self.macro_definitions().filter_map(|definition| {
            let (name, numeric) = (definition.name, macros.value(definition.name));
            let value = match numeric {
                Some(value) => value as i32,
                None => used.contains(&name).then(|| sums.of(name, 0))??.value,
            };
            Some(NamedNumber { definition, value, is_numeric: numeric.is_some() })
        });
        self.named_numbers = numbers.collect();
    }

    /// The outermost macro that supplied the first few terms, as a term, and how many it replaces.
    fn named_term(&self, terms: &[Term], sums: &mut Sums<'_>) -> Option<(Term, usize)> {
        let mut found = None;
        for (trace, name) in self.macros_around(terms[0].trace) {
            let Some(sum) = sums.of(name, 0) else { break };
            found = self.as_one_term(terms, trace, name, sum).or(found);
        }
        found
    }

    /// Expansion is textual, so `x-top` is `x-size-1`, and there the terms do not add up to `top`.
    fn as_one_term(
        &self,
        terms: &[Term],
        trace: Trace,
        name: Symbol,
        sum: Sum,
    ) -> Option<(Term, usize)> {
        let own = terms.get(..sum.terms)?;
        let (value, total) = (i64::from(sum.value), own.iter().map(Term::signed).sum::<i64>());
        let negated = if value == 0 { own[0].negated } else { total != value };
        let term = Term { negated, value, kind: TermKind::Macro(name), trace, ..own[0] };
        let is_whole = own.iter().all(|term| self.is_within(term.trace, trace));
        (is_whole && term.signed() == total).then_some((term, sum.terms))
    }
}

impl Sums<'_> {
    fn of(&mut self, name: Symbol, depth: usize) -> Option<Sum> {
        if let Some(&known) = self.known.get(&name) {
            return known;
        }
        // A macro that contains itself finds this entry.
        self.known.insert(name, None);
        let sum = self.evaluate(name, depth);
        self.known.insert(name, sum);
        sum
    }

    fn evaluate(&mut self, name: Symbol, depth: usize) -> Option<Sum> {
        let macros = self.macros;
        let Meaning::Text(text) = macros.meaning(name) else { return None };
        let (mut sum, mut sign) = (Sum::default(), Some(1));
        for token in macros.tokens[text.range()].iter().filter(|token| !token.kind.is_trivia()) {
            let part = match token.kind {
                Kind::Punct(byte @ (b'+' | b'-')) => {
                    sign = Some(sign.unwrap_or(1) * if byte == b'-' { -1 } else { 1 });
                    continue;
                }
                Kind::Digits | Kind::Octal | Kind::Hex => {
                    let digits = macros.web.source.bytes(token.span);
                    Sum::of_one(Numeral::new(token.kind, digits).value.into())?
                }
                Kind::Identifier(name) | Kind::PoolString(name) => match macros.value(name) {
                    Some(value) => Sum::of_one(value)?,
                    None => (depth < MAX_DEPTH).then(|| self.of(name, depth + 1))??,
                },
                _ => return None,
            };
            sum = sum.followed_by(sign.take()?, part)?;
        }
        sign.is_none().then_some(sum)
    }
}

impl Sum {
    fn of_one(value: i128) -> Option<Self> {
        let value = value.try_into().ok()?;
        Some(Self { terms: 1, value, first: value })
    }

    fn followed_by(self, sign: i32, next: Self) -> Option<Self> {
        let (first, rest) = (next.first.checked_mul(sign)?, next.value.checked_sub(next.first)?);
        Some(Self {
            terms: Some(self.terms + next.terms).filter(|&terms| terms <= MAX_TERMS)?,
            value: self.value.checked_add(first)?.checked_add(rest)?,
            first: if self.terms == 0 { first } else { self.first },
        })
    }
}
