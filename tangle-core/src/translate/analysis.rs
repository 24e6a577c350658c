//! What an editor wants to know of a program: its errors, and its names.

use super::check::{Entity, NameIndex};
use super::ir::{Denoter, Ir, Role, Routine, TypeId, VariableId};
use super::tokens::{TokenId, Tokens};
use crate::diagnostic::Diagnostic;

/// What checking a program found, even one with errors.
pub struct Analysis {
    /// The errors in the Pascal.
    pub diagnostics: Vec<Diagnostic>,
    /// In the order of their declarations.
    pub names: Vec<DeclaredName>,
}

/// Something that the program declares. Its positions are indices for [`Tokens::span`].
pub struct DeclaredName {
    /// What it is.
    pub kind: NameKind,
    /// The token that declares it.
    pub declaration: usize,
    /// The tokens that refer to it.
    pub uses: Vec<usize>,
    /// A summary of the declaration in Pascal, such as `var k: integer`.
    pub detail: String,
}

/// What a Pascal name is declared as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    /// A constant, or a value of an enumeration.
    Constant,
    /// A type.
    Type,
    /// A variable of a block.
    Variable,
    /// A parameter of a routine.
    Parameter,
    /// A field of a record.
    Field,
    /// A routine with no result.
    Procedure,
    /// A routine with a result.
    Function,
}

pub(super) fn names(tokens: &Tokens, ir: &Ir, mut index: NameIndex) -> Vec<DeclaredName> {
    index.declarations.sort_by_key(|&(at, _)| at);
    let describer = Describer { tokens, ir };
    let mut name_at = vec![usize::MAX; tokens.count()];
    let mut names = Vec::with_capacity(index.declarations.len());
    for (at, entity) in index.declarations {
        let (kind, detail) = describer.entity(at, entity);
        name_at[at as usize] = names.len();
        names.push(DeclaredName { kind, declaration: at as usize, uses: Vec::new(), detail });
    }
    for (declaration, at) in index.uses {
        if let Some(name) = names.get_mut(name_at[declaration as usize]) {
            name.uses.push(at as usize);
        }
    }
    names
}

/// Writes the [`DeclaredName::detail`] of each declaration.
struct Describer<'a> {
    tokens: &'a Tokens<'a>,
    ir: &'a Ir,
}

impl Describer<'_> {
    fn entity(&self, at: TokenId, entity: Entity) -> (NameKind, String) {
        let (name, ir) = (self.tokens.quote(at), self.ir);
        match entity {
            Entity::Constant(id) => {
                let value = &ir.constants[id].value;
                let detail = match value.value {
                    Some(number) if value.ty == TypeId::INTEGER => format!(" = {number}"),
                    _ => format!(": {}", self.ty(value.ty.into())),
                };
                (NameKind::Constant, format!("const {name}{detail}"))
            }
            Entity::Ordinal(ty, _) => {
                (NameKind::Constant, format!("const {name}: {}", self.ty(ty.into())))
            }
            Entity::Type(denoter) => {
                let structure = ir.types.describe_structure(denoter.ty, self.tokens);
                (NameKind::Type, format!("type {name} = {structure}"))
            }
            Entity::Variable(id) => match ir.variables[id].role {
                Role::Declared => (NameKind::Variable, format!("var {}", self.variable(id))),
                _ => (NameKind::Parameter, self.variable(id)),
            },
            Entity::Field(record, position) => {
                let ty = ir.types.fields(record)[position].ty;
                (NameKind::Field, format!("{name}: {}", self.ty(ty.into())))
            }
            Entity::Routine(id) => self.routine(&name, &ir.routines[id]),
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
                let ty = self.ty(self.ir.variables[result].denoter);
                (NameKind::Function, format!("function {name}{list}: {ty}"))
            }
            None => (NameKind::Procedure, format!("procedure {name}{list}")),
        }
    }

    fn variable(&self, id: VariableId) -> String {
        let variable = &self.ir.variables[id];
        let var = if variable.role == Role::VarParameter { "var " } else { "" };
        format!("{var}{}: {}", self.tokens.quote(variable.name), self.ty(variable.denoter))
    }

    fn ty(&self, denoter: Denoter) -> String {
        match denoter.alias {
            Some(definition) => self.tokens.quote(self.ir.definitions[definition].name),
            None => self.ir.types.describe(denoter.ty, self.tokens),
        }
    }
}
