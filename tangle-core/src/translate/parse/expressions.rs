//! Expressions.

use super::ast::{Argument, Expr, ExprKind};
use super::{Nesting, Parsed, Parser, limits};
use crate::translate::tokens::{Token, TokenId};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(Nesting::Expression, Self::relation)
    }

    fn relation(&mut self) -> Parsed<Expr> {
        use Token::{Equal, Greater, GreaterEqual, In, Less, LessEqual, NotEqual};
        let left = self.simple_expression()?;
        let operator = self.token;
        if !matches!(operator, Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | In) {
            return Ok(left);
        }
        let at = self.advance();
        let right = self.simple_expression()?;
        self.node(at, ExprKind::Binary(operator, left, right))
    }

    pub(super) fn simple_expression(&mut self) -> Parsed<Expr> {
        // A leading sign applies to the whole term: `-a mod b` is `-(a mod b)`.
        let first = match self.token {
            Token::Plus | Token::Minus => self.unary(Self::term)?,
            _ => self.term()?,
        };
        self.chain(first, |t| matches!(t, Token::Plus | Token::Minus | Token::Or), Self::term)
    }

    fn term(&mut self) -> Parsed<Expr> {
        use Token::{And, Div, Mod, Slash, Star};
        let first = self.factor()?;
        self.chain(first, |t| matches!(t, Star | Slash | Div | Mod | And), Self::factor)
    }

    /// Operands joined from the left, cut into steps if the tree would grow tall.
    fn chain(
        &mut self,
        mut left: Expr,
        joins: fn(Token) -> bool,
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let mut steps = Vec::new();
        let mut length = 0;
        while joins(self.token) {
            let operator = self.token;
            let at = self.advance();
            if length == limits::CHAIN {
                steps.push(left);
                left = self.node(at, ExprKind::Previous)?;
                length = 0;
            }
            length += 1;
            let right = operand(self)?;
            left = self.node(at, ExprKind::Binary(operator, left, right))?;
        }
        if steps.is_empty() {
            return Ok(left);
        }
        let at = left.at;
        steps.push(left);
        self.node(at, ExprKind::Steps(steps))
    }

    fn factor(&mut self) -> Parsed<Expr> {
        let at = self.at;
        let kind = match self.token {
            Token::Name(..) => return self.designator(),
            // A sign after an operator is not ISO, but macros with negative values leave one.
            Token::Not | Token::Plus | Token::Minus => {
                return self.nested(Nesting::Expression, |parser| parser.unary(Self::factor));
            }
            Token::LeftBracket => return self.set(),
            Token::LeftParen => {
                self.advance();
                let inner = self.expression()?;
                self.expect(Token::RightParen)?;
                return self.node(at, ExprKind::Parenthesized(inner));
            }
            Token::Integer(_) => ExprKind::Integer,
            Token::Real(_) => ExprKind::Real,
            Token::String(_) => ExprKind::String,
            Token::Nil => ExprKind::Nil,
            _ => return Err(self.expected("an expression")),
        };
        self.advance();
        self.node(at, kind)
    }

    fn unary(&mut self, operand: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        let operator = self.token;
        let at = self.advance();
        let operand = operand(self)?;
        self.node(at, ExprKind::Unary(operator, operand))
    }

    fn set(&mut self) -> Parsed<Expr> {
        let at = self.advance();
        let mut members = Vec::new();
        if self.token != Token::RightBracket {
            members = self.list(|parser| {
                let first = parser.expression()?;
                let last = parser.eat(Token::DotDot).then(|| parser.expression());
                Ok((first, last.transpose()?))
            })?;
        }
        self.expect(Token::RightBracket)?;
        self.node(at, ExprKind::Set(members))
    }

    /// A call, or a name with any selectors after it.
    pub(super) fn designator(&mut self) -> Parsed<Expr> {
        let name = self.name()?;
        if self.eat(Token::LeftParen) {
            let arguments = self.list_to(Token::RightParen, Self::argument)?;
            return self.node(name.at, ExprKind::Call(name, arguments));
        }
        let mut expr = self.node(name.at, ExprKind::Name(name))?;
        loop {
            let kind = if self.eat(Token::LeftBracket) {
                let indices = self.list(Self::expression)?;
                self.expect(Token::RightBracket)?;
                for index in indices {
                    expr = self.node(name.at, ExprKind::Index(expr, index))?;
                }
                continue;
            } else if self.eat(Token::Dot) {
                ExprKind::Field(expr, self.name()?)
            } else if self.eat(Token::Caret) {
                ExprKind::Deref(expr)
            } else {
                return Ok(expr);
            };
            expr = self.node(name.at, kind)?;
        }
    }

    fn argument(&mut self) -> Parsed<Argument> {
        let value = self.expression()?;
        let mut format = Vec::new();
        while format.len() < 2 && self.eat(Token::Colon) {
            format.push(self.expression()?);
        }
        Ok(Argument { value, format })
    }

    /// An expression whose last token has just been read.
    fn node(&mut self, at: TokenId, kind: ExprKind) -> Parsed<Expr> {
        let height = kind.height() + 1;
        let limit = limits::EXPRESSION_HEIGHT;
        if height > limit {
            let message = format!("operators and selectors are nested past the limit of {limit}");
            return Err(self.give_up(message));
        }
        let start = if let ExprKind::Binary(_, left, _) = &kind { left.tokens.start } else { at };
        Ok(Expr { at, tokens: start..self.at, height, kind: Box::new(kind) })
    }
}
