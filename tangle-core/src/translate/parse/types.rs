//! Types.

use super::ast::{Expr, Fields, Name, Type, TypeKind, Variants};
use super::{Nesting, Parsed, Parser};
use crate::translate::tokens::Token;

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Parsed<Type> {
        let at = self.at;
        let packed = self.eat(Token::Packed);
        if packed && !matches!(self.token, Token::Array | Token::Record | Token::Set | Token::File)
        {
            return Err(self.expected("`array`, `record`, `set` or `file`"));
        }
        let kind = self.nested(Nesting::Type, Self::type_kind)?;
        Ok(Type { at, end: self.at, packed, kind })
    }

    pub(super) fn names_and_type(&mut self) -> Parsed<(Vec<Name>, Type)> {
        let names = self.list(Self::name)?;
        self.expect(Token::Colon)?;
        Ok((names, self.ty()?))
    }

    fn type_kind(&mut self) -> Parsed<TypeKind> {
        Ok(match self.token {
            Token::Array => {
                self.advance();
                self.expect(Token::LeftBracket)?;
                let indices = self.list(Self::ty)?;
                self.expect(Token::RightBracket)?;
                TypeKind::Array(indices, self.component()?)
            }
            Token::Record => {
                self.advance();
                let fields = self.fields()?;
                self.expect(Token::End)?;
                TypeKind::Record(fields)
            }
            Token::Set => {
                self.advance();
                TypeKind::Set(self.component()?)
            }
            Token::File => {
                self.advance();
                TypeKind::File(Some(self.component()?))
            }
            Token::Caret => {
                self.advance();
                TypeKind::Pointer(self.name()?)
            }
            Token::LeftParen => {
                self.advance();
                let names = self.list(Self::name)?;
                self.expect(Token::RightParen)?;
                TypeKind::Enumeration(names)
            }
            Token::Name(..) if !continues_bound(self.peek()) => TypeKind::Named(self.name()?),
            Token::Name(..) | Token::Integer(_) | Token::String(_) | Token::Plus | Token::Minus => {
                let low = self.simple_expression()?;
                self.expect(Token::DotDot)?;
                TypeKind::Subrange(Box::new(low), Box::new(self.simple_expression()?))
            }
            _ => return Err(self.expected("a type")),
        })
    }

    fn component(&mut self) -> Parsed<Box<Type>> {
        self.expect(Token::Of)?;
        self.ty().map(Box::new)
    }

    fn fields(&mut self) -> Parsed<Fields> {
        let mut fields = Fields::default();
        while matches!(self.token, Token::Name(..)) {
            fields.fixed.push(self.names_and_type()?);
            if !self.eat(Token::Semicolon) {
                return Ok(fields);
            }
        }
        if self.eat(Token::Case) {
            fields.variants = Some(self.nested(Nesting::Type, Self::variants)?);
        }
        Ok(fields)
    }

    fn variants(&mut self) -> Parsed<Variants> {
        let mut tag = None;
        if self.peek() == Token::Colon {
            tag = Some(self.name()?);
            self.advance();
        }
        let tag_type = Box::new(self.ty()?);
        self.expect(Token::Of)?;
        let mut arms = vec![self.variant()?];
        while self.eat(Token::Semicolon) && !matches!(self.token, Token::End | Token::RightParen) {
            arms.push(self.variant()?);
        }
        Ok(Variants { tag, tag_type, arms })
    }

    fn variant(&mut self) -> Parsed<(Vec<Expr>, Fields)> {
        let labels = self.list(Self::expression)?;
        self.expect(Token::Colon)?;
        self.expect(Token::LeftParen)?;
        let fields = self.fields()?;
        self.expect(Token::RightParen)?;
        Ok((labels, fields))
    }
}

/// Whether a name before `token` begins a subrange.
fn continues_bound(token: Token) -> bool {
    use Token::{Div, DotDot, LeftParen, Minus, Mod, Plus, Star};
    matches!(token, DotDot | Plus | Minus | Star | Div | Mod | LeftParen)
}
