//! Recovery from a syntax error by changing one token.
//!
//! Most errors are one token that is misspelt, missing or extra. Skipping past such an error loses
//! a `begin` or a heading, and more errors follow. So each likely change near the error is tried,
//! by parsing again, and the one that lets the parser get furthest is kept.

use std::ops::Range;

use super::{Parser, limits};
use crate::translate::tokens::{Problem, Token, TokenId, Tokens};

/// How far before an error any change is tried, and how far a reserved word may be misspelt or
/// missing. `whle a[i] < 9 do` is a valid start of a statement for several tokens.
const NEAR: u32 = 2;
const FAR: u32 = 24;

/// Tokens past the error that a change must let the parser read, or it only hides the error.
const LEAST_PROGRESS: u32 = 4;

/// Tokens that all trials together may read, which is about 20 passes over TeX.
const BUDGET: u32 = 3_000_000;

/// The tokens that are tried near an error, the likeliest first. `nil` stands for any operand.
const FILLERS: &[Token] = {
    use Token::*;
    &[
        Semicolon,
        Assign,
        Equal,
        Colon,
        Comma,
        RightParen,
        RightBracket,
        Then,
        Do,
        Of,
        End,
        Begin,
        To,
        Plus,
        DotDot,
        LeftParen,
        LeftBracket,
        Dot,
        Nil,
        Until,
        Var,
        Const,
        Type,
        Label,
        Array,
    ]
};

/// The words that are tried further back, since what follows them can be read without them.
const OPENERS: &[Token] = {
    use Token::*;
    &[If, While, For, With, Case, Repeat, Begin, Procedure, Function, Record, Program, Var, Type]
};

/// A change to the token at a position.
#[derive(Clone, Copy)]
pub(super) struct Repair {
    pub at: TokenId,
    pub change: Change,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    /// The name is a misspelling of this reserved word.
    Respell(Token),
    /// The new token comes first, and shares the position.
    Insert(Token),
    Replace(Token),
    Delete,
}

/// The repairs that were found for a program, and the errors that they stand for.
#[derive(Default)]
pub(super) struct Repairs {
    /// In order, and at most one for a position.
    pub list: Vec<Repair>,
    pub problems: Vec<Problem>,
    /// The tokens whose meaning rests on a guess. Errors in names and types there are not shown.
    pub doubtful: Vec<Range<TokenId>>,
}

/// The error at which a trial ended.
struct Stop {
    problem: Problem,
    /// Where each part of the outermost block began.
    parts: Vec<TokenId>,
    is_in_statement: bool,
}

/// The search for repairs, which deals with the errors from first to last.
struct Search<'a> {
    tokens: &'a Tokens<'a>,
    repairs: Repairs,
    /// Where trials start: a part of the outermost block, or else the start of the program.
    start: Option<TokenId>,
    /// Errors before this position have been dealt with.
    settled: TokenId,
    budget: u32,
}

pub(super) fn find(tokens: &Tokens) -> Repairs {
    let repairs = Repairs::default();
    let mut search = Search { tokens, repairs, start: None, settled: 0, budget: BUDGET };
    for _ in 0..limits::ERRORS {
        if search.budget == 0 {
            break;
        }
        let Some(stop) = search.trial(None, search.settled) else { break };
        let error = stop.problem.at;
        search.start = stop.parts.into_iter().rfind(|&part| part + FAR < error).or(search.start);
        let repair = search.best_repair(error);
        search.repairs.doubtful.extend(search.doubtful(repair, error, stop.is_in_statement));
        match repair {
            Some(repair) => search.keep(repair, stop.problem),
            None => search.settled = error + 1,
        }
    }
    search.repairs
}

