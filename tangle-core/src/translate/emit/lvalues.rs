//! Variables and their parts: reading them and writing them.

use super::expressions::standard_file;
use super::names::type_stem;
use super::rust_expr::{Precedence, Repr, RustExpr};
use super::{Emitter, Line};
use crate::translate::ir::{Expr, ExprKind, Function, TypeId, VariableId, Width};
use crate::translate::plan::Storage;

/// A variable or a part of one, such as `a[i].x`, with its indices already written as Rust.
///
/// It can be read, written or borrowed. It is not always a Rust place expression: a field of a
/// variant, and a scalar behind a place parameter, are reached through a getter and a setter.
#[derive(Clone)]
pub(crate) struct Lvalue {
    pub root: Root,
    pub root_type: TypeId,
    pub steps: Vec<Step>,
    pub ty: TypeId,
}

#[derive(Clone)]
pub(crate) enum Root {
    /// A variable, and an expression for its activation if that may not be the current one.
    Variable(VariableId, Option<String>),
    /// Any other Rust variable or constant, or the value of a macro.
    Plain(String),
    /// The variable that a place names.
    Place(String),
    /// `pointer^`, and the line for a fault, or `None` if the pointer has been checked already.
    Heap(String, Option<Line>),
    /// `file^`, likewise.
    Buffer(String, Option<Line>),
}

#[derive(Clone)]
pub(crate) enum Step {
    /// A record type and one of its fields.
    Field(TypeId, usize),
    /// An array type and a position, as a `usize`.
    Element(TypeId, String),
}

/// How an lvalue will be used, which decides whether its indices must be hoisted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
    /// More than once, and its indices must keep their first values.
    Repeated,
}

