//! Blocks, and their constants, types and variables.

use super::{Checker, Entity};
use crate::translate::ir::{
    Constant, Definition, Denoter, MAIN, Notes, Role, StandardFile, TypeId, TypeKind,
};
use crate::translate::parse::ast::{self, Declaration, Name};
use crate::translate::parse::limits;
use crate::translate::tokens::TokenId;

/// A name in the program heading is compared with this many before it, so that the search for a
/// duplicate is not quadratic.
const HEADING_NAMES_COMPARED: usize = 1000;

impl Checker<'_> {
    pub(super) fn main_block(&mut self, tree: &ast::SyntaxTree) {
        self.scopes.open();
        self.block(&tree.block);
        for (position, &name) in tree.parameters.iter().enumerate() {
            let compared = &tree.parameters[..position.min(HEADING_NAMES_COMPARED)];
            match compared.iter().find(|other| other.key == name.key) {
                Some(earlier) => self.declared_twice(name.at, earlier.at),
                None => self.program_parameter(name),
            }
        }
    }

    pub(super) fn block(&mut self, block: &ast::Block) {
        self.labels.push(Default::default());
        let (first_routine, mut bytes) = (self.ir.routines.len(), 0);
        for declaration in &block.declarations {
            match declaration {
                Declaration::Label(at) => self.declare_label(*at),
                Declaration::Constant { name, value, end } => {
                    self.declare_constant(*name, value, *end);
                }
                Declaration::Types(definitions) => self.type_part(definitions),
                Declaration::Variables { names, ty } => self.variables(names, ty, &mut bytes),
                Declaration::Routine(routine) => self.declare_routine(routine),
            }
        }
        self.require_bodies(first_routine);
        let body = self.body(&block.body);
        let routine = &mut self.ir.routines[self.routine];
        (routine.body, routine.begins) = (body, block.body.at);
        self.close_labels(&block.body);
    }

    fn program_parameter(&mut self, name: Name) {
        match self.resolve(name) {
            Entity::Variable(variable) if self.ir.types.is_file(self.ir.type_of(variable)) => {
                self.ir.parameters.push(variable);
            }
            Entity::Variable(_) | Entity::StandardFile(_) => {}
            other => drop(self.wrong_kind(name, other, "a variable")),
        }
    }

    fn declare_constant(&mut self, name: Name, value: &ast::Expr, end: TokenId) {
        let before = self.notes_before(name.at);
        let value = self.constant(value);
        let notes = Notes { before, after: self.notes_after(end) };
        self.declare(name, Entity::Constant(self.ir.constants.len()));
        let (owner, from_macro) = (self.routine, None);
        self.ir.constants.push(Constant { name: name.at, owner, value, notes, from_macro });
    }

    fn type_part(&mut self, definitions: &[(Name, ast::Type)]) {
        self.pointers = Some(Vec::new());
        for (name, ty) in definitions {
            let before = self.notes_before(name.at);
            let denoter = self.denoter(ty, name.at);
            if !matches!(ty.kind, ast::TypeKind::Named(_)) && denoter.ty != TypeId::ERROR {
                self.ir.types.get_mut(denoter.ty).name = Some(name.at);
            }
            let notes = Notes { before, after: self.notes_after(ty.end) };
            let alias = Some(self.ir.definitions.len());
            let definition = Definition { name: name.at, owner: self.routine, denoter, notes };
            self.ir.definitions.push(definition);
            self.declare(*name, Entity::Type(Denoter { alias, ..denoter }));
        }
        for (pointer, name) in self.pointers.take().unwrap_or_default() {
            self.ir.types.get_mut(pointer).kind = TypeKind::Pointer(self.named_type(name).ty);
        }
    }

    fn variables(&mut self, names: &[Name], ty: &ast::Type, bytes: &mut u64) {
        let before = self.notes_before(names[0].at);
        let denoter = self.denoter(ty, names[0].at);
        let mut notes = Notes { before, after: self.notes_after(ty.end) };
        for &name in names {
            if let Some(file) = self.redeclared_terminal(name, denoter.ty) {
                self.declare(name, Entity::StandardFile(file));
                continue;
            }
            let id = self.ir.add_variable(name.at, self.routine, Role::Declared, denoter);
            self.ir.variables[id].notes = std::mem::take(&mut notes);
            self.declare(name, Entity::Variable(id));
            let (earlier, limit) = (*bytes, limits::VARIABLE_BYTES);
            *bytes += self.ir.types[denoter.ty].bytes;
            if earlier <= limit && *bytes > limit {
                let message =
                    format!("the variables of this block exceed the limit of {limit} bytes");
                self.error(name.at, message);
            }
        }
    }

    /// Some programs declare `input` and `output`, and mean the usual ones.
    fn redeclared_terminal(&self, name: Name, ty: TypeId) -> Option<StandardFile> {
        let file = match self.tokens.canonical(name.key) {
            "input" => StandardFile::Input,
            "output" => StandardFile::Output,
            _ => return None,
        };
        (self.routine == MAIN && self.ir.types.is_text(ty)).then_some(file)
    }
}
