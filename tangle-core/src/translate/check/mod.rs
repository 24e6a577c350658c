//! Name resolution and type checking: from the syntax tree to the [`Ir`].

mod calls;
mod constants;
mod declarations;
mod expressions;
mod labels;
mod operators;
mod routines;
mod scope;
mod standard;
mod statements;
mod types;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub(crate) use scope::{Entity, NameIndex};

use crate::translate::ir::{Expr, Ir, MAIN, RoutineId, Signature, TypeId, VariableId};
use crate::translate::parse::{ast, limits};
use crate::translate::tokens::{Key, Problem, Token, TokenId, Tokens, Trivia, TriviaKind};

pub(crate) struct Checked {
    pub ir: Ir,
    pub problems: Vec<Problem>,
    pub index: NameIndex,
}

pub(crate) fn check(tokens: &Tokens, tree: &ast::SyntaxTree) -> Checked {
    let mut checker = Checker {
        tokens,
        ir: Ir::new(tree.name.map(|name| name.at)),
        problems: Vec::new(),
        scopes: scope::Scopes::new(tokens),
        index: NameIndex::default(),
        routine: MAIN,
        labels: Vec::new(),
        withs: Vec::new(),
        controls: Vec::new(),
        fields: HashMap::new(),
        signatures: HashMap::new(),
        set_types: HashMap::new(),
        pointers: None,
        forwards: HashMap::new(),
        results_assigned: HashSet::new(),
        previous: (TypeId::ERROR, None),
        next_note: 0,
    };
    checker.main_block(tree);
    Checked { ir: checker.ir, problems: checker.problems, index: checker.index }
}

/// Walks the syntax tree once, in the order of the text, and builds the [`Ir`].
///
/// One pass is enough because Pascal declares a name before its use; the exceptions wait in
/// `pointers` and `forwards`. Checking never stops at an error. What is wrong gets the type
/// [`TypeId::ERROR`], which is compatible with every type, so that one mistake gives one message.
/// On the way, each declaration and statement claims the comments that stand next to it.
struct Checker<'a> {
    tokens: &'a Tokens<'a>,
    ir: Ir,
    problems: Vec<Problem>,
    scopes: scope::Scopes,
    index: NameIndex,
    /// The routine whose block is being checked.
    routine: RoutineId,
    /// The labels of the open blocks, the innermost last.
    labels: Vec<labels::BlockLabels>,
    /// The records of the `with` statements that are open.
    withs: Vec<Expr>,
    /// The variables of the `for` statements that are open.
    controls: Vec<VariableId>,
    /// The position of each field in its record.
    fields: HashMap<(TypeId, Key), usize>,
    /// Routine headings with the same parameter and result types share one type.
    signatures: HashMap<Signature, TypeId>,
    /// The type of set expressions, by the type of their members.
    set_types: HashMap<TypeId, TypeId>,
    /// Inside a `type` part: its pointer types and the names of their targets, which are resolved
    /// at its end because they may be defined later.
    pointers: Option<Vec<(TypeId, ast::Name)>>,
    /// The routines declared `forward` whose bodies have not come yet, and their parameters' names.
    forwards: HashMap<RoutineId, Vec<ast::Name>>,
    /// The open functions whose result some statement assigns.
    results_assigned: HashSet<RoutineId>,
    /// The type and value of the step before, in a long chain of operators.
    previous: (TypeId, Option<i32>),
    /// The first of the code's trivia that nothing has claimed.
    next_note: u32,
}

impl Checker<'_> {
    /// Records a problem, and returns what stands for the expression that has it.
    fn report(&mut self, problem: Problem) -> Expr {
        let at = problem.at;
        if self.problems.len() < limits::ERRORS {
            self.problems.push(problem);
        }
        Expr::error(at)
    }

    fn error(&mut self, at: TokenId, message: impl Into<String>) -> Expr {
        self.report(Problem::new(at, message))
    }

    /// Reports that `found` is not what was `expected`, unless it is in error already.
    fn mismatch(&mut self, expected: &str, found: &Expr) -> Expr {
        if found.is_error() {
            return Expr::error(found.at);
        }
        self.error(found.at, format!("expected {expected}, found {}", self.describe(found.ty)))
    }

    fn describe(&self, ty: TypeId) -> String {
        format!("`{}`", self.ir.types.describe(ty, self.tokens))
    }

    fn host(&self, ty: TypeId) -> TypeId {
        self.ir.types.host(ty)
    }

    /// Claims the comments and section marks up to a token.
    fn notes_before(&mut self, at: TokenId) -> Range<u32> {
        self.claim_notes(at, |_| true)
    }

    /// Claims what is left inside a construct, and the comments that follow it, on either side of
    /// its semicolon.
    fn notes_after(&mut self, end: TokenId) -> Range<u32> {
        let limit = end + TokenId::from(self.tokens.token(end) == Token::Semicolon);
        let mut open_sections = 0;
        self.claim_notes(limit, |next| {
            match next.kind {
                TriviaKind::Begin(_) if next.before < end => open_sections += 1,
                TriviaKind::End(_) if open_sections > 0 => open_sections -= 1,
                TriviaKind::Begin(_) | TriviaKind::End(_) => return false,
                TriviaKind::Comment(_) | TriviaKind::MetaComment => {}
            }
            true
        })
    }

    fn claim_notes(
        &mut self,
        limit: TokenId,
        mut wants: impl FnMut(&Trivia) -> bool,
    ) -> Range<u32> {
        let start = self.next_note;
        while let Some(next) = self.tokens.trivia.get(self.next_note as usize)
            && next.before <= limit
            && wants(next)
        {
            self.next_note += 1;
        }
        start..self.next_note
    }
}
