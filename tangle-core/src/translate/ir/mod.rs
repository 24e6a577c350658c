//! The intermediate representation, which `check` builds, `structure` and `outline` rewrite, and
//! `emit` reads.

mod expr;
mod forward;
pub(crate) mod graph;
mod macros;
mod stmt;
mod types;

use std::ops::Range;

pub(crate) use expr::{Callee, Expr, ExprKind, Function, Op, StandardFile};
pub(crate) use macros::{Macro, MacroParameter};
pub(crate) use stmt::{Action, Body, Exit, ForLoop, ScopeId, Stmt, StmtKind};
pub(crate) use types::{Field, FieldList, Formal, Signature, TypeId, TypeKind, Types, Width};

use crate::syntax::Symbol;
use crate::translate::tokens::TokenId;

/// Indices into the lists of [`Ir`].
pub(crate) type ConstantId = usize;
pub(crate) type DefinitionId = usize;
pub(crate) type VariableId = usize;
pub(crate) type RoutineId = usize;
pub(crate) type LabelId = usize;
pub(crate) type MacroId = usize;

/// The main block counts as the first routine, and its variables are the globals.
pub(crate) const MAIN: RoutineId = 0;

/// A checked program: every name is resolved and every expression has a type.
///
/// Declarations are in flat tables and refer to one another by index, whatever block they were in;
/// each knows its `owner`. Routine [`MAIN`] is the main block. Bodies are trees, in which `with` is
/// gone and a call such as `write(a, b)` has become one statement for each value. [`TypeId::ERROR`]
/// occurs only if an error was reported, and such a program goes no further than the checker.
#[derive(Default)]
pub(crate) struct Ir {
    pub name: Option<TokenId>,
    /// The files of the heading that take the arguments, in order.
    pub parameters: Vec<VariableId>,
    pub types: Types,
    pub constants: Vec<Constant>,
    pub definitions: Vec<Definition>,
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    pub labels: Vec<Label>,
    pub macros: Vec<Macro>,
    /// By [`ScopeId`]: the label that a loop or a block is named after.
    pub scope_labels: Vec<Option<LabelId>>,
    /// The least and the greatest value that any set must be able to hold.
    pub set_members: (i32, i32),
    /// The trivia of the statements that were dropped for having no effect.
    pub dropped_notes: Vec<Range<u32>>,
}

/// The comments and section marks around a construct, as ranges of the code's trivia.
#[derive(Clone, Default)]
pub(crate) struct Notes {
    pub before: Range<u32>,
    pub after: Range<u32>,
}

pub(crate) struct Constant {
    pub name: TokenId,
    pub owner: RoutineId,
    pub value: Expr,
    pub notes: Notes,
    /// If no `const` part declares it: the macro that stands for it, and gives it its name.
    pub from_macro: Option<Symbol>,
}

/// An entry of a `type` part.
pub(crate) struct Definition {
    pub name: TokenId,
    pub owner: RoutineId,
    pub denoter: Denoter,
    pub notes: Notes,
}

/// A type as it was written (ISO 7185's "type-denoter"). After `type size = integer`, a variable of
/// type `size` has the type `integer` and the alias `size`, which the Rust keeps.
#[derive(Clone, Copy)]
pub(crate) struct Denoter {
    pub ty: TypeId,
    pub alias: Option<DefinitionId>,
}

impl From<TypeId> for Denoter {
    fn from(ty: TypeId) -> Self {
        Self { ty, alias: None }
    }
}

