//! A Rust expression as text, with what is needed to build on it.

use crate::translate::ir::{Op, Width};

/// The text of a Rust expression, and the facts about it that decide what can be built on it.
///
/// `precedence` says when it needs parentheses, and `repr` when it needs a conversion. The two
/// intervals say which checks can be left out. Only `proven` may remove the check of an index or a
/// divisor, because a Pascal variable can hold a value outside its subrange.
#[derive(Clone)]
pub(crate) struct RustExpr {
    pub text: String,
    pub precedence: Precedence,
    pub repr: Repr,
    /// The values that an ordinal can have, whatever the program does.
    pub proven: Interval,
    /// The values that it has in a program that keeps to its subranges.
    pub declared: Interval,
    /// Whether rustc has not yet inferred which type of number it is, so that `2.pow(2)` would not
    /// compile.
    pub is_untyped: bool,
    pub form: Form,
}

/// The outermost syntax of an expression, where what is built on it depends on that.
#[derive(Clone)]
pub(crate) enum Form {
    /// An integer in decimal digits, with no sign.
    Decimal,
    /// An integer with no sign that is in another base or has a comment, as in `0o17`.
    OtherInteger,
    /// A real with no sign.
    Real(f64),
    /// `-`, `!`, `*` or `&`, and its operand.
    Prefixed(char, Box<RustExpr>),
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Cast,
    Prefix,
    Atom,
}

/// The Rust type of a number or a character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repr {
    Integer(Width),
    F32,
    F64,
    Other,
}

/// An inclusive range of integers, wide enough for the result of any operation on two `i32`s.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Interval(pub i64, pub i64);

impl Repr {
    pub(crate) const I32: Self = Self::Integer(Width::I32);
    pub(crate) const U8: Self = Self::Integer(Width::U8);

    pub(crate) fn name(self) -> Option<&'static str> {
        match self {
            Self::Integer(width) => Some(width.name),
            Self::F32 => Some("f32"),
            Self::F64 => Some("f64"),
            Self::Other => None,
        }
    }

    pub(crate) fn interval(self) -> Interval {
        match self {
            Self::Integer(width) => Interval::of(width.range),
            _ => Interval::INTEGER,
        }
    }
}

impl Interval {
    pub(crate) const INTEGER: Self = Self(i32::MIN as i64, i32::MAX as i64);

    pub(crate) fn of((low, high): (i32, i32)) -> Self {
        Self(low as i64, high as i64)
    }

    pub(crate) fn only(value: impl Into<i64>) -> Self {
        let value = value.into();
        Self(value, value)
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        self.0 <= other.0 && other.1 <= self.1
    }

    /// The values after wrapping to 32 bits: the same if they all fit, and otherwise any `i32`.
    pub(crate) fn wrapped(self) -> Self {
        if Self::INTEGER.contains(self) { self } else { Self::INTEGER }
    }

    pub(crate) fn constant(self) -> Option<i64> {
        if self.0 == self.1 { Some(self.0) } else { None }
    }
}

impl RustExpr {
    pub(crate) fn atom(text: impl Into<String>, repr: Repr) -> Self {
        let (text, precedence, form) = (text.into(), Precedence::Atom, Form::Other);
        let (proven, declared) = (repr.interval(), repr.interval());
        Self { text, precedence, repr, proven, declared, is_untyped: false, form }
    }

    /// An atom that is neither a number nor a character.
    pub(crate) fn other(text: impl Into<String>) -> Self {
        Self::atom(text, Repr::Other)
    }

    /// A numeral, whose type rustc infers from its context.
    pub(crate) fn numeral(text: String, repr: Repr, form: Form) -> Self {
        Self { is_untyped: true, form, ..Self::atom(text, repr) }
    }

    pub(crate) fn integer(value: i64) -> Self {
        let magnitude = Self::numeral(value.unsigned_abs().to_string(), Repr::I32, Form::Decimal);
        let signed = if value < 0 { magnitude.prefixed('-') } else { magnitude };
        signed.within(Interval::only(value))
    }

