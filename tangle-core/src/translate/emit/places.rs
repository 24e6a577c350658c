//! Variables and their parts: reading them and writing them.

use super::Emitter;
use super::expressions::standard_file;
use super::layout::Layout;
use super::rust::{Precedence, Repr, Rust, Span};
use crate::translate::ir::{Expr, ExprKind, Role, VariableId};
use crate::translate::plan::Home;
use crate::translate::types::{TypeId, Width};

/// A designator whose indices have been written.
#[derive(Clone)]
pub struct Place {
    pub root: Root,
    pub root_type: TypeId,
    pub steps: Vec<Step>,
    pub ty: TypeId,
}

#[derive(Clone)]
pub enum Root {
    /// A variable, and the number of its activation if that need not be the present one.
    Variable(VariableId, Option<String>),
    /// Any other Rust variable or constant.
    Plain(String),
    /// The value of a `var` parameter that names a place in the program.
    Reference(String),
    /// A pointer or a file, and the line to blame unless it is known to be good.
    Heap(String, Option<u32>),
    Buffer(String, Option<u32>),
}

#[derive(Clone)]
pub enum Step {
    /// A record type and one of its fields.
    Field(TypeId, usize),
    /// An array type and a position, as a `usize`.
    Element(TypeId, String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    /// More than once, whatever happens between.
    Repeated,
}

impl Emitter<'_> {
    pub(super) fn fetch(&mut self, expr: &Expr) -> Rust {
        let place = self.place(expr, Access::Read);
        self.read(&place)
    }

    pub(super) fn place(&mut self, expr: &Expr, access: Access) -> Place {
        let root = match &*expr.kind {
            ExprKind::Field(record, field) => {
                let mut place = self.place(record, access);
                place.steps.push(Step::Field(record.ty, *field));
                return Place { ty: expr.ty, ..place };
            }
            ExprKind::Index(array, index) => {
                let mut place = self.place(array, access);
                let position = self.position(array.ty, index);
                let is_needed = index.value.is_none()
                    && (index.calls
                        || access == Access::Repeated
                        || access == Access::Write
                            && self.is_borrowed(array)
                            && !self.is_private(index));
                place.steps.push(Step::Element(
                    array.ty,
                    self.hoist_if(is_needed, "position", position).text,
                ));
                return Place { ty: expr.ty, ..place };
            }
            ExprKind::Target(handle) | ExprKind::Buffer(handle) => {
                let (value, line) = (self.expr(handle), Some(self.line(expr.at)));
                let text =
                    self.hoist_if(handle.calls || access == Access::Repeated, "handle", value).text;
                if matches!(*expr.kind, ExprKind::Target(_)) {
                    Root::Heap(text, line)
                } else {
                    Root::Buffer(text, line)
                }
            }
            ExprKind::Variable(id) if self.is_reference(*id) => Root::Reference(self.variable(*id)),
            ExprKind::Variable(id) => Root::Variable(*id, None),
            ExprKind::StandardFile(file) => Root::Plain(standard_file(*file).text),
            _ => Root::Plain(self.bytes(expr).text),
        };
        Place { root, root_type: expr.ty, steps: Vec::new(), ty: expr.ty }
    }

    pub(super) fn read(&mut self, place: &Place) -> Rust {
        if let Root::Variable(id, _) = place.root
            && let Some((_, known)) =
                self.method.controls.iter().find(|(control, _)| *control == id)
        {
            return known.clone();
        }
        let (types, repr) = (&self.program.types, self.repr_of(place));
        let (mut text, is_pointer) = self.path(place, false);
        let mut sure = repr.span();
        if let Some(first) = self.overlay_step(place) {
            let (name, positions) = self.accessor(&place.steps[first..], place.ty);
            text = format!("{text}.{name}({})", positions.join(", "));
            sure = self.layout.stored(types, place.ty, true).span();
        }
        // A variable starts at zero, even outside its subrange.
        let declared =
            types.range(place.ty).map_or(sure, |(low, high)| Span::of((low.min(0), high.max(0))));
        let value =
            if is_pointer { Rust::atom(text, repr).prefixed('*') } else { Rust::atom(text, repr) };
        Rust { sure, declared, ..value }
    }