pub(crate) struct Variable {
    pub name: TokenId,
    pub owner: RoutineId,
    pub role: Role,
    pub denoter: Denoter,
    pub notes: Notes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Declared,
    ValueParameter,
    VarParameter,
    /// What a function's name means on the left of `:=`.
    Result,
    /// A variable that the translator adds, and the stem of its Rust name.
    Temporary(&'static str),
}

#[derive(Default)]
pub(crate) struct Routine {
    pub name: TokenId,
    pub parent: Option<RoutineId>,
    pub signature: TypeId,
    pub parameters: Vec<VariableId>,
    pub result: Option<VariableId>,
    /// Its variables other than the parameters, the result among them.
    pub locals: Vec<VariableId>,
    pub body: Body,
    /// Where the body begins. Every cycle of calls includes a call of a routine that begins no
    /// earlier than its caller.
    pub begins: TokenId,
    pub is_external: bool,
    /// Its labels that are the target of a `goto` in a nested routine.
    pub nonlocal_labels: Vec<LabelId>,
    /// The variable that holds the label to start at, when the body is re-entered after such a
    /// jump.
    pub resume: Option<VariableId>,
    /// Whether control can reach the end of the body, with no value to return.
    pub falls_through: bool,
    /// If this is a forwarder, which the translator adds: the routine that it calls.
    pub forwards_to: Option<RoutineId>,
    pub notes: Notes,
}

impl Routine {
    pub(crate) fn new(name: TokenId, parent: Option<RoutineId>) -> Self {
        Self { name, parent, begins: TokenId::MAX, falls_through: true, ..Self::default() }
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.parameters.iter().chain(&self.locals).copied()
    }
}

pub(crate) struct Label {
    /// Its declaration.
    pub at: TokenId,
    pub owner: RoutineId,
    pub number: u32,
}

impl Label {
    /// The label as the value of a variable. Zero there means "no label", so label 0 is -1.
    pub(crate) fn state_value(&self) -> i32 {
        if self.number == 0 { -1 } else { self.number as i32 }
    }
}

impl Ir {
    pub(crate) fn new(name: Option<TokenId>) -> Self {
        let routines = vec![Routine::new(name.unwrap_or(0), None)];
        Self { name, routines, set_members: (0, 255), ..Self::default() }
    }

    pub(crate) fn add_variable(
        &mut self,
        name: TokenId,
        owner: RoutineId,
        role: Role,
        denoter: Denoter,
    ) -> VariableId {
        let id = self.variables.len();
        self.variables.push(Variable { name, owner, role, denoter, notes: Notes::default() });
        match role {
            Role::ValueParameter | Role::VarParameter => self.routines[owner].parameters.push(id),
            _ => self.routines[owner].locals.push(id),
        }
        id
    }

    pub(crate) fn type_of(&self, variable: VariableId) -> TypeId {
        self.variables[variable].denoter.ty
    }

    /// Whether a variable is a `&mut` or a place: a `var` parameter that is not a file.
    pub(crate) fn is_indirect(&self, id: VariableId) -> bool {
        self.variables[id].role == Role::VarParameter && !self.types.is_file(self.type_of(id))
    }

    /// Whether a variable holds files that begin and end with its block.
    pub(crate) fn owns_files(&self, id: VariableId) -> bool {
        self.variables[id].role == Role::Declared && self.types[self.type_of(id)].has_file
    }

    pub(crate) fn signature_of(&self, callee: Callee) -> &Signature {
        let ty = match callee {
            Callee::Routine(routine) => self.routines[routine].signature,
            Callee::Parameter(variable) => self.type_of(variable),
        };
        self.types.signature(ty).expect("only routines are called")
    }

    /// The expression that is just this variable.
    pub(crate) fn variable_expr(&self, variable: VariableId, at: TokenId) -> Expr {
        Expr::new(at, self.type_of(variable), ExprKind::Variable(variable))
    }

    /// In the order of their bodies, in which most routines precede their callers.
    pub(crate) fn routines_in_order(&self) -> Vec<RoutineId> {
        let mut order: Vec<_> = (0..self.routines.len()).collect();
        order.sort_by_key(|&id| self.routines[id].begins);
        order
    }

    /// The routines around one, from the nearest outwards.
    pub(crate) fn ancestors(&self, routine: RoutineId) -> impl Iterator<Item = RoutineId> {
        std::iter::successors(self.routines[routine].parent, |&outer| self.routines[outer].parent)
    }
}
