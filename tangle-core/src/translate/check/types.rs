//! Types as they are written, and which values fit them.

use std::collections::HashMap;

use super::{Checker, Entity};
use crate::translate::ir::{Denoter, Expr, Field, FieldList, Notes, TypeId, TypeKind};
use crate::translate::parse::ast::{self, Name};
use crate::translate::parse::limits;
use crate::translate::tokens::{Problem, TokenId};

impl Checker<'_> {
    /// `context` is the name that is being declared.
    pub(super) fn denoter(&mut self, ty: &ast::Type, context: TokenId) -> Denoter {
        match ty.kind {
            ast::TypeKind::Named(name) => self.named_type(name),
            _ => self.new_type(ty, context).unwrap_or(TypeId::ERROR).into(),
        }
    }

    pub(super) fn named_type(&mut self, name: Name) -> Denoter {
        match self.resolve(name) {
            Entity::Type(denoter) => denoter,
            other => self.wrong_kind(name, other, "a type").ty.into(),
        }
    }

    /// Checks that `value` can be assigned to a variable of the type, and converts an integer to a
    /// real.
    pub(super) fn assignable(&mut self, value: Expr, ty: TypeId) -> Expr {
        if self.ir.types[ty].has_file && !value.is_error() {
            return self.error(value.at, "a file cannot be copied");
        }
        if ty == TypeId::REAL && self.host(value.ty) == TypeId::INTEGER {
            return value.into_real();
        }
        if self.are_compatible(value.ty, ty) {
            return value;
        }
        let (expected, found) = (self.describe(ty), self.describe(value.ty));
        let mut problem = Problem::new(value.at, format!("expected {expected}, found {found}"));
        if expected == found {
            problem = problem.help("types that are written twice are two types; give it a name");
        } else if value.ty == TypeId::REAL && self.host(ty) == TypeId::INTEGER {
            problem = problem.help("`trunc` and `round` make an integer of a real");
        } else if let Some(length) = self.ir.types.string_length(ty) {
            problem = problem.help(format!("a string must have exactly {length} characters here"));
        }
        self.report(problem)
    }

    pub(super) fn are_compatible(&self, a: TypeId, b: TypeId) -> bool {
        let types = &self.ir.types;
        if types.host(a) == types.host(b) || a == TypeId::ERROR || b == TypeId::ERROR {
            return true;
        }
        match (&types[a].kind, &types[b].kind) {
            (TypeKind::Set(a), TypeKind::Set(b)) => self.are_compatible(*a, *b),
            (TypeKind::Pointer(_), _) => b == TypeId::NIL,
            (_, TypeKind::Pointer(_)) => a == TypeId::NIL,
            _ => types.string_length(a).is_some_and(|n| types.string_length(b) == Some(n)),
        }
    }

    /// Widens the representation of sets, which all of them share, to hold a range of members.
    pub(super) fn widen_sets(&mut self, at: TokenId, (low, high): (i32, i32)) {
        let (least, greatest) = self.ir.set_members;
        let wider = (least.min(low), greatest.max(high));
        let limit = limits::SET_MEMBERS;
        if i64::from(wider.1) - i64::from(wider.0) < limit {
            self.ir.set_members = wider;
        } else {
            let message = format!("the members of sets span more than the limit of {limit} values");
            self.error(at, message);
        }
    }

    fn new_type(&mut self, ty: &ast::Type, context: TokenId) -> Option<TypeId> {
        let kind = match &ty.kind {
            ast::TypeKind::Named(name) => return Some(self.named_type(*name).ty),
            ast::TypeKind::Array(indices, element) => {
                return self.array(ty, indices, element, context);
            }
            ast::TypeKind::Record(fields) => return self.record(ty, fields, context),
            ast::TypeKind::Enumeration(names) => {
                let kind = TypeKind::Enumeration(names.iter().map(|name| name.at).collect());
                let id = self.add_type(kind, ty, context)?;
                for (value, &name) in (0..).zip(names) {
                    self.declare(name, Entity::Ordinal(id, value));
                }
                return Some(id);
            }
            ast::TypeKind::Pointer(name) if self.pointers.is_some() => {
                let id = self.add_type(TypeKind::Pointer(TypeId::ERROR), ty, context)?;
                self.pointers.as_mut()?.push((id, *name));
                return Some(id);
            }
            ast::TypeKind::Pointer(name) => TypeKind::Pointer(self.named_type(*name).ty),
            ast::TypeKind::Subrange(low, high) => self.subrange(low, high)?,
            ast::TypeKind::Set(base) => {
                let base = self.ordinal_type(base, context)?;
                self.widen_sets(ty.at, self.ir.types.range(base)?);
                TypeKind::Set(base)
            }
            ast::TypeKind::File(Some(component)) => {
                let component = self.denoter(component, context).ty;
                if self.ir.types[component].has_file {
                    self.error(ty.at, "a file cannot hold files");
                    return None;
                }
                TypeKind::File(component)
            }
            ast::TypeKind::File(None) => {
                self.error(ty.at, "expected the name of a type, found `file`");
                return None;
            }
        };
        self.add_type(kind, ty, context)
    }

    fn add_type(&mut self, kind: TypeKind, ty: &ast::Type, context: TokenId) -> Option<TypeId> {
        let id = self.ir.types.add(kind, ty.packed, Some(context));
        let (bytes, depth) = (limits::VARIABLE_BYTES, limits::TYPE_NESTING);
        let added = &self.ir.types[id];
        let message = if added.depth > depth {
            format!("types are nested past the limit of {depth}")
        } else if added.bytes > bytes {
            format!("this type exceeds the limit of {bytes} bytes")
        } else {
            return Some(id);
        };
        self.error(ty.at, message);
        None
    }

    fn ordinal_type(&mut self, ty: &ast::Type, context: TokenId) -> Option<TypeId> {
        let id = self.denoter(ty, context).ty;
        if self.ir.types.range(id).is_none() && id != TypeId::ERROR {
            self.error(ty.at, format!("expected an ordinal type, found {}", self.describe(id)));
        }
        self.ir.types.range(id).map(|_| id)
    }

    fn subrange(&mut self, low: &ast::Expr, high: &ast::Expr) -> Option<TypeKind> {
        let low = self.ordinal_constant(low, TypeId::ERROR);
        let high = self.ordinal_constant(high, low.ty);
        let (first, last) = low.value.zip(high.value)?;
        if first > last {
            self.error(low.at, format!("the subrange {first}..{last} is empty"));
            return None;
        }
        Some(TypeKind::Subrange { host: self.host(low.ty), low, high })
    }

    fn array(
        &mut self,
        ty: &ast::Type,
        indices: &[ast::Type],
        element: &ast::Type,
        context: TokenId,
    ) -> Option<TypeId> {
        let indices: Vec<_> = indices.iter().map(|ty| self.ordinal_type(ty, context)).collect();
        let element = self.denoter(element, context).ty;
        indices.into_iter().try_rfold(element, |element, index| {
            self.add_type(TypeKind::Array { index: index?, element }, ty, context)
        })
    }

    fn record(&mut self, ty: &ast::Type, list: &ast::Fields, context: TokenId) -> Option<TypeId> {
        let mut fields = Vec::new();
        let shape = self.shape(list, &mut fields, context);
        let names: Vec<_> = fields.iter().map(|field| (field.key, field.name)).collect();
        let id = self.add_type(TypeKind::Record { fields, shape }, ty, context)?;
        for (position, &(key, at)) in names.iter().enumerate() {
            if let Some(earlier) = self.fields.insert((id, key), position) {
                self.declared_twice(at, names[earlier].1);
            }
            self.index.declarations.push((at, Entity::Field(id, position)));
        }
        Some(id)
    }

    /// Adds the fields of a record or a variant to `all`, and returns how they are arranged.
    fn shape(&mut self, list: &ast::Fields, all: &mut Vec<Field>, context: TokenId) -> FieldList {
        let start = all.len();
        for (names, ty) in &list.fixed {
            let before = self.notes_before(names[0].at);
            let id = self.denoter(ty, names[0].at).ty;
            let mut notes = Notes { before, after: self.notes_after(ty.end) };
            for name in names {
                let notes = std::mem::take(&mut notes);
                all.push(Field { key: name.key, name: name.at, ty: id, is_tag: false, notes });
            }
        }
        let Some(part) = &list.variants else {
            return FieldList { fixed: start..all.len(), variants: Vec::new() };
        };
        let tag_context = part.tag.map_or(context, |tag| tag.at);
        let ty = self.ordinal_type(&part.tag_type, tag_context).unwrap_or(TypeId::ERROR);
        if let Some(Name { key, at }) = part.tag {
            all.push(Field { key, name: at, ty, is_tag: true, notes: Notes::default() });
        }
        let (fixed, mut seen) = (start..all.len(), HashMap::new());
        let variants = part.arms.iter().map(|(labels, list)| {
            self.case_labels(labels, ty, &mut seen);
            self.shape(list, all, context)
        });
        FieldList { fixed, variants: variants.collect() }
    }
}
