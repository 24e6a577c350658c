//! Where each variable is stored, how `var` parameters are passed, and where checks are needed.

mod aliasing;
mod cancel;
mod frame_size;
mod hints;
mod steps;
mod summary;

pub(crate) use frame_size::FrameSize;
pub(crate) use hints::InlineHint;

use crate::translate::ir::graph::{Sccs, reachable};
use crate::translate::ir::{Callee, Ir, MAIN, Role, RoutineId};
use crate::translate::tokens::Tokens;
use summary::{Summary, summarize};

/// The decisions that need a view of the whole program, made before any Rust is written.
///
/// Every routine, nested or not, becomes a method of the generated `Program`. So whatever one
/// routine must see of another's variables has to be inside `Program`. The plan keeps a variable in
/// a Rust local unless that rules it out. If a routine takes places, every variable that is passed
/// to it is `Global` or in a `Frame`.
pub(crate) struct Plan {
    /// By variable.
    pub storage: Vec<Storage>,
    pub routines: Vec<RoutinePlan>,
    /// The recursive routines with frames that enclose a routine passed as an argument. A routine
    /// value records the current activation of each, as a closure would.
    pub closure_frames: Vec<RoutineId>,
    /// By variable: whether a file is ever opened for reading.
    pub is_read: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Storage {
    /// A field of the program.
    Global,
    /// A variable or parameter of the method.
    Local,
    /// The variable of a Rust `for`, declared anew by each loop that it controls.
    LoopVariable,
    /// A field of its routine's frame, which the program holds so that others can reach it.
    Frame,
}

pub(crate) struct RoutinePlan {
    /// Whether its `var` parameters name places in the program, instead of being `&mut`.
    pub takes_places: bool,
    pub has_frame: bool,
    /// Whether it has a frame, and can be active more than once.
    pub stacks_frames: bool,
    /// Whether it checks for runaway recursion. Every cycle of calls has a routine that does.
    pub checks_stack: bool,
    /// Only for a recursive routine.
    pub frame_size: Option<FrameSize>,
    pub hint: InlineHint,
}

/// Plans the program. Rust code always calls with `&mut`, so each routine of the main block that
/// takes places gets a forwarder. Those have variables and calls too, so the plan is then made
/// again. Last, the loops get their checks for cancelling.
pub(crate) fn plan(tokens: &Tokens, ir: &mut Ir) -> Plan {
    let mut plan = Plan::new(tokens, ir);
    let needs_forwarder = |&id: &RoutineId| {
        let routine = &ir.routines[id];
        routine.parent == Some(MAIN)
            && routine.forwards_to.is_none()
            && plan.routines[id].takes_places
    };
    let targets: Vec<_> = (0..ir.routines.len()).filter(needs_forwarder).collect();
    if !targets.is_empty() {
        for routine in targets {
            ir.add_forwarder(routine, true);
        }
        plan = Plan::new(tokens, ir);
    }
    cancel::insert_checks(ir, &plan.routines);
    plan
}

impl Plan {
    fn new(tokens: &Tokens, ir: &Ir) -> Self {
        let summary = summarize(tokens, ir);
        let mut storage: Vec<_> =
            (0..ir.variables.len()).map(|id| storage_of(ir, &summary, id)).collect();
        let takes_places = aliasing::decide(ir, &summary, &mut storage);
        let hints = hints::hints(ir, &summary);
        let (is_recursive, checks_stack) = recursion(ir, &summary, &hints);
        let routines = ir.routines.iter().enumerate().map(|(id, routine)| {
            let has_frame = routine.variables().any(|variable| storage[variable] == Storage::Frame);
            // A jump to a recursive routine must know which activation it means.
            let stacks_frames =
                is_recursive[id] && (has_frame || !routine.nonlocal_labels.is_empty());
            RoutinePlan {
                takes_places: takes_places[id],
                has_frame: has_frame || stacks_frames,
                stacks_frames,
                checks_stack: checks_stack[id],
                frame_size: is_recursive[id].then(|| FrameSize::of(ir, id, &summary.routines[id])),
                hint: hints[id],
            }
        });
        let routines: Vec<_> = routines.collect();

        let passed = (0..routines.len()).filter(|&id| summary.routines[id].is_passed);
        let around = passed.flat_map(|id| ir.ancestors(id));
        let mut closure_frames: Vec<_> = around.filter(|&id| routines[id].stacks_frames).collect();
        closure_frames.sort_unstable();
        closure_frames.dedup();
        Self { storage, routines, closure_frames, is_read: files_read(ir, &summary) }
    }
}

fn storage_of(ir: &Ir, summary: &Summary, id: usize) -> Storage {
    let (variable, usage) = (&ir.variables[id], &summary.variables[id]);
    let is_reentered = !ir.routines[variable.owner].nonlocal_labels.is_empty();
    match variable.role {
        Role::Temporary(_) => Storage::Local,
        _ if variable.owner == MAIN => Storage::Global,
        _ if usage.is_captured => Storage::Frame,
        Role::Declared if !usage.is_used_outside_loops => Storage::LoopVariable,
        // These must outlive the body's method, when a jump or a fault leaves it.
        _ if ir.owns_files(id) || is_reentered => Storage::Frame,
        _ => Storage::Local,
    }
}

/// For each routine, whether it is recursive, and whether it must check the stack.
fn recursion(ir: &Ir, summary: &Summary, hints: &[InlineHint]) -> (Vec<bool>, Vec<bool>) {
    // Two extra nodes stand for the unknown callees of a routine parameter and of an `external`
    // routine.
    let count = ir.routines.len();
    let (any_passed, any_public) = (count, count + 1);
    let mut callees: Vec<_> =
        summary.routines.iter().map(|effects| effects.callees.clone()).collect();
    callees.resize(count + 2, Vec::new());
    for (id, routine) in ir.routines.iter().enumerate() {
        callees[id].extend(summary.routines[id].calls_parameter.then_some(any_passed));
        callees[id].extend(routine.is_external.then_some(any_public));
        callees[any_passed].extend(summary.routines[id].is_passed.then_some(id));
        callees[any_public].extend((routine.parent == Some(MAIN)).then_some(id));
    }
    let components = Sccs::new(&callees);
    // Every cycle has a call to a routine that begins no earlier than its caller. Only that routine
    // checks, or else its caller, if the check would be inlined in many places.
    let is_inlined = |id: usize| hints.get(id) == Some(&InlineHint::Always);
    let begins = |id: usize| ir.routines.get(id).map_or(0, |routine| routine.begins);
    let mut checks_stack = vec![false; count + 2];
    for (caller, callees) in callees.iter().enumerate() {
        for &callee in callees {
            let checker = if caller < count && is_inlined(callee) { caller } else { callee };
            checks_stack[checker] |=
                components.of[callee] == components.of[caller] && begins(callee) >= begins(caller);
        }
    }
    (components.of.iter().map(|&component| components.is_cyclic[component]).collect(), checks_stack)
}

/// For each variable, whether it may be `reset`, directly or as a `var` parameter.
fn files_read(ir: &Ir, summary: &Summary) -> Vec<bool> {
    let mut read: Vec<_> =
        (0..ir.variables.len()).filter(|&id| summary.variables[id].is_reset).collect();
    let mut arguments_of = vec![Vec::new(); ir.variables.len()];
    for call in &summary.calls {
        for &(position, argument) in &call.variables {
            match call.callee {
                Callee::Routine(id) if !ir.routines[id].is_external => {
                    let parameter = ir.routines[id].parameters[position];
                    arguments_of[parameter].extend(argument.root_variable());
                }
                _ => read.extend(argument.root_variable()),
            }
        }
    }
    reachable(&arguments_of, read)
}
