//! Typed expressions.

use std::ops::Range;

use super::{ConstantId, MacroId, RoutineId, TypeId, VariableId};
use crate::translate::tokens::{Term, TokenId, Tokens};

#[derive(Clone)]
pub(crate) struct Expr {
    pub at: TokenId,
    /// Its tokens, without any parentheses around it. There are none if the translator made it up.
    pub tokens: Range<TokenId>,
    pub ty: TypeId,
    /// The ordinal number of a constant of an ordinal type.
    pub value: Option<i32>,
    /// Whether evaluating it calls a routine, allocates or reads a file, and so borrows all of the
    /// generated `Program` mutably.
    pub calls: bool,
    pub kind: Box<ExprKind>,
}

#[derive(Clone)]
pub(crate) enum ExprKind {
    /// The integer or the character at `at`.
    Literal,
    Real(f64),
    String(Vec<u8>),
    /// A constant that is known by its type and `value` alone.
    Ordinal,
    Constant(ConstantId),
    Nil,
    Variable(VariableId),
    StandardFile(StandardFile),
    Index(Expr, Expr),
    /// A record, and the position of a field among all its fields.
    Field(Expr, usize),
    /// `pointer^`
    Deref(Expr),
    /// `file^`
    Buffer(Expr),
    Call(Callee, Vec<Expr>),
    /// A routine, as an argument.
    Routine(RoutineId),
    Function(Function, Expr),
    Binary(Op, Expr, Expr),
    Set(Vec<Members>),
    /// A pointer to a new variable.
    New,
    /// A long chain of operators in pieces. Each but the first begins with `Previous`, the value of
    /// the piece before.
    Steps(Vec<Expr>),
    Previous,

    // After outlining only.
    /// A use of a macro that has become a method, and its arguments.
    Macro(MacroId, Vec<Expr>),
    /// In the body of such a method, its parameter with this position.
    Parameter(usize),
    /// Some of the terms that were folded into a literal.
    Terms(Vec<Term>),
}

