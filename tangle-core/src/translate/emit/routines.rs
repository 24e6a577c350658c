//! Routines, as methods of the program.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::Emitter;
use super::loops::OpenScope;
use super::names::RoutineNames;
use super::rust_expr::RustExpr;
use crate::translate::ir::{Expr, MAIN, Role, RoutineId, VariableId};
use crate::translate::plan::{FrameSize, InlineHint, Storage};

/// Without optimisation, inlining would only enlarge the caller's frame, and so limit its recursion.
pub(crate) const ALWAYS_INLINE: &str = "#[cfg_attr(not(debug_assertions), inline(always))]\n";

/// The state of the method that is being written.
#[derive(Default)]
pub(crate) struct MethodState {
    pub routine: RoutineId,
    /// The hoisted statements, which must precede the current one.
    pub prelude: String,
    /// How many temporaries of each stem the current statement has.
    pub temporaries: BTreeMap<String, usize>,
    pub scopes: Vec<OpenScope>,
    /// The variables of Rust's open `for` loops.
    pub controls: Vec<(VariableId, RustExpr)>,
    /// The step before, in a long chain of operators.
    pub previous: Option<RustExpr>,
    /// If the method stands for a macro, the names of its parameters.
    pub macro_parameters: Option<Vec<String>>,
    /// Whether a macro's method has needed the line of its use.
    pub uses_line: Cell<bool>,
}

/// What the statements written so far do with a variable. This decides its `let` and its `mut`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    pub is_named: bool,
    pub is_written: bool,
}

