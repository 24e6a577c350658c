//! Tokens to a syntax tree.

pub(crate) mod ast;
mod declarations;
mod expressions;
pub(crate) mod limits;
mod repair;
mod statements;
mod types;

use crate::translate::tokens::{Problem, Token, TokenId, Tokens};
use ast::Name;
use repair::{Change, Repair, Repairs};

pub(crate) fn parse(tokens: &Tokens) -> (ast::SyntaxTree, Vec<Problem>) {
    let mut parser = Parser::new(tokens, &[], 0);
    let tree = parser.program();
    if parser.problems.is_empty() {
        return (tree, Vec::new());
    }
    let Repairs { list, mut problems, doubtful } = repair::find(tokens);
    let mut parser = Parser::new(tokens, &list, 0);
    let tree = parser.program();
    problems.append(&mut parser.problems);
    (ast::SyntaxTree { doubtful, ..tree }, problems)
}

/// An error that has been recorded, on its way to where parsing can resume.
struct Reported;

type Parsed<T> = Result<T, Reported>;

/// A recursive-descent parser with one token of lookahead beyond the current one.
///
/// It always yields a tree. It reads the tokens as [`repair`] has mended them. A method that meets
/// an error all the same records it and returns [`Reported`], and the nearest enclosing statement
/// or declaration skips to a token at which it can resume. All
/// recursion goes through [`Parser::nested`], so neither the parser nor the tree is deeper than
/// [`limits`] allows. Past a limit the parser acts as if the program had ended.
struct Parser<'a> {
    tokens: &'a Tokens<'a>,
    /// The position of `token`, the current token.
    at: TokenId,
    token: Token,
    /// Whether a repair put `token` before the one that is really at `at`.
    is_inserted: bool,
    repairs: &'a [Repair],
    /// In a trial of a repair: an error from this position on ends the parse.
    stops_from: Option<TokenId>,
    stopped_in_statement: bool,
    /// How many `begin`s are open.
    open_compounds: u32,
    /// Where each part of the outermost block begins. A trial can start at any of them.
    parts: Vec<TokenId>,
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

impl<'a> Parser<'a> {
    fn new(tokens: &'a Tokens<'a>, repairs: &'a [Repair], start: TokenId) -> Parser<'a> {
        let mut parser = Parser {
            tokens,
            at: start,
            token: Token::EndOfProgram,
            is_inserted: false,
            repairs,
            stops_from: None,
            stopped_in_statement: false,
            open_compounds: 0,
            parts: Vec::new(),
            depths: [0; 4],
            problems: Vec::new(),
            has_skipped: false,
        };
        (parser.at, parser.token, parser.is_inserted) = parser.repaired(start);
        parser
    }

    /// The first token from a position on: its own position, itself, and whether it is inserted.
    fn repaired(&self, mut at: TokenId) -> (TokenId, Token, bool) {
        loop {
            match self.repair_at(at) {
                None => return (at, self.tokens.token(at), false),
                Some(Change::Insert(token)) => return (at, token, true),
                Some(Change::Respell(token) | Change::Replace(token)) => return (at, token, false),
                Some(Change::Delete) => at += 1,
            }
        }
    }

    fn repair_at(&self, at: TokenId) -> Option<Change> {
        let index = self.repairs.binary_search_by_key(&at, |repair| repair.at).ok()?;
        Some(self.repairs[index].change)
    }

    fn next(&self) -> (TokenId, Token, bool) {
        match self.is_inserted {
            true => (self.at, self.tokens.token(self.at), false),
            false => self.repaired(self.at + 1),
        }
    }

    /// Moves to the next token, and returns the position of the one just passed.
    fn advance(&mut self) -> TokenId {
        let passed = self.at;
        if self.token != Token::EndOfProgram {
            (self.at, self.token, self.is_inserted) = self.next();
        }
        passed
    }

    fn peek(&self) -> Token {
        self.next().1
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: Token) -> Parsed<TokenId> {
        if self.token == token { Ok(self.advance()) } else { Err(self.expected(token.describe())) }
    }

    /// Whether the current token is `word`, which has a meaning here but is not reserved.
    fn at_word(&self, word: &str) -> bool {
        matches!(self.token, Token::Name(key, _) if self.tokens.canonical(key) == word)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(self.token)
    }

    fn name(&mut self) -> Parsed<Name> {
        match self.token {
            Token::Name(key, _) => Ok(Name { key, at: self.advance() }),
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

    /// A list, and the token that must follow it.
    fn list_to<T>(&mut self, closer: Token, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items = self.list(item)?;
        self.expect(closer)?;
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
            Token::Name(..) | Token::Stray(_) => format!("`{}`", self.tokens.quote(self.at)),
            token => token.describe().to_owned(),
        };
        self.report(Problem::new(self.at, format!("expected {what}, found {found}")))
    }

    fn report(&mut self, problem: Problem) -> Reported {
        // A second error at one token, or one at the end of a broken program, is only a
        // consequence.
        let is_at_end = self.token == Token::EndOfProgram;
        let follows = self.problems.last().is_some_and(|last| last.at >= problem.at || is_at_end);
        if !follows && self.problems.len() < limits::ERRORS {
            if self.stops_from.is_some_and(|from| problem.at >= from) {
                self.token = Token::EndOfProgram;
                self.stopped_in_statement = self.open_compounds > 0;
            }
            self.problems.push(problem);
        }
        Reported
    }

    /// Reports that a limit is exceeded, and reads no further.
    fn give_up(&mut self, message: String) -> Reported {
        self.report(Problem::new(self.at, message));
        (self.token, self.has_skipped) = (Token::EndOfProgram, true);
        Reported
    }
}
