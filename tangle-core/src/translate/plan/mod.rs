//! Where each variable lives, and how `var` parameters are passed.

mod aliasing;
mod hints;
mod survey;

pub use hints::Hint;

use super::graph::{Components, reachable};
use super::input::Input;
use super::ir::{Callee, MAIN, Program, Role, RoutineId};
use survey::{Survey, survey};

pub struct Plan {
    /// By variable.
    pub homes: Vec<Home>,
    pub routines: Vec<RoutinePlan>,
    /// The routines whose present activation must travel with a routine that is passed.
    pub enclosing: Vec<RoutineId>,
    /// By variable: whether a file is ever opened for reading.
    pub is_read: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// A field of the program.
    Global,
    /// A variable or parameter of the method.
    Local,
    /// Nothing but the variable of Rust's `for`, in each loop that it controls.
    Loop,
    /// A field of its routine's frame, which the program holds so that others can reach it.
    Frame,
}

pub struct RoutinePlan {
    /// Whether its `var` parameters name places in the program, instead of being `&mut`.
    pub takes_places: bool,
    pub has_frame: bool,
    /// Whether it has a frame, and can be active more than once.
    pub stacks_frames: bool,
    /// Every cycle of calls has a routine that does this.
    pub checks_stack: bool,
    pub hint: Hint,
}

/// Plans the program. So that Rust can call every routine of the main block with `&mut`, those
/// that take places gain a second routine in front of them.
pub fn plan(input: &Input, program: &mut Program) -> Plan {
    let plan = Plan::new(input, program);
    let is_hidden = |&id: &RoutineId| {
        let routine = &program.routines[id];
        routine.parent == Some(MAIN)
            && routine.forwards_to.is_none()
            && plan.routines[id].takes_places
    };
    let hidden: Vec<_> = (0..program.routines.len()).filter(is_hidden).collect();
    if hidden.is_empty() {
        return plan;
    }
    for routine in hidden {
        program.add_forwarder(routine, true);
    }
    Plan::new(input, program)
}

impl Plan {
    fn new(input: &Input, program: &Program) -> Self {
        let survey = survey(input, program);
        let mut homes: Vec<_> =
            (0..program.variables.len()).map(|id| home(program, &survey, id)).collect();
        let takes_places = aliasing::decide(program, &survey, &mut homes);
        let (is_recursive, checks_stack) = recursion(program, &survey);
        let routines = program.routines.iter().enumerate().map(|(id, routine)| {
            let has_frame = routine.variables().any(|variable| homes[variable] == Home::Frame);
            // A jump to a recursive routine must know which activation it means.
            let stacks_frames = is_recursive[id] && (has_frame || !routine.landings.is_empty());
            let has_frame = has_frame || stacks_frames;
            RoutinePlan {
                takes_places: takes_places[id],
                has_frame,
                stacks_frames,
                checks_stack: checks_stack[id],
                hint: Hint::of(&survey.routines[id]),
            }
        });
        let routines: Vec<_> = routines.collect();

        let passed = (0..routines.len()).filter(|&id| survey.routines[id].is_passed);
        let around = passed.flat_map(|id| program.ancestors(id));
        let mut enclosing: Vec<_> = around.filter(|&id| routines[id].stacks_frames).collect();
        enclosing.sort_unstable();
        enclosing.dedup();
        Self { homes, routines, enclosing, is_read: files_read(program, &survey) }
    }
}

fn home(program: &Program, survey: &Survey, id: usize) -> Home {
    let (variable, usage) = (&program.variables[id], &survey.variables[id]);
    let owns_files = variable.role == Role::Declared && program.types[variable.denoter.ty].has_file;
    match variable.role {
        Role::Temporary(_) => Home::Local,
        _ if variable.owner == MAIN => Home::Global,
        _ if usage.is_captured => Home::Frame,
        Role::Declared if !usage.is_free => Home::Loop,
        // These outlast a body that is left by a jump or a fault.
        _ if owns_files || !program.routines[variable.owner].landings.is_empty() => Home::Frame,
        _ => Home::Local,
    }
}

/// For each routine, whether it is recursive, and whether it must watch the stack.
fn recursion(program: &Program, survey: &Survey) -> (Vec<bool>, Vec<bool>) {
    // Two more nodes stand for what a parameter may call, and for what Rust code may.
    let count = program.routines.len();
    let (any_passed, any_public) = (count, count + 1);
    let mut callees: Vec<_> =
        survey.routines.iter().map(|effects| effects.callees.clone()).collect();
    callees.resize(count + 2, Vec::new());
    for (id, routine) in program.routines.iter().enumerate() {
        callees[id].extend(survey.routines[id].calls_parameter.then_some(any_passed));
        callees[id].extend(routine.is_external.then_some(any_public));
        callees[any_passed].extend(survey.routines[id].is_passed.then_some(id));
        callees[any_public].extend((routine.parent == Some(MAIN)).then_some(id));
    }
    let components = Components::new(&callees);
    // A cycle cannot go from each routine to an earlier one all the way round.
    let begins = |id: usize| program.routines.get(id).map_or(0, |routine| routine.begins);
    let mut checks_stack = vec![false; count + 2];
    for (caller, callees) in callees.iter().enumerate() {
        for &callee in callees {
            checks_stack[callee] |=
                components.of[callee] == components.of[caller] && begins(callee) >= begins(caller);
        }
    }
    (components.of.iter().map(|&component| components.is_cyclic[component]).collect(), checks_stack)
}

fn files_read(program: &Program, survey: &Survey) -> Vec<bool> {
    let mut read: Vec<_> =
        (0..program.variables.len()).filter(|&id| survey.variables[id].is_reset).collect();
    let mut arguments_of = vec![Vec::new(); program.variables.len()];
    for call in &survey.calls {
        for &(position, argument) in &call.variables {
            match call.callee {
                Callee::Routine(id) if !program.routines[id].is_external => {
                    arguments_of[program.routines[id].parameters[position]]
                        .extend(argument.root_variable());
                }
                _ => read.extend(argument.root_variable()),
            }
        }
    }
    reachable(&arguments_of, read)
}