    /// The statement that stores a value, which must be of the type that [`Self::repr_of`] gives.
    pub(super) fn write(&mut self, place: &Place, value: &str) -> String {
        if let Root::Reference(reference) = &place.root
            && self.is_passed_whole(place.root_type)
        {
            let (getter, setter) = self.reference_methods(place.root_type);
            if place.steps.is_empty() {
                return format!("self.{setter}({reference}, {value});\n");
            }
            let whole = self.temporary("whole");
            let change =
                self.write(&Place { root: Root::Plain(whole.clone()), ..place.clone() }, value);
            return format!(
                "let mut {whole} = self.{getter}({reference});\n{change}self.{setter}({reference}, {whole});\n"
            );
        }
        let Some(first) = self.overlay_step(place) else {
            return format!("{} = {value};\n", self.target(place));
        };
        let (record, _) = self.path(place, true);
        let (name, mut arguments) = self.accessor(&place.steps[first..], place.ty);
        arguments.push(value);
        format!("{record}.set_{name}({});\n", arguments.join(", "))
    }

    /// A place that is [`Self::is_addressable`], as the left side of an assignment.
    pub(super) fn target(&mut self, place: &Place) -> String {
        let (text, is_pointer) = self.path(place, true);
        if is_pointer { format!("*{text}") } else { text }
    }

    /// A mutable reference to such a place.
    pub(super) fn borrow(&mut self, place: &Place) -> String {
        let (text, is_pointer) = self.path(place, true);
        if is_pointer { text } else { format!("&mut {text}") }
    }

    /// The type in which a place is read and written.
    pub(super) fn repr_of(&self, place: &Place) -> Repr {
        let types = &self.program.types;
        if self.overlay_step(place).is_some() {
            return Layout::computed(types, place.ty);
        }
        let narrow = match place.steps.last() {
            Some(Step::Field(record, _)) => types[*record].packed,
            Some(Step::Element(..)) => true,
            None => matches!(place.root, Root::Buffer(..)),
        };
        self.layout.stored(types, place.ty, narrow)
    }

    /// The same, of a designator that has not been written yet.
    pub(super) fn repr_of_designator(&self, expr: &Expr) -> Repr {
        let types = &self.program.types;
        if self.is_overlaid(expr) {
            return Layout::computed(types, expr.ty);
        }
        let narrow = match &*expr.kind {
            ExprKind::Field(record, _) => types[record.ty].packed,
            kind => matches!(kind, ExprKind::Index(..) | ExprKind::Buffer(_)),
        };
        self.layout.stored(types, expr.ty, narrow)
    }

    /// Whether Rust has a place for a designator, as opposed to methods that get it and set it.
    pub(super) fn is_addressable(&self, expr: &Expr) -> bool {
        let is_reference = expr.root_variable().is_some_and(|id| self.is_reference(id));
        !(self.is_overlaid(expr) || is_reference && self.is_passed_whole(expr.root().ty))
    }

    /// Whether a designator is reached through a call that borrows from the program.
    pub(super) fn is_borrowed(&self, expr: &Expr) -> bool {
        match *expr.root().kind {
            ExprKind::Variable(id) => self.is_reference(id),
            ExprKind::Target(_) | ExprKind::Buffer(_) => true,
            _ => false,
        }
    }

    /// Whether an expression needs nothing of the program.
    pub(super) fn is_private(&self, expr: &Expr) -> bool {
        let mut is_private = match *expr.kind {
            ExprKind::Variable(id) => {
                matches!(self.plan.homes[id], Home::Local | Home::Loop) && !self.is_reference(id)
            }
            ExprKind::Target(_) | ExprKind::Function(crate::translate::ir::Function::Erstat, _) => {
                false
            }
            _ => !expr.calls,
        };
        expr.kind.each_operand(&mut |operand| is_private &= self.is_private(operand));
        is_private
    }

    /// Whether a variable is a `var` parameter that needs more than a handle to be itself.
    pub(super) fn is_indirect(&self, id: VariableId) -> bool {
        let variable = &self.program.variables[id];
        variable.role == Role::VarParameter && !self.program.types.is_file(variable.denoter.ty)
    }

    pub(super) fn is_reference(&self, id: VariableId) -> bool {
        self.is_indirect(id) && self.plan.routines[self.program.variables[id].owner].takes_places
    }

    /// The Rust variable or field of a variable's present activation.
    pub(super) fn variable(&mut self, id: VariableId) -> String {
        self.variables[id].is_named = true;
        let name = &self.names.variables[id];
        match self.plan.homes[id] {
            Home::Global => ["self.", name].concat(),
            Home::Frame => format!(
                "self.{}.{name}",
                self.names.routines[self.program.variables[id].owner].frame
            ),
            Home::Local | Home::Loop => name.clone(),
        }
    }

