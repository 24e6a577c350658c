//! Alias analysis: which routines can take their `var` parameters as `&mut`.
//!
//! A routine can if, at every call, it has no other way to reach an argument. A field of the
//! generated `Program` is then copied in and out, since the call borrows all of `Program`. Any
//! other routine takes *places*: values that say where in `Program` the variable is. Files need
//! neither, since a file variable is a handle.

use std::collections::{HashMap, HashSet};

use super::Storage;
use super::summary::Summary;
use crate::translate::ir::graph::reachable;
use crate::translate::ir::{Callee, Expr, ExprKind, Ir, Role, RoutineId, VariableId};

/// The largest argument that is copied in and out. For a larger one, a place is cheaper.
const MAX_COPY_BYTES: u64 = 64;
/// The search from each callee can be quadratic in all. After this many steps, every routine not
/// yet searched is assumed to reach everything, which is safe.
const MAX_STEPS: usize = 2_000_000;

/// What a designator is a part of. All of a heap counts as one, and so do all buffers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Root {
    Variable(VariableId),
    Heap,
    Buffer,
}

/// Returns for each routine whether it takes places, and moves the locals that places name to
/// frames.
pub(crate) fn decide(ir: &Ir, summary: &Summary, storage: &mut [Storage]) -> Vec<bool> {
    // A node is the statement "this routine takes places" or "this variable is inside `Program`",
    // and an edge is an implication. What is reachable from the `forced` nodes is true.
    // The routines come first. A `var` parameter is inside `Program` if its routine takes places.
    let count = ir.routines.len();
    let node_of = |id: VariableId| match &ir.variables[id] {
        variable if variable.role == Role::VarParameter => variable.owner,
        _ => count + id,
    };
    let (mut implies, mut forced) = (vec![Vec::new(); count + storage.len()], Vec::new());
    for (id, variable) in ir.variables.iter().enumerate() {
        let is_shared = matches!(storage[id], Storage::Global | Storage::Frame)
            || variable.role == Role::VarParameter && summary.routines[variable.owner].is_passed;
        forced.extend((is_shared && !ir.types.is_file(variable.denoter.ty)).then(|| node_of(id)));
    }

    let mut reach = Reach { ir, summary, known: HashMap::new(), budget: MAX_STEPS };
    for call in &summary.calls {
        let mut roots = HashSet::new();
        for (_, argument) in call.variables.iter().filter(|(_, it)| !ir.types.is_file(it.ty)) {
            let (root, node) = (root_of(argument), argument.root_variable().map(node_of));
            let callee = match call.callee {
                Callee::Routine(callee) if ir.routines[callee].is_external => continue,
                Callee::Routine(callee) => callee,
                Callee::Parameter(_) => {
                    forced.extend(node);
                    continue;
                }
            };
            let is_large = ir.types[argument.ty].bytes > MAX_COPY_BYTES;
            implies[callee].extend(node);
            match node {
                Some(node) if is_large || node < count => implies[node].push(callee),
                None if is_large => forced.push(callee),
                _ => {}
            }
            let is_local = matches!(root, Root::Variable(id) if storage[id] == Storage::Local);
            if !roots.insert(root) || !is_local && reach.reaches(callee, root) {
                forced.push(callee);
            }
        }
    }

    let mut decided = reachable(&implies, forced);
    for (class, &is_shared) in storage.iter_mut().zip(&decided[count..]) {
        if is_shared && *class == Storage::Local {
            *class = Storage::Frame;
        }
    }
    decided.truncate(count);
    decided
}

fn root_of(argument: &Expr) -> Root {
    match *argument.root().kind {
        ExprKind::Variable(variable) => Root::Variable(variable),
        ExprKind::Deref(_) => Root::Heap,
        _ => Root::Buffer,
    }
}

/// The variables that each routine and its callees can reach, other than through parameters.
struct Reach<'a> {
    ir: &'a Ir,
    summary: &'a Summary<'a>,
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
        let (mut roots, mut seen, mut worklist) =
            (HashSet::new(), HashSet::from([start]), vec![start]);
        while let Some(routine) = worklist.pop() {
            let effects = &self.summary.routines[routine];
            let work = 1 + effects.callees.len() + effects.outer_variables.len();
            self.budget = self.budget.checked_sub(work)?;
            let is_alias = |&id: &VariableId| self.ir.variables[id].role == Role::VarParameter;
            if effects.calls_parameter
                || self.ir.routines[routine].is_external
                || effects.outer_variables.iter().any(is_alias)
            {
                return None;
            }
            roots.extend(effects.outer_variables.iter().copied().map(Root::Variable));
            roots.extend(effects.follows_pointers.then_some(Root::Heap));
            roots.extend(effects.uses_files.then_some(Root::Buffer));
            worklist.extend(effects.callees.iter().filter(|&&callee| seen.insert(callee)));
        }
        Some(roots)
    }
}
