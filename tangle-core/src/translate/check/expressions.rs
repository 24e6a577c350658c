//! Names, selectors and sets in expressions.

use super::{Checker, Entity};
use crate::diagnostic::nearest;
use crate::translate::ir::{Expr, ExprKind, TypeId, TypeKind};
use crate::translate::parse::ast::{self, Name};
use crate::translate::parse::limits;
use crate::translate::tokens::{Problem, TokenId};

impl Checker<'_> {
    pub(super) fn expression(&mut self, expr: &ast::Expr) -> Expr {
        let mut checked = self.expression_by_kind(expr);
        if checked.tokens.is_empty() {
            checked.tokens = expr.tokens.clone();
        }
        checked
    }

    fn expression_by_kind(&mut self, expr: &ast::Expr) -> Expr {
        let at = expr.at;
        match &*expr.kind {
            ast::ExprKind::Integer => self.integer(at),
            ast::ExprKind::Real => self.real(at),
            ast::ExprKind::String => self.string(at),
            ast::ExprKind::Nil => Expr::new(at, TypeId::NIL, ExprKind::Nil),
            ast::ExprKind::Name(name) => {
                let entity = self.resolve(*name);
                self.named(*name, entity)
            }
            ast::ExprKind::Call(name, arguments) => {
                let entity = self.resolve(*name);
                self.function(*name, entity, arguments)
            }
            ast::ExprKind::Index(array, index) => self.element(array, index),
            ast::ExprKind::Field(record, name) => self.field(record, *name),
            ast::ExprKind::Deref(operand) => self.deref(operand),
            ast::ExprKind::Parenthesized(inner) => self.expression(inner),
            ast::ExprKind::Unary(operator, operand) => self.unary(at, *operator, operand),
            ast::ExprKind::Binary(operator, left, right) => self.binary(at, *operator, left, right),
            ast::ExprKind::Set(members) => self.set(at, members, true),
            ast::ExprKind::Steps(steps) => self.steps(at, steps),
            ast::ExprKind::Previous => self.latest_step(at, ExprKind::Previous),
        }
    }

    /// An expression whose value is assigned to a variable of the type.
    pub(super) fn typed(&mut self, expr: &ast::Expr, ty: TypeId) -> Expr {
        let value = self.expression(expr);
        self.assignable(value, ty)
    }

    pub(super) fn ordinal(&mut self, expr: &ast::Expr) -> Expr {
        let value = self.expression(expr);
        self.require_ordinal(value)
    }

    pub(super) fn require_ordinal(&mut self, value: Expr) -> Expr {
        match self.ir.types.range(value.ty) {
            Some(_) => value,
            None => self.mismatch("a value of an ordinal type", &value),
        }
    }

    /// The value of a name that stands alone.
    pub(super) fn named(&mut self, name: Name, entity: Entity) -> Expr {
        let at = name.at;
        match entity {
            Entity::Variable(variable) => match self.ir.types[self.ir.type_of(variable)].kind {
                TypeKind::Routine(_) => self.function(name, entity, &[]),
                _ => self.ir.variable_expr(variable, at),
            },
            Entity::Constant(id) => {
                let value = &self.ir.constants[id].value;
                Expr::new(at, value.ty, ExprKind::Constant(id)).valued(value.value)
            }
            Entity::Ordinal(ty, value) => Expr::ordinal(at, ty, value),
            Entity::StandardFile(file) => Expr::new(at, TypeId::TEXT, ExprKind::StandardFile(file)),
            Entity::WithField(with, field) => {
                let record = self.withs[with].clone();
                let ty = self.ir.types.fields(record.ty)[field].ty;
                Expr::new(at, ty, ExprKind::Field(record, field))
            }
            Entity::Routine(_) | Entity::Function(_) => self.function(name, entity, &[]),
            _ => self.wrong_kind(name, entity, "a value"),
        }
    }

    /// A set constructor. Unless it is only the right side of `in`, it is `stored` as a bit set,
    /// which must have room for its members.
    pub(super) fn set(
        &mut self,
        at: TokenId,
        members: &[(ast::Expr, Option<ast::Expr>)],
        stored: bool,
    ) -> Expr {
        let mut base = TypeId::ERROR;
        let mut member = |expr: &ast::Expr| {
            let value = self.ordinal(expr);
            if base == TypeId::ERROR {
                base = self.host(value.ty);
            }
            if let Some(constant) = value.value.filter(|_| stored) {
                self.widen_sets(value.at, (constant, constant));
            }
            self.assignable(value, base)
        };
        let members =
            members.iter().map(|(first, last)| (member(first), last.as_ref().map(&mut member)));
        let kind = ExprKind::Set(members.collect());
        Expr::new(at, self.set_of(base), kind)
    }

    /// The type of a set expression: a set of the whole host type, not of a subrange.
    pub(super) fn set_of(&mut self, base: TypeId) -> TypeId {
        if base == TypeId::ERROR {
            return TypeId::EMPTY_SET;
        }
        let (base, types) = (self.host(base), &mut self.ir.types);
        *self.set_types.entry(base).or_insert_with(|| types.add(TypeKind::Set(base), false, None))
    }

    fn element(&mut self, array: &ast::Expr, index: &ast::Expr) -> Expr {
        let array = self.expression(array);
        let TypeKind::Array { index: index_type, element } = self.ir.types[array.ty].kind else {
            self.expression(index);
            return self.mismatch("an array before `[`", &array);
        };
        let index = self.typed(index, index_type);
        Expr::new(array.at, element, ExprKind::Index(array, index))
    }

    fn field(&mut self, record: &ast::Expr, name: Name) -> Expr {
        let record = self.expression(record);
        let fields = self.ir.types.fields(record.ty);
        if let Some(&position) = self.fields.get(&(record.ty, name.key)) {
            self.index.uses.push((fields[position].name, name.at));
            return Expr::new(record.at, fields[position].ty, ExprKind::Field(record, position));
        }
        if !self.ir.types.is_record(record.ty) {
            return self.mismatch("a record before `.`", &record);
        }
        if self.problems.len() < limits::ERRORS {
            let (ty, field) = (self.describe(record.ty), self.tokens.quote(name.at));
            let problem = Problem::new(name.at, format!("{ty} has no field `{field}`"));
            let names = fields.iter().map(|field| self.tokens.spelling(field.name));
            self.report(problem.suggest(nearest(self.tokens.spelling(name.at), names)));
        }
        Expr::error(record.at)
    }

    fn deref(&mut self, operand: &ast::Expr) -> Expr {
        let operand = self.expression(operand);
        match self.ir.types[operand.ty].kind {
            TypeKind::Pointer(target) => Expr::new(operand.at, target, ExprKind::Deref(operand)),
            TypeKind::File(component) => {
                Expr::new(operand.at, component, ExprKind::Buffer(operand))
            }
            _ => self.mismatch("a pointer or a file before `^`", &operand),
        }
    }

    fn steps(&mut self, at: TokenId, steps: &[ast::Expr]) -> Expr {
        // A step with a constant value is left out, since the next begins with that value.
        let mut checked = Vec::with_capacity(steps.len());
        for step in steps {
            let step = self.expression(step);
            self.previous = (step.ty, step.value);
            match step.value {
                Some(_) => checked.clear(),
                None => checked.push(step),
            }
        }
        self.latest_step(at, ExprKind::Steps(checked))
    }

    /// The value of the latest step: a constant if it is one, and otherwise `kind`.
    fn latest_step(&self, at: TokenId, kind: ExprKind) -> Expr {
        match self.previous {
            (ty, Some(value)) => Expr::ordinal(at, ty, value),
            (ty, None) => Expr::new(at, ty, kind),
        }
    }
}
