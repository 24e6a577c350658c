//! Routines, as methods of the program.

use super::Emitter;
use super::loops::OpenScope;
use super::rust::Rust;
use crate::translate::ir::{MAIN, Role, RoutineId, VariableId};
use crate::translate::plan::{Hint, Home};
use crate::translate::types::TypeId;

/// The state of the method that is being written.
pub struct Method {
    pub routine: RoutineId,
    /// The statements that must precede the present one.
    pub prelude: Vec<String>,
    /// How many temporaries the present statement has made of each word.
    temporaries: Vec<(&'static str, usize)>,
    pub scopes: Vec<OpenScope>,
    /// The variables of Rust's open `for` loops.
    pub controls: Vec<(VariableId, Rust)>,
    /// The step before, in a long chain of operators.
    pub previous: Option<Rust>,
}

/// What the written statements do with a variable.
#[derive(Clone, Copy, Default)]
pub struct Use {
    pub is_named: bool,
    pub is_written: bool,
}

impl Method {
    pub fn new(routine: RoutineId) -> Self {
        let (prelude, temporaries, scopes, controls) = Default::default();
        Self { routine, prelude, temporaries, scopes, controls, previous: None }
    }
}

impl Emitter<'_> {
    pub(super) fn routine(&mut self, id: RoutineId) -> String {
        self.method = Method::new(id);
        let routine = &self.program.routines[id];
        if routine.is_external {
            return String::new();
        }
        let text = self.notes_above(&routine.notes);
        let mut body = self.body(&routine.body);
        if routine.falls_through {
            body += &self.outcome();
        }
        let body = self.locals(id) + &body;

        let name = self.names.routines[id].method.clone();
        let is_public = routine.parent == Some(MAIN)
            && !self.plan.routines[id].takes_places
            && routine.forwards_to.is_none_or(|target| !self.program.routines[target].is_external);
        let hint = match self.plan.routines[id].hint {
            Hint::None => "",
            Hint::Inline => "#[inline]\n",
            Hint::Cold => "#[cold]\n",
        };
        let start = format!("{hint}{}fn {name}", if is_public { "pub " } else { "" });
        let files: Vec<_> = routine
            .locals
            .iter()
            .copied()
            .filter(|&it| id != MAIN && self.owns_files(it))
            .collect();
        if files.is_empty() && routine.landings.is_empty() && !self.plan.routines[id].stacks_frames
        {
            let body = self.entry(id) + &body;
            return text + &self.method_item(&start, &routine.parameters, true, &body);
        }

        // What must happen however the body ends goes into a method around it.
        let inner = self.names.methods.claim(format!("{}_body", name.trim_end_matches('_')), "");
        let mut passed = routine.parameters.clone();
        passed.retain(|&parameter| self.plan.homes[parameter] == Home::Local);
        passed.extend(routine.resume);
        let inner_item = self.method_item(&format!("fn {inner}"), &passed, true, &body);
        let around = self.around(id, &inner, &passed, &files);
        text + &self.method_item(&start, &routine.parameters, false, &around)
            + &self.notes.blank_line()
            + &inner_item
    }

    /// What the method returns when it ends well.
    pub(super) fn outcome(&mut self) -> String {
        match self.program.routines[self.method.routine].result {
            Some(result) => format!("Ok({})", self.variable(result)),
            None => "Ok(())".to_owned(),
        }
    }

    pub(super) fn begin_statement(&mut self) {
        self.method.temporaries.clear();
    }

    /// A name that nothing else in the statement has.
    pub(super) fn temporary(&mut self, word: &'static str) -> String {
        let made = &mut self.method.temporaries;
        let position = made.iter().position(|&(other, _)| other == word).unwrap_or_else(|| {
            made.push((word, 0));
            made.len() - 1
        });
        loop {
            made[position].1 += 1;
            let name = if made[position].1 == 1 {
                word.to_owned()
            } else {
                format!("{word}_{}", made[position].1)
            };
            if !self.names.routines[self.method.routine].locals.has(&name) {
                return name;
            }
        }
    }

    pub(super) fn owns_files(&self, id: VariableId) -> bool {
        let variable = &self.program.variables[id];
        variable.role == Role::Declared && self.program.types[variable.denoter.ty].has_file
    }

