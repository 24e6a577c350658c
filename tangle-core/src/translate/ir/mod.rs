//! A checked program: every name resolved, every expression typed, `with` and the required
//! procedures reduced to simple steps.

mod expr;
mod forward;
mod stmt;

use std::ops::Range;

pub use expr::{Callee, Expr, ExprKind, Function, Op, StandardFile};
pub use stmt::{Action, Body, Exit, ForLoop, ScopeId, Stmt, StmtKind};

use super::input::At;
use super::types::{Signature, TypeId, Types};

/// Indices into the lists of [`Program`].
pub type ConstantId = usize;
pub type DefinitionId = usize;
pub type VariableId = usize;
pub type RoutineId = usize;
pub type LabelId = usize;

/// The main block counts as the first routine, and its variables are the globals.
pub const MAIN: RoutineId = 0;

pub struct Program {
    pub name: Option<At>,
    /// The files of the heading that take the arguments, in order.
    pub parameters: Vec<VariableId>,
    pub types: Types,
    pub constants: Vec<Constant>,
    pub definitions: Vec<Definition>,
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    pub labels: Vec<Label>,
    /// By [`ScopeId`]: the label that a loop or a block is named after.
    pub scope_labels: Vec<Option<LabelId>>,
    /// The least and the greatest value that any set must be able to hold.
    pub set_members: (i32, i32),
}

/// The comments and section marks around a construct, as ranges of the code's trivia.
#[derive(Clone, Default)]
pub struct Notes {
    pub before: Range<u32>,
    pub after: Range<u32>,
}

pub struct Constant {
    pub name: At,
    pub owner: RoutineId,
    pub value: Expr,
    pub notes: Notes,
}

/// An entry of a `type` part.
pub struct Definition {
    pub name: At,
    pub owner: RoutineId,
    pub denoter: Denoter,
    pub notes: Notes,
}

/// A type, and the definition by whose name it was called.
#[derive(Clone, Copy)]
pub struct Denoter {
    pub ty: TypeId,
    pub alias: Option<DefinitionId>,
}

impl From<TypeId> for Denoter {
    fn from(ty: TypeId) -> Self {
        Self { ty, alias: None }
    }
}

pub struct Variable {
    pub name: At,
    pub owner: RoutineId,
    pub role: Role,
    pub denoter: Denoter,
    pub notes: Notes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Declared,
    ValueParameter,
    VarParameter,
    /// What a function's name means on the left of `:=`.
    Result,
    /// One of our own, with a word to name it by.
    Temporary(&'static str),
}

pub struct Routine {
    pub name: At,
    pub parent: Option<RoutineId>,
    pub signature: TypeId,
    pub parameters: Vec<VariableId>,
    pub result: Option<VariableId>,
    /// Its variables other than the parameters, the result among them.
    pub locals: Vec<VariableId>,
    pub body: Body,
    /// Where the body begins. A call of a routine that begins no earlier may close a cycle.
    pub begins: At,
    pub is_external: bool,
    /// Its labels that the routines inside it jump to.
    pub landings: Vec<LabelId>,
    /// The label to start at, when the body is entered again after such a jump.
    pub resume: Option<VariableId>,
    /// Whether control can reach the end of the body.
    pub falls_through: bool,
    /// The routine that this one, which the web does not have, passes its arguments on to.
    pub forwards_to: Option<RoutineId>,
    pub notes: Notes,
}

impl Routine {
    pub fn new(name: At, parent: Option<RoutineId>) -> Self {
        Self {
            name,
            parent,
            signature: TypeId::ERROR,
            parameters: Vec::new(),
            result: None,
            locals: Vec::new(),
            body: Vec::new(),
            begins: At::MAX,
            is_external: false,
            landings: Vec::new(),
            resume: None,
            falls_through: true,
            forwards_to: None,
            notes: Notes::default(),
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.parameters.iter().chain(&self.locals).copied()
    }
}

pub struct Label {
    /// Its declaration.
    pub at: At,
    pub owner: RoutineId,
    pub number: u32,
}

impl Label {
    /// What stands for the label in a variable, where zero means none.
    pub fn marker(&self) -> i32 {
        if self.number == 0 { -1 } else { self.number as i32 }
    }
}

impl Program {
    pub fn new(name: Option<At>) -> Self {
        Self {
            name,
            parameters: Vec::new(),
            types: Types::new(),
            constants: Vec::new(),
            definitions: Vec::new(),
            variables: Vec::new(),
            routines: vec![Routine::new(name.unwrap_or(0), None)],
            labels: Vec::new(),
            scope_labels: Vec::new(),
            set_members: (0, 255),
        }
    }

    pub fn add_variable(
        &mut self,
        name: At,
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

    pub fn type_of(&self, variable: VariableId) -> TypeId {
        self.variables[variable].denoter.ty
    }

    pub fn signature_of(&self, callee: Callee) -> &Signature {
        let ty = match callee {
            Callee::Routine(routine) => self.routines[routine].signature,
            Callee::Parameter(variable) => self.type_of(variable),
        };
        self.types.signature(ty).expect("only routines are called")
    }

    /// A use of a variable.
    pub fn mention(&self, variable: VariableId, at: At) -> Expr {
        Expr::new(at, self.type_of(variable), ExprKind::Variable(variable))
    }

    /// The routines around one, from the nearest outwards.
    pub fn ancestors(&self, routine: RoutineId) -> impl Iterator<Item = RoutineId> {
        std::iter::successors(self.routines[routine].parent, |&outer| self.routines[outer].parent)
    }
}
