//! The predefined names: those that ISO 7185 requires, those that Knuth's dialect adds, and `halt`.

use super::{Checker, Entity};
use crate::translate::ir::{
    Action, Body, Denoter, Expr, ExprKind, Function, StandardFile, Stmt, StmtKind, TypeId, TypeKind,
};
use crate::translate::parse::ast::{self, Argument, Name};
use crate::translate::tokens::TokenId;

#[derive(Clone, Copy)]
pub(crate) enum Procedure {
    Action(Action),
    Read,
    New,
}

const fn of_type(ty: TypeId) -> Entity {
    Entity::Type(Denoter { ty, alias: None })
}

const fn action(action: Action) -> Entity {
    Entity::Procedure(Procedure::Action(action))
}

pub(crate) const NAMES: &[(&str, Entity)] = &[
    ("integer", of_type(TypeId::INTEGER)),
    ("real", of_type(TypeId::REAL)),
    ("boolean", of_type(TypeId::BOOLEAN)),
    ("char", of_type(TypeId::CHAR)),
    ("text", of_type(TypeId::TEXT)),
    ("false", Entity::Ordinal(TypeId::BOOLEAN, 0)),
    ("true", Entity::Ordinal(TypeId::BOOLEAN, 1)),
    ("maxint", Entity::Ordinal(TypeId::INTEGER, i32::MAX)),
    ("input", Entity::StandardFile(StandardFile::Input)),
    ("output", Entity::StandardFile(StandardFile::Output)),
    ("tty", Entity::StandardFile(StandardFile::Tty)),
    ("abs", Entity::Function(Function::Abs)),
    ("sqr", Entity::Function(Function::Sqr)),
    ("sin", Entity::Function(Function::Sin)),
    ("cos", Entity::Function(Function::Cos)),
    ("exp", Entity::Function(Function::Exp)),
    ("ln", Entity::Function(Function::Ln)),
    ("sqrt", Entity::Function(Function::Sqrt)),
    ("arctan", Entity::Function(Function::Arctan)),
    ("trunc", Entity::Function(Function::Trunc)),
    ("round", Entity::Function(Function::Round)),
    ("ord", Entity::Function(Function::Ord)),
    ("chr", Entity::Function(Function::Chr)),
    ("succ", Entity::Function(Function::Succ)),
    ("pred", Entity::Function(Function::Pred)),
    ("odd", Entity::Function(Function::Odd)),
    ("eof", Entity::Function(Function::Eof)),
    ("eoln", Entity::Function(Function::Eoln)),
    ("erstat", Entity::Function(Function::Erstat)),
    ("cur_pos", Entity::Function(Function::CurPos)),
    ("reset", action(Action::Reset)),
    ("rewrite", action(Action::Rewrite)),
    ("get", action(Action::Get)),
    ("put", action(Action::Put)),
    ("close", action(Action::Close)),
    ("break", action(Action::Break)),
    ("break_in", action(Action::BreakIn)),
    ("set_pos", action(Action::SetPos)),
    ("page", action(Action::Page)),
    ("write", action(Action::Write)),
    ("write_ln", action(Action::WriteLn)),
    ("read_ln", action(Action::ReadLn)),
    ("dispose", action(Action::Dispose)),
    ("pack", action(Action::Pack)),
    ("unpack", action(Action::Unpack)),
    ("halt", action(Action::Halt)),
    ("read", Entity::Procedure(Procedure::Read)),
    ("new", Entity::Procedure(Procedure::New)),
];

