//! The syntax tree of a Pascal program.

use crate::translate::input::At;
use crate::translate::token::{Key, Token};

#[derive(Clone, Copy)]
pub struct Name {
    pub key: Key,
    pub at: At,
}

pub struct Program {
    pub name: Option<Name>,
    pub parameters: Vec<Name>,
    pub block: Block,
    /// Whether no syntax error cost the tree a declaration.
    pub has_all_declarations: bool,
}

pub struct Block {
    pub declarations: Vec<Declaration>,
    pub body: Statement,
}

pub enum Declaration {
    Label(At),
    Constant {
        name: Name,
        value: Expr,
        end: At,
    },
    /// A whole `type` part, within which a pointer may name a type defined later.
    Types(Vec<(Name, Type)>),
    Variables {
        names: Vec<Name>,
        ty: Type,
    },
    Routine(Box<Routine>),
}

pub struct Routine {
    pub heading: Heading,
    /// The token after the heading's semicolon.
    pub end: At,
    pub body: Body,
}

pub struct Heading {
    pub name: Name,
    pub is_function: bool,
    pub parameters: Vec<Parameter>,
    pub result: Option<Name>,
}

pub enum Parameter {
    Variables { names: Vec<Name>, by_reference: bool, ty: Type },
    Routine(Heading),
}

pub enum Body {
    Block(Block),
    Forward,
    External,
}

pub struct Type {
    pub at: At,
    /// The token after the type.
    pub end: At,
    pub packed: bool,
    pub kind: TypeKind,
}

pub enum TypeKind {
    Named(Name),
    Enumeration(Vec<Name>),
    Subrange(Box<Expr>, Box<Expr>),
    Array(Vec<Type>, Box<Type>),
    Record(Fields),
    Set(Box<Type>),
    /// Without a component, only in the heading of a routine that the system supplies.
    File(Option<Box<Type>>),
    Pointer(Name),
}

#[derive(Default)]
pub struct Fields {
    pub fixed: Vec<(Vec<Name>, Type)>,
    pub variants: Option<Variants>,
}

pub struct Variants {
    pub tag: Option<Name>,
    pub tag_type: Box<Type>,
    pub arms: Vec<(Vec<Expr>, Fields)>,
}

pub struct Statement {
    pub at: At,
    /// The token after the statement.
    pub end: At,
    pub labels: Vec<At>,
    pub kind: StatementKind,
}

pub enum StatementKind {
    Empty,
    Assign(Expr, Expr),
    Call(Name, Vec<Argument>),
    Goto(At),
    Compound(Vec<Statement>),
    /// A whole chain of `else if`s, and its last `else`.
    If(Vec<(Expr, Statement)>, Option<Box<Statement>>),
    Case {
        selector: Expr,
        arms: Vec<(Vec<Expr>, Statement)>,
        others: Option<Box<Statement>>,
    },
    While(Expr, Box<Statement>),
    Repeat(Vec<Statement>, Expr),
    For {
        control: Name,
        first: Expr,
        last: Expr,
        downward: bool,
        body: Box<Statement>,
    },
    With(Vec<Expr>, Box<Statement>),
}

pub struct Argument {
    pub value: Expr,
    /// What follows colons, as in `write(x:width:digits)`.
    pub format: Vec<Expr>,
}

pub struct Expr {
    pub at: At,
    pub height: u32,
    pub kind: Box<ExprKind>,
}

pub enum ExprKind {
    Integer,
    Real,
    String,
    Nil,
    Name(Name),
    Call(Name, Vec<Argument>),
    Index(Expr, Expr),
    Field(Expr, Name),
    /// `x^`, of a pointer or a file.
    Follow(Expr),
    Parenthesized(Expr),
    Unary(Token, Expr),
    Binary(Token, Expr, Expr),
    Set(Vec<(Expr, Option<Expr>)>),
    /// A long chain of operators in pieces: each but the first begins with `Previous`.
    Steps(Vec<Expr>),
    Previous,
}

impl ExprKind {
    /// The height of the tallest operand.
    pub fn height(&self) -> u32 {
        let tallest = match self {
            Self::Integer | Self::Real | Self::String | Self::Nil => None,
            Self::Name(_) | Self::Previous => None,
            Self::Field(inner, _)
            | Self::Follow(inner)
            | Self::Parenthesized(inner)
            | Self::Unary(_, inner) => Some(inner.height),
            Self::Index(left, right) | Self::Binary(_, left, right) => {
                Some(left.height.max(right.height))
            }
            Self::Call(_, arguments) => arguments.iter().map(|a| a.value.height).max(),
            Self::Steps(steps) => steps.iter().map(|step| step.height).max(),
            Self::Set(members) => members
                .iter()
                .flat_map(|(first, last)| last.iter().chain([first]))
                .map(|member| member.height)
                .max(),
        };
        tallest.unwrap_or(0)
    }
}
