//! From `goto` to loops and blocks.
//!
//! Pascal lets a `goto` reach only a label in a sequence around it. So each sequence can be
//! treated alone, from the innermost outwards: its statements are the nodes of a small flow graph,
//! which `arrange` lays out. `tidy` then makes the result what a person would have written.

mod arrange;
mod sequence;
mod tidy;

use super::input::At;
use super::ir::{
    Body, Exit, Expr, ExprKind, LabelId, Op, Program, Role, RoutineId, ScopeId, Stmt, StmtKind,
    VariableId,
};
use super::limits;
use super::types::TypeId;

pub fn structure(program: &mut Program) {
    for routine in 0..program.routines.len() {
        let mut structurer = Structurer { program, routine, routes: Vec::new(), entry: None };
        let mut body = structurer.resumptions();
        body.append(&mut structurer.program.routines[routine].body);
        let (body, _) = structurer.sequence(body);
        let routes = structurer.routes;
        let (body, falls_through) = tidy::tidy(body, &routes, &mut program.scope_labels);
        let routine = &mut program.routines[routine];
        (routine.body, routine.falls_through) = (body, falls_through);
    }
}

struct Structurer<'a> {
    program: &'a mut Program,
    routine: RoutineId,
    /// How each [`StmtKind::Jump`] gets where it is going.
    routes: Vec<Route>,
    /// The variable that says where to enter a loop that has several ways in.
    entry: Option<VariableId>,
}

#[derive(Clone, Copy, Default)]
struct Route {
    assigns: Option<(VariableId, i32)>,
    /// `None` if the target comes next.
    exit: Option<Exit>,
}

/// The ways out of some statements.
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
    /// A jump from an inner routine starts the body again, with a `goto` to the label.
    fn resumptions(&mut self) -> Body {
        let landings = self.program.routines[self.routine].landings.clone();
        if landings.is_empty() {
            return Vec::new();
        }
        let resume = self.new_variable("resume");
        self.program.routines[self.routine].resume = Some(resume);
        let resumption = |label| self.when_marked(resume, label, StmtKind::Goto(label));
        landings.into_iter().map(resumption).collect()
    }

    fn statement(&mut self, stmt: &mut Stmt) -> Flow {
        let mut flow = Flow::default();
        stmt.kind = match std::mem::replace(&mut stmt.kind, StmtKind::Exit(Exit::Return)) {
            StmtKind::Goto(label) if self.program.labels[label].owner == self.routine => {
                let jump = self.new_jump();
                flow.jumps.push((jump, label));
                StmtKind::Jump(jump)
            }
            StmtKind::Goto(label) => StmtKind::Goto(label),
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
        let is_deep = arms.len() > 2 && flow.height + arms.len() > limits::STRUCTURE_HEIGHT;
        if arms.len() <= limits::CHAIN && !is_deep {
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
    fn when_marked(&self, variable: VariableId, label: LabelId, action: StmtKind) -> Stmt {
        let (at, marker) = (self.at(), self.program.labels[label].marker());
        let marker = Expr::ordinal(at, TypeId::INTEGER, marker);
        let test = ExprKind::Binary(Op::Equal, self.program.mention(variable, at), marker);
        let arm = (Expr::new(at, TypeId::BOOLEAN, test), vec![Stmt::new(at, action)]);
        Stmt::new(at, StmtKind::If(vec![arm], Vec::new()))
    }

    /// A place for statements that the web does not have.
    fn at(&self) -> At {
        self.program.routines[self.routine].name
    }

    fn new_jump(&mut self) -> usize {
        self.routes.push(Route::default());
        self.routes.len() - 1
    }

    fn new_scope(&mut self, label: Option<LabelId>) -> ScopeId {
        self.program.scope_labels.push(label);
        self.program.scope_labels.len() - 1
    }

    fn new_variable(&mut self, word: &'static str) -> VariableId {
        self.program.add_variable(
            self.at(),
            self.routine,
            Role::Temporary(word),
            TypeId::INTEGER.into(),
        )
    }
}

fn is_literally(condition: &Expr, value: bool) -> bool {
    condition.value == Some(value.into())
}