impl Checker<'_> {
    pub(super) fn standard_function(
        &mut self,
        name: Name,
        function: Function,
        arguments: &[Argument],
    ) -> Expr {
        use Function::*;
        let least = usize::from(!matches!(function, Eof | Eoln));
        if self.check_arity(name, arguments, least..=1).is_none() {
            return Expr::error(name.at);
        }
        let operand = match (function, arguments.first().map(|argument| &argument.value)) {
            (_, None) => standard_file(name.at, StandardFile::Input),
            (Eof | Eoln | Erstat | CurPos, Some(file)) => self.file(file, function == Eoln),
            (Ord | Succ | Pred, Some(value)) => self.ordinal(value),
            (Chr | Odd, Some(value)) => self.typed(value, TypeId::INTEGER),
            (Abs | Sqr, Some(value)) => self.number(value),
            (_, Some(value)) => self.typed(value, TypeId::REAL),
        };
        let ty = match function {
            Eof | Eoln | Odd => TypeId::BOOLEAN,
            Erstat | CurPos | Ord | Trunc | Round => TypeId::INTEGER,
            Chr => TypeId::CHAR,
            _ => self.host(operand.ty),
        };
        self.apply(name.at, function, ty, operand)
    }

    pub(super) fn standard_procedure(
        &mut self,
        name: Name,
        procedure: Procedure,
        arguments: &[Argument],
        out: &mut Body,
    ) -> Option<StmtKind> {
        let action = match procedure {
            Procedure::Action(action) => action,
            Procedure::Read => return self.read_or_write(name, arguments, None, false, out),
            Procedure::New => {
                let pointer = self.pointer(name, arguments)?;
                let fresh = Expr::new(name.at, pointer.ty, ExprKind::New);
                return Some(StmtKind::Assign(self.require_variable(pointer), fresh));
            }
        };
        let arguments = match action {
            Action::ReadLn => return self.read_or_write(name, arguments, Some(action), false, out),
            Action::WriteLn => return self.read_or_write(name, arguments, Some(action), true, out),
            Action::Write => return self.read_or_write(name, arguments, None, true, out),
            Action::Dispose => vec![self.pointer(name, arguments)?],
            Action::Pack | Action::Unpack => self.packing(name, action, arguments)?,
            Action::Halt => {
                self.check_arity(name, arguments, 0..=1)?;
                let given = arguments.first().map(|it| self.typed(&it.value, TypeId::INTEGER));
                vec![given.unwrap_or_else(|| Expr::ordinal(name.at, TypeId::INTEGER, 0))]
            }
            Action::Page | Action::Break if arguments.is_empty() => {
                vec![standard_file(name.at, StandardFile::Output)]
            }
            _ => self.file_action(name, action, arguments)?,
        };
        Some(StmtKind::Standard(action, arguments))
    }

    fn file(&mut self, argument: &ast::Expr, is_text: bool) -> Expr {
        let file = self.expression(argument);
        match self.ir.types[file.ty].kind {
            TypeKind::File(component) if !is_text || component == TypeId::CHAR => file,
            _ => self.mismatch(if is_text { "a text file" } else { "a file" }, &file),
        }
    }

    fn file_action(
        &mut self,
        name: Name,
        action: Action,
        arguments: &[Argument],
    ) -> Option<Vec<Expr>> {
        let count = match action {
            Action::Reset | Action::Rewrite => 1..=3,
            Action::BreakIn => 1..=2,
            Action::SetPos => 2..=2,
            _ => 1..=1,
        };
        self.check_arity(name, arguments, count)?;
        let is_text = matches!(action, Action::Page | Action::BreakIn);
        let mut checked = vec![self.file(&arguments[0].value, is_text)];
        for Argument { value, .. } in &arguments[1..] {
            match action {
                Action::SetPos => checked.push(self.typed(value, TypeId::INTEGER)),
                Action::BreakIn => drop(self.typed(value, TypeId::BOOLEAN)),
                _ => {
                    let text = self.expression(value);
                    let is_string = text.ty == TypeId::CHAR || self.is_characters(text.ty);
                    checked.push(if is_string { text } else { self.mismatch("a string", &text) });
                }
            }
        }
        Some(checked)
    }

    /// Whether a type is an array of characters, packed or not.
    fn is_characters(&self, ty: TypeId) -> bool {
        matches!(self.ir.types[ty].kind, TypeKind::Array { element: TypeId::CHAR, .. })
    }

    /// The first argument of `new` or `dispose`. Any others select variants; they are checked and
    /// then ignored.
    fn pointer(&mut self, name: Name, arguments: &[Argument]) -> Option<Expr> {
        self.check_arity(name, arguments, 1..=usize::MAX)?;
        let pointer = self.expression(&arguments[0].value);
        for tag in &arguments[1..] {
            self.ordinal_constant(&tag.value, TypeId::ERROR);
        }
        Some(match self.ir.types[pointer.ty].kind {
            TypeKind::Pointer(_) => pointer,
            _ => self.mismatch("a pointer", &pointer),
        })
    }

    fn packing(&mut self, name: Name, action: Action, arguments: &[Argument]) -> Option<Vec<Expr>> {
        self.check_arity(name, arguments, 3..=3)?;
        let order = if action == Action::Pack { [0, 1, 2] } else { [1, 2, 0] };
        let [unpacked, start, packed] = order.map(|position| &arguments[position].value);
        let [unpacked, packed] = [(unpacked, false), (packed, true)].map(|(array, is_packed)| {
            let array = self.variable_argument(array);
            let ty = &self.ir.types[array.ty];
            let expected = if is_packed { "a packed array" } else { "an unpacked array" };
            match ty.kind {
                TypeKind::Array { .. } if ty.packed == is_packed && !ty.has_file => array,
                _ => self.mismatch(expected, &array),
            }
        });
        let start = self.typed(start, self.ir.types.index_type(unpacked.ty));
        let differ = self.ir.types.part(unpacked.ty) != self.ir.types.part(packed.ty);
        if differ && !unpacked.is_error() && !packed.is_error() {
            self.error(packed.at, "the two arrays must have the same type of element");
        }
        Some(vec![unpacked, start, packed])
    }

    /// `read` or `write`, as one statement for each value, and then perhaps the end of a line.
    fn read_or_write(
        &mut self,
        name: Name,
        arguments: &[Argument],
        line_end: Option<Action>,
        writes: bool,
        out: &mut Body,
    ) -> Option<StmtKind> {
        let mut values: Vec<_> = arguments.iter().map(|a| (self.expression(&a.value), a)).collect();
        let mut file = match values.first() {
            Some((first, Argument { format, .. }))
                if self.ir.types.is_file(first.ty) && format.is_empty() =>
            {
                values.remove(0).0
            }
            Some((first, _)) if first.is_error() => return None,
            _ if writes => standard_file(name.at, StandardFile::Output),
            _ => standard_file(name.at, StandardFile::Input),
        };
        if line_end.is_some() && !self.ir.types.is_text(file.ty) {
            self.mismatch("a text file", &file);
        } else if line_end.is_none() && values.is_empty() {
            let spelling = self.tokens.quote(name.at);
            self.error(name.at, format!("`{spelling}` needs at least one value"));
        }
        if values.len() + usize::from(line_end.is_some()) > 1 {
            file = self.stabilize(file, out);
        }
        for (value, argument) in values {
            let step = if writes {
                self.write_value(file.clone(), value, &argument.format)
            } else {
                self.check_arity(name, std::slice::from_ref(argument), 1..=1);
                self.read(file.clone(), value)
            };
            out.push(Stmt::new(name.at, step));
        }
        line_end.map(|action| StmtKind::Standard(action, vec![file]))
    }

    fn read(&mut self, file: Expr, target: Expr) -> StmtKind {
        let (target, types) = (self.require_variable(target), &self.ir.types);
        let ty = match types.host(target.ty) {
            _ if !types.is_text(file.ty) => types.part(file.ty),
            host @ (TypeId::INTEGER | TypeId::REAL | TypeId::CHAR) => host,
            _ => self.mismatch("an integer, a real or a character to read into", &target).ty,
        };
        let value = Expr::new(target.at, ty, ExprKind::Function(Function::Read, file));
        let value = self.assignable(value, target.ty);
        StmtKind::Assign(target, value)
    }

    fn write_value(&mut self, file: Expr, value: Expr, format: &[ast::Expr]) -> StmtKind {
        let (types, host) = (&self.ir.types, self.host(value.ty));
        let (value, most) = match host {
            _ if !types.is_text(file.ty) => (self.assignable(value, types.part(file.ty)), 0),
            TypeId::REAL | TypeId::ERROR => (value, 2),
            TypeId::INTEGER | TypeId::CHAR | TypeId::BOOLEAN => (value, 1),
            _ if self.is_characters(host) => (value, 1),
            _ => (self.mismatch("a number, a Boolean, a character or a string", &value), 2),
        };
        if let Some(extra) = format.get(most) {
            let what = ["a text file has widths", "a real has a number of places"][most];
            self.error(extra.at, format!("only {what}"));
        }
        let mut arguments = vec![file, value];
        arguments.extend(format.iter().map(|number| self.typed(number, TypeId::INTEGER)));
        StmtKind::Standard(Action::Write, arguments)
    }
}

fn standard_file(at: TokenId, file: StandardFile) -> Expr {
    Expr::new(at, TypeId::TEXT, ExprKind::StandardFile(file))
}
