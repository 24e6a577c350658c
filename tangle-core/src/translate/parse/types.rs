//! Types.

use super::ast::{Expr, Fields, Name, Type, TypeKind, Variants};
use super::{Nesting, Parsed, Parser};
use crate::translate::tokens::Token;

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Parsed<Type> {
        let at = self.at;
        let packed = self.eat(Token::Packed);
        let packable = [Token::Array, Token::Record, Token::Set, Token::File];
        if packed && !packable.contains(&self.token) {
            return Err(self.expected("`array`, `record`, `set` or `file`"));
        }
        let kind = self.nested(Nesting::Type, Self::type_kind)?;
        Ok(Type { at, end: self.at, packed, kind })
    }

    pub(super) fn names_and_type(&mut self) -> Parsed<(Vec<Name>, Type)> {
        Ok((self.list_to(Token::Colon, Self::name)?, self.ty()?))
    }

    fn type_kind(&mut self) -> Parsed<TypeKind> {
        Ok(if self.eat(Token::Array) {
            self.expect(Token::LeftBracket)?;
            TypeKind::Array(self.list_to(Token::RightBracket, Self::ty)?, self.component()?)
        } else if self.eat(Token::Record) {
            TypeKind::Record(self.fields_to(Token::End)?)
        } else if self.eat(Token::Set) {
            TypeKind::Set(self.component()?)
        } else if self.eat(Token::File) {
            TypeKind::File(Some(self.component()?))
        } else if self.eat(Token::Caret) {
            TypeKind::Pointer(self.name()?)
        } else if self.eat(Token::LeftParen) {
            TypeKind::Enumeration(self.list_to(Token::RightParen, Self::name)?)
        } else {
            self.name_or_subrange()?
        })
    }

    fn name_or_subrange(&mut self) -> Parsed<TypeKind> {
        match self.token {
            Token::Name(..) if !continues_bound(self.peek()) => self.name().map(TypeKind::Named),
            Token::Name(..) | Token::Integer(_) | Token::String(_) | Token::Plus | Token::Minus => {
                let low = self.simple_expression()?;
                self.expect(Token::DotDot)?;
                Ok(TypeKind::Subrange(Box::new(low), Box::new(self.simple_expression()?)))
            }
            _ => Err(self.expected("a type")),
        }
    }

    fn component(&mut self) -> Parsed<Box<Type>> {
        self.expect(Token::Of)?;
        self.ty().map(Box::new)
    }

    /// The fields of a record or a variant, and the token that must follow them.
    fn fields_to(&mut self, closer: Token) -> Parsed<Fields> {
        let (mut fields, mut may_continue) = (Fields::default(), true);
        while may_continue && matches!(self.token, Token::Name(..)) {
            fields.fixed.push(self.names_and_type()?);
            may_continue = self.eat(Token::Semicolon);
        }
        if may_continue && self.eat(Token::Case) {
            fields.variants = Some(self.nested(Nesting::Type, Self::variants)?);
        }
        self.expect(closer)?;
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
        let labels = self.list_to(Token::Colon, Self::expression)?;
        self.expect(Token::LeftParen)?;
        Ok((labels, self.fields_to(Token::RightParen)?))
    }
}

/// Whether a name before `token` begins a subrange.
fn continues_bound(token: Token) -> bool {
    use Token::{Div, DotDot, LeftParen, Minus, Mod, Plus, Star};
    matches!(token, DotDot | Plus | Minus | Star | Div | Mod | LeftParen)
}