impl Search<'_> {
    /// Parses with one more repair, up to the first error at or after `from`.
    fn trial(&mut self, repair: Option<Repair>, from: TokenId) -> Option<Stop> {
        let repairs: Vec<_> = self.repairs.list.iter().copied().chain(repair).collect();
        let start = self.start.unwrap_or(0);
        let mut parser = Parser::new(self.tokens, &repairs, start);
        parser.stops_from = Some(from);
        if self.start.is_some() {
            parser.program_block();
        } else {
            parser.program();
        }
        self.budget = self.budget.saturating_sub(parser.at - start + 1);
        let problem = parser.problems.pop().filter(|problem| problem.at >= from)?;
        Some(Stop { problem, parts: parser.parts, is_in_statement: parser.stopped_in_statement })
    }

    /// The repair that gets furthest, unless skipping past the error gets further still.
    fn best_repair(&mut self, error: TokenId) -> Option<Repair> {
        let reach = |stop: Option<Stop>| stop.map_or(TokenId::MAX, |stop| stop.problem.at);
        let by_skipping = reach(self.trial(None, error + 1));
        let (mut best, mut furthest) = (None, by_skipping.max(error + LEAST_PROGRESS) - 1);
        for repair in self.candidates(error) {
            if self.budget == 0 || furthest == TokenId::MAX {
                break;
            }
            let reached = reach(self.trial(Some(repair), self.settled));
            if reached > furthest {
                (best, furthest) = (Some(repair), reached);
            }
        }
        best
    }

    /// The likeliest first.
    fn candidates(&self, error: TokenId) -> Vec<Repair> {
        let first = self.repairs.list.last().map_or(0, |last| last.at + 1).max(self.settled);
        let back = |distance: u32| (error.saturating_sub(distance).max(first)..=error).rev();
        let mut candidates = Vec::new();
        let mut add = |at: TokenId, change: Change| {
            let is_end = self.tokens.token(at) == Token::EndOfProgram;
            candidates.extend(
                (!is_end || matches!(change, Change::Insert(_))).then_some(Repair { at, change }),
            );
        };
        // A missing semicolon and a doubled token are likelier than any misspelling.
        if self.starts_line(error) && error >= first {
            add(error, Change::Insert(Token::Semicolon));
        }
        if error >= first.max(1) && self.tokens.token(error - 1) == self.tokens.token(error) {
            add(error, Change::Delete);
        }
        for at in back(FAR) {
            similar_words(self.tokens.spelling(at)).for_each(|it| add(at, Change::Respell(it)));
        }
        for at in back(NEAR) {
            FILLERS.iter().for_each(|&token| add(at, Change::Insert(token)));
            add(at, Change::Delete);
            FILLERS.iter().for_each(|&token| add(at, Change::Replace(token)));
        }
        for at in
            back(FAR).filter(|&at| at == 0 || may_come_before_opener(self.tokens.token(at - 1)))
        {
            OPENERS.iter().for_each(|&token| add(at, Change::Insert(token)));
            OPENERS.iter().for_each(|&token| add(at, Change::Replace(token)));
        }
        candidates
    }

    fn keep(&mut self, repair: Repair, problem: Problem) {
        let at = repair.at;
        let problem = match repair.change {
            Change::Respell(word) => {
                let (word, found) = (word.describe(), self.tokens.quote(at));
                Problem::new(at, format!("expected {word}, found `{found}`"))
                    .help(format!("did you mean {word}?"))
            }
            Change::Insert(Token::Semicolon) if self.starts_line(at) => {
                problem.related(at - 1, "a `;` may be missing after this")
            }
            _ => problem,
        };
        self.repairs.problems.push(problem);
        self.repairs.list.push(repair);
    }

    /// The tokens that may have been misread, if an error is mended so.
    fn doubtful(
        &self,
        repair: Option<Repair>,
        error: TokenId,
        is_in_statement: bool,
    ) -> Option<Range<TokenId>> {
        let Some(Repair { at, change }) = repair else { return Some(self.statement_around(error)) };
        let is_structural = |token: Token| OPENERS.contains(&token) || token == Token::End;
        let is_local = match change {
            Change::Respell(_) => return None,
            Change::Insert(Token::Semicolon) => return Some(error.saturating_sub(1)..error + 1),
            Change::Insert(new) => !is_structural(new),
            Change::Replace(new) => !is_structural(new) && !is_structural(self.tokens.token(at)),
            Change::Delete => !is_structural(self.tokens.token(at)),
        };
        Some(if is_local && is_in_statement { self.statement_around(at) } else { 0..TokenId::MAX })
    }

    fn starts_line(&self, at: TokenId) -> bool {
        at > 0 && self.tokens.line_of(at - 1) != self.tokens.line_of(at)
    }

    /// From the semicolon before a position to the one after it.
    fn statement_around(&self, at: TokenId) -> Range<TokenId> {
        let is_end =
            |&at: &TokenId| matches!(self.tokens.token(at), Token::Semicolon | Token::EndOfProgram);
        (0..at).rfind(is_end).unwrap_or(0)..(at + 1..TokenId::MAX).find(is_end).unwrap_or(at)
    }
}

/// The reserved words that a name may be a misspelling of.
fn similar_words(name: &str) -> impl Iterator<Item = Token> {
    let name = name.to_ascii_lowercase();
    let tolerance = name.len().div_ceil(4);
    let is_similar = move |word: &&&str| {
        !name.is_empty()
            && word.len().abs_diff(name.len()) <= tolerance
            && strsim::osa_distance(&name, word) <= tolerance
    };
    Token::RESERVED.iter().filter(is_similar).filter_map(|word| Token::reserved(word))
}

fn may_come_before_opener(token: Token) -> bool {
    use Token::*;
    matches!(token, Semicolon | Begin | Then | Else | Do | Repeat | Colon | Equal | Of | Packed)
}
