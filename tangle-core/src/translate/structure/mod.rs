//! From `goto` to loops and blocks.
//!
//! `sequence` makes a flow graph of a statement sequence, `arrange` lays the graph out, and
//! `simplify`, `idle` and `results` make the result what a person would have written.

mod arrange;
mod idle;
mod results;
mod sequence;
mod simplify;

use crate::translate::ir::{
    Action, Body, Exit, Expr, ExprKind, Ir, LabelId, Op, Role, RoutineId, ScopeId, Stmt, StmtKind,
    TypeId, VariableId,
};
use crate::translate::tokens::TokenId;

/// How deeply statements may nest before a flat form is used instead, to spare rustc's stack.
const MAX_HEIGHT: usize = 80;
/// The most conditions in one `if`. To rustc, each `else if` is a further level of nesting.
const MAX_ARMS: usize = 32;

/// Replaces every routine's body by one with no labels, and no `goto` that stays in the routine.
pub(crate) fn structure(ir: &mut Ir, checks: bool) {
    for routine in 0..ir.routines.len() {
        idle::drop_idle_tests(ir, routine, checks);
        let mut structurer = Structurer { ir, routine, routes: Vec::new(), entry: None };
        let mut body = structurer.resume_jumps();
        body.append(&mut structurer.ir.routines[routine].body);
        let (body, _) = structurer.sequence(body);
        let routes = structurer.routes;
        let (body, falls_through) = simplify::simplify(body, &routes, &mut ir.scope_labels);
        ir.routines[routine].body = body;
        ir.routines[routine].falls_through = falls_through;
        // A test is idle too if it held only a `goto` to the next statement.
        idle::drop_idle_tests(ir, routine, checks);
        results::return_directly(&mut ir.routines[routine]);
    }
}

/// Removes the `goto`s of one routine.
///
/// Pascal lets a `goto` reach only a label in a sequence around it, so each sequence is treated
/// alone, from the innermost outwards. A `goto` first becomes a numbered [`StmtKind::Jump`], and is
/// passed outwards in a [`Flow`] until it reaches the sequence that has its label. That sequence
/// fills in the jump's [`Route`], so the statements inside it need not be visited again. No
/// statement is ever duplicated, and those that cannot be reached are dropped.
struct Structurer<'a> {
    ir: &'a mut Ir,
    routine: RoutineId,
    /// How each [`StmtKind::Jump`] gets where it is going.
    routes: Vec<Route>,
    /// The variable that says where to enter a loop that has several ways in.
    entry: Option<VariableId>,
}

/// What a jump becomes: perhaps an assignment that names its target, and perhaps an exit.
#[derive(Clone, Copy, Default)]
struct Route {
    assigns: Option<(VariableId, i32)>,
    /// `None` if the target comes next.
    exit: Option<Exit>,
}

/// How control can leave some statements.
#[derive(Default)]
struct Flow {
    falls_through: bool,
    /// The jumps that have no route yet.
    jumps: Vec<(usize, LabelId)>,
    /// How deeply the statements nest.
    height: usize,
}

impl Flow {
    /// Adds the ways out of another branch.
    fn join(&mut self, mut other: Flow) {
        self.falls_through |= other.falls_through;
        self.jumps.append(&mut other.jumps);
        self.height = self.height.max(other.height);
    }
}

