//! One walk over the program, for the facts that the plan rests on.

use crate::code::{Term, TermKind};
use crate::translate::input::Input;
use crate::translate::ir::{
    Action, Body, Callee, Expr, ExprKind, Program, Role, RoutineId, StmtKind, VariableId,
};

pub struct Survey<'a> {
    pub routines: Vec<Effects>,
    pub variables: Vec<Usage>,
    /// The calls that have `var` parameters.
    pub calls: Vec<Call<'a>>,
}

/// What a routine's own statements do.
#[derive(Clone, Default)]
pub struct Effects {
    pub callees: Vec<RoutineId>,
    /// The variables of outer blocks that it names.
    pub outer_variables: Vec<VariableId>,
    pub follows_pointers: bool,
    pub uses_files: bool,
    pub calls_parameter: bool,
    /// Whether some routine passes it as an argument.
    pub is_passed: bool,
    pub statements: usize,
    /// How many calls of it there are, and how many give it a pool string of several words.
    pub calls: usize,
    pub calls_with_phrase: usize,
}

#[derive(Clone, Default)]
pub struct Usage {
    /// Whether a routine inside its own names it.
    pub is_captured: bool,
    /// Whether it is named anywhere but within the `for` loops that it controls.
    pub is_free: bool,
    pub is_reset: bool,
}

pub struct Call<'a> {
    pub callee: Callee,
    /// The arguments for `var` parameters, with their positions.
    pub variables: Vec<(usize, &'a Expr)>,
}

struct Walker<'a> {
    input: &'a Input<'a>,
    program: &'a Program,
    survey: Survey<'a>,
    routine: RoutineId,
    controls: Vec<VariableId>,
}

pub fn survey<'a>(input: &'a Input, program: &'a Program) -> Survey<'a> {
    let survey = Survey {
        routines: vec![Effects::default(); program.routines.len()],
        variables: vec![Usage::default(); program.variables.len()],
        calls: Vec::new(),
    };
    let mut walker = Walker { input, program, survey, routine: 0, controls: Vec::new() };
    for (id, routine) in program.routines.iter().enumerate() {
        walker.routine = id;
        walker.body(&routine.body);
        let effects = &mut walker.survey.routines[id];
        for list in [&mut effects.callees, &mut effects.outer_variables] {
            list.sort_unstable();
            list.dedup();
        }
        if let Some(result) = routine.result {
            walker.survey.variables[result].is_free = true;
        }
    }
    walker.survey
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
                    self.mention(range.control);
                }
                StmtKind::Standard(action, arguments) => {
                    self.effects().uses_files = true;
                    self.effects().follows_pointers |= *action == Action::Dispose;
                    if let (Action::Reset, Some(file)) = (action, arguments[0].root_variable()) {
                        self.survey.variables[file].is_reset = true;
                    }
                }
                _ => {}
            }
            stmt.each_body(&mut |body| self.body(body));
            self.controls.truncate(open);
        }
    }

    fn expr(&mut self, expr: &'a Expr) {
        match &*expr.kind {
            ExprKind::Variable(variable) => self.mention(*variable),
            ExprKind::Target(_) | ExprKind::New => self.effects().follows_pointers = true,
            ExprKind::Routine(routine) => self.survey.routines[*routine].is_passed = true,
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
                let has_phrase = arguments.iter().any(|argument| self.is_phrase(argument));
                self.survey.routines[routine].calls += 1;
                self.survey.routines[routine].calls_with_phrase += usize::from(has_phrase);
            }
            Callee::Parameter(variable) => {
                self.effects().calls_parameter = true;
                self.mention(variable);
            }
        }
        let formals = &self.program.signature_of(callee).parameters;
        if formals.iter().any(|formal| formal.by_reference) {
            let variables = arguments
                .iter()
                .enumerate()
                .filter(|&(position, _)| formals[position].by_reference);
            self.survey.calls.push(Call { callee, variables: variables.collect() });
        }
    }

    fn is_phrase(&self, argument: &Expr) -> bool {
        let code = self.input.code;
        matches!(*argument.kind, ExprKind::Literal)
            && matches!(
                code.terms_of(self.input.integer(argument.at)),
                [Term { kind: TermKind::PoolString(text), .. }]
                    if code.symbols.name(*text).len() > 3 && code.symbols.name(*text).contains(&b' ')
            )
    }

    fn mention(&mut self, id: VariableId) {
        let (variable, usage) = (&self.program.variables[id], &mut self.survey.variables[id]);
        usage.is_free |= variable.role != Role::Declared || !self.controls.contains(&id);
        if variable.owner != self.routine {
            usage.is_captured = true;
            self.effects().outer_variables.push(id);
        }
    }

    fn effects(&mut self) -> &mut Effects {
        &mut self.survey.routines[self.routine]
    }
}
