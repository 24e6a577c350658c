//! Expressions.
//!
//! A call of a routine borrows the whole program, so it cannot be an argument of another call that
//! does. Such an argument is *hoisted* into a `let`, which is kept in the method's prelude and
//! written before the statement.

use super::lvalues::Access;
use super::rust_expr::{self, Interval, Precedence, Repr, RustExpr};
use super::{Emitter, Line};
use crate::translate::ir::{Expr, ExprKind, Function, Op, StandardFile, TypeId, TypeKind};

/// The most members that one chain of calls adds to a set, so that the expression stays shallow.
const MAX_SET_CALLS: usize = 32;

impl Emitter<'_> {
    /// An expression, in the Rust type in which it is stored. An array or a record is not copied.
    pub(super) fn expr(&mut self, expr: &Expr) -> RustExpr {
        let value = match &*expr.kind {
            ExprKind::Literal | ExprKind::Terms(_) => self.literal(expr),
            ExprKind::Ordinal => self.ordinal_constant(expr.ty, expr.value.unwrap_or_default()),
            ExprKind::Real(value) => RustExpr::real(*value),
            ExprKind::String(_) | ExprKind::Constant(_) if self.ir.types.is_structure(expr.ty) => {
                self.bytes(expr).prefixed('*')
            }
            ExprKind::Constant(id) => {
                RustExpr::atom(&self.names.constants[*id], self.layout.computed(expr.ty))
            }
            ExprKind::Nil => {
                self.features.pointers = true;
                RustExpr::other("Pointer::NIL")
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
            ExprKind::Macro(id, arguments) => self.macro_call(expr.at, *id, arguments, None),
            ExprKind::Parameter(position) => self.macro_parameter(*position, expr.ty),
            _ => {
                let lvalue = self.lvalue(expr, Access::Read);
                self.read(&lvalue)
            }
        };
        match expr.value {
            Some(constant) => value.within(Interval::only(constant)),
            None => value,
        }
    }

    /// An expression, widened to the type used for computing: `i32`, `u8` or `f64`.
    pub(super) fn value(&mut self, expr: &Expr) -> RustExpr {
        self.expr(expr).converted(self.layout.computed(expr.ty))
    }

    /// The same, as an argument of a call that borrows the program.
    pub(super) fn argument(&mut self, expr: &Expr) -> RustExpr {
        let value = self.value(expr);
        self.hoist_if(expr.calls, "value", value)
    }

    /// An owned value of the Rust type `repr`, to be assigned to a variable of the type `ty`.
    pub(super) fn stored(&mut self, expr: &Expr, ty: TypeId, repr: Repr) -> RustExpr {
        if !self.layout.of(ty).is_copy {
            let text = match *expr.kind {
                ExprKind::String(_) | ExprKind::Constant(_) => {
                    format!("boxed({}.to_vec())", self.bytes(expr).text)
                }
                ExprKind::Function(..) | ExprKind::Macro(..) => return self.expr(expr),
                _ => format!("{}.duplicate()", self.expr(expr).receiver()),
            };
            return RustExpr::other(text);
        }
        let character = self.as_character(expr).filter(|_| repr == Repr::U8);
        let value = character.unwrap_or_else(|| self.expr(expr));
        let value = if self.options.checks { self.checked(value, ty, expr) } else { value };
        value.converted(repr)
    }

    /// The value of `source`, with a fault if it does not fit `ty`, a subrange or a set.
    fn checked(&mut self, value: RustExpr, ty: TypeId, source: &Expr) -> RustExpr {
        match self.ir.types[ty].kind {
            TypeKind::Subrange { .. } if !self.interval(ty).contains(value.declared) => {
                let number = self.ordinal_of(value, ty).converted(Repr::I32);
                self.ordinal_to_value(number, ty, Some(self.line(source.at)))
            }
            TypeKind::Set(base) if source.ty != ty && source.ty != TypeId::EMPTY_SET => {
                let (Interval(low, high), line) = (self.interval(base), self.line(source.at));
                let set = value.operand(Precedence::Atom);
                RustExpr::other(format!("{set}.within({low}, {high}, {line})?"))
            }
            _ => value,
        }
    }

    /// The values of an ordinal type.
    pub(super) fn interval(&self, ty: TypeId) -> Interval {
        Interval::of(self.ir.types.range(ty).unwrap_or_default())
    }

    /// The values of a variable of an ordinal type. It starts at zero, even outside its subrange.
    pub(super) fn declared_interval(&self, ty: TypeId) -> Option<Interval> {
        self.ir.types.range(ty).map(|(low, high)| Interval::of((low.min(0), high.max(0))))
    }

    /// The ordinal number of an expression, as some integer.
    pub(super) fn ordinal(&mut self, expr: &Expr) -> RustExpr {
        let value = self.expr(expr);
        self.ordinal_of(value, expr.ty)
    }

    /// The same, of a value of the type `ty` that is written already.
    pub(super) fn ordinal_of(&self, value: RustExpr, ty: TypeId) -> RustExpr {
        let host = self.ir.types.host(ty);
        if value.repr != Repr::Other {
            return value;
        }
        let interval = self.interval(host);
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
        line: Option<Line>,
    ) -> RustExpr {
        let interval = self.interval(ty);
        if let Some(line) = line.filter(|_| !interval.contains(number.declared)) {
            let unchecked = number.converted(Repr::I32).text;
            let text = format!("{}.check({unchecked}, {line})?", self.bounds(ty));
            number = RustExpr::atom(text, Repr::I32).within(interval);
        }
        match self.ir.types.host(ty) {
            TypeId::INTEGER => number,
            TypeId::CHAR => number.converted(Repr::U8),
            TypeId::BOOLEAN => number.binary(Op::NotEqual, RustExpr::integer(0)),
            host => {
                let number = number.converted(Repr::I32).text;
                RustExpr::other(format!("{}::nth({number})", self.type_name(host, false)))
            }
        }
    }

    /// A string, or an array of characters, as something that can become a `&[u8]`.
    pub(super) fn bytes(&mut self, expr: &Expr) -> RustExpr {
        match &*expr.kind {
            ExprKind::String(text) => RustExpr::other(rust_expr::byte_string(text)),
            _ if self.ir.types.host(expr.ty) == TypeId::CHAR => {
                RustExpr::other(format!("[{}]", self.argument(expr).text)).prefixed('&')
            }
            ExprKind::Constant(id) => RustExpr::other(&self.names.constants[*id]),
            _ => {
                // Copy it if it would keep the program borrowed during a call of the host.
                let value = if expr.calls || self.is_borrowed(expr) {
                    let copy = self.stored(expr, expr.ty, Repr::Other);
                    self.hoist("text", copy)
                } else {
                    self.expr(expr)
                };
                let slice = if self.layout.of(expr.ty).is_boxed { "[..]" } else { "" };
                RustExpr::other(value.operand(Precedence::Atom) + slice).prefixed('&')
            }
        }
    }

    /// Moves a value into a `let` before the statement, with a name made from `word`.
    pub(super) fn hoist(&mut self, word: &str, value: RustExpr) -> RustExpr {
        let name = self.temporary(word);
        self.method.prelude += &format!("let {name} = {};\n", value.text);
        value.with_text(name)
    }

    pub(super) fn hoist_if(&mut self, needed: bool, word: &str, value: RustExpr) -> RustExpr {
        if needed { self.hoist(word, value) } else { value }
    }

    /// Writes an expression that is evaluated late or not at all, such as the right side of `and`.
    /// What it hoists must not run before the statement, so it goes into a block with the value.
    pub(super) fn in_own_block(&mut self, write: impl FnOnce(&mut Self) -> RustExpr) -> RustExpr {
        let start = self.method.prelude.len();
        let value = write(self);
        if self.method.prelude.len() == start {
            return value;
        }
        let text = format!("{{ {}{} }}", self.method.prelude.split_off(start), value.text);
        value.with_text(text)
    }

    fn binary(&mut self, expr: &Expr, op: Op, left: &Expr, right: &Expr) -> RustExpr {
        match op {
            Op::And | Op::Or => self.expr(left).binary(op, self.in_own_block(|it| it.expr(right))),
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
            (Ord, _) => self.ordinal(operand),
            (Chr, _) => {
                let number = self.expr(operand);
                let character = self.ordinal_to_value(number, TypeId::CHAR, line);
                // A bare numeral might not be inferred as a `u8`.
                character.as_numeral().map_or(character, |value| rust_expr::character(value as u8))
            }
            (Succ | Pred, _) => {
                let number = self.ordinal(operand).converted(Repr::I32);
                let op = if function == Succ { Op::Add } else { Op::Subtract };
                let number = self.operation(op, number, RustExpr::integer(1), expr.at);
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
        let mut set = match ranges.is_empty() {
            true => RustExpr::other("Members::EMPTY"),
            false => RustExpr::other(format!("const {{ Members::of(&[{}]) }}", ranges.join(", "))),
        };
        for (number, steps) in steps.chunks(MAX_SET_CALLS).enumerate() {
            set = self.hoist_if(number > 0, "members", set);
            set.text.extend(steps.iter().map(String::as_str));
        }
        set
    }

    /// The ordinal number of a set's member, as some integer.
    pub(super) fn member(&mut self, expr: &Expr) -> String {
        let number = self.ordinal(expr);
        self.hoist_if(expr.calls, "member", number).text
    }

    fn allocation(&mut self, expr: &Expr) -> RustExpr {
        let target = self.ir.types.part(expr.ty);
        let heap = self.heap(target);
        let pointer = RustExpr::other(format!("{heap}.allocate({})?", self.line(expr.at)));
        if !self.ir.types[target].has_file {
            return pointer;
        }
        let pointer = self.hoist("pointer", pointer);
        let attach = self.attach(&format!("&mut {heap}[{}]", pointer.text));
        self.method.prelude += &attach;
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
    RustExpr::other(match file {
        StandardFile::Input => "Text::INPUT",
        StandardFile::Output => "Text::OUTPUT",
        StandardFile::Tty => "Text::TTY",
    })
}
