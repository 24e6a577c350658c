//! Tokens to a syntax tree, by recursive descent.
//!
//! After an error the parser resumes at the next statement or declaration, so it always
//! yields a tree.

pub mod ast;
mod declarations;
mod expressions;
mod statements;
mod types;

use super::input::{At, Input};
use super::limits;
use super::problem::Problem;
use super::token::Token;
use ast::Name;

pub fn parse(input: &Input) -> (ast::Program, Vec<Problem>) {
    let mut parser = Parser {
        input,
        at: 0,
        token: input.token(0),
        depths: [0; 4],
        problems: Vec::new(),
        has_skipped: false,
    };
    let program = parser.program();
    (program, parser.problems)
}

/// An error that has been recorded, on its way to where parsing can resume.
struct Reported;

type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    input: &'a Input<'a>,
    at: At,
    token: Token,
    /// Indexed by [`Nesting`].
    depths: [u32; 4],
    problems: Vec<Problem>,
    /// Whether tokens among the declarations were skipped.
    has_skipped: bool,
}

#[derive(Clone, Copy)]
enum Nesting {
    Statement,
    Expression,
    Type,
    Routine,
}

impl Parser<'_> {
    /// Moves on, and returns the place of the token passed.
    fn advance(&mut self) -> At {
        let passed = self.at;
        if self.token != Token::EndOfProgram {
            self.at += 1;
            self.token = self.input.token(self.at);
        }
        passed
    }

    fn peek(&self) -> Token {
        self.input.token(self.at + 1)
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: Token) -> Parsed<At> {
        if self.token == token { Ok(self.advance()) } else { Err(self.expected(token.describe())) }
    }

    /// Whether the current token is `word`, which has a meaning here but is not reserved.
    fn at_word(&self, word: &str) -> bool {
        matches!(self.token, Token::Name(key) if self.input.folded(key) == word)
    }

    fn name(&mut self) -> Parsed<Name> {
        match self.token {
            Token::Name(key) => Ok(Name { key, at: self.advance() }),
            _ => Err(self.expected("a name")),
        }
    }

    /// One item or more, with commas between.
    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Token::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, nesting: Nesting, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let (limit, what) = match nesting {
            Nesting::Statement => (limits::STATEMENT_NESTING, "statements"),
            Nesting::Expression => (limits::EXPRESSION_NESTING, "expressions"),
            Nesting::Type => (limits::TYPE_NESTING, "types"),
            Nesting::Routine => (limits::ROUTINE_NESTING, "routines"),
        };
        if self.depths[nesting as usize] > limit {
            return Err(self.give_up(format!("{what} are nested past the limit of {limit}")));
        }
        self.depths[nesting as usize] += 1;
        let parsed = parse(self);
        self.depths[nesting as usize] -= 1;
        parsed
    }

    fn expected(&mut self, what: &str) -> Reported {
        let found = match self.token {
            Token::Name(_) | Token::Stray => format!("`{}`", self.input.quote(self.at)),
            token => token.describe().to_owned(),
        };
        self.report(Problem::new(self.at, format!("expected {what}, found {found}")))
    }

    fn report(&mut self, problem: Problem) -> Reported {
        // Errors at one token, or at the end of a broken program, follow from the one before.
        let follows = self
            .problems
            .last()
            .is_some_and(|last| last.at >= problem.at || self.token == Token::EndOfProgram);
        if !follows && self.problems.len() < limits::ERRORS {
            self.problems.push(problem);
        }
        Reported
    }

    /// Reports that a limit is passed, and reads no further.
    fn give_up(&mut self, message: String) -> Reported {
        self.report(Problem::new(self.at, message));
        (self.token, self.has_skipped) = (Token::EndOfProgram, true);
        Reported
    }
}
