//! Numerals, strings and named constants.

use super::Emitter;
use super::names::{type_stem, upper};
use super::notes::Position;
use super::rust_expr::{self, Form, Interval, Repr, RustExpr};
use crate::translate::ir::{Expr, ExprKind, Function, Op, TypeId, TypeKind};
use crate::translate::tokens::{MacroDefinition, Term, TermKind};

/// A number of more terms is written as one numeral, so that the expression stays shallow.
const MAX_TERMS: usize = 32;
/// The longest that a pool string of one character can be as typed: `""""` or `"@@"`.
const CHARACTER_LENGTH: usize = 4;

impl Emitter<'_> {
    /// A literal as the web has it: a folded number is the sum of its terms.
    pub(super) fn literal(&mut self, expr: &Expr) -> RustExpr {
        match expr.ty {
            TypeId::CHAR => rust_expr::character(expr.value.unwrap_or_default() as u8),
            _ => self.sum_of_terms(expr, false),
        }
    }

    /// A number or its negative, as the sum of its terms. TANGLE writes a macro whose value is
    /// negative as a sign and a number; with `negated`, the two become the macro's name again.
    pub(super) fn sum_of_terms(&mut self, number: &Expr, negated: bool) -> RustExpr {
        let magnitude = number.value.unwrap_or_default();
        let value = if negated { magnitude.wrapping_neg() } else { magnitude };
        let mut terms = self.terms(number).into_iter();
        let Some(first) = terms.next() else { return RustExpr::integer(value.into()) };
        let term = self.term(first);
        let first = if first.negated == negated { term } else { term.prefixed('-') };
        self.with_terms(first, terms, negated).within(Interval::only(value))
    }

    /// The terms of a number, without plain zeros. There are none if a partial sum might overflow.
    pub(super) fn terms(&self, expr: &Expr) -> Vec<Term> {
        let all = expr.terms(self.tokens);
        let magnitude: i64 = all.iter().map(|term| term.value.abs()).sum();
        let is_shown = |term: &&Term| term.value != 0 || matches!(term.kind, TermKind::Macro(_));
        let mut terms: Vec<_> = all.iter().filter(is_shown).copied().collect();
        if magnitude > i32::MAX.into() || terms.len() > MAX_TERMS {
            terms.clear();
        }
        terms
    }

    /// `sum` with the terms added, or `subtracted`.
    pub(super) fn with_terms(
        &mut self,
        sum: RustExpr,
        terms: impl IntoIterator<Item = Term>,
        subtracted: bool,
    ) -> RustExpr {
        terms.into_iter().fold(sum, |sum, term| {
            let op = if term.negated == subtracted { Op::Add } else { Op::Subtract };
            sum.binary(op, self.term(term))
        })
    }

    /// A number that the web writes as one character, such as `"a"`, as a byte.
    pub(super) fn as_character(&self, expr: &Expr) -> Option<RustExpr> {
        if !matches!(*expr.kind, ExprKind::Literal) || expr.ty != TypeId::INTEGER {
            return None;
        }
        match self.tokens.terms(expr.at) {
            [Term { kind: TermKind::PoolString(name), value: value @ 32..127, .. }]
                if self.tokens.symbols.name(*name).len() <= CHARACTER_LENGTH
                    && expr.value == Some(*value as i32) =>
            {
                Some(rust_expr::character(*value as u8))
            }
            _ => None,
        }
    }

    fn term(&mut self, term: Term) -> RustExpr {
        if let TermKind::Macro(name) = term.kind
            && let Some(position) = self.names.macro_of[name.index()]
        {
            return RustExpr::atom(&self.names.macros[position], Repr::I32);
        }
        let value = term.value as i32;
        let text = match term.kind {
            TermKind::Octal => format!("{value:#o}"),
            TermKind::Hex => format!("{value:#X}"),
            TermKind::PoolString(name) => self.annotated(value, self.tokens.symbols.name(name)),
            TermKind::Checksum => self.annotated(value, "the pool's check sum"),
            _ => return RustExpr::integer(value.into()),
        };
        RustExpr::numeral(text, Repr::I32, Form::OtherInteger)
    }

    /// A numeral with a comment that says what it stands for.
    pub(super) fn annotated(&mut self, value: i32, meaning: impl Into<Vec<u8>>) -> String {
        value.to_string() + &self.notes.add(Position::Inline, meaning)
    }

    /// The value of an ordinal type that has this ordinal number.
    pub(super) fn ordinal_constant(&mut self, ty: TypeId, value: i32) -> RustExpr {
        let host = self.ir.types.host(ty);
        let text = match (host, value) {
            (TypeId::INTEGER, i32::MAX) => "i32::MAX".to_owned(),
            (TypeId::INTEGER, i32::MIN) => "i32::MIN".to_owned(),
            (TypeId::INTEGER, _) => return RustExpr::integer(value.into()),
            (TypeId::CHAR, _) => return rust_expr::character(value as u8),
            (TypeId::BOOLEAN, _) => (value == 1).to_string(),
            _ => {
                let name = self.type_name(host, false);
                format!("{name}::{}", self.names.members[host.index()][value as usize])
            }
        };
        RustExpr::atom(text, self.layout.computed(host)).within(Interval::only(value))
    }

    /// The ordinal number of a constant, in a form that Rust can work out at compile time.
    pub(super) fn constant_number(&mut self, expr: &Expr) -> String {
        let value = expr.value.unwrap_or_default();
        match self.ir.types.host(expr.ty) {
            TypeId::INTEGER if is_arithmetic(expr) => self.expr(expr).text,
            TypeId::INTEGER => value.to_string(),
            TypeId::CHAR => self.annotated(value, format!("'{}'", (value as u8).escape_ascii())),
            host => {
                let meaning = self.ordinal_constant(host, value).text;
                self.annotated(value, meaning)
            }
        }
    }

    /// The name of the constant that holds the bounds of an ordinal type.
    pub(super) fn bounds(&mut self, ty: TypeId) -> &str {
        self.bounds.entry(ty).or_insert_with(|| {
            self.names.values.claim(upper(&type_stem(self.tokens, self.ir, ty)), "_RANGE")
        })
    }

    pub(super) fn bounds_items(&mut self) -> String {
        let mut text = String::new();
        for (ty, name) in std::mem::take(&mut self.bounds) {
            let [low, high] = match &self.ir.types[ty].kind {
                TypeKind::Subrange { low, high, .. } => {
                    [low, high].map(|it| self.constant_number(it))
                }
                _ => [self.interval(ty).0, self.interval(ty).1].map(|it| it.to_string()),
            };
            text += &format!("const {name}: Bounds = Bounds({low}, {high});\n");
        }
        text
    }

    pub(super) fn constant_items(&mut self) -> String {
        let mut text = self.named_number_items();
        for (id, constant) in self.ir.constants.iter().enumerate() {
            let (ty, value) = self.constant_definition(&constant.value);
            let visibility = if constant.from_macro.is_none() { "pub " } else { "" };
            let item = format!("{visibility}const {}: {ty} = {value};", self.names.constants[id]);
            text += &self.with_notes(&constant.notes, &item);
        }
        text
    }

    fn constant_definition(&mut self, expr: &Expr) -> (String, String) {
        let host = self.ir.types.host(expr.ty);
        match expr.value {
            _ if host == TypeId::REAL => ("f64".to_owned(), self.expr(expr).text),
            None => (format!("&[u8; {}]", self.layout.of(host).size), self.bytes(expr).text),
            Some(_) if host == TypeId::INTEGER => ("i32".to_owned(), self.constant_number(expr)),
            Some(value) => (self.type_name(host, false), self.ordinal_constant(host, value).text),
        }
    }

    fn named_number_items(&mut self) -> String {
        let (mut text, mut section) = (String::new(), None);
        for (position, number) in self.tokens.named_numbers.iter().enumerate() {
            text += &self.new_section_mark(number.definition, &mut section);
            let name = &self.names.macros[position];
            let visibility = if number.is_numeric { "pub " } else { "" };
            text += &format!("{visibility}const {name}: i32 = {};\n", number.value);
            text.extend(
                number.definition.comment.map(|span| self.comment(Position::Trailing, span)),
            );
        }
        text + &self.notes.blank_line()
    }

    /// The number of the section that defines a macro, unless that is the `current` one.
    pub(super) fn new_section_mark(
        &mut self,
        definition: MacroDefinition,
        current: &mut Option<usize>,
    ) -> String {
        match self.tokens.web.syntax.section_at(definition.name_span.start) {
            Some(own) if current.replace(own) != Some(own) => {
                self.notes.add(Position::OwnLine, format!("§{}", own + 1))
            }
            _ => String::new(),
        }
    }
}

/// Whether a constant can be written with Rust's operators alone, as a `const` item needs.
fn is_arithmetic(expr: &Expr) -> bool {
    match &*expr.kind {
        ExprKind::Literal | ExprKind::Terms(_) | ExprKind::Constant(_) | ExprKind::Ordinal => true,
        ExprKind::Function(Function::Negate, operand) => is_arithmetic(operand),
        ExprKind::Binary(Op::Add | Op::Subtract | Op::Multiply | Op::Div, left, right) => {
            is_arithmetic(left) && is_arithmetic(right) && right.value != Some(-1)
        }
        _ => false,
    }
}
