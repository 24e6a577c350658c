//! One walk over the program, which collects the facts that planning needs.

use super::frame_size::operations;
use crate::translate::ir::{
    Action, Body, Callee, Expr, ExprKind, Ir, Role, RoutineId, StmtKind, VariableId,
};
use crate::translate::tokens::{Term, TermKind, Tokens};

pub(crate) struct Summary<'a> {
    pub routines: Vec<Effects>,
    pub variables: Vec<Usage>,
    /// The calls that have `var` parameters.
    pub calls: Vec<Call<'a>>,
}

/// What a routine's own statements do.
#[derive(Clone, Default)]
pub(crate) struct Effects {
    /// The routine of each call.
    pub callees: Vec<RoutineId>,
    /// The variables of outer blocks that it names.
    pub outer_variables: Vec<VariableId>,
    pub follows_pointers: bool,
    pub uses_files: bool,
    pub calls_parameter: bool,
    /// Whether some routine passes it as an argument.
    pub is_passed: bool,
    pub statements: usize,
    /// The work of the expressions in those statements, as [`operations`] counts it.
    pub operations: usize,
    /// How many calls of it there are, and how many of them pass a pool string of several words.
    pub calls: usize,
    pub calls_with_message: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Usage {
    /// Whether a nested routine mentions it.
    pub is_captured: bool,
    /// Whether it is mentioned outside the `for` loops that it controls.
    pub is_used_outside_loops: bool,
    pub is_reset: bool,
}

pub(crate) struct Call<'a> {
    pub callee: Callee,
    /// The arguments for `var` parameters, with their positions.
    pub variables: Vec<(usize, &'a Expr)>,
}

struct Walker<'a> {
    tokens: &'a Tokens<'a>,
    ir: &'a Ir,
    summary: Summary<'a>,
    routine: RoutineId,
    /// The variables of the `for` loops that are open.
    controls: Vec<VariableId>,
}

pub(crate) fn summarize<'a>(tokens: &'a Tokens, ir: &'a Ir) -> Summary<'a> {
    let summary = Summary {
        routines: vec![Effects::default(); ir.routines.len()],
        variables: vec![Usage::default(); ir.variables.len()],
        calls: Vec::new(),
    };
    let mut walker = Walker { tokens, ir, summary, routine: 0, controls: Vec::new() };
    for (id, routine) in ir.routines.iter().enumerate() {
        walker.routine = id;
        walker.body(&routine.body);
        let effects = &mut walker.summary.routines[id];
        effects.outer_variables.sort_unstable();
        effects.outer_variables.dedup();
        if let Some(result) = routine.result {
            walker.summary.variables[result].is_used_outside_loops = true;
        }
    }
    walker.summary
}

impl<'a> Walker<'a> {
    fn body(&mut self, body: &'a Body) {
        self.effects().statements += body.len();
        for stmt in body {
            stmt.each_expr(&mut |expr| self.expr(expr));
            let open = self.controls.len();
            match &stmt.kind {
                StmtKind::For(_, range, _) => {
                    self.controls.push(range.control);
                    self.record_use(range.control);
                }
                StmtKind::Standard(action, arguments) => {
                    self.effects().uses_files = true;
                    self.effects().follows_pointers |= *action == Action::Dispose;
                    if let (Action::Reset, Some(file)) = (action, arguments[0].root_variable()) {
                        self.summary.variables[file].is_reset = true;
                    }
                }
                _ => {}
            }
            stmt.each_body(&mut |body| self.body(body));
            self.controls.truncate(open);
        }
    }

    fn expr(&mut self, expr: &'a Expr) {
        self.effects().operations += operations(expr);
        match &*expr.kind {
            ExprKind::Variable(variable) => self.record_use(*variable),
            ExprKind::Deref(_) | ExprKind::New => self.effects().follows_pointers = true,
            ExprKind::Routine(routine) => self.summary.routines[*routine].is_passed = true,
            ExprKind::Call(callee, arguments) => self.call(*callee, arguments),
            ExprKind::Buffer(_) | ExprKind::Function(..) if expr.calls => {
                self.effects().uses_files = true
            }
            _ => {}
        }
        expr.kind.each_operand(&mut |operand| self.expr(operand));
    }

    fn call(&mut self, callee: Callee, arguments: &'a [Expr]) {
        match callee {
            Callee::Routine(routine) => {
                self.effects().callees.push(routine);
                let has_message = arguments.iter().any(|argument| self.is_message(argument));
                self.summary.routines[routine].calls += 1;
                self.summary.routines[routine].calls_with_message += usize::from(has_message);
            }
            Callee::Parameter(variable) => {
                self.effects().calls_parameter = true;
                self.record_use(variable);
            }
        }
        let formals = &self.ir.signature_of(callee).parameters;
        let variables = arguments.iter().enumerate().filter(|&(at, _)| formals[at].by_reference);
        let variables: Vec<_> = variables.collect();
        if !variables.is_empty() {
            self.summary.calls.push(Call { callee, variables });
        }
    }

    fn is_message(&self, argument: &Expr) -> bool {
        let has_words = |text: &[u8]| text.len() > "\" \"".len() && text.contains(&b' ');
        match argument.terms(self.tokens) {
            [Term { kind: TermKind::PoolString(text), .. }] => {
                has_words(self.tokens.symbols.name(*text))
            }
            _ => false,
        }
    }

    fn record_use(&mut self, id: VariableId) {
        let (variable, usage) = (&self.ir.variables[id], &mut self.summary.variables[id]);
        usage.is_used_outside_loops |=
            variable.role != Role::Declared || !self.controls.contains(&id);
        if variable.owner != self.routine {
            usage.is_captured = true;
            self.effects().outer_variables.push(id);
        }
    }

    fn effects(&mut self) -> &mut Effects {
        &mut self.summary.routines[self.routine]
    }
}