    pub(crate) fn real(value: f64) -> Self {
        Self::numeral(format!("{value:?}"), Repr::F64, Form::Real(value))
    }

    /// Records that the value is certain to lie in an interval.
    pub(crate) fn within(self, interval: Interval) -> Self {
        Self { proven: interval, declared: interval, ..self }
    }

    /// The same value, written as another atom.
    pub(crate) fn with_text(self, text: String) -> Self {
        Self { text, precedence: Precedence::Atom, form: Form::Other, ..self }
    }

    /// The text, in parentheses if it binds less tightly than `least`.
    pub(crate) fn operand(self, least: Precedence) -> String {
        if self.precedence < least { format!("({})", self.text) } else { self.text }
    }

    /// `self op right`, which is a Boolean or else has the type of `self`.
    pub(crate) fn binary(self, op: Op, right: Self) -> Self {
        use Precedence::*;
        let (sign, precedence) = operator(op);
        let (least_left, least_right) = match precedence {
            Or | And => (precedence, precedence),
            // rustc would take `as u8 <` for the start of type arguments.
            Comparison if self.precedence == Cast && op == Op::Less => (Prefix, Sum),
            Comparison => (Sum, Sum),
            Sum => (Sum, Product),
            _ => (Product, Cast),
        };
        let is_boolean = precedence <= Comparison;
        let repr = if is_boolean { Repr::Other } else { self.repr };
        let is_untyped = !is_boolean && self.is_untyped && right.is_untyped;
        let text = self.operand(least_left) + " " + sign + " " + &right.operand(least_right);
        Self { precedence, is_untyped, ..Self::atom(text, repr) }
    }

    pub(crate) fn prefixed(self, operator: char) -> Self {
        // rustc warns of `--x`.
        let is_doubled = matches!(self.form, Form::Prefixed(inner, _) if inner == operator);
        let least = if is_doubled { Precedence::Atom } else { Precedence::Prefix };
        let whole = Self::atom(format!("{operator}{}", self.clone().operand(least)), self.repr);
        let (is_untyped, form) = (self.is_untyped, Form::Prefixed(operator, Box::new(self)));
        Self { precedence: Precedence::Prefix, is_untyped, form, ..whole }
    }

    /// A shared reference to the value: `&x`, or `p` for `*p`.
    pub(crate) fn borrowed(self) -> Self {
        match self.form {
            Form::Prefixed('*', reference) => *reference,
            _ => self.prefixed('&'),
        }
    }

    /// The text to call a method on. That is `p` for `*p`, since a call dereferences by itself.
    pub(crate) fn receiver(self) -> String {
        match self.form {
            Form::Prefixed('*', reference) => reference.text,
            _ => self.operand(Precedence::Atom),
        }
    }

    /// A call of one of the number's own methods, with a result of the same type.
    pub(crate) fn method(self, name: &str, argument: &str) -> Self {
        let repr = self.repr;
        let text = match repr.name() {
            Some(ty) if self.is_untyped => {
                let comma = if argument.is_empty() { "" } else { ", " };
                format!("{ty}::{name}({}{comma}{argument})", self.text)
            }
            _ => format!("{}.{name}({argument})", self.operand(Precedence::Atom)),
        };
        Self::atom(text, repr)
    }

    /// The value of an integer numeral, which may have a minus sign.
    pub(crate) fn as_numeral(&self) -> Option<i64> {
        let is_numeral = matches!(self.unsigned_form(), Form::Decimal | Form::OtherInteger);
        self.proven.constant().filter(|_| is_numeral)
    }

    /// The form of what follows a minus sign, or else of the whole.
    pub(crate) fn unsigned_form(&self) -> &Form {
        match &self.form {
            Form::Prefixed('-', operand) => &operand.form,
            form => form,
        }
    }