impl Structurer<'_> {
    /// A `goto` from a nested routine runs this routine's body again, with the label in a variable.
    /// These statements begin the body, and jump to that label.
    fn resume_jumps(&mut self) -> Body {
        let nonlocal_labels = self.ir.routines[self.routine].nonlocal_labels.clone();
        if nonlocal_labels.is_empty() {
            return Vec::new();
        }
        let resume = self.new_variable("resume");
        self.ir.routines[self.routine].resume = Some(resume);
        let resume_jump = |label| self.if_state_is(resume, label, StmtKind::Goto(label));
        nonlocal_labels.into_iter().map(resume_jump).collect()
    }

    fn statement(&mut self, stmt: &mut Stmt) -> Flow {
        let mut flow = Flow::default();
        stmt.kind = match std::mem::replace(&mut stmt.kind, StmtKind::Exit(Exit::Return)) {
            StmtKind::Goto(label) if self.ir.labels[label].owner == self.routine => {
                let jump = self.new_jump();
                flow.jumps.push((jump, label));
                StmtKind::Jump(jump)
            }
            leaves @ (StmtKind::Goto(_) | StmtKind::Standard(Action::Halt, _)) => leaves,
            StmtKind::If(arms, otherwise) => self.if_statement(arms, otherwise, &mut flow),
            StmtKind::Case { selector, mut arms, mut others, is_complete } => {
                flow.falls_through = others.is_none() && !is_complete;
                for body in arms.iter_mut().map(|(_, body)| body).chain(&mut others) {
                    self.branch(body, &mut flow);
                }
                StmtKind::Case { selector, arms, others, is_complete }
            }
            StmtKind::While(_, condition, mut body) => {
                self.branch(&mut body, &mut flow);
                flow.falls_through = !is_literally(&condition, true);
                match flow.falls_through {
                    true => StmtKind::While(self.new_scope(None), condition, body),
                    false => StmtKind::Loop(self.new_scope(None), body),
                }
            }
            StmtKind::For(_, range, mut body) => {
                self.branch(&mut body, &mut flow);
                flow.falls_through = true;
                StmtKind::For(self.new_scope(None), range, body)
            }
            StmtKind::Repeat(body, condition) => self.repeat(body, condition, &mut flow),
            simple => {
                flow.falls_through = true;
                simple
            }
        };
        flow.height += 1;
        flow
    }

    /// Structures one part of a statement, and tells whether that part falls through.
    fn branch(&mut self, body: &mut Body, whole: &mut Flow) -> bool {
        let (structured, flow) = self.sequence(std::mem::take(body));
        let falls_through = flow.falls_through;
        *body = structured;
        whole.join(flow);
        falls_through
    }

    fn if_statement(
        &mut self,
        mut arms: Vec<(Expr, Body)>,
        mut otherwise: Body,
        flow: &mut Flow,
    ) -> StmtKind {
        for (_, body) in &mut arms {
            self.branch(body, flow);
        }
        self.branch(&mut otherwise, flow);
        // To a compiler each `else if` is one level deeper, so a long chain becomes a sequence.
        let is_deep = arms.len() > 2 && flow.height + arms.len() > MAX_HEIGHT;
        if arms.len() <= MAX_ARMS && !is_deep {
            flow.height += arms.len() - 1;
            return StmtKind::If(arms, otherwise);
        }
        let scope = self.new_scope(None);
        let tests = arms.into_iter().map(|(condition, mut body)| {
            let at = condition.at;
            body.push(Stmt::new(at, StmtKind::Exit(Exit::Break(scope))));
            Stmt::new(at, StmtKind::If(vec![(condition, body)], Vec::new()))
        });
        flow.height += 1;
        StmtKind::Block(scope, tests.chain(otherwise).collect())
    }

    fn repeat(&mut self, mut body: Body, condition: Expr, flow: &mut Flow) -> StmtKind {
        let (scope, at) = (self.new_scope(None), condition.at);
        let leave = Stmt::new(at, StmtKind::Exit(Exit::Break(scope)));
        flow.falls_through = self.branch(&mut body, flow) && !is_literally(&condition, false);
        if is_literally(&condition, true) {
            body.push(leave);
        } else if flow.falls_through {
            body.push(Stmt::new(at, StmtKind::If(vec![(condition, vec![leave])], Vec::new())));
        }
        StmtKind::Loop(scope, body)
    }

    /// `if variable = label then action`
    fn if_state_is(&self, variable: VariableId, label: LabelId, action: StmtKind) -> Stmt {
        let (at, state_value) = (self.at(), self.ir.labels[label].state_value());
        let state_value = Expr::ordinal(at, TypeId::INTEGER, state_value);
        let test = ExprKind::Binary(Op::Equal, self.ir.variable_expr(variable, at), state_value);
        let arm = (Expr::new(at, TypeId::BOOLEAN, test), vec![Stmt::new(at, action)]);
        Stmt::new(at, StmtKind::If(vec![arm], Vec::new()))
    }

    /// The position given to statements that the translator adds.
    fn at(&self) -> TokenId {
        self.ir.routines[self.routine].name
    }

    fn new_jump(&mut self) -> usize {
        self.routes.push(Route::default());
        self.routes.len() - 1
    }

    fn new_scope(&mut self, label: Option<LabelId>) -> ScopeId {
        self.ir.scope_labels.push(label);
        self.ir.scope_labels.len() - 1
    }

    fn new_variable(&mut self, word: &'static str) -> VariableId {
        self.ir.add_variable(self.at(), self.routine, Role::Temporary(word), TypeId::INTEGER.into())
    }
}

fn is_literally(condition: &Expr, value: bool) -> bool {
    condition.value == Some(value.into())
}
