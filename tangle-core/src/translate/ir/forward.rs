//! Forwarders: routines that only call another, to give it a second signature in Rust.

use super::{Callee, Expr, ExprKind, Ir, MAIN, Role, Routine, RoutineId, Stmt, StmtKind, Variable};

impl Ir {
    /// Adds a routine with the heading of `target`. With `copies`, it passes on copies of its
    /// `var` parameters, and assigns them back afterwards.
    pub(crate) fn add_forwarder(&mut self, target: RoutineId, copies: bool) -> RoutineId {
        let (id, original) = (self.routines.len(), &self.routines[target]);
        let Routine { name: at, signature, begins, result, .. } = *original;
        let (parameters, forwards_to) = (original.parameters.clone(), Some(target));
        let forwarder = Routine { signature, begins, forwards_to, ..Routine::new(at, Some(MAIN)) };
        self.routines.push(forwarder);
        // Gives the forwarder a variable like `model`, and tells whether that is to be copied.
        let mut like = |model: usize, role: Option<Role>| {
            let Variable { name, role: own_role, denoter, .. } = self.variables[model];
            let variable = self.add_variable(name, id, role.unwrap_or(own_role), denoter);
            (self.variable_expr(variable, at), copies && self.is_indirect(variable))
        };
        let assign = |target, value| Stmt::new(at, StmtKind::Assign(target, value));

        let (mut body, mut arguments, mut afterwards) = (Vec::new(), Vec::new(), Vec::new());
        for parameter in parameters {
            let (mut argument, is_copied) = like(parameter, None);
            if is_copied {
                let (copy, _) = like(parameter, Some(Role::Temporary("copy")));
                body.push(assign(copy.clone(), argument.clone()));
                afterwards.push(assign(argument, copy.clone()));
                argument = copy;
            }
            arguments.push(argument);
        }
        let result = result.map(|result| like(result, None).0);
        let callee = Callee::Routine(target);
        let call =
            Expr::new(at, self.signature_of(callee).result, ExprKind::Call(callee, arguments));
        self.routines[id].result = result.as_ref().and_then(Expr::root_variable);
        body.push(match result {
            Some(result) => assign(result, call),
            None => Stmt::new(at, StmtKind::Call(call)),
        });
        body.extend(afterwards);
        self.routines[id].body = body;
        id
    }
}
