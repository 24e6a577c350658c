//! The syntax tree of a Pascal program.

use std::ops::Range;

use crate::translate::tokens::{Key, Token, TokenId};

#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub key: Key,
    pub at: TokenId,
}

/// A program as it is written: names are not resolved, and nothing has a type. Each node holds the
/// position of a token, from which literals get their values and errors their place.
pub(crate) struct SyntaxTree {
    pub name: Option<Name>,
    pub parameters: Vec<Name>,
    pub block: Block,
    /// False if recovery from a syntax error may have skipped a declaration.
    pub has_all_declarations: bool,
    /// The tokens whose meaning rests on a guess at how to mend a syntax error.
    pub doubtful: Vec<Range<TokenId>>,
}

pub(crate) struct Block {
    pub declarations: Vec<Declaration>,
    pub body: Statement,
}

pub(crate) enum Declaration {
    Label(TokenId),
    Constant {
        name: Name,
        value: Expr,
        end: TokenId,
    },
    /// A whole `type` part, within which a pointer may name a type defined later.
    Types(Vec<(Name, Type)>),
    Variables {
        names: Vec<Name>,
        ty: Type,
    },
    Routine(Box<Routine>),
}

pub(crate) struct Routine {
    pub heading: Heading,
    /// The token after the heading's semicolon.
    pub end: TokenId,
    pub body: Body,
}

pub(crate) struct Heading {
    pub name: Name,
    pub is_function: bool,
    pub parameters: Vec<Parameter>,
    pub result: Option<Name>,
}

pub(crate) enum Parameter {
    Variables { names: Vec<Name>, by_reference: bool, ty: Type },
    Routine(Heading),
}

pub(crate) enum Body {
    Block(Block),
    Forward,
    External,
}

pub(crate) struct Type {
    pub at: TokenId,
    /// The token after the type.
    pub end: TokenId,
    pub packed: bool,
    pub kind: TypeKind,
}

pub(crate) enum TypeKind {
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
pub(crate) struct Fields {
    pub fixed: Vec<(Vec<Name>, Type)>,
    pub variants: Option<Variants>,
}

pub(crate) struct Variants {
    pub tag: Option<Name>,
    pub tag_type: Box<Type>,
    pub arms: Vec<(Vec<Expr>, Fields)>,
}

pub(crate) struct Statement {
    pub at: TokenId,
    /// The token after the statement.
    pub end: TokenId,
    pub labels: Vec<TokenId>,
    pub kind: StatementKind,
}

pub(crate) enum StatementKind {
    Empty,
    Assign(Expr, Expr),
    Call(Name, Vec<Argument>),
    Goto(TokenId),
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

pub(crate) struct Argument {
    pub value: Expr,
    /// What follows colons, as in `write(x:width:digits)`.
    pub format: Vec<Expr>,
}

pub(crate) struct Expr {
    pub at: TokenId,
    pub tokens: Range<TokenId>,
    /// The height of its tree, for the limit on that.
    pub height: u32,
    pub kind: Box<ExprKind>,
}

pub(crate) enum ExprKind {
    Integer,
    Real,
    String,
    Nil,
    Name(Name),
    Call(Name, Vec<Argument>),
    Index(Expr, Expr),
    Field(Expr, Name),
    /// `x^`, of a pointer or a file.
    Deref(Expr),
    Parenthesized(Expr),
    Unary(Token, Expr),
    Binary(Token, Expr, Expr),
    Set(Vec<(Expr, Option<Expr>)>),
    /// A long chain of operators, cut up to keep the tree shallow: `a+b+c+d` might be the steps
    /// `a+b` and `Previous+c+d`.
    Steps(Vec<Expr>),
    /// The value of the step before.
    Previous,
}

impl ExprKind {
    /// The height of the tallest operand.
    pub(crate) fn height(&self) -> u32 {
        let tallest = match self {
            Self::Integer | Self::Real | Self::String | Self::Nil => None,
            Self::Name(_) | Self::Previous => None,
            Self::Field(inner, _)
            | Self::Deref(inner)
            | Self::Parenthesized(inner)
            | Self::Unary(_, inner) => Some(inner.height),
            Self::Index(left, right) | Self::Binary(_, left, right) => {
                Some(left.height.max(right.height))
            }
            Self::Call(_, arguments) => arguments.iter().map(|a| a.value.height).max(),
            Self::Steps(steps) => steps.iter().map(|step| step.height).max(),
            Self::Set(members) => {
                let bounds = members.iter().flat_map(|(first, last)| last.iter().chain([first]));
                bounds.map(|member| member.height).max()
            }
        };
        tallest.unwrap_or(0)
    }
}
