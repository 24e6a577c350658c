//! What an editor wants to know of a program: its errors, and its names.

use super::check::{Entity, Index};
use super::input::{At, Input};
use super::ir::{Denoter, Program, Role, Routine, VariableId};
use crate::diagnostic::Diagnostic;

/// The result of [`analyze`](super::analyze).
pub struct Analysis {
    pub diagnostics: Vec<Diagnostic>,
    /// In the order of their declarations.
    pub names: Vec<Name>,
}

/// Something that the program declares. Places are indices of the code's tokens.
pub struct Name {
    pub kind: NameKind,
    pub declaration: usize,
    pub uses: Vec<usize>,
    /// The declaration in short, as Pascal.
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Constant,
    Type,
    Variable,
    Parameter,
    Field,
    Procedure,
    Function,
}

pub fn names(input: &Input, program: &Program, mut index: Index) -> Vec<Name> {
    index.declarations.sort_by_key(|&(at, _)| at);
    let describer = Describer { input, program };
    let mut name_at = vec![usize::MAX; input.code.tokens.len()];
    let mut names = Vec::with_capacity(index.declarations.len());
    for (at, entity) in index.declarations {
        let (kind, detail) = describer.entity(at, entity);
        name_at[at as usize] = names.len();
        names.push(Name { kind, declaration: at as usize, uses: Vec::new(), detail });
    }
    for (declaration, at) in index.uses {
        if let Some(name) = names.get_mut(name_at[declaration as usize]) {
            name.uses.push(at as usize);
        }
    }
    names
}

struct Describer<'a> {
    input: &'a Input<'a>,
    program: &'a Program,
}

impl Describer<'_> {
    fn entity(&self, at: At, entity: Entity) -> (NameKind, String) {
        let (name, program) = (self.input.quote(at), self.program);
        match entity {
            Entity::Constant(id) => {
                let value = &program.constants[id].value;
                let detail = match value.value {
                    Some(number) if value.ty == super::types::TypeId::INTEGER => {
                        format!(" = {number}")
                    }
                    _ => format!(": {}", self.ty(value.ty.into())),
                };
                (NameKind::Constant, format!("const {name}{detail}"))
            }
            Entity::Ordinal(ty, _) => {
                (NameKind::Constant, format!("const {name}: {}", self.ty(ty.into())))
            }
            Entity::Type(denoter) => {
                let structure = program.types.describe_structure(denoter.ty, self.input);
                (NameKind::Type, format!("type {name} = {structure}"))
            }
            Entity::Variable(id) => match program.variables[id].role {
                Role::Declared => (NameKind::Variable, format!("var {}", self.variable(id))),
                _ => (NameKind::Parameter, self.variable(id)),
            },
            Entity::Field(record, position) => {
                let ty = program.types.fields(record)[position].ty;
                (NameKind::Field, format!("{name}: {}", self.ty(ty.into())))
            }
            Entity::Routine(id) => self.routine(&name, &program.routines[id]),
            _ => (NameKind::Variable, format!("var {name}: text")),
        }
    }

    fn routine(&self, name: &str, routine: &Routine) -> (NameKind, String) {
        let parameters: Vec<_> = routine.parameters.iter().map(|&id| self.variable(id)).collect();
        let list = if parameters.is_empty() {
            String::new()
        } else {
            format!("({})", parameters.join("; "))
        };
        match routine.result {
            Some(result) => {
                let ty = self.ty(self.program.variables[result].denoter);
                (NameKind::Function, format!("function {name}{list}: {ty}"))
            }
            None => (NameKind::Procedure, format!("procedure {name}{list}")),
        }
    }

    fn variable(&self, id: VariableId) -> String {
        let variable = &self.program.variables[id];
        let var = if variable.role == Role::VarParameter { "var " } else { "" };
        format!("{var}{}: {}", self.input.quote(variable.name), self.ty(variable.denoter))
    }

    fn ty(&self, denoter: Denoter) -> String {
        match denoter.alias {
            Some(definition) => self.input.quote(self.program.definitions[definition].name),
            None => self.program.types.describe(denoter.ty, self.input),
        }
    }
}
