//! The program, its blocks, and what they declare.

use super::ast::{
    Block, Body, Declaration, Heading, Name, Parameter, Routine, Statement, StatementKind,
    SyntaxTree, Type, TypeKind,
};
use super::{Nesting, Parsed, Parser};
use crate::diagnostic::nearest;
use crate::translate::tokens::Token;

impl Parser<'_> {
    pub(super) fn program(&mut self) -> SyntaxTree {
        let heading = self.recovering(Self::program_heading);
        let (name, parameters) = heading.map_or((None, Vec::new()), |(n, p)| (Some(n), p));
        let block = self.program_block();
        let has_all_declarations = !self.has_skipped;
        SyntaxTree { name, parameters, block, has_all_declarations, doubtful: Vec::new() }
    }

    /// All that follows the program's heading.
    pub(super) fn program_block(&mut self) -> Block {
        let block = self.block();
        if self.expect(Token::Dot).is_ok() && self.token != Token::EndOfProgram {
            self.expected("nothing after the final `end.`");
        }
        block
    }

    fn program_heading(&mut self) -> Parsed<(Name, Vec<Name>)> {
        self.expect(Token::Program)?;
        let name = self.name()?;
        let mut parameters = Vec::new();
        if self.eat(Token::LeftParen) {
            parameters = self.list_to(Token::RightParen, Self::name)?;
        }
        self.expect(Token::Semicolon)?;
        Ok((name, parameters))
    }

    /// The parts of a block may come in any order, as in most compilers.
    fn block(&mut self) -> Block {
        let mut declarations = Vec::new();
        loop {
            if self.depths[Nesting::Routine as usize] == 0 && self.repair_at(self.at).is_none() {
                self.parts.push(self.at);
            }
            match self.token {
                Token::Label => {
                    self.advance();
                    let labels = self.recovering(|it| it.list_to(Token::Semicolon, Self::label));
                    declarations.extend(labels.into_iter().flatten().map(Declaration::Label));
                }
                Token::Const => declarations.extend(self.part(Self::constant)),
                Token::Type => declarations.push(Declaration::Types(self.part(Self::definition))),
                Token::Var => declarations.extend(self.part(Self::variables)),
                Token::Procedure | Token::Function => {
                    let routine = self.nested(Nesting::Routine, Self::routine);
                    declarations.extend(routine.ok().map(Box::new).map(Declaration::Routine));
                }
                Token::Begin | Token::EndOfProgram => break,
                _ => {
                    self.expected("a declaration or `begin`");
                    self.skip_to(|_| false);
                }
            }
        }
        let at = self.at;
        let kind = self.compound().unwrap_or(StatementKind::Empty);
        Block { declarations, body: Statement { at, end: self.at, labels: Vec::new(), kind } }
    }

    /// The entries of a `const`, `type` or `var` part.
    fn part<T>(&mut self, entry: fn(&mut Self) -> Parsed<T>) -> Vec<T> {
        self.advance();
        let mut entries = Vec::from_iter(self.recovering(entry));
        while matches!(self.token, Token::Name(..)) {
            entries.extend(self.recovering(entry));
        }
        entries
    }

    fn constant(&mut self) -> Parsed<Declaration> {
        let name = self.name()?;
        self.expect(Token::Equal)?;
        let value = self.expression()?;
        self.expect(Token::Semicolon)?;
        Ok(Declaration::Constant { name, value, end: self.at })
    }

    fn definition(&mut self) -> Parsed<(Name, Type)> {
        let name = self.name()?;
        self.expect(Token::Equal)?;
        let ty = self.ty()?;
        self.expect(Token::Semicolon)?;
        Ok((name, ty))
    }

    fn variables(&mut self) -> Parsed<Declaration> {
        let (names, ty) = self.names_and_type()?;
        self.expect(Token::Semicolon)?;
        Ok(Declaration::Variables { names, ty })
    }

    fn routine(&mut self) -> Parsed<Routine> {
        let heading = self.heading().and_then(|it| self.expect(Token::Semicolon).map(|_| it));
        if heading.is_err() {
            self.skip_heading();
        }
        let end = self.at;
        let body = if self.eat_word("forward") {
            Body::Forward
        } else if self.eat_word("external") || self.eat_word("extern") {
            Body::External
        } else if self.token == Token::Semicolon {
            self.expected("`forward`, a declaration or `begin`");
            Body::Forward
        } else if self.peek() == Token::Semicolon && self.is_like("forward") {
            self.expected("`forward`");
            self.advance();
            Body::Forward
        } else {
            Body::Block(self.block())
        };
        // A missing semicolon is reported, but leaves the routine whole.
        self.expect(Token::Semicolon).ok();
        Ok(Routine { heading: heading?, end, body })
    }

    /// Whether the current token may be a misspelling of a word.
    fn is_like(&self, word: &str) -> bool {
        nearest(self.tokens.spelling(self.at), [word]).is_some()
    }

    fn heading(&mut self) -> Parsed<Heading> {
        let is_function = self.token == Token::Function;
        self.advance();
        let name = self.name()?;
        let mut parameters = Vec::new();
        if self.eat(Token::LeftParen) {
            parameters.push(self.nested(Nesting::Type, Self::parameter)?);
            while self.eat(Token::Semicolon) {
                parameters.push(self.nested(Nesting::Type, Self::parameter)?);
            }
            self.expect(Token::RightParen)?;
        }
        let result = if is_function && self.eat(Token::Colon) { Some(self.name()?) } else { None };
        Ok(Heading { name, is_function, parameters, result })
    }

    fn parameter(&mut self) -> Parsed<Parameter> {
        if matches!(self.token, Token::Procedure | Token::Function) {
            return self.heading().map(Parameter::Routine);
        }
        let by_reference = self.eat(Token::Var);
        let names = self.list_to(Token::Colon, Self::name)?;
        let at = self.at;
        let kind = match self.token {
            Token::Name(..) => TypeKind::Named(self.name()?),
            Token::File if self.peek() != Token::Of => {
                self.advance();
                TypeKind::File(None)
            }
            _ => return Err(self.expected("the name of a type")),
        };
        let ty = Type { at, end: self.at, packed: false, kind };
        Ok(Parameter::Variables { names, by_reference, ty })
    }

    /// Parses something that ends with a semicolon, and skips to its end if it is wrong.
    fn recovering<T>(&mut self, parse: fn(&mut Self) -> Parsed<T>) -> Option<T> {
        let parsed = parse(self).ok();
        if parsed.is_none() {
            self.skip_to(|token| token == Token::Semicolon);
            self.eat(Token::Semicolon);
        }
        parsed
    }

    /// Skips what is left of a wrong heading, whose parameters may look like declarations.
    fn skip_heading(&mut self) {
        self.has_skipped = true;
        let mut previous = Token::Semicolon;
        while !matches!(self.token, Token::Begin | Token::EndOfProgram) {
            let closed = previous == Token::RightParen && self.token == Token::Semicolon;
            previous = self.token;
            self.advance();
            if closed {
                break;
            }
        }
    }

    /// Skips to the next part of a block, or to a token for which `stops` is true.
    fn skip_to(&mut self, stops: fn(Token) -> bool) {
        use Token::{Begin, Const, EndOfProgram, Function, Label, Procedure, Type, Var};
        let resumes = [Label, Const, Type, Var, Procedure, Function, Begin, EndOfProgram];
        self.has_skipped = true;
        while !resumes.contains(&self.token) && !stops(self.token) {
            self.advance();
        }
    }
}