impl Emitter<'_> {
    pub(super) fn routine(&mut self, id: RoutineId) -> String {
        self.method = MethodState { routine: id, ..MethodState::default() };
        let routine = &self.ir.routines[id];
        if routine.is_external {
            return String::new();
        }
        let text = self.notes_above(&routine.notes);
        let mut body = self.body(&routine.body);
        if routine.falls_through {
            body += &self.return_value();
        }
        let body = self.locals(id) + &body;

        let name = self.names.routines[id].method.clone();
        let is_public = routine.parent == Some(MAIN)
            && !self.plan.routines[id].takes_places
            && routine.forwards_to.is_none_or(|target| !self.ir.routines[target].is_external);
        let hint = match self.plan.routines[id].hint {
            InlineHint::None => "",
            InlineHint::Inline => "#[inline]\n",
            InlineHint::Always => ALWAYS_INLINE,
            InlineHint::Cold => "#[cold]\n",
        };
        let start = format!("{hint}{}fn {name}", if is_public { "pub " } else { "" });
        let mut files = routine.locals.clone();
        files.retain(|&local| id != MAIN && self.ir.owns_files(local));
        let stacks_frames = self.plan.routines[id].stacks_frames;
        if files.is_empty() && routine.nonlocal_labels.is_empty() && !stacks_frames {
            let body = self.entry(id, false) + &body;
            return text + &self.method_item(&start, &routine.parameters, true, &body);
        }

        // Cleanup must run however the body ends, so the body gets a method of its own inside a
        // wrapper.
        let inner = self.names.methods.claim(format!("{}_body", name.trim_end_matches('_')), "");
        let mut passed = routine.parameters.clone();
        passed.retain(|&parameter| self.plan.storage[parameter] == Storage::Local);
        passed.extend(routine.resume);
        let inner_item = self.method_item(&format!("fn {inner}"), &passed, true, &body);
        let wrapper = self.wrapper_body(id, &inner, &passed, &files);
        text + &self.method_item(&start, &routine.parameters, false, &wrapper)
            + &self.notes.blank_line()
            + &inner_item
    }

    /// What the method returns on success.
    pub(super) fn return_value(&mut self) -> String {
        match self.ir.routines[self.method.routine].result {
            Some(result) => format!("Ok({})", self.variable(result)),
            None => "Ok(())".to_owned(),
        }
    }

    /// What a function returns in place of assigning `value` to its result.
    pub(super) fn returned(&mut self, value: &Expr) -> String {
        let result = self.ir.routines[self.method.routine].result.expect("a function has a result");
        let ty = self.ir.type_of(result);
        self.stored(value, ty, self.layout.stored(ty, false)).into_result()
    }

    pub(super) fn begin_statement(&mut self) {
        self.method.temporaries.clear();
    }

    /// A name that nothing else in the statement has.
    pub(super) fn temporary(&mut self, word: &str) -> String {
        let count = self.method.temporaries.entry(word.to_owned()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { word.to_owned() } else { format!("{word}_{count}") };
            let is_taken = match &self.method.macro_parameters {
                Some(parameters) => name == "value" || parameters.contains(&name),
                None => self.names.routines[self.method.routine].locals.has(&name),
            };
            if !is_taken {
                return name;
            }
        }
    }

    pub(super) fn variables_in(&self, owner: RoutineId, storage: Storage) -> Vec<VariableId> {
        self.ir.routines[owner].variables().filter(|&id| self.plan.storage[id] == storage).collect()
    }

    /// A frame at the start of a call, or, if not `is_called`, in a new `Program`.
    pub(super) fn frame_value(&mut self, id: RoutineId, is_called: bool) -> String {
        let mut fields = Vec::new();
        for variable in self.variables_in(id, Storage::Frame) {
            let name = self.names.variables[variable].clone();
            fields.push(match self.ir.variables[variable].role {
                Role::ValueParameter | Role::VarParameter if is_called => name,
                _ => format!("{name}: {}", self.variable_zero(variable)),
            });
        }
        format!("{} {{ {} }}", self.names.routines[id].frame_type, fields.join(", "))
    }

    fn method_item(
        &mut self,
        start: &str,
        parameters: &[VariableId],
        has_body: bool,
        body: &str,
    ) -> String {
        let mut list = String::new();
        for &id in parameters {
            let is_local = has_body && self.plan.storage[id] == Storage::Local;
            let prefix = if is_local && self.variables[id].is_written { "mut " } else { "" };
            let ty = self.variable_type(id);
            list += &format!(", {prefix}{}: {ty}", self.names.variables[id]);
        }
        let result = self.ir.routines[self.method.routine].result;
        let result = result.map(|id| format!("<{}>", self.variable_type(id))).unwrap_or_default();
        format!("{start}(&mut self{list}) -> Result{result} {{\n{body}\n}}\n")
    }

    fn locals(&mut self, id: RoutineId) -> String {
        let (routine, mut text) = (&self.ir.routines[id], String::new());
        for &local in &routine.locals {
            let (used, storage) = (self.variables[local], self.plan.storage[local]);
            if storage != Storage::Local || !used.is_named || routine.resume == Some(local) {
                continue;
            }
            let notes = &self.ir.variables[local].notes;
            let (ty, zero) = (self.variable_type(local), self.variable_zero(local));
            let mutable = if used.is_written { "mut " } else { "" };
            let name = &self.names.variables[local];
            text += &self.with_notes(notes, &format!("let {mutable}{name}: {ty} = {zero};"));
        }
        text
    }

    /// The first statements of a routine.
    fn entry(&mut self, id: RoutineId, is_wrapper: bool) -> String {
        let (plan, mut text) = (&self.plan.routines[id], String::new());
        if let Some(FrameSize { words, operations }) = plan.frame_size {
            // A wrapper and its body have a frame each.
            let size = (words * if is_wrapper { 2 } else { 1 }, operations);
            let line = self.line(self.ir.routines[id].name);
            text += &match plan.checks_stack {
                true => format!("let _depth = self.host.check_stack({size:?}, {line})?;\n"),
                false => format!("let _depth = self.host.use_stack({size:?});\n"),
            };
        }
        if plan.has_frame && !plan.stacks_frames {
            let frame = self.frame_value(id, true);
            text += &format!("self.{} = {frame};\n", self.names.routines[id].frame);
        }
        text
    }

    /// The body of the wrapper that enters a routine, catches the jumps to its labels, and cleans
    /// up.
    fn wrapper_body(
        &mut self,
        id: RoutineId,
        inner: &str,
        passed: &[VariableId],
        files: &[VariableId],
    ) -> String {
        self.begin_statement();
        let (routine, mut text, mut cleanup) =
            (&self.ir.routines[id], self.entry(id, true), Vec::new());
        if self.plan.routines[id].stacks_frames {
            let (frame, caller) = (self.frame_value(id, true), self.temporary("caller"));
            let RoutineNames { activations: all, frame: live, .. } = &self.names.routines[id];
            text += &format!("let {caller} = self.{all}.enter(&mut self.{live}, {frame});\n");
            cleanup.push(format!("self.{all}.leave(&mut self.{live}, {caller});\n"));
        }
        for &file in files {
            let variable = self.variable(file);
            text += &self.attach(&format!("&mut {variable}"));
            cleanup.push(self.release(&format!("&mut {variable}")));
        }
        let arguments: Vec<_> =
            passed.iter().map(|&it| self.names.variables[it].as_str()).collect();
        let mut run = format!("self.{inner}({})", arguments.join(", "));
        if let Some(resume) = routine.resume.map(|resume| &self.names.variables[resume]) {
            let catches = routine.nonlocal_labels.iter().map(|&label| {
                let value = self.ir.labels[label].state_value();
                format!("Err(jump) if jump.jumps_to({}) => {value},\n", self.jump_target(label))
            });
            let arms = catches.collect::<String>() + "outcome => break outcome,\n";
            text += &format!("let mut {resume} = 0;\n");
            run = format!("loop {{\n{resume} = match {run} {{\n{arms}}};\n}}");
        }
        if cleanup.is_empty() {
            return text + &run;
        }
        let cleanup: String = cleanup.into_iter().rev().collect();
        let outcome = self.temporary("outcome");
        format!("{text}let {outcome} = {run};\n{cleanup}{outcome}")
    }

    pub(super) fn variable_type(&mut self, id: VariableId) -> String {
        let denoter = self.ir.variables[id].denoter;
        match (self.ir.is_indirect(id), self.is_place_parameter(id)) {
            (_, true) => self.place_type(denoter.ty),
            (true, _) => format!("&mut {}", self.denoter_name(denoter)),
            _ => self.denoter_name(denoter),
        }
    }

    pub(super) fn variable_zero(&mut self, id: VariableId) -> String {
        let ty = self.ir.type_of(id);
        if self.is_place_parameter(id) { self.place_zero(ty) } else { self.zero(ty) }
    }
}