    /// The same number as another type. One that does not fit wraps around.
    pub(crate) fn converted(self, repr: Repr) -> Self {
        let Some(ty) = repr.name().filter(|_| repr != self.repr) else { return self };
        let interval = repr.interval();
        if let (Repr::Integer(_), Some(value)) = (repr, self.as_numeral()) {
            let wrapped = (value - interval.0).rem_euclid(interval.1 - interval.0 + 1) + interval.0;
            return Self { repr, ..if wrapped == value { self } else { Self::integer(wrapped) } };
        }
        if let (&Form::Real(value), Repr::F32) = (&self.form, repr)
            && (value as f32).is_finite()
        {
            return Self::numeral(format!("{:?}", value as f32), repr, Form::Other);
        }
        let is_lossless = match (self.repr, repr) {
            (Repr::Integer(_), Repr::Integer(_)) => interval.contains(self.repr.interval()),
            _ => repr == Repr::F64,
        };
        let fit = |values: Interval| if interval.contains(values) { values } else { interval };
        let (proven, declared) = (fit(self.proven), fit(self.declared));
        let (text, precedence) = match is_lossless {
            true => (format!("{ty}::from({})", self.text), Precedence::Atom),
            false => (format!("{} as {ty}", self.operand(Precedence::Cast)), Precedence::Cast),
        };
        Self { text, precedence, repr, proven, declared, is_untyped: false, form: Form::Other }
    }

    /// The value as a `Result`: `Ok(x)` for `x`, but `f(x)` for `f(x)?`.
    pub(crate) fn into_result(self) -> String {
        match self.text.strip_suffix('?') {
            Some(result) if self.precedence == Precedence::Atom => result.to_owned(),
            _ => format!("Ok({})", self.text),
        }
    }
}

/// An atom of the type `from`, as the type `to`.
pub(crate) fn convert(text: impl Into<String>, from: Repr, to: Repr) -> RustExpr {
    RustExpr::atom(text, from).converted(to)
}

/// The Rust operator that corresponds to one of Pascal's. `in` has none.
pub(crate) fn operator(op: Op) -> (&'static str, Precedence) {
    match op {
        Op::Add => ("+", Precedence::Sum),
        Op::Subtract => ("-", Precedence::Sum),
        Op::Multiply => ("*", Precedence::Product),
        Op::Divide | Op::Div => ("/", Precedence::Product),
        Op::Mod => ("%", Precedence::Product),
        Op::And => ("&&", Precedence::And),
        Op::Or => ("||", Precedence::Or),
        Op::Equal | Op::In => ("==", Precedence::Comparison),
        Op::NotEqual => ("!=", Precedence::Comparison),
        Op::Less => ("<", Precedence::Comparison),
        Op::LessEqual => ("<=", Precedence::Comparison),
        Op::Greater => (">", Precedence::Comparison),
        Op::GreaterEqual => (">=", Precedence::Comparison),
    }
}

/// A byte string literal. `__n` is escaped too, so that it cannot be taken for the placeholder of a
/// note.
pub(crate) fn byte_string(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len() + 3);
    text.push_str("b\"");
    for (position, &byte) in bytes.iter().enumerate() {
        match byte {
            b'"' | b'\\' => text.extend(['\\', byte as char]),
            b'n' if bytes[..position].ends_with(b"__") => text.push_str("\\x6e"),
            b' '..=b'~' => text.push(byte as char),
            b'\n' => text.push_str("\\n"),
            _ => text += &format!("\\x{byte:02x}"),
        }
    }
    text + "\""
}

pub(crate) fn character(byte: u8) -> RustExpr {
    let text = match byte {
        b'"' => "b'\"'".to_owned(),
        _ => format!("b'{}'", byte.escape_ascii()),
    };
    RustExpr::atom(text, Repr::U8).within(Interval::only(byte))
}
