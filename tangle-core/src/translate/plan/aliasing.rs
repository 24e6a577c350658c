//! Which routines can take their `var` parameters as `&mut`.
//!
//! A routine can if, at every call, nothing else that it reaches names the same variables. A
//! variable of the program is then lent as a copy, since the routine borrows the whole program
//! too. Any other routine takes *places*: values that say where in the program the variable is.
//! Files need neither, since a file variable is a handle.

use std::collections::{HashMap, HashSet};

use super::Home;
use super::survey::Survey;
use crate::translate::graph::reachable;
use crate::translate::ir::{Callee, Expr, ExprKind, Program, Role, RoutineId, VariableId};

/// The most bytes that are worth copying to lend them.
const LENT_BYTES: u64 = 64;
/// Steps of analysis, after which every routine is taken to reach everything.
const BUDGET: usize = 2_000_000;

/// What a designator is a part of. All of a heap counts as one, and so do all buffers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Root {
    Variable(VariableId),
    Heap,
    Buffer,
}

/// Tells for each routine whether it takes places, and moves the variables that they name to frames.
pub fn decide(program: &Program, survey: &Survey, homes: &mut [Home]) -> Vec<bool> {
    // A node is "this routine takes places" or "this variable is in the program", and an edge
    // says that one forces the other.
    let count = program.routines.len();
    let node_of = |id: VariableId| match &program.variables[id] {
        variable if variable.role == Role::VarParameter => variable.owner,
        _ => count + id,
    };
    let (mut forces, mut forced) = (vec![Vec::new(); count + homes.len()], Vec::new());
    for (id, variable) in program.variables.iter().enumerate() {
        let is_shared = matches!(homes[id], Home::Global | Home::Frame)
            || variable.role == Role::VarParameter && survey.routines[variable.owner].is_passed;
        forced.extend(
            (is_shared && !program.types.is_file(variable.denoter.ty)).then(|| node_of(id)),
        );
    }

    let mut reach = Reach { program, survey, known: HashMap::new(), budget: BUDGET };
    for call in &survey.calls {
        let mut roots = HashSet::new();
        for (_, argument) in call.variables.iter().filter(|(_, it)| !program.types.is_file(it.ty)) {
            let (root, node) = (root_of(argument), argument.root_variable().map(node_of));
            let callee = match call.callee {
                Callee::Routine(callee) if program.routines[callee].is_external => continue,
                Callee::Routine(callee) => callee,
                Callee::Parameter(_) => {
                    forced.extend(node);
                    continue;
                }
            };
            let is_large = program.types[argument.ty].bytes > LENT_BYTES;
            forces[callee].extend(node);
            match node {
                Some(node) if is_large || node < count => forces[node].push(callee),
                None if is_large => forced.push(callee),
                _ => {}
            }
            let is_private = matches!(root, Root::Variable(id) if homes[id] == Home::Local);
            if !roots.insert(root) || !is_private && reach.reaches(callee, root) {
                forced.push(callee);
            }
        }
    }

    let mut decided = reachable(&forces, forced);
    for (home, &is_shared) in homes.iter_mut().zip(&decided[count..]) {
        if is_shared && *home == Home::Local {
            *home = Home::Frame;
        }
    }
    decided.truncate(count);
    decided
}

fn root_of(place: &Expr) -> Root {
    match *place.root().kind {
        ExprKind::Variable(variable) => Root::Variable(variable),
        ExprKind::Target(_) => Root::Heap,
        _ => Root::Buffer,
    }
}

/// What routines reach without the help of their own parameters.
struct Reach<'a> {
    program: &'a Program,
    survey: &'a Survey<'a>,
    /// `None` stands for anything at all.
    known: HashMap<RoutineId, Option<HashSet<Root>>>,
    budget: usize,
}

impl Reach<'_> {
    fn reaches(&mut self, routine: RoutineId, root: Root) -> bool {
        if !self.known.contains_key(&routine) {
            let roots = self.explore(routine);
            self.known.insert(routine, roots);
        }
        self.known[&routine].as_ref().is_none_or(|roots| roots.contains(&root))
    }

    fn explore(&mut self, start: RoutineId) -> Option<HashSet<Root>> {
        let (mut roots, mut seen, mut waiting) =
            (HashSet::new(), HashSet::from([start]), vec![start]);
        while let Some(routine) = waiting.pop() {
            let effects = &self.survey.routines[routine];
            let work = 1 + effects.callees.len() + effects.outer_variables.len();
            self.budget = self.budget.checked_sub(work)?;
            let is_alias = |&id: &VariableId| self.program.variables[id].role == Role::VarParameter;
            if effects.calls_parameter
                || self.program.routines[routine].is_external
                || effects.outer_variables.iter().any(is_alias)
            {
                return None;
            }
            roots.extend(effects.outer_variables.iter().copied().map(Root::Variable));
            roots.extend(effects.follows_pointers.then_some(Root::Heap));
            roots.extend(effects.uses_files.then_some(Root::Buffer));
            waiting.extend(effects.callees.iter().filter(|&&callee| seen.insert(callee)));
        }
        Some(roots)
    }
}
