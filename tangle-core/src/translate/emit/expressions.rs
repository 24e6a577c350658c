//! Expressions.
//!
//! Rust lets no call borrow the program while another borrow is under way. So an argument that
//! calls a routine is *hoisted* into a `let`, which waits in the method's prelude until the
//! statement is written.

use super::Emitter;
use super::layout::Layout;
use super::rust::{self, Precedence, Repr, Rust, Span};
use crate::translate::ir::{Expr, ExprKind, Function, Op, StandardFile};
use crate::translate::types::{Kind, TypeId};

impl Emitter<'_> {
    /// A value in whichever Rust type it comes. A structure is left in its place.
    pub(super) fn expr(&mut self, expr: &Expr) -> Rust {
        let rust = match &*expr.kind {
            ExprKind::Literal => self.literal(expr),
            ExprKind::Ordinal => self.ordinal_constant(expr.ty, expr.value.unwrap_or_default()),
            ExprKind::Real(value) => Rust::real(*value),
            ExprKind::String(_) | ExprKind::Constant(_)
                if self.program.types.is_structure(expr.ty) =>
            {
                self.bytes(expr).prefixed('*')
            }
            ExprKind::Constant(id) => {
                Rust::atom(self.constant_name(*id), Layout::computed(&self.program.types, expr.ty))
            }
            ExprKind::Nil => {
                self.parts.pointers = true;
                Rust::atom("Pointer::NIL".to_owned(), Repr::Other)
            }
            ExprKind::StandardFile(file) => standard_file(*file),
            ExprKind::Call(callee, arguments) => self.call(expr, *callee, arguments),
            ExprKind::Routine(routine) => self.routine_value(*routine),
            ExprKind::Function(function, operand) => self.function(expr, *function, operand),
            ExprKind::Binary(op, left, right) => self.binary(expr, *op, left, right),
            ExprKind::Set(members) => self.set(expr, members),
            ExprKind::New => self.allocation(expr),
            ExprKind::Steps(steps) => self.steps(steps),
            ExprKind::Previous => self.method.previous.take().expect("a step came before"),
            _ => self.fetch(expr),
        };
        match expr.value {
            Some(value) => rust.within(Span::of((value, value))),
            None => rust,
        }
    }

    /// A value in the type in which such values are computed.
    pub(super) fn value(&mut self, expr: &Expr) -> Rust {
        self.expr(expr).converted(Layout::computed(&self.program.types, expr.ty))
    }

    /// The same, for a place where something else is borrowed.
    pub(super) fn argument(&mut self, expr: &Expr) -> Rust {
        let value = self.value(expr);
        self.hoist_if(expr.calls, "value", value)
    }

    /// A value of its own, to be stored as `repr` in a variable of the type `ty`.
    pub(super) fn stored(&mut self, expr: &Expr, ty: TypeId, repr: Repr) -> Rust {
        let (types, layout) = (&self.program.types, self.layout.of(ty));
        if !layout.is_copy {
            let text = match *expr.kind {
                ExprKind::String(_) | ExprKind::Constant(_) => {
                    format!("boxed({}.to_vec())", self.bytes(expr).text)
                }
                ExprKind::Function(..) => return self.expr(expr),
                _ => format!("{}.duplicate()", self.expr(expr).receiver()),
            };
            return Rust::atom(text, Repr::Other);
        }
        let mut value = match self.as_character(expr).filter(|_| repr == Repr::U8) {
            Some(character) => character,
            None => self.expr(expr),
        };
        match types[ty].kind {
            Kind::Subrange { .. } if self.options.checks => value = self.checked(value, ty, expr),
            Kind::Set(base)
                if self.options.checks && expr.ty != ty && expr.ty != TypeId::EMPTY_SET =>
            {
                let ((low, high), line) =
                    (types.range(base).unwrap_or_default(), self.line(expr.at));
                value = value.method("within", &format!("{low}, {high}, {line}"));
                value.text.push('?');
            }
            _ => {}
        }
        value.converted(repr)
    }

    /// `value`, with a fault if it lies outside the ordinal type `ty`.
    pub(super) fn checked(&mut self, value: Rust, ty: TypeId, source: &Expr) -> Rust {
        if !self.may_lie_outside(&value, ty) {
            return value;
        }
        let number = self.number_of(value, ty).converted(Repr::I32);
        self.numbered(number, ty, Some(self.line(source.at)))
    }

    /// Whether the declared ranges let `value` lie outside the ordinal type `ty`.
    pub(super) fn may_lie_outside(&self, value: &Rust, ty: TypeId) -> bool {
        !Span::of(self.program.types.range(ty).unwrap_or_default()).holds(value.declared)
    }

    /// The ordinal number of a value of the type `ty`, as some integer.
    pub(super) fn number_of(&self, value: Rust, ty: TypeId) -> Rust {
        let host = self.program.types.host(ty);
        if value.repr != Repr::Other {
            return value;
        }
        let span = Span::of(self.program.types.range(host).unwrap_or_default());
        let span = if span.holds(value.sure) { value.sure } else { span };
        let text = match host {
            TypeId::BOOLEAN => format!("i32::from({})", value.text),
            _ => format!("{}.ord()", value.operand(Precedence::Atom)),
        };
        Rust::atom(text, Repr::I32).within(span)
    }

    /// The value of `ty` with an ordinal number. If there is none and a `line`, that is a fault.
    pub(super) fn numbered(&mut self, mut number: Rust, ty: TypeId, line: Option<u32>) -> Rust {
        let span = Span::of(self.program.types.range(ty).unwrap_or_default());
        if let Some(line) = line.filter(|_| self.may_lie_outside(&number, ty)) {
            let text =
                format!("{}.check({}, {line})?", self.bounds(ty), number.converted(Repr::I32).text);
            number = Rust::atom(text, Repr::I32).within(span);
        }
        match self.program.types.host(ty) {
            TypeId::INTEGER => number,
            TypeId::CHAR => number.converted(Repr::U8),
            TypeId::BOOLEAN => {
                condition(Rust::binary(number, "!=", Rust::integer(0), Precedence::Comparison))
            }
            host => {
                let text = format!(
                    "{}::nth({})",
                    self.type_name(host, false),
                    number.converted(Repr::I32).text
                );
                Rust::atom(text, Repr::Other)
            }
        }
    }

    /// A string, or an array of characters, as something that can become a `&[u8]`.
    pub(super) fn bytes(&mut self, expr: &Expr) -> Rust {
        let atom = |text| Rust::atom(text, Repr::Other);
        match &*expr.kind {
            ExprKind::String(text) => atom(rust::byte_string(text)),
            _ if self.program.types.host(expr.ty) == TypeId::CHAR => {
                atom(format!("[{}]", self.argument(expr).text)).prefixed('&')
            }
            ExprKind::Constant(id) => atom(self.constant_name(*id)),
            _ => {
                // The place would stay borrowed while the host is.
                let value = match expr.calls || self.is_borrowed(expr) {
                    true => {
                        let copy = self.stored(expr, expr.ty, Repr::Other);
                        self.hoist("text", copy)
                    }
                    false => self.expr(expr),
                };
                let slice = if self.layout.of(expr.ty).is_boxed { "[..]" } else { "" };
                atom(value.operand(Precedence::Atom) + slice).prefixed('&')
            }
        }
    }

    pub(super) fn hoist(&mut self, word: &'static str, value: Rust) -> Rust {
        let name = self.temporary(word);
        self.method.prelude.push(format!("let {name} = {};\n", value.text));
        value.respelt(name, Precedence::Atom)
    }

    pub(super) fn hoist_if(&mut self, needed: bool, word: &'static str, value: Rust) -> Rust {
        if needed { self.hoist(word, value) } else { value }
    }

    /// A value whose hoisted parts stay with it, since it is not the first thing to be worked out.
    pub(super) fn sealed(&mut self, write: impl FnOnce(&mut Self) -> Rust) -> Rust {
        let start = self.method.prelude.len();
        let value = write(self);
        if self.method.prelude.len() == start {
            return value;
        }
        let text = format!("{{ {}{} }}", self.method.prelude.split_off(start).concat(), value.text);
        value.respelt(text, Precedence::Atom)
    }

    fn binary(&mut self, expr: &Expr, op: Op, left: &Expr, right: &Expr) -> Rust {
        match op {
            Op::And | Op::Or => self.connective(op, left, right),
            Op::In => self.membership(left, right),
            _ if op.is_comparison() => self.comparison(op, left, right),
            _ => self.arithmetic(expr, op, left, right),
        }
    }

    fn function(&mut self, expr: &Expr, function: Function, operand: &Expr) -> Rust {
        use Function::*;
        let line = self.options.checks.then(|| self.line(expr.at));
        match (function, expr.value) {
            (Not, _) => self.negation(operand),
            (Eof | Eoln | Erstat | CurPos | Read, _) => self.file_function(expr, function, operand),
            (Succ | Pred | Odd, Some(value)) => self.ordinal_constant(expr.ty, value),
            (Chr, Some(value)) if matches!(*operand.kind, ExprKind::Literal) => {
                rust::character(value as u8)
            }
            (Ord, _) => {
                let value = self.expr(operand);
                self.number_of(value, operand.ty)
            }
            (Chr, _) => {
                let number = self.expr(operand);
                let mut character = self.numbered(number, TypeId::CHAR, line);
                // What becomes of a bare numeral would depend on its surroundings.
                if let Some(value) = character.as_numeral() {
                    character = rust::character(value as u8);
                }
                character
            }
            (Succ | Pred, _) => {
                let value = self.expr(operand);
                let number = self.number_of(value, operand.ty).converted(Repr::I32);
                let op = if function == Succ { Op::Add } else { Op::Subtract };
                let number = self.integer_operation(op, number, Rust::integer(1), expr.at);
                self.numbered(number, expr.ty, line)
            }
            _ => self.numeric_function(expr, function, operand),
        }
    }

    fn set(&mut self, expr: &Expr, members: &[(Expr, Option<Expr>)]) -> Rust {
        self.parts.sets = true;
        let (mut ranges, mut steps, line) = (Vec::new(), Vec::new(), self.line(expr.at));
        for (first, last) in members {
            if first.value.is_some() && last.as_ref().is_none_or(|last| last.value.is_some()) {
                let [first, last] =
                    [first, last.as_ref().unwrap_or(first)].map(|it| self.constant_number(it));
                ranges.push(format!("({first}, {last})"));
                continue;
            }
            let first = self.member(first);
            steps.push(match last {
                Some(last) => format!(".with_range({first}, {}, {line})?", self.member(last)),
                None => format!(".with({first}, {line})?"),
            });
        }
        let text = match ranges.is_empty() {
            true => "Members::EMPTY".to_owned(),
            false => format!("const {{ Members::of(&[{}]) }}", ranges.join(", ")),
        };
        let mut set = Rust::atom(text, Repr::Other);
        for (number, steps) in steps.chunks(crate::translate::limits::CHAIN).enumerate() {
            set = self.hoist_if(number > 0, "members", set);
            set.text.extend(steps.iter().map(String::as_str));
        }
        set
    }

    /// The ordinal number of a set's member, as some integer.
    pub(super) fn member(&mut self, expr: &Expr) -> String {
        let value = self.expr(expr);
        let number = self.number_of(value, expr.ty);
        self.hoist_if(expr.calls, "member", number).text
    }

    fn allocation(&mut self, expr: &Expr) -> Rust {
        let target = self.program.types.part(expr.ty);
        let heap = self.heap(target);
        let pointer = Rust::atom(format!("{heap}.allocate({})?", self.line(expr.at)), Repr::Other);
        if !self.program.types[target].has_file {
            return pointer;
        }
        let pointer = self.hoist("pointer", pointer);
        self.method.prelude.push(format!("self.host.attach_all(&mut {heap}[{}]);\n", pointer.text));
        pointer
    }

    fn steps(&mut self, steps: &[Expr]) -> Rust {
        let (last, earlier) = steps.split_last().expect("a chain has steps");
        for step in earlier {
            let value = self.value(step);
            self.method.previous = Some(self.hoist("part", value));
        }
        self.value(last)
    }
}

/// Marks an operation as one that yields a Boolean.
pub fn condition(operation: Rust) -> Rust {
    Rust::new(operation.text, operation.precedence, Repr::Other)
}

pub fn standard_file(file: StandardFile) -> Rust {
    let text = match file {
        StandardFile::Input => "Text::INPUT",
        StandardFile::Output => "Text::OUTPUT",
        StandardFile::Tty => "Text::TTY",
    };
    Rust::atom(text.to_owned(), Repr::Other)
}