    /// The value of a frame at the start of a call, or before there has been any.
    pub(super) fn frame_value(&mut self, id: RoutineId, is_called: bool) -> String {
        let mut fields = Vec::new();
        for variable in
            self.program.routines[id].variables().filter(|&it| self.plan.homes[it] == Home::Frame)
        {
            let name = self.names.variables[variable].clone();
            let is_given = is_called
                && matches!(
                    self.program.variables[variable].role,
                    Role::ValueParameter | Role::VarParameter
                );
            fields.push(if is_given {
                name
            } else {
                format!("{name}: {}", self.variable_zero(variable))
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
            let is_local = has_body && self.plan.homes[id] == Home::Local;
            let prefix = if is_local && self.variables[id].is_written { "mut " } else { "" };
            let ty = self.variable_type(id);
            list += &format!(", {prefix}{}: {ty}", self.names.variables[id]);
        }
        let result = self.program.routines[self.method.routine].result;
        let result = result.map(|id| format!("<{}>", self.variable_type(id))).unwrap_or_default();
        format!("{start}(&mut self{list}) -> Result{result} {{\n{body}\n}}\n")
    }

    fn locals(&mut self, id: RoutineId) -> String {
        let (routine, mut text) = (&self.program.routines[id], String::new());
        for &local in &routine.locals {
            let used = self.variables[local];
            if self.plan.homes[local] != Home::Local
                || !used.is_named
                || routine.resume == Some(local)
            {
                continue;
            }
            let notes = &self.program.variables[local].notes;
            let (ty, zero) = (self.variable_type(local), self.variable_zero(local));
            let (mutable, name) =
                (if used.is_written { "mut " } else { "" }, &self.names.variables[local]);
            text += &self.with_notes(notes, &format!("let {mutable}{name}: {ty} = {zero};"));
        }
        text
    }

    /// The first statements of a routine.
    fn entry(&mut self, id: RoutineId) -> String {
        let (plan, mut text) = (&self.plan.routines[id], String::new());
        if plan.checks_stack {
            text += &format!(
                "self.host.check_stack({})?;\n",
                self.line(self.program.routines[id].name)
            );
        }
        if plan.has_frame && !plan.stacks_frames {
            let frame = self.frame_value(id, true);
            text += &format!("self.{} = {frame};\n", self.names.routines[id].frame);
        }
        text
    }

    /// The body of the method that enters and leaves a routine, and catches the jumps to it.
    fn around(
        &mut self,
        id: RoutineId,
        inner: &str,
        passed: &[VariableId],
        files: &[VariableId],
    ) -> String {
        self.begin_statement();
        let (routine, mut text, mut leaving) =
            (&self.program.routines[id], self.entry(id), Vec::new());
        if self.plan.routines[id].stacks_frames {
            let (frame, caller) = (self.frame_value(id, true), self.temporary("caller"));
            let (all, live) =
                (&self.names.routines[id].activations, &self.names.routines[id].frame);
            text += &format!("let {caller} = self.{all}.enter(&mut self.{live}, {frame});\n");
            leaving.push(format!("self.{all}.leave(&mut self.{live}, {caller});\n"));
        }
        for &file in files {
            let variable = self.variable(file);
            text += &format!("self.host.attach_all(&mut {variable});\n");
            leaving.push(format!("self.host.release_all(&mut {variable});\n"));
        }
        let arguments: Vec<_> =
            passed.iter().map(|&it| self.names.variables[it].as_str()).collect();
        let mut run = format!("self.{inner}({})", arguments.join(", "));
        if let Some(resume) = routine.resume.map(|resume| &self.names.variables[resume]) {
            let catches = routine.landings.iter().map(|&label| {
                let (target, marker) =
                    (self.jump_target(label), self.program.labels[label].marker());
                format!("Err(jump) if jump.jumps_to({target}) => {marker},\n")
            });
            text += &format!("let mut {resume} = 0;\n");
            run = format!(
                "loop {{\n{resume} = match {run} {{\n{}outcome => break outcome,\n}};\n}}",
                catches.collect::<String>()
            );
        }
        if leaving.is_empty() {
            return text + &run;
        }
        let (outcome, leaving) =
            (self.temporary("outcome"), String::from_iter(leaving.into_iter().rev()));
        format!("{text}let {outcome} = {run};\n{leaving}{outcome}")
    }

    pub(super) fn variable_type(&mut self, id: VariableId) -> String {
        let denoter = self.program.variables[id].denoter;
        match (self.is_indirect(id), self.is_reference(id)) {
            (_, true) => self.reference_type(denoter.ty),
            (true, _) => format!("&mut {}", self.denoted(denoter)),
            _ => self.denoted(denoter),
        }
    }

    pub(super) fn variable_zero(&mut self, id: VariableId) -> String {
        let ty: TypeId = self.program.type_of(id);
        if self.is_reference(id) { self.reference_zero(ty) } else { self.zero(ty) }
    }
}
