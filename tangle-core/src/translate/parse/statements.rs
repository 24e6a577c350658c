//! Statements.

use super::ast::{ExprKind, Statement, StatementKind};
use super::{Nesting, Parsed, Parser};
use crate::translate::tokens::{Problem, Token, TokenId};

impl Parser<'_> {
    pub(super) fn compound(&mut self) -> Parsed<StatementKind> {
        self.expect(Token::Begin)?;
        self.open_compounds += 1;
        let statements = self.sequence(Token::End);
        self.open_compounds -= 1;
        self.expect(Token::End)?;
        Ok(StatementKind::Compound(statements))
    }

    pub(super) fn label(&mut self) -> Parsed<TokenId> {
        match self.token {
            Token::Integer(_) => Ok(self.advance()),
            _ => Err(self.expected("a label")),
        }
    }

    /// Statements with semicolons between, up to `closer`.
    fn sequence(&mut self, closer: Token) -> Vec<Statement> {
        let mut statements = Vec::new();
        loop {
            match self.statement() {
                Ok(statement) => statements.push(statement),
                Err(_) => self.skip_statement(),
            }
            if self.token != Token::Semicolon && !closes_sequence(self.token) {
                if self.token == Token::Else {
                    let problem = Problem::new(self.at, "this `else` follows no `if`");
                    self.report(problem.help("a semicolon before `else` ends the `if` statement"));
                } else {
                    self.expected(&format!("`;` or {}", closer.describe()));
                }
                self.skip_statement();
            }
            if !self.eat(Token::Semicolon) {
                return statements;
            }
        }
    }

    fn skip_statement(&mut self) {
        let mut open = 0_usize;
        loop {
            match self.token {
                Token::Begin | Token::Case | Token::Repeat => open += 1,
                Token::End | Token::Until if open > 0 => open -= 1,
                Token::Semicolon if open == 0 => return,
                token if closes_sequence(token) => return,
                _ => {}
            }
            self.advance();
        }
    }

    fn statement(&mut self) -> Parsed<Statement> {
        self.labelled(|parser| parser.nested(Nesting::Statement, Self::statement_kind))
    }

    /// The body of an `if`, a loop or an arm. Its `begin` does not count as a further level of
    /// nesting.
    fn body(&mut self) -> Parsed<Statement> {
        if self.token == Token::Begin { self.labelled(Self::compound) } else { self.statement() }
    }

    fn labelled(&mut self, parse: fn(&mut Self) -> Parsed<StatementKind>) -> Parsed<Statement> {
        let mut labels = Vec::new();
        while matches!(self.token, Token::Integer(_)) && self.peek() == Token::Colon {
            labels.push(self.advance());
            self.advance();
        }
        let at = self.at;
        let kind = parse(self)?;
        Ok(Statement { at, end: self.at, labels, kind })
    }

    fn statement_kind(&mut self) -> Parsed<StatementKind> {
        match self.token {
            Token::Name(..) => self.assignment_or_call(),
            Token::Begin => self.compound(),
            Token::Goto => {
                self.advance();
                self.label().map(StatementKind::Goto)
            }
            Token::If => self.if_statement(),
            Token::Case => self.case_statement(),
            Token::While => self.while_statement(),
            Token::Repeat => self.repeat_statement(),
            Token::For => self.for_statement(),
            Token::With => self.with_statement(),
            Token::Semicolon | Token::Else => Ok(StatementKind::Empty),
            token if closes_sequence(token) => Ok(StatementKind::Empty),
            _ => Err(self.expected("a statement")),
        }
    }

    fn assignment_or_call(&mut self) -> Parsed<StatementKind> {
        let target = self.designator()?;
        if self.eat(Token::Assign) {
            return Ok(StatementKind::Assign(target, self.expression()?));
        }
        match *target.kind {
            ExprKind::Name(name) if self.token != Token::Equal => {
                Ok(StatementKind::Call(name, Vec::new()))
            }
            ExprKind::Call(name, arguments) => Ok(StatementKind::Call(name, arguments)),
            _ => Err(self.expected("`:=`")),
        }
    }

    fn if_statement(&mut self) -> Parsed<StatementKind> {
        let mut arms = Vec::new();
        while self.eat(Token::If) {
            let condition = self.expression()?;
            self.expect(Token::Then)?;
            arms.push((condition, self.body()?));
            if !self.eat(Token::Else) {
                return Ok(StatementKind::If(arms, None));
            }
        }
        Ok(StatementKind::If(arms, Some(Box::new(self.body()?))))
    }

    fn case_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let selector = self.expression()?;
        self.expect(Token::Of)?;
        let (mut arms, mut others) = (Vec::new(), None);
        while !closes_sequence(self.token) {
            let at = self.at;
            let arm = match self.default_arm() {
                Some(Ok(_)) if others.is_some() => {
                    Err(self.report(Problem::new(at, "this `case` already has a default")))
                }
                Some(arm) => arm.map(|body| others = Some(Box::new(body))),
                None => self.list_to(Token::Colon, Self::expression).and_then(|labels| {
                    arms.push((labels, self.body()?));
                    Ok(())
                }),
            };
            if arm.is_err() {
                self.skip_statement();
            }
            if !self.eat(Token::Semicolon) && !self.at_otherwise() && self.token != Token::End {
                self.expected("`;` or `end`");
                self.skip_statement();
                self.eat(Token::Semicolon);
            }
        }
        self.expect(Token::End)?;
        Ok(StatementKind::Case { selector, arms, others })
    }

    /// `others:` and one statement, or `otherwise` and all that remain.
    fn default_arm(&mut self) -> Option<Parsed<Statement>> {
        if (self.at_word("others") || self.at_word("otherwise")) && self.peek() == Token::Colon {
            self.advance();
            self.advance();
            return Some(self.body());
        }
        self.at_otherwise().then(|| {
            self.advance();
            self.labelled(|parser| Ok(StatementKind::Compound(parser.sequence(Token::End))))
        })
    }

    fn at_otherwise(&self) -> bool {
        self.token == Token::Else || self.at_word("otherwise") && self.peek() != Token::Comma
    }

    fn while_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let condition = self.expression()?;
        Ok(StatementKind::While(condition, self.do_body()?))
    }

    fn repeat_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let body = self.sequence(Token::Until);
        self.expect(Token::Until)?;
        Ok(StatementKind::Repeat(body, self.expression()?))
    }

    fn for_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let control = self.name()?;
        self.expect(Token::Assign)?;
        let first = self.expression()?;
        let downward = self.eat(Token::Downto);
        if !downward && !self.eat(Token::To) {
            return Err(self.expected("`to` or `downto`"));
        }
        let last = self.expression()?;
        Ok(StatementKind::For { control, first, last, downward, body: self.do_body()? })
    }

    fn with_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let records = self.list(Self::designator)?;
        Ok(StatementKind::With(records, self.do_body()?))
    }

    fn do_body(&mut self) -> Parsed<Box<Statement>> {
        self.expect(Token::Do)?;
        self.body().map(Box::new)
    }
}

/// The next routine ends a sequence too, so that a missing `end` spoils only one routine.
fn closes_sequence(token: Token) -> bool {
    use Token::{End, EndOfProgram, Function, Procedure, Until};
    matches!(token, End | Until | Procedure | Function | EndOfProgram)
}
