//! Calls of the program's own routines.

use std::ops::RangeInclusive;

use super::{Checker, Entity};
use crate::translate::ir::{Body, Callee, Expr, ExprKind, Formal, StmtKind, TypeId};
use crate::translate::parse::ast::{self, Argument, Name};
use crate::translate::tokens::Problem;

impl Checker<'_> {
    pub(super) fn procedure(
        &mut self,
        name: Name,
        arguments: &[Argument],
        out: &mut Body,
    ) -> Option<StmtKind> {
        let entity = self.resolve(name);
        if let Entity::Procedure(procedure) = entity {
            return self.standard_procedure(name, procedure, arguments, out);
        }
        let Some(callee) = self.callee(entity) else {
            self.wrong_kind(name, entity, "a procedure");
            self.check_unused_arguments(arguments);
            return None;
        };
        let call = self.call(name, callee, arguments);
        if call.ty != TypeId::NOTHING && !call.is_error() {
            let name = self.tokens.quote(name.at);
            self.error(call.at, format!("expected a procedure, but `{name}` is a function"));
        }
        Some(StmtKind::Call(call))
    }

    /// A call of `name`, which means `entity`, in an expression.
    pub(super) fn function(&mut self, name: Name, entity: Entity, arguments: &[Argument]) -> Expr {
        if let Entity::Function(function) = entity {
            return self.standard_function(name, function, arguments);
        }
        let Some(callee) = self.callee(entity) else {
            let error = self.wrong_kind(name, entity, "a function");
            self.check_unused_arguments(arguments);
            return error;
        };
        let call = self.call(name, callee, arguments);
        if call.ty == TypeId::NOTHING {
            let name = self.tokens.quote(name.at);
            return self.error(call.at, format!("expected a value, but `{name}` is a procedure"));
        }
        call
    }

    /// Checks the number of arguments, and that none has a width.
    pub(super) fn check_arity(
        &mut self,
        name: Name,
        arguments: &[Argument],
        count: RangeInclusive<usize>,
    ) -> Option<()> {
        if let Some(width) = arguments.iter().find_map(|argument| argument.format.first()) {
            self.error(width.at, "only `write` takes a width");
        }
        if count.contains(&arguments.len()) {
            return Some(());
        }
        let wanted = match count.into_inner() {
            (0, 0) => "no arguments".to_owned(),
            (1, 1) => "1 argument".to_owned(),
            (least, usize::MAX) => format!("{least} or more arguments"),
            (least, most) if least == most => format!("{least} arguments"),
            (least, most) => format!("{least} to {most} arguments"),
        };
        let (spelling, given) = (self.tokens.quote(name.at), arguments.len());
        self.error(name.at, format!("`{spelling}` takes {wanted}, but is given {given}"));
        None
    }

    /// A variable that a routine will change.
    pub(super) fn variable_argument(&mut self, argument: &ast::Expr) -> Expr {
        use ast::ExprKind::{Parenthesized, Unary};
        let value = self.expression(argument);
        // Once checked, `(x)` and `+x` look like the variable `x`.
        if matches!(*argument.kind, Parenthesized(_) | Unary(..)) && !value.is_error() {
            return self.error(argument.at, "expected a variable");
        }
        self.require_variable(value)
    }

    /// Checks the arguments of a call that is in error, so that their names are still resolved.
    fn check_unused_arguments(&mut self, arguments: &[Argument]) {
        for argument in arguments {
            match *argument.value.kind {
                ast::ExprKind::Name(name) => drop(self.resolve(name)),
                _ => drop(self.expression(&argument.value)),
            }
        }
    }

    fn callee(&self, entity: Entity) -> Option<Callee> {
        match entity {
            Entity::Routine(id) => Some(Callee::Routine(id)),
            Entity::Variable(variable) => {
                let signature = self.ir.types.signature(self.ir.type_of(variable));
                signature.map(|_| Callee::Parameter(variable))
            }
            _ => None,
        }
    }

    fn call(&mut self, name: Name, callee: Callee, arguments: &[Argument]) -> Expr {
        let signature = self.ir.signature_of(callee);
        let (count, result) = (signature.parameters.len(), signature.result);
        if self.check_arity(name, arguments, count..=count).is_none() {
            self.check_unused_arguments(arguments);
            return Expr::error(name.at);
        }
        let mut checked = Vec::with_capacity(count);
        for (position, argument) in arguments.iter().enumerate() {
            let formal = self.ir.signature_of(callee).parameters[position];
            checked.push(self.argument(&argument.value, formal));
        }
        Expr::new(name.at, result, ExprKind::Call(callee, checked))
    }

    fn argument(&mut self, argument: &ast::Expr, formal: Formal) -> Expr {
        if self.ir.types.signature(formal.ty).is_some() {
            self.routine_argument(argument, formal.ty)
        } else if formal.by_reference {
            let variable = self.variable_argument(argument);
            self.check_var_argument(&variable, formal.ty);
            variable
        } else {
            self.typed(argument, formal.ty)
        }
    }

    fn check_var_argument(&mut self, variable: &Expr, ty: TypeId) {
        let types = &self.ir.types;
        let both_text = types.is_text(variable.ty) && types.is_text(ty);
        if variable.is_error() || ty == TypeId::ERROR {
            return;
        }
        if variable.ty != ty && !both_text {
            let (expected, found) = (self.describe(ty), self.describe(variable.ty));
            let problem = Problem::new(variable.at, format!("expected {expected}, found {found}"));
            self.report(problem.help("a `var` parameter needs the very same type"));
            return;
        }
        let what = match &*variable.kind {
            ExprKind::Field(record, field) if types.fields(record.ty)[*field].is_tag => {
                "a tag field"
            }
            ExprKind::Field(whole, _) | ExprKind::Index(whole, _) if types[whole.ty].packed => {
                "a part of a packed variable"
            }
            _ => return,
        };
        self.error(variable.at, format!("{what} cannot be a `var` parameter"));
    }

    fn routine_argument(&mut self, argument: &ast::Expr, ty: TypeId) -> Expr {
        let ast::ExprKind::Name(name) = *argument.kind else {
            return self.error(argument.at, "expected the name of a routine");
        };
        let entity = self.resolve(name);
        let given = match self.callee(entity) {
            Some(Callee::Routine(mut id)) => {
                if self.ir.routines[id].is_external {
                    // The user's method may or may not return a `Result`. A forwarder has a known
                    // signature.
                    id = self.ir.add_forwarder(id, false);
                }
                Expr::new(name.at, self.ir.routines[id].signature, ExprKind::Routine(id))
            }
            Some(Callee::Parameter(variable)) => self.ir.variable_expr(variable, name.at),
            None if matches!(entity, Entity::Function(_) | Entity::Procedure(_)) => {
                return self.error(name.at, "a required routine cannot be an argument");
            }
            None => return self.wrong_kind(name, entity, "a routine"),
        };
        if given.ty != ty {
            let name = self.tokens.quote(name.at);
            let message = format!("the heading of `{name}` differs from the parameter's");
            return self.error(given.at, message);
        }
        given
    }
}