    /// The field that holds the variables of a type that `new` makes.
    pub(super) fn heap(&mut self, ty: TypeId) -> String {
        self.parts.pointers = true;
        let name = self.heaps.entry(ty).or_insert_with(|| {
            self.names.fields.claim(self.names.word_for(self.input, self.program, ty) + "_heap", "")
        });
        format!("self.{name}")
    }

    fn position(&mut self, array: TypeId, index: &Expr) -> Rust {
        let types = &self.program.types;
        let ty = types.index_type(array).unwrap_or(TypeId::ERROR);
        let span = Span::of(types.range(ty).unwrap_or_default());
        let value = self.expr(index);
        let number = self.number_of(value, index.ty);
        let text = if !span.holds(number.sure) {
            let line = self.line(index.at);
            format!("{}.at({}, {line})?", self.bounds(ty), number.converted(Repr::I32).text)
        } else if span.0 != 0 {
            format!("{}.of({})", self.bounds(ty), number.converted(Repr::I32).text)
        } else if number.as_numeral().is_some() && number.precedence == Precedence::Atom {
            number.text
        } else if matches!(number.repr, Repr::Integer(Width::U8 | Width::U16)) {
            format!("usize::from({})", number.text)
        } else {
            format!("{} as usize", number.operand(Precedence::Cast))
        };
        Rust::atom(text, Repr::Other)
    }

    fn is_overlaid(&self, mut expr: &Expr) -> bool {
        loop {
            expr = match &*expr.kind {
                ExprKind::Field(record, field)
                    if self.layout.variant_of(record.ty, *field).is_some() =>
                {
                    return true;
                }
                ExprKind::Field(whole, _) | ExprKind::Index(whole, _) => whole,
                _ => return false,
            }
        }
    }

    /// The first step that leads into the bytes of a variant.
    fn overlay_step(&self, place: &Place) -> Option<usize> {
        place.steps.iter().position(|step| {
            matches!(step, Step::Field(record, field) if self.layout.variant_of(*record, *field).is_some())
        })
    }

    /// The text of a place, short of any variant, and whether it is a reference to it instead.
    fn path(&mut self, place: &Place, is_mutable: bool) -> (String, bool) {
        let (mut text, is_pointer) = self.root(place, is_mutable);
        for step in &place.steps[..self.overlay_step(place).unwrap_or(place.steps.len())] {
            match step {
                Step::Field(record, field) => {
                    text.extend([".", &self.names.members[record.index()][*field]])
                }
                Step::Element(_, position) => text.extend(["[", position, "]"]),
            }
        }
        (text, is_pointer && place.steps.is_empty())
    }

    fn root(&mut self, place: &Place, is_mutable: bool) -> (String, bool) {
        let (ty, (suffix, borrow)) =
            (place.root_type, if is_mutable { ("_mut", "&mut ") } else { ("", "&") });
        match &place.root {
            Root::Variable(id, None) => {
                let is_pointer = self.is_indirect(*id);
                self.variables[*id].is_written |= is_mutable && !is_pointer;
                (self.variable(*id), is_pointer)
            }
            Root::Variable(id, Some(activation)) => {
                let names = &self.names.routines[self.program.variables[*id].owner];
                let (all, live, name) =
                    (&names.activations, &names.frame, &self.names.variables[*id]);
                (
                    format!("self.{all}.frame{suffix}({borrow}self.{live}, {activation}).{name}"),
                    false,
                )
            }
            Root::Plain(text) => (text.clone(), false),
            Root::Reference(reference) => {
                let (getter, setter) = self.reference_methods(ty);
                let method = if is_mutable { setter } else { getter };
                (format!("self.{method}({reference})"), !self.is_passed_whole(ty))
            }
            Root::Heap(pointer, Some(line)) => {
                (format!("{}.at{suffix}({pointer}, {line})?", self.heap(ty)), true)
            }
            Root::Heap(pointer, None) => (format!("{}[{pointer}]", self.heap(ty)), false),
            Root::Buffer(file, Some(line)) => {
                (format!("self.host.buffer{suffix}({file}, {line})?"), is_mutable)
            }
            Root::Buffer(file, None) => (format!("self.host.window{suffix}({file})"), true),
        }
    }
}
