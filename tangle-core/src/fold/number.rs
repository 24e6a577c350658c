//! Reading integers and real numbers, which may run on over several tokens.

use super::tail::Tail;
use super::{Folder, Item, ItemClass, Sink, Term, TermKind};
use crate::expand::{Event, Origin, Step};
use crate::syntax::{Kind, Numeral, Operator, RUN_TOGETHER, Symbol, groups_digits};

impl<S: Sink> Folder<'_, S> {
    pub(super) fn numeral(&mut self, kind: Kind, origin: Origin) -> Option<Step> {
        let mut numeral = Numeral::new(kind, self.bytes(origin));
        let upcoming = self.batch.unread().first().filter(|_| self.ahead.is_empty());
        let ends_here =
            upcoming.is_some_and(|next| self.spellings.glyph(next.key).is_punctuation());
        let mut next = if ends_here { None } else { self.read_ahead() };
        let (mut last, mut more_digits) = (origin, Vec::new());
        while let Some(Step { event: Event::Token(kind), origin }) = next
            && numeral.extend(kind, self.bytes(origin))
        {
            self.warn_if_run_together(last, origin);
            more_digits.extend(self.bytes(origin));
            (last, next) = (origin, self.read_ahead());
        }
        let term_kind = match kind {
            Kind::Octal => TermKind::Octal,
            Kind::Hex => TermKind::Hex,
            _ => TermKind::Decimal,
        };
        if !numeral.suits_tangle(self.options.dialect.rules()) {
            let digits = [self.bytes(origin), &more_digits].concat();
            return self.large_numeral(&digits, numeral.value, term_kind, next, origin);
        }
        self.term(numeral.value as i64, term_kind, origin);
        if kind == Kind::Digits && next.is_some_and(|next| self.is_exponent(next)) {
            return self.fraction(Vec::new(), next, origin);
        }
        next
    }

    /// Deals with a numeral that TANGLE refuses. An exact sink takes it if it is the whole part of a
    /// real number, or if with its sign it fits an integer.
    #[cold]
    fn large_numeral(
        &mut self,
        digits: &[u8],
        value: u64,
        kind: TermKind,
        mut next: Option<Step>,
        origin: Origin,
    ) -> Option<Step> {
        let mut has_fraction = false;
        if kind == TermKind::Decimal && next.is_some_and(|it| it.event == DOT) {
            let after_dot = self.read_ahead();
            has_fraction = after_dot.is_some_and(|it| it.event == Event::Token(Kind::Digits));
            after_dot.into_iter().for_each(|step| self.ahead.push_front(step));
        }
        let is_real = has_fraction
            || (kind == TermKind::Decimal && next.is_some_and(|it| self.is_exponent(it)));
        let fits = value <= i32::MAX as u64 + u64::from(self.sum.awaits_negated_term());
        let is_translatable = is_real || fits || !self.meta_comments.is_empty();
        if !is_translatable {
            let help = match kind {
                TermKind::Decimal => "`maxint` is 2147483647; for a real number, add `.0`",
                _ => "`maxint` is 2147483647",
            };
            self.expander.report(origin, "this constant is too big", help);
        } else if !S::IS_EXACT {
            let help = "TANGLE cannot read it, but a translation to Rust can hold it";
            self.expander.report(origin, "this constant is too big for Pascal text", help);
        }
        if !(S::IS_EXACT && is_translatable) {
            self.term(0, kind, origin);
            return if is_real && !has_fraction {
                self.fraction(Vec::new(), next, origin)
            } else {
                next
            };
        }
        if fits && !is_real {
            self.term(value as i64, kind, origin);
            return next;
        }
        if kind != TermKind::Decimal {
            self.emit(Item::Verbatim(digits), ItemClass::Word, Tail::LONG, origin);
            return next;
        }
        // The first digit takes the sign, and the others go with the fraction, as text.
        self.term((digits[0] - b'0').into(), kind, origin);
        let mut text = digits[1..].to_vec();
        if has_fraction {
            text.push(b'.');
            next = self.read_ahead();
        }
        self.fraction(text, next, origin)
    }

    pub(super) fn named_number(&mut self, name: Symbol, origin: Origin) -> Option<Step> {
        let kind = match self.macros.web.syntax.symbols.name(name) {
            [b'"', ..] => TermKind::PoolString(name),
            // The alias of a constant's new value is no name to show.
            [.., b'='] => TermKind::Decimal,
            _ => TermKind::Macro(name),
        };
        self.term(self.macros.value(name)? as i64, kind, origin);
        None
    }

    #[inline(always)]
    pub(super) fn term(&mut self, value: i64, kind: TermKind, origin: Origin) {
        let Origin { span, trace } = origin;
        self.integer(Term { negated: false, value, kind, span, trace }, origin);
    }

    pub(super) fn dot(&mut self, origin: Origin) -> Option<Step> {
        let next = self.read_ahead();
        match next.map(|step| step.event) {
            Some(DOT) => self.symbol(Item::Operator(Operator::Range), origin),
            Some(Event::Token(Kind::Digits)) => self.fraction(vec![b'.'], next, origin),
            _ => self.symbol(Item::Punct(b'.'), origin).or(next),
        }
    }

    /// Reads the rest of a real number, of which `text` is the start and `next` a part.
    fn fraction(
        &mut self,
        mut text: Vec<u8>,
        mut next: Option<Step>,
        origin: Origin,
    ) -> Option<Step> {
        let mut last = origin;
        while let Some(step) = next {
            match step.event {
                Event::Token(Kind::Digits) => {
                    if text.last().is_some_and(u8::is_ascii_digit) {
                        self.warn_if_run_together(last, step.origin);
                    }
                    text.extend(self.bytes(step.origin));
                }
                Event::Token(Kind::Punct(sign @ (b'+' | b'-'))) if text.ends_with(b"E") => {
                    text.push(sign)
                }
                // After the exponent's sign, TANGLE knows only the capital.
                _ if matches!(text.last(), Some(b'+' | b'-'))
                    && self.bytes(step.origin) == b"e" =>
                {
                    break;
                }
                _ if self.is_exponent(step) => text.push(b'E'),
                _ => break,
            }
            (last, next) = (step.origin, self.read_ahead());
        }
        self.emit(Item::Fraction(&text), ItemClass::Word, Tail::LONG, origin);
        next
    }

    pub(super) fn is_exponent(&self, step: Step) -> bool {
        matches!(step.event, Event::Token(Kind::Exponent | Kind::Identifier(_)))
            && matches!(self.bytes(step.origin), b"e" | b"E")
    }

    #[cold]
    fn warn_if_run_together(&mut self, before: Origin, after: Origin) {
        if !groups_digits(self.text, before.span, after.span) {
            let (message, help) = RUN_TOGETHER;
            self.warn(after, message, help);
        }
    }
}

const DOT: Event = Event::Token(Kind::Punct(b'.'));
