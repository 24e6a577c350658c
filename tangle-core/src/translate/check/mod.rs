//! Names and types: from the syntax tree to the checked program.
//!
//! What is wrong gets the type [`TypeId::ERROR`], which fits anywhere, so that checking goes on
//! and one mistake gives one message.

mod calls;
mod constants;
mod declarations;
mod expressions;
mod labels;
mod operators;
mod routines;
mod scope;
mod standard;
mod statements;
mod types;

use std::collections::HashMap;
use std::ops::Range;

pub use scope::{Entity, Index};

use super::input::{At, Input};
use super::ir::{Expr, MAIN, Program, RoutineId, VariableId};
use super::limits;
use super::parse::ast;
use super::problem::Problem;
use super::token::{Key, Token};
use super::types::{Signature, TypeId};
use crate::code::TriviaKind;

pub struct Checked {
    pub program: Program,
    pub problems: Vec<Problem>,
    pub index: Index,
}

pub fn check(input: &Input, tree: &ast::Program) -> Checked {
    let mut checker = Checker {
        input,
        program: Program::new(tree.name.map(|name| name.at)),
        problems: Vec::new(),
        scopes: scope::Scopes::new(input),
        index: Index::default(),
        routine: MAIN,
        labels: labels::Labels::default(),
        withs: Vec::new(),
        controls: Vec::new(),
        fields: HashMap::new(),
        signatures: HashMap::new(),
        set_types: HashMap::new(),
        pointers: None,
        forwards: HashMap::new(),
        results_assigned: Vec::new(),
        previous: (TypeId::ERROR, None),
        next_note: 0,
    };
    checker.main_block(tree);
    Checked { program: checker.program, problems: checker.problems, index: checker.index }
}

struct Checker<'a> {
    input: &'a Input<'a>,
    program: Program,
    problems: Vec<Problem>,
    scopes: scope::Scopes,
    index: Index,
    /// The routine whose block is being checked.
    routine: RoutineId,
    labels: labels::Labels,
    /// The records of the `with` statements that are open.
    withs: Vec<Expr>,
    /// The variables of the `for` statements that are open.
    controls: Vec<VariableId>,
    /// The position of each field in its record.
    fields: HashMap<(TypeId, Key), usize>,
    /// Congruent headings share one type.
    signatures: HashMap<Signature, TypeId>,
    /// The type of set expressions, by the type of their members.
    set_types: HashMap<TypeId, TypeId>,
    /// Within a `type` part, the pointer types that wait for its end, and the names they point to.
    pointers: Option<Vec<(TypeId, ast::Name)>>,
    /// The routines that wait for their bodies, and the names of their parameters.
    forwards: HashMap<RoutineId, Vec<ast::Name>>,
    /// The open functions whose result some statement assigns.
    results_assigned: Vec<RoutineId>,
    /// The type and value of the step before, in a long chain of operators.
    previous: (TypeId, Option<i32>),
    /// The first of the code's trivia that nothing has claimed.
    next_note: u32,
}

impl Checker<'_> {
    fn report(&mut self, problem: Problem) {
        if self.problems.len() < limits::ERRORS {
            self.problems.push(problem);
        }
    }

    fn error(&mut self, at: At, message: impl Into<String>) -> Expr {
        self.report(Problem::new(at, message));
        Expr::error(at)
    }

    /// Reports that `found` is not what was `expected`, unless it is in error already.
    fn mismatch(&mut self, expected: &str, found: &Expr) -> Expr {
        if found.is_error() {
            return Expr::error(found.at);
        }
        self.error(found.at, format!("expected {expected}, found {}", self.describe(found.ty)))
    }

    fn describe(&self, ty: TypeId) -> String {
        format!("`{}`", self.program.types.describe(ty, self.input))
    }

    fn host(&self, ty: TypeId) -> TypeId {
        self.program.types.host(ty)
    }

    /// Claims the comments and section marks up to a token.
    fn notes_before(&mut self, at: At) -> Range<u32> {
        self.claim_notes(at, false)
    }

    /// Claims the comments that follow a construct, on either side of its semicolon.
    fn notes_after(&mut self, end: At) -> Range<u32> {
        self.claim_notes(end + At::from(self.input.token(end) == Token::Semicolon), true)
    }

    fn claim_notes(&mut self, limit: At, only_comments: bool) -> Range<u32> {
        let (start, trivia) = (self.next_note, &self.input.code.trivia[..]);
        while (self.next_note as usize) < trivia.len() {
            let next = trivia[self.next_note as usize];
            if next.before > limit || only_comments && !matches!(next.kind, TriviaKind::Comment(_))
            {
                break;
            }
            self.next_note += 1;
        }
        start..self.next_note
    }
}