/// One member of a set, or the first and last of a range.
pub(crate) type Members = (Expr, Option<Expr>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Callee {
    Routine(RoutineId),
    Parameter(VariableId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StandardFile {
    Input,
    Output,
    Tty,
}

/// The required functions, and the other operations that have one operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Function {
    Negate,
    Not,
    ToReal,
    Abs,
    Sqr,
    Sin,
    Cos,
    Exp,
    Ln,
    Sqrt,
    Arctan,
    Trunc,
    Round,
    Ord,
    Chr,
    Succ,
    Pred,
    Odd,
    Eof,
    Eoln,
    Erstat,
    CurPos,
    /// The next value in a file, of the expression's type.
    Read,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Op {
    Add,
    Subtract,
    Multiply,
    /// `/`
    Divide,
    Div,
    Mod,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    In,
}

impl Op {
    pub(crate) fn is_comparison(self) -> bool {
        self.opposite().is_some()
    }

    /// The comparison that is true of two ordinals whenever this one is false.
    pub(crate) fn opposite(self) -> Option<Self> {
        Some(match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterEqual,
            Self::LessEqual => Self::Greater,
            Self::Greater => Self::LessEqual,
            Self::GreaterEqual => Self::Less,
            _ => return None,
        })
    }
}

impl Expr {
    pub(crate) fn new(at: TokenId, ty: TypeId, kind: ExprKind) -> Self {
        use Function::{CurPos, Eof, Eoln, Read};
        let mut calls = matches!(
            kind,
            ExprKind::Call(..)
                | ExprKind::Buffer(_)
                | ExprKind::New
                | ExprKind::Function(Eof | Eoln | CurPos | Read, _)
        );
        kind.each_operand(&mut |operand| calls |= operand.calls);
        Self { at, tokens: 0..0, ty, value: None, calls, kind: Box::new(kind) }
    }

    pub(crate) fn ordinal(at: TokenId, ty: TypeId, value: i32) -> Self {
        Self::new(at, ty, ExprKind::Ordinal).valued(Some(value))
    }

    /// What stands for an expression that has been reported as wrong.
    pub(crate) fn error(at: TokenId) -> Self {
        Self::new(at, TypeId::ERROR, ExprKind::Nil)
    }

    pub(crate) fn valued(self, value: Option<i32>) -> Self {
        Self { value, ..self }
    }

    pub(crate) fn is_error(&self) -> bool {
        self.ty == TypeId::ERROR
    }

    /// Whether this is an integer as TANGLE writes it, or some of its terms.
    pub(crate) fn is_number(&self) -> bool {
        self.ty == TypeId::INTEGER && matches!(*self.kind, ExprKind::Literal | ExprKind::Terms(_))
    }

    /// The terms that TANGLE added up, if this is a number.
    pub(crate) fn terms<'a>(&'a self, tokens: &'a Tokens) -> &'a [Term] {
        match &*self.kind {
            ExprKind::Literal => tokens.terms(self.at),
            ExprKind::Terms(terms) => terms,
            _ => &[],
        }
    }

    /// Whether a `const` part could declare it.
    pub(crate) fn is_constant(&self) -> bool {
        match &*self.kind {
            ExprKind::Real(_) | ExprKind::String(_) | ExprKind::Constant(_) => true,
            ExprKind::Function(Function::Negate, operand) if self.ty == TypeId::REAL => {
                operand.is_constant()
            }
            _ => self.value.is_some(),
        }
    }

    /// The negation of a condition.
    pub(crate) fn negated(self) -> Self {
        if let ExprKind::Function(Function::Not, operand) = *self.kind {
            return operand;
        }
        let (at, value) = (self.at, self.value.map(|value| 1 - value));
        Self::new(at, TypeId::BOOLEAN, ExprKind::Function(Function::Not, self)).valued(value)
    }

    /// A number as a real.
    pub(crate) fn into_real(self) -> Self {
        if self.ty == TypeId::REAL {
            return self;
        }
        Self::new(self.at, TypeId::REAL, ExprKind::Function(Function::ToReal, self))
    }

    /// A designator without its indices and fields: `a` for `a[i].x`, and `p^` for `p^.x`.
    pub(crate) fn root(&self) -> &Expr {
        match &*self.kind {
            ExprKind::Index(whole, _) | ExprKind::Field(whole, _) => whole.root(),
            _ => self,
        }
    }

    /// The variable that this is, or is a part of.
    pub(crate) fn root_variable(&self) -> Option<VariableId> {
        match *self.root().kind {
            ExprKind::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// Whether this denotes a variable.
    pub(crate) fn is_variable(&self) -> bool {
        use ExprKind::{Buffer, Deref, StandardFile, Variable};
        matches!(*self.root().kind, Variable(_) | Deref(_) | Buffer(_) | StandardFile(_))
    }

    pub(crate) fn mentions(&self, variable: VariableId) -> bool {
        let mut found = matches!(*self.kind, ExprKind::Variable(it) if it == variable);
        self.kind.each_operand(&mut |operand| found |= operand.mentions(variable));
        found
    }

    /// Whether two expressions are structurally equal.
    pub(crate) fn same_as(&self, other: &Expr) -> bool {
        use ExprKind::{Binary, Buffer, Call, Constant, Deref, Field, Function, Index, Variable};
        if self.value.is_some() || other.value.is_some() {
            return self.value == other.value;
        }
        match (&*self.kind, &*other.kind) {
            (Variable(a), Variable(b)) | (Constant(a), Constant(b)) => a == b,
            (Index(a, i), Index(b, j)) => a.same_as(b) && i.same_as(j),
            (Field(a, f), Field(b, g)) => f == g && a.same_as(b),
            (Deref(a), Deref(b)) | (Buffer(a), Buffer(b)) => a.same_as(b),
            (Function(f, a), Function(g, b)) => f == g && a.same_as(b),
            (Binary(f, a, i), Binary(g, b, j)) => f == g && a.same_as(b) && i.same_as(j),
            (Call(f, a), Call(g, b)) => f == g && a.iter().zip(b).all(|(a, b)| a.same_as(b)),
            (ExprKind::Macro(f, a), ExprKind::Macro(g, b)) => {
                f == g && a.iter().zip(b).all(|(a, b)| a.same_as(b))
            }
            (ExprKind::Parameter(a), ExprKind::Parameter(b)) => a == b && self.ty == other.ty,
            (ExprKind::Real(a), ExprKind::Real(b)) => a == b,
            (ExprKind::String(a), ExprKind::String(b)) => a == b,
            (ExprKind::StandardFile(a), ExprKind::StandardFile(b)) => a == b,
            (ExprKind::Routine(a), ExprKind::Routine(b)) => a == b,
            (ExprKind::Nil, ExprKind::Nil) | (ExprKind::New, ExprKind::New) => true,
            (ExprKind::Set(a), ExprKind::Set(b)) => {
                let same = |(a, b): (&Members, &Members)| {
                    a.0.same_as(&b.0)
                        && a.1.as_ref().unwrap_or(&a.0).same_as(b.1.as_ref().unwrap_or(&b.0))
                };
                a.len() == b.len() && a.iter().zip(b).all(same)
            }
            _ => false,
        }
    }
}

impl ExprKind {
    pub(crate) fn each_operand<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match self {
            Self::Field(operand, _)
            | Self::Deref(operand)
            | Self::Buffer(operand)
            | Self::Function(_, operand) => visit(operand),
            Self::Index(left, right) | Self::Binary(_, left, right) => {
                visit(left);
                visit(right);
            }
            Self::Call(_, operands) | Self::Macro(_, operands) | Self::Steps(operands) => {
                operands.iter().for_each(visit);
            }
            Self::Set(members) => {
                for (first, last) in members {
                    visit(first);
                    last.iter().for_each(&mut *visit);
                }
            }
            _ => {}
        }
    }

    pub(crate) fn each_operand_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        match self {
            Self::Field(operand, _)
            | Self::Deref(operand)
            | Self::Buffer(operand)
            | Self::Function(_, operand) => visit(operand),
            Self::Index(left, right) | Self::Binary(_, left, right) => {
                visit(left);
                visit(right);
            }
            Self::Call(_, operands) | Self::Macro(_, operands) | Self::Steps(operands) => {
                operands.iter_mut().for_each(visit);
            }
            Self::Set(members) => {
                for (first, last) in members {
                    visit(first);
                    last.iter_mut().for_each(&mut *visit);
                }
            }
            _ => {}
        }
    }
}
