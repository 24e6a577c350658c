//! Expressions.
//!
//! A call of a routine borrows the whole program, so it cannot be an argument of another call that
//! does. Such an argument is *hoisted* into a `let`, which is kept in the method's prelude and
//! written before the statement.

use super::Emitter;
use super::conditions::compare;
use super::layout::Layout;
use super::rust_expr::{self, Interval, Precedence, Repr, RustExpr};
use crate::translate::ir::{Expr, ExprKind, Function, Op, StandardFile, TypeId, TypeKind};

/// The most members that one chain of calls adds to a set, so that the expression stays shallow.
const MAX_SET_CALLS: usize = 32;

impl Emitter<'_> {
    /// An expression, in the Rust type in which it is stored. An array or a record is not copied.
    pub(super) fn expr(&mut self, expr: &Expr) -> RustExpr {
        let value = match &*expr.kind {
            ExprKind::Literal => self.literal(expr),
            ExprKind::Ordinal => self.ordinal_constant(expr.ty, expr.value.unwrap_or_default()),
            ExprKind::Real(value) => RustExpr::real(*value),
            ExprKind::String(_) | ExprKind::Constant(_) if self.ir.types.is_structure(expr.ty) => {
                self.bytes(expr).prefixed('*')
            }
            ExprKind::Constant(id) => {
                RustExpr::atom(self.constant_name(*id), Layout::computed(&self.ir.types, expr.ty))
            }
            ExprKind::Nil => {
                self.features.pointers = true;
                RustExpr::atom("Pointer::NIL".to_owned(), Repr::Other)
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
            _ => self.read_designator(expr),
        };
        match expr.value {
            Some(constant) => value.within(Interval::of((constant, constant))),
            None => value,
        }
    }

    /// An expression, widened to the type used for computing: `i32`, `u8` or `f64`.
    pub(super) fn value(&mut self, expr: &Expr) -> RustExpr {
        self.expr(expr).converted(Layout::computed(&self.ir.types, expr.ty))
    }

    /// The same, as an argument of a call that borrows the program.
    pub(super) fn argument(&mut self, expr: &Expr) -> RustExpr {
        let value = self.value(expr);
        self.hoist_if(expr.calls, "value", value)
    }

    /// An owned value of the Rust type `repr`, to be assigned to a variable of the type `ty`.
    pub(super) fn stored(&mut self, expr: &Expr, ty: TypeId, repr: Repr) -> RustExpr {
        let (types, layout) = (&self.ir.types, self.layout.of(ty));
        if !layout.is_copy {
            let text = match *expr.kind {
                ExprKind::String(_) | ExprKind::Constant(_) => {
                    format!("boxed({}.to_vec())", self.bytes(expr).text)
                }
                ExprKind::Function(..) => return self.expr(expr),
                _ => format!("{}.duplicate()", self.expr(expr).receiver()),
            };
            return RustExpr::atom(text, Repr::Other);
        }
        let mut value = match self.as_character(expr).filter(|_| repr == Repr::U8) {
            Some(character) => character,
            None => self.expr(expr),
        };
        match types[ty].kind {
            TypeKind::Subrange { .. } if self.options.checks => {
                value = self.checked(value, ty, expr)
            }
            TypeKind::Set(base)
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
    pub(super) fn checked(&mut self, value: RustExpr, ty: TypeId, source: &Expr) -> RustExpr {
        if !self.may_lie_outside(&value, ty) {
            return value;
        }
        let number = self.ordinal_of(value, ty).converted(Repr::I32);
        self.ordinal_to_value(number, ty, Some(self.line(source.at)))
    }

    /// Whether the declared ranges let `value` lie outside the ordinal type `ty`.
    pub(super) fn may_lie_outside(&self, value: &RustExpr, ty: TypeId) -> bool {
        !Interval::of(self.ir.types.range(ty).unwrap_or_default()).contains(value.declared)
    }

    /// The ordinal number of a value of the type `ty`, as some integer.
    pub(super) fn ordinal_of(&self, value: RustExpr, ty: TypeId) -> RustExpr {
        let host = self.ir.types.host(ty);
        if value.repr != Repr::Other {
            return value;
        }
        let interval = Interval::of(self.ir.types.range(host).unwrap_or_default());
        let interval = if interval.contains(value.proven) { value.proven } else { interval };
        let text = match host {
            TypeId::BOOLEAN => format!("i32::from({})", value.text),
            _ => format!("{}.ord()", value.operand(Precedence::Atom)),
        };
        RustExpr::atom(text, Repr::I32).within(interval)
    }

    /// The value of `ty` that has an ordinal number. Given a `line`, a number out of range is a
    /// fault.
    pub(super) fn ordinal_to_value(
        &mut self,
        mut number: RustExpr,
        ty: TypeId,
        line: Option<u32>,
    ) -> RustExpr {
        let interval = Interval::of(self.ir.types.range(ty).unwrap_or_default());
        if let Some(line) = line.filter(|_| self.may_lie_outside(&number, ty)) {
            let text =
                format!("{}.check({}, {line})?", self.bounds(ty), number.converted(Repr::I32).text);
            number = RustExpr::atom(text, Repr::I32).within(interval);
        }
        match self.ir.types.host(ty) {
            TypeId::INTEGER => number,
            TypeId::CHAR => number.converted(Repr::U8),
            TypeId::BOOLEAN => compare(number, Op::NotEqual, RustExpr::integer(0)),
            host => {
                let text = format!(
                    "{}::nth({})",
                    self.type_name(host, false),
                    number.converted(Repr::I32).text
                );
                RustExpr::atom(text, Repr::Other)
            }
        }
    }

    /// A string, or an array of characters, as something that can become a `&[u8]`.
    pub(super) fn bytes(&mut self, expr: &Expr) -> RustExpr {
        let atom = |text| RustExpr::atom(text, Repr::Other);
        match &*expr.kind {
            ExprKind::String(text) => atom(rust_expr::byte_string(text)),
            _ if self.ir.types.host(expr.ty) == TypeId::CHAR => {
                atom(format!("[{}]", self.argument(expr).text)).prefixed('&')
            }
            ExprKind::Constant(id) => atom(self.constant_name(*id)),
            _ => {
                // Copy it if it would keep the program borrowed during a call of the host.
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

    pub(super) fn hoist(&mut self, word: &'static str, value: RustExpr) -> RustExpr {
        let name = self.temporary(word);
        self.method.prelude.push(format!("let {name} = {};\n", value.text));
        value.with_text(name, Precedence::Atom)
    }

    pub(super) fn hoist_if(
        &mut self,
        needed: bool,
        word: &'static str,
        value: RustExpr,
    ) -> RustExpr {
        if needed { self.hoist(word, value) } else { value }
    }

    /// Writes an expression that is evaluated late or not at all, such as the right side of `and`.
    /// What it hoists must not run before the statement, so it goes into a block: `{ let …; value
    /// }`.
    pub(super) fn in_own_block(&mut self, write: impl FnOnce(&mut Self) -> RustExpr) -> RustExpr {
        let start = self.method.prelude.len();
        let value = write(self);
        if self.method.prelude.len() == start {
            return value;
        }
        let text = format!("{{ {}{} }}", self.method.prelude.split_off(start).concat(), value.text);
        value.with_text(text, Precedence::Atom)
    }

    fn binary(&mut self, expr: &Expr, op: Op, left: &Expr, right: &Expr) -> RustExpr {
        match op {
            Op::And | Op::Or => self.connective(op, left, right),
            Op::In => self.membership(left, right),
            _ if op.is_comparison() => self.comparison(op, left, right),
            _ => self.arithmetic(expr, op, left, right),
        }
    }

    fn function(&mut self, expr: &Expr, function: Function, operand: &Expr) -> RustExpr {
        use Function::*;
        let line = self.options.checks.then(|| self.line(expr.at));
        match (function, expr.value) {
            (Not, _) => self.negation(operand),
            (Eof | Eoln | Erstat | CurPos | Read, _) => self.file_function(expr, function, operand),
            (Succ | Pred | Odd, Some(value)) => self.ordinal_constant(expr.ty, value),
            (Chr, Some(value)) if matches!(*operand.kind, ExprKind::Literal) => {
                rust_expr::character(value as u8)
            }
            (Ord, _) => {
                let value = self.expr(operand);
                self.ordinal_of(value, operand.ty)
            }
            (Chr, _) => {
                let number = self.expr(operand);
                let mut character = self.ordinal_to_value(number, TypeId::CHAR, line);
                // A bare numeral might not be inferred as a `u8`.
                if let Some(value) = character.as_numeral() {
                    character = rust_expr::character(value as u8);
                }
                character
            }
            (Succ | Pred, _) => {
                let value = self.expr(operand);
                let number = self.ordinal_of(value, operand.ty).converted(Repr::I32);
                let op = if function == Succ { Op::Add } else { Op::Subtract };
                let number = self.integer_operation(op, number, RustExpr::integer(1), expr.at);
                self.ordinal_to_value(number, expr.ty, line)
            }
            _ => self.numeric_function(expr, function, operand),
        }
    }

    fn set(&mut self, expr: &Expr, members: &[(Expr, Option<Expr>)]) -> RustExpr {
        self.features.sets = true;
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
        let mut set = RustExpr::atom(text, Repr::Other);
        for (number, steps) in steps.chunks(MAX_SET_CALLS).enumerate() {
            set = self.hoist_if(number > 0, "members", set);
            set.text.extend(steps.iter().map(String::as_str));
        }
        set
    }

    /// The ordinal number of a set's member, as some integer.
    pub(super) fn member(&mut self, expr: &Expr) -> String {
        let value = self.expr(expr);
        let number = self.ordinal_of(value, expr.ty);
        self.hoist_if(expr.calls, "member", number).text
    }

    fn allocation(&mut self, expr: &Expr) -> RustExpr {
        let target = self.ir.types.part(expr.ty);
        let heap = self.heap(target);
        let pointer =
            RustExpr::atom(format!("{heap}.allocate({})?", self.line(expr.at)), Repr::Other);
        if !self.ir.types[target].has_file {
            return pointer;
        }
        let pointer = self.hoist("pointer", pointer);
        self.method.prelude.push(format!("self.host.attach_all(&mut {heap}[{}]);\n", pointer.text));
        pointer
    }

    fn steps(&mut self, steps: &[Expr]) -> RustExpr {
        let (last, earlier) = steps.split_last().expect("a chain has steps");
        for step in earlier {
            let value = self.value(step);
            self.method.previous = Some(self.hoist("part", value));
        }
        self.value(last)
    }
}

pub(crate) fn standard_file(file: StandardFile) -> RustExpr {
    let text = match file {
        StandardFile::Input => "Text::INPUT",
        StandardFile::Output => "Text::OUTPUT",
        StandardFile::Tty => "Text::TTY",
    };
    RustExpr::atom(text.to_owned(), Repr::Other)
}
