//! Numbers, dimensions, glue and keywords. A number that is missing counts as zero, as in TeX.

use super::Interpreter;
use super::environment::NameId;
use super::lexer::{Catcode, TexToken};
use super::meaning::{Assign, Meaning, Quantity};

/// Dimensions are counted in scaled points.
pub(super) const POINT: i32 = 1 << 16;
/// The size of the type that webs are set in.
pub(super) const EM: i32 = 10 * POINT;

/// Units and their sizes in points. The page has no use for infinite glue.
const UNITS: &[(&str, f64)] = &[
    ("pt", 1.0),
    ("em", 10.0),
    ("ex", 4.3),
    ("mu", 10.0 / 18.0),
    ("in", 72.27),
    ("cm", 72.27 / 2.54),
    ("mm", 7.227 / 2.54),
    ("pc", 12.0),
    ("bp", 72.27 / 72.0),
    ("dd", 1238.0 / 1157.0),
    ("cc", 14856.0 / 1157.0),
    ("sp", 1.0 / POINT as f64),
    ("filll", 0.0),
    ("fill", 0.0),
    ("fil", 0.0),
];

/// A dimension in ems, to three places.
pub(super) fn ems(dimension: i32) -> f32 {
    (dimension as f32 / EM as f32 * 1000.0).round() / 1000.0
}

impl Interpreter<'_> {
    pub(super) fn value(&mut self, quantity: Quantity) -> i32 {
        match quantity {
            Quantity::Count => self.number(),
            Quantity::Dimen => self.dimension(),
            Quantity::Glue => {
                let natural = self.dimension();
                for keyword in ["plus", "minus"] {
                    if self.keyword(keyword) {
                        self.dimension();
                    }
                }
                natural
            }
        }
    }

    pub(super) fn number(&mut self) -> i32 {
        self.quantity().1
    }

    /// An integer, or the value of a register of any kind.
    pub(super) fn quantity(&mut self) -> (Quantity, i32) {
        let sign = self.sign();
        let (quantity, value) =
            self.internal().unwrap_or_else(|| (Quantity::Count, self.constant()));
        (quantity, value.saturating_mul(sign))
    }

    pub(super) fn dimension(&mut self) -> i32 {
        let sign = self.sign();
        let factor = match self.internal() {
            Some((Quantity::Count, count)) => f64::from(count),
            Some((_, dimension)) => return dimension.saturating_mul(sign),
            None => self.decimal(),
        };
        (f64::from(sign) * factor * self.unit()) as i32
    }

    /// Reads `word` in either case, if it comes next.
    pub(super) fn keyword(&mut self, word: &str) -> bool {
        self.skip_spaces();
        let mut read = Vec::new();
        let found = word.chars().all(|letter| {
            let token = self.next().map(|(token, _)| token);
            read.extend(token);
            matches!(token, Some(TexToken::Char(c, _)) if c.eq_ignore_ascii_case(&letter))
        });
        if !found {
            self.input.insert(&read);
        }
        found
    }

    /// The kind and the slot of the register that `meaning` begins to name.
    pub(super) fn register(&mut self, meaning: &Meaning) -> Option<(Quantity, NameId)> {
        match *meaning {
            Meaning::Register(quantity, slot) => Some((quantity, slot)),
            Meaning::Registers(quantity, table) => Some((quantity, self.slot_in(table))),
            _ => None,
        }
    }

    /// The slot of the token register that `meaning` begins to name.
    pub(super) fn token_register(&mut self, meaning: &Meaning) -> Option<NameId> {
        match *meaning {
            Meaning::Tokens(slot) => Some(slot),
            Meaning::TokenRegisters => Some(self.slot_in("toks")),
            _ => None,
        }
    }

    /// Reads a number, and gives the slot that has it in a table.
    pub(super) fn slot_in(&mut self, table: &str) -> NameId {
        let number = self.nested(Interpreter::number);
        self.env.names.numbered_slot(table, number)
    }

    fn internal(&mut self) -> Option<(Quantity, i32)> {
        let (token, meaning) = self.next_non_blank()?;
        if let Meaning::Glyph(code) = meaning {
            return Some((Quantity::Count, code));
        }
        if meaning == Meaning::Assign(Assign::Catcode) {
            let c = char::from_u32(self.nested(Interpreter::number) as u32).unwrap_or_default();
            return Some((Quantity::Count, self.env.category(c) as i32));
        }
        let Some((quantity, slot)) = self.register(&meaning) else {
            self.input.put_back(token);
            return None;
        };
        Some((quantity, self.env.number(slot)))
    }

    fn sign(&mut self) -> i32 {
        let mut sign = 1;
        loop {
            if self.keyword("-") {
                sign = -sign;
            } else if !self.keyword("+") {
                return sign;
            }
        }
    }

    fn constant(&mut self) -> i32 {
        let value = if self.keyword("`") {
            let typed = self.next_raw().map(|token| self.spelling(token));
            typed.and_then(|typed| typed.chars().last()).map_or(0, |c| c as i32)
        } else if self.keyword("'") {
            self.digits(8).0
        } else if self.keyword("\"") {
            self.digits(16).0
        } else {
            self.digits(10).0
        };
        self.optional_space();
        value
    }

    fn decimal(&mut self) -> f64 {
        let whole = f64::from(self.digits(10).0);
        if !self.next_if(|meaning| matches!(meaning, Meaning::Char('.' | ',', _))) {
            return whole;
        }
        let (fraction, places) = self.digits(10);
        whole + f64::from(fraction) / 10_f64.powi(places)
    }

    /// The value of as many digits as fit, and how many those are.
    fn digits(&mut self, radix: i32) -> (i32, i32) {
        let (mut value, mut places) = (0_i32, 0);
        while let Some((token, _)) = self.next() {
            let digit = match token {
                TexToken::Char(c @ ('0'..='9' | 'A'..='F'), _) => c.to_digit(radix as u32),
                _ => None,
            };
            let Some(digit) = digit else {
                self.input.put_back(token);
                break;
            };
            if let Some(more) = value.checked_mul(radix).and_then(|v| v.checked_add(digit as i32)) {
                (value, places) = (more, places + 1);
            }
        }
        (value, places)
    }

    fn unit(&mut self) -> f64 {
        if let Some((_, dimension)) = self.internal() {
            return f64::from(dimension);
        }
        self.keyword("true");
        let points = UNITS.iter().find(|(unit, _)| self.keyword(unit)).map_or(1.0, |unit| unit.1);
        self.optional_space();
        points * f64::from(POINT)
    }

    fn optional_space(&mut self) {
        self.next_if(|meaning| matches!(meaning, Meaning::Char(_, Catcode::Space)));
    }
}
