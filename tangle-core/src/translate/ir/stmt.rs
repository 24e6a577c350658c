//! Statements, both as the checker makes them and after their `goto`s are structured.

use super::{Expr, LabelId, Notes, VariableId};
use crate::translate::tokens::TokenId;

/// A sequence of statements. `begin` and `end` leave no trace.
pub(crate) type Body = Vec<Stmt>;

/// A loop or a block, as the target of an [`Exit`].
pub(crate) type ScopeId = usize;

pub(crate) struct Stmt {
    pub at: TokenId,
    pub notes: Notes,
    pub kind: StmtKind,
}

pub(crate) enum StmtKind {
    Assign(Expr, Expr),
    /// A procedure statement, or the call of a function whose value is not needed.
    Call(Expr),
    Standard(Action, Vec<Expr>),
    /// A chain of `else if`s, and its last `else`.
    If(Vec<(Expr, Body)>, Body),
    /// `others` is `None` when the program gives no default, or its labels leave it no value.
    Case {
        selector: Expr,
        arms: Vec<(Vec<Expr>, Body)>,
        others: Option<Body>,
        is_complete: bool,
    },
    While(ScopeId, Expr, Body),
    For(ScopeId, Box<ForLoop>, Body),
    /// After structuring, only a jump out of the routine.
    Goto(LabelId),
    /// Does nothing. It holds the comment of an empty arm of a `case`.
    Empty,

    // Before structuring only.
    Label(LabelId),
    Repeat(Body, Expr),

    // During structuring only: an index into its table of routes.
    Jump(usize),

    // After structuring only.
    Block(ScopeId, Body),
    Loop(ScopeId, Body),
    Exit(Exit),
    /// Returns a function's result. A tail is the last thing that the routine does.
    Return {
        value: Expr,
        is_tail: bool,
    },

    // After planning only: a fault, if the program has been cancelled.
    CheckCancel,
}

pub(crate) struct ForLoop {
    pub control: VariableId,
    pub first: Expr,
    pub last: Expr,
    pub downward: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    Break(ScopeId),
    Continue(ScopeId),
    Return,
}

/// The procedures that Pascal provides. One that works on a file has it as its first argument, even
/// if the program left it out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    /// A file, and perhaps a name, and perhaps options.
    Reset,
    Rewrite,
    Get,
    Put,
    Close,
    Break,
    BreakIn,
    SetPos,
    Page,
    /// A file and one value, and perhaps a width, and perhaps a number of places.
    Write,
    /// These two have a file only.
    WriteLn,
    ReadLn,
    Dispose,
    /// Both have the unpacked array, the index into it, and the packed array.
    Pack,
    Unpack,
    /// Takes the status, which is 0 if the program left it out. It never returns.
    Halt,
}

impl Stmt {
    pub(crate) fn new(at: TokenId, kind: StmtKind) -> Self {
        Self { at, notes: Notes::default(), kind }
    }

    /// Visits the expressions of this statement, but not those of the statements inside it.
    pub(crate) fn each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match &self.kind {
            StmtKind::Assign(target, value) => {
                visit(target);
                visit(value);
            }
            StmtKind::Call(expr)
            | StmtKind::Case { selector: expr, .. }
            | StmtKind::Return { value: expr, .. }
            | StmtKind::While(_, expr, _)
            | StmtKind::Repeat(_, expr) => visit(expr),
            StmtKind::Standard(_, arguments) => arguments.iter().for_each(visit),
            StmtKind::If(arms, _) => arms.iter().for_each(|(condition, _)| visit(condition)),
            StmtKind::For(_, range, _) => {
                visit(&range.first);
                visit(&range.last);
            }
            _ => {}
        }
    }

    pub(crate) fn each_body<'a>(&'a self, visit: &mut dyn FnMut(&'a Body)) {
        match &self.kind {
            StmtKind::If(arms, otherwise) => {
                arms.iter().for_each(|(_, body)| visit(body));
                visit(otherwise);
            }
            StmtKind::Case { arms, others, .. } => {
                arms.iter().for_each(|(_, body)| visit(body));
                others.iter().for_each(visit);
            }
            StmtKind::While(_, _, body)
            | StmtKind::For(_, _, body)
            | StmtKind::Repeat(body, _)
            | StmtKind::Block(_, body)
            | StmtKind::Loop(_, body) => visit(body),
            _ => {}
        }
    }

    /// Like [`Self::each_expr`], for changing them.
    pub(crate) fn each_expr_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        match &mut self.kind {
            StmtKind::Assign(target, value) => {
                visit(target);
                visit(value);
            }
            StmtKind::Call(expr)
            | StmtKind::Case { selector: expr, .. }
            | StmtKind::Return { value: expr, .. }
            | StmtKind::While(_, expr, _)
            | StmtKind::Repeat(_, expr) => visit(expr),
            StmtKind::Standard(_, arguments) => arguments.iter_mut().for_each(visit),
            StmtKind::If(arms, _) => arms.iter_mut().for_each(|(condition, _)| visit(condition)),
            StmtKind::For(_, range, _) => {
                visit(&mut range.first);
                visit(&mut range.last);
            }
            _ => {}
        }
    }

    pub(crate) fn each_body_mut(&mut self, visit: &mut dyn FnMut(&mut Body)) {
        match &mut self.kind {
            StmtKind::If(arms, otherwise) => {
                arms.iter_mut().for_each(|(_, body)| visit(body));
                visit(otherwise);
            }
            StmtKind::Case { arms, others, .. } => {
                arms.iter_mut().for_each(|(_, body)| visit(body));
                others.iter_mut().for_each(visit);
            }
            StmtKind::While(_, _, body)
            | StmtKind::For(_, _, body)
            | StmtKind::Repeat(body, _)
            | StmtKind::Block(_, body)
            | StmtKind::Loop(_, body) => visit(body),
            _ => {}
        }
    }
}
