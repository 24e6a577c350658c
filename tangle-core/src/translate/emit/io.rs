//! The required procedures and the functions of files, as calls of the runtime.

use super::lvalues::{Access, Step};
use super::rust_expr::{Repr, RustExpr};
use super::{Emitter, Line};
use crate::translate::ir::{
    Action, Body, Expr, ExprKind, ForLoop, Function, Stmt, StmtKind, TypeId,
};
use crate::translate::plan::Storage;
use crate::translate::tokens::TokenId;

impl Emitter<'_> {
    pub(super) fn action(&mut self, at: TokenId, action: Action, arguments: &[Expr]) -> String {
        let line = self.line(at);
        match action {
            Action::Dispose => return self.dispose(&arguments[0], line),
            Action::Pack | Action::Unpack => return self.packing(action, arguments, line),
            Action::Halt => {
                let status = self.argument(&arguments[0]).text;
                return format!("return Err(self.host.halt({status}, {line}));\n");
            }
            _ => {}
        }
        let file = self.argument(&arguments[0]).text;
        let (method, rest) = match (action, &arguments[1..]) {
            (Action::BreakIn, _) => return format!("self.host.break_in({file});\n"),
            (Action::Reset, []) => ("reset", Vec::new()),
            (Action::Rewrite, []) => ("rewrite", Vec::new()),
            (Action::Reset | Action::Rewrite, strings) => {
                let mut strings: Vec<_> =
                    strings.iter().map(|string| self.bytes(string).text).collect();
                strings.resize(2, "b\"\"".to_owned());
                (if action == Action::Reset { "reset_named" } else { "rewrite_named" }, strings)
            }
            (Action::Write, [value, format @ ..]) => self.output(arguments[0].ty, value, format),
            (Action::SetPos, [position]) => {
                self.features.binary_files = true;
                ("set_pos", vec![self.argument(position).text])
            }
            (Action::Get, _) => ("get", Vec::new()),
            (Action::Put, _) => ("put", Vec::new()),
            (Action::Close, _) => ("close", Vec::new()),
            (Action::Break, _) => ("flush", Vec::new()),
            (Action::Page, _) => ("page", Vec::new()),
            (Action::ReadLn, _) => ("read_ln", Vec::new()),
            _ => ("write_ln", Vec::new()),
        };
        let rest: String = rest.iter().flat_map(|argument| [argument, ", "]).collect();
        format!("self.host.{method}({file}, {rest}{line})?;\n")
    }

    /// Writes `for k := a to b do write(f, bytes[k])` as one call, if the loop has that form. This
    /// is how programs usually empty an output buffer.
    pub(super) fn block_write(&mut self, range: &ForLoop, body: &Body) -> Option<String> {
        // One copy from an array is soon over, so it can do without the loop's check.
        let [Stmt { kind: StmtKind::CheckCancel, .. }, stmt] = &body[..] else { return None };
        let StmtKind::Standard(Action::Write, arguments) = &stmt.kind else { return None };
        let [file, element] = &arguments[..] else { return None };
        let ExprKind::Index(array, index) = &*element.kind else { return None };
        let types = &self.ir.types;
        let is_simple_variable =
            |expr: &Expr| matches!(*expr.kind, ExprKind::Variable(id) if !self.ir.is_indirect(id));
        let is_byte = |ty| self.layout.stored(ty, true) == Repr::U8;
        let is_block = is_simple_variable(file)
            && is_simple_variable(array)
            && matches!(*index.kind, ExprKind::Variable(id) if id == range.control)
            && self.plan.storage[range.control] == Storage::LoopVariable
            && !(range.downward || range.first.calls || range.last.calls || self.options.checks)
            && types.host(index.ty) == TypeId::INTEGER
            && types.host(element.ty) == types.host(types.part(file.ty))
            && is_byte(element.ty)
            && is_byte(types.part(file.ty))
            && stmt.notes.before.is_empty()
            && stmt.notes.after.is_empty();
        let bounds = is_block.then(|| self.bounds(types.index_type(array.ty)).to_owned())?;
        let [first, last] = [&range.first, &range.last].map(|bound| self.value(bound).text);
        let (file, array, line) = (self.expr(file).text, self.expr(array).text, self.line(stmt.at));
        let bytes = format!("&{array}[{bounds}.between({first}, {last}, {line})?]");
        Some(format!("self.host.write_all({file}, {bytes}, {line})?;\n"))
    }

    pub(super) fn file_function(
        &mut self,
        expr: &Expr,
        function: Function,
        file: &Expr,
    ) -> RustExpr {
        let (types, handle) = (&self.ir.types, self.argument(file).text);
        let (method, repr) = match (function, expr.ty) {
            (Function::Erstat, _) => {
                return RustExpr::atom(format!("self.host.erstat({handle})"), Repr::I32);
            }
            (Function::Eof, _) => ("eof", Repr::Other),
            (Function::Eoln, _) => ("eoln", Repr::Other),
            (Function::CurPos, _) => ("cur_pos", Repr::I32),
            (_, TypeId::INTEGER) if types.is_text(file.ty) => ("read_int", Repr::I32),
            (_, TypeId::REAL) if types.is_text(file.ty) => ("read_real", Repr::F64),
            (_, component) => ("read", self.layout.stored(component, true)),
        };
        self.features.binary_files |= function == Function::CurPos;
        self.features.reals |= repr == Repr::F64;
        RustExpr::atom(format!("self.host.{method}({handle}, {})?", self.line(expr.at)), repr)
    }

    /// The statement that gives slots to the files of a new variable, given a reference to it.
    pub(super) fn attach(&mut self, variable: &str) -> String {
        format!("self.{}.attach_all({variable});\n", self.handles_field())
    }

    pub(super) fn release(&mut self, variable: &str) -> String {
        format!("self.host.release_all(&mut self.{}, {variable});\n", self.handles_field())
    }

    fn handles_field(&mut self) -> &str {
        self.names.handles.get_or_insert_with(|| self.names.fields.claim("handles".to_owned(), ""))
    }

    /// The method that writes a value to a file of type `ty`, and its arguments between the file
    /// and the line.
    fn output(&mut self, ty: TypeId, value: &Expr, format: &[Expr]) -> (&'static str, Vec<String>) {
        let types = &self.ir.types;
        if !types.is_text(ty) {
            let component = types.part(ty);
            let stored = self.stored(value, component, self.layout.stored(component, true));
            return ("write", vec![self.hoist_if(value.calls, "value", stored).text]);
        }
        let (method, default_width) = match (types.host(value.ty), format.len()) {
            (TypeId::INTEGER, _) => ("write_int", Some("INT_WIDTH")),
            (TypeId::BOOLEAN, _) => ("write_bool", Some("BOOL_WIDTH")),
            (TypeId::REAL, 2) => ("write_fixed", None),
            (TypeId::REAL, _) => ("write_real", Some("REAL_WIDTH")),
            (TypeId::CHAR, 0) => ("write", None),
            (TypeId::CHAR, _) => ("write_char", None),
            (_, 0) => ("write_str", None),
            _ => ("write_padded", None),
        };
        self.features.reals |= value.ty == TypeId::REAL;
        let is_string = types.is_structure(value.ty);
        let first = if is_string { self.bytes(value) } else { self.argument(value) };
        let mut arguments = vec![first.text];
        arguments.extend(format.iter().map(|number| self.argument(number).text));
        arguments.extend(default_width.filter(|_| format.is_empty()).map(str::to_owned));
        (method, arguments)
    }

    fn dispose(&mut self, pointer: &Expr, line: Line) -> String {
        let target = self.ir.types.part(pointer.ty);
        let (heap, has_file) = (self.heap(target), self.ir.types[target].has_file);
        let value = self.expr(pointer);
        let pointer = self.hoist_if(pointer.calls || has_file, "pointer", value).text;
        let dispose = format!("{heap}.dispose({pointer}, {line})?;\n");
        match has_file {
            true => self.release(&format!("{heap}.at_mut({pointer}, {line})?")) + &dispose,
            false => dispose,
        }
    }

    /// `pack` and `unpack` copy one element at a time, since either array may be reachable only
    /// through accessors.
    fn packing(&mut self, action: Action, arguments: &[Expr], line: Line) -> String {
        let (types, arrays) = (&self.ir.types, [&arguments[0], &arguments[2]]);
        let [outer, inner] = arrays.map(|array| types.index_type(array.ty));
        let mut lvalues = arrays.map(|array| self.lvalue(array, Access::Repeated));
        let first = self.ordinal(&arguments[1]).converted(Repr::I32).text;
        let [packed, unpacked] = ["packed", "unpacked"].map(|word| self.temporary(word));
        for (lvalue, position) in lvalues.iter_mut().zip([&unpacked, &packed]) {
            lvalue.steps.push(Step::Element(lvalue.ty, position.clone()));
            lvalue.ty = types.part(lvalue.ty);
        }
        if action == Action::Unpack {
            lvalues.reverse();
        }
        let value = self.read(&lvalues[0]).converted(self.repr_of(&lvalues[1]));
        let (element, value) = (self.temporary("element"), self.owned(value, lvalues[0].ty).text);
        let (store, length) = (self.write(&lvalues[1], &element), types.count(inner));
        let positions = format!("{}.positions({first}, {length}, {line})?", self.bounds(outer));
        format!(
            "for ({packed}, {unpacked}) in {positions}.enumerate() {{\nlet {element} = {value};\n{store}}}\n"
        )
    }
}