impl Emitter<'_> {
    pub(super) fn lvalue(&mut self, expr: &Expr, access: Access) -> Lvalue {
        let root = match &*expr.kind {
            ExprKind::Field(record, field) => {
                let mut lvalue = self.lvalue(record, access);
                lvalue.steps.push(Step::Field(record.ty, *field));
                return Lvalue { ty: expr.ty, ..lvalue };
            }
            ExprKind::Index(array, index) => {
                let mut lvalue = self.lvalue(array, access);
                let position = self.position(array.ty, index);
                let is_needed = index.value.is_none()
                    && (index.calls
                        || access == Access::Repeated
                        || access == Access::Write
                            && self.is_borrowed(array)
                            && !self.is_local_only(index));
                let position = self.hoist_if(is_needed, "position", position).text;
                lvalue.steps.push(Step::Element(array.ty, position));
                return Lvalue { ty: expr.ty, ..lvalue };
            }
            ExprKind::Deref(handle) | ExprKind::Buffer(handle) => {
                let (value, line) = (self.expr(handle), Some(self.line(expr.at)));
                let is_needed = handle.calls || access == Access::Repeated;
                let text = self.hoist_if(is_needed, "handle", value).text;
                match *expr.kind {
                    ExprKind::Deref(_) => Root::Heap(text, line),
                    _ => Root::Buffer(text, line),
                }
            }
            ExprKind::Variable(id) if self.is_place_parameter(*id) => {
                Root::Place(self.variable(*id))
            }
            ExprKind::Variable(id) => Root::Variable(*id, None),
            ExprKind::StandardFile(file) => Root::Plain(standard_file(*file).text),
            ExprKind::Macro(..) | ExprKind::Parameter(_) => Root::Plain(self.expr(expr).text),
            _ => Root::Plain(self.bytes(expr).text),
        };
        Lvalue { root, root_type: expr.ty, steps: Vec::new(), ty: expr.ty }
    }

    pub(super) fn read(&mut self, lvalue: &Lvalue) -> RustExpr {
        if let Root::Variable(id, _) = lvalue.root
            && let Some((_, known)) = self.method.controls.iter().find(|(it, _)| *it == id)
        {
            return known.clone();
        }
        let repr = self.repr_of(lvalue);
        let (mut text, is_pointer) = self.path(lvalue, false);
        let mut proven = repr.interval();
        if let Some(first) = self.overlay_step(lvalue) {
            let (name, positions) = self.accessor(&lvalue.steps[first..], lvalue.ty);
            text = format!("{text}.{name}({})", positions.join(", "));
            proven = self.layout.stored(lvalue.ty, true).interval();
        }
        let declared = self.declared_interval(lvalue.ty).unwrap_or(proven);
        let value = RustExpr::atom(text, repr);
        let value = if is_pointer { value.prefixed('*') } else { value };
        RustExpr { proven, declared, ..value }
    }

    /// The statement that stores a value, which must be of the type that [`Self::repr_of`] gives.
    pub(super) fn write(&mut self, lvalue: &Lvalue, value: &str) -> String {
        if let Root::Place(place) = &lvalue.root
            && self.is_passed_whole(lvalue.root_type)
        {
            let (getter, setter) = self.place_methods(lvalue.root_type);
            if lvalue.steps.is_empty() {
                return format!("self.{setter}({place}, {value});\n");
            }
            let whole = self.temporary("whole");
            let change =
                self.write(&Lvalue { root: Root::Plain(whole.clone()), ..lvalue.clone() }, value);
            return format!(
                "let mut {whole} = self.{getter}({place});\n{change}self.{setter}({place}, {whole});\n"
            );
        }
        let Some(first) = self.overlay_step(lvalue) else {
            return format!("{} = {value};\n", self.target(lvalue));
        };
        let (record, _) = self.path(lvalue, true);
        let (name, mut arguments) = self.accessor(&lvalue.steps[first..], lvalue.ty);
        arguments.push(value);
        format!("{record}.set_{name}({});\n", arguments.join(", "))
    }

    /// An lvalue that is [`Self::is_addressable`], as the left side of an assignment.
    pub(super) fn target(&mut self, lvalue: &Lvalue) -> String {
        let (text, is_pointer) = self.path(lvalue, true);
        if is_pointer { format!("*{text}") } else { text }
    }

    /// A mutable reference to such an lvalue.
    pub(super) fn borrow(&mut self, lvalue: &Lvalue) -> String {
        let (text, is_pointer) = self.path(lvalue, true);
        if is_pointer { text } else { format!("&mut {text}") }
    }

    /// The Rust type in which an lvalue is read and written.
    pub(super) fn repr_of(&self, lvalue: &Lvalue) -> Repr {
        if self.overlay_step(lvalue).is_some() {
            return self.layout.computed(lvalue.ty);
        }
        let narrow = match lvalue.steps.last() {
            Some(Step::Field(record, _)) => self.ir.types[*record].packed,
            Some(Step::Element(..)) => true,
            None => matches!(lvalue.root, Root::Buffer(..)),
        };
        self.layout.stored(lvalue.ty, narrow)
    }

    /// The same, of a designator that has not been written yet.
    pub(super) fn repr_of_designator(&self, expr: &Expr) -> Repr {
        if self.has_accessors(expr) {
            return self.layout.computed(expr.ty);
        }
        let narrow = match &*expr.kind {
            ExprKind::Field(record, _) => self.ir.types[record.ty].packed,
            kind => matches!(kind, ExprKind::Index(..) | ExprKind::Buffer(_)),
        };
        self.layout.stored(expr.ty, narrow)
    }

    /// Whether a designator can be assigned to and borrowed in Rust, without a getter and a setter.
    pub(super) fn is_addressable(&self, expr: &Expr) -> bool {
        let is_place_parameter = expr.root_variable().is_some_and(|id| self.is_place_parameter(id));
        !(self.has_accessors(expr) || is_place_parameter && self.is_passed_whole(expr.root().ty))
    }

    /// Whether a designator is reached through a call that borrows from the program.
    pub(super) fn is_borrowed(&self, expr: &Expr) -> bool {
        match *expr.root().kind {
            ExprKind::Variable(id) => self.is_place_parameter(id),
            ExprKind::Deref(_) | ExprKind::Buffer(_) => true,
            _ => false,
        }
    }

    /// Whether an expression uses only Rust locals, and so borrows nothing from the program.
    pub(super) fn is_local_only(&self, expr: &Expr) -> bool {
        let mut is_local_only = match *expr.kind {
            ExprKind::Variable(id) => {
                matches!(self.plan.storage[id], Storage::Local | Storage::LoopVariable)
                    && !self.is_place_parameter(id)
            }
            ExprKind::Deref(_) | ExprKind::Function(Function::Erstat, _) | ExprKind::Macro(..) => {
                false
            }
            _ => !expr.calls,
        };
        expr.kind.each_operand(&mut |operand| is_local_only &= self.is_local_only(operand));
        is_local_only
    }

    pub(super) fn is_place_parameter(&self, id: VariableId) -> bool {
        self.ir.is_indirect(id) && self.plan.routines[self.ir.variables[id].owner].takes_places
    }

    /// The Rust variable or field of a variable's current activation.
    pub(super) fn variable(&mut self, id: VariableId) -> String {
        self.variables[id].is_named = true;
        let name = &self.names.variables[id];
        match self.plan.storage[id] {
            Storage::Global => ["self.", name].concat(),
            Storage::Frame => {
                format!("self.{}.{name}", self.names.routines[self.ir.variables[id].owner].frame)
            }
            Storage::Local | Storage::LoopVariable => name.clone(),
        }
    }

    /// The field that holds the variables of a type that `new` makes.
    pub(super) fn heap(&mut self, ty: TypeId) -> String {
        self.features.pointers = true;
        let name = self.heaps.entry(ty).or_insert_with(|| {
            self.names.fields.claim(type_stem(self.tokens, self.ir, ty) + "_heap", "")
        });
        format!("self.{name}")
    }

    fn position(&mut self, array: TypeId, index: &Expr) -> RustExpr {
        let ty = self.ir.types.index_type(array);
        let (interval, number) = (self.interval(ty), self.ordinal(index));
        let text = if !interval.contains(number.proven) {
            let line = self.line(index.at);
            format!("{}.at({}, {line})?", self.bounds(ty), number.converted(Repr::I32).text)
        } else if interval.0 != 0 {
            format!("{}.of({})", self.bounds(ty), number.converted(Repr::I32).text)
        } else if number.as_numeral().is_some() && number.precedence == Precedence::Atom {
            number.text
        } else if matches!(number.repr, Repr::Integer(Width::U8 | Width::U16)) {
            format!("usize::from({})", number.text)
        } else {
            format!("{} as usize", number.operand(Precedence::Cast))
        };
        RustExpr::other(text)
    }

    /// Whether a designator has a getter and a setter: it is a macro, or lies in the bytes of a
    /// variant.
    fn has_accessors(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            ExprKind::Macro(..) => true,
            ExprKind::Field(record, field) if self.layout.is_in_variant(record.ty, *field) => true,
            ExprKind::Field(whole, _) | ExprKind::Index(whole, _) => self.has_accessors(whole),
            _ => false,
        }
    }

    /// The first step that leads into the bytes of a variant.
    fn overlay_step(&self, lvalue: &Lvalue) -> Option<usize> {
        lvalue.steps.iter().position(|step| match *step {
            Step::Field(record, field) => self.layout.is_in_variant(record, field),
            Step::Element(..) => false,
        })
    }

    /// The text of an lvalue up to any variant, and whether that text is a reference to it.
    fn path(&mut self, lvalue: &Lvalue, is_mutable: bool) -> (String, bool) {
        let (mut text, is_pointer) = self.root(lvalue, is_mutable);
        for step in &lvalue.steps[..self.overlay_step(lvalue).unwrap_or(lvalue.steps.len())] {
            match step {
                Step::Field(record, field) => {
                    text.extend([".", &self.names.members[record.index()][*field]])
                }
                Step::Element(_, position) => text.extend(["[", position, "]"]),
            }
        }
        (text, is_pointer && lvalue.steps.is_empty())
    }

    fn root(&mut self, lvalue: &Lvalue, is_mutable: bool) -> (String, bool) {
        let ty = lvalue.root_type;
        let (suffix, borrow) = if is_mutable { ("_mut", "&mut ") } else { ("", "&") };
        match &lvalue.root {
            Root::Variable(id, None) => {
                let is_pointer = self.ir.is_indirect(*id);
                self.variables[*id].is_written |= is_mutable && !is_pointer;
                (self.variable(*id), is_pointer)
            }
            Root::Variable(id, Some(activation)) => {
                let names = &self.names.routines[self.ir.variables[*id].owner];
                let (all, live) = (&names.activations, &names.frame);
                let frame = format!("self.{all}.frame{suffix}({borrow}self.{live}, {activation})");
                (frame + "." + &self.names.variables[*id], false)
            }
            Root::Plain(text) => (text.clone(), false),
            Root::Place(place) => {
                let (getter, setter) = self.place_methods(ty);
                let method = if is_mutable { setter } else { getter };
                (format!("self.{method}({place})"), !self.is_passed_whole(ty))
            }
            Root::Heap(pointer, Some(line)) => {
                (format!("{}.at{suffix}({pointer}, {line})?", self.heap(ty)), true)
            }
            Root::Heap(pointer, None) => (format!("{}[{pointer}]", self.heap(ty)), false),
            Root::Buffer(file, Some(line)) => {
                (format!("self.host.buffer{suffix}({file}, {line})?"), is_mutable)
            }
            Root::Buffer(file, None) => {
                (format!("self.host.buffer_variable{suffix}({file})"), true)
            }
        }
    }
}
