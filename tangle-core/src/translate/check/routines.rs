//! Declarations of procedures and functions.

use super::{Checker, Entity};
use crate::translate::ir::{
    Denoter, Formal, Notes, Role, Routine, RoutineId, Signature, TypeId, TypeKind,
};
use crate::translate::parse::ast::{self, Body, Heading, Name, Parameter};
use crate::translate::tokens::{Missing, Problem};

/// A heading, with its types looked up.
struct ResolvedHeading {
    parameters: Vec<(Name, Role, Denoter)>,
    result: Option<Denoter>,
    signature: TypeId,
}

impl Checker<'_> {
    pub(super) fn declare_routine(&mut self, routine: &ast::Routine) {
        let heading = &routine.heading;
        if matches!(routine.body, Body::External) && self.is_system_routine(heading) {
            return;
        }
        let before = self.notes_before(heading.name.at);
        let (id, names) = match self.scopes.local(heading.name.key) {
            Some(Entity::Routine(id)) if self.forwards.contains_key(&id) => {
                self.complete_forward(id, routine);
                (id, self.forwards.remove(&id).unwrap_or_default())
            }
            _ => self.new_routine(heading),
        };
        self.ir.routines[id].notes = Notes { before, after: self.notes_after(routine.end) };
        match &routine.body {
            Body::Forward => drop(self.forwards.insert(id, names)),
            Body::External => self.ir.routines[id].is_external = true,
            Body::Block(block) => self.routine_block(id, &names, block),
        }
    }

    /// Reports the routines from `first` on that are still only `forward`.
    pub(super) fn require_bodies(&mut self, first: RoutineId) {
        for id in first..self.ir.routines.len() {
            if self.forwards.remove(&id).is_some() {
                let at = self.ir.routines[id].name;
                let name = self.tokens.quote(at);
                let message = format!("`{name}` is declared `forward`, but its body never comes");
                self.report(Problem::new(at, message).missing(Missing::Declaration));
            }
        }
    }

    /// Knuth's compiler needs some of its own routines, such as `break_in`, declared `extern` with
    /// a parameter of type `file`. Such a declaration is ignored.
    fn is_system_routine(&self, heading: &Heading) -> bool {
        let takes_any_file = |parameter: &Parameter| match parameter {
            Parameter::Variables { ty, .. } => matches!(ty.kind, ast::TypeKind::File(None)),
            Parameter::Routine(_) => false,
        };
        self.scopes.is_required(heading.name.key) && heading.parameters.iter().any(takes_any_file)
    }

    fn new_routine(&mut self, heading: &Heading) -> (RoutineId, Vec<Name>) {
        let (resolved, id) = (self.resolve_heading(heading), self.ir.routines.len());
        self.ir.routines.push(Routine::new(heading.name.at, Some(self.routine)));
        self.ir.routines[id].signature = resolved.signature;
        self.declare(heading.name, Entity::Routine(id));
        self.scopes.open();
        for &(name, role, denoter) in &resolved.parameters {
            let variable = self.ir.add_variable(name.at, id, role, denoter);
            self.declare(name, Entity::Variable(variable));
        }
        self.scopes.close();
        if let Some(result) = resolved.result {
            let variable = self.ir.add_variable(heading.name.at, id, Role::Result, result);
            self.ir.routines[id].result = Some(variable);
        }
        (id, resolved.parameters.iter().map(|&(name, ..)| name).collect())
    }

    /// The heading may be given again in full, as most compilers allow.
    fn complete_forward(&mut self, id: RoutineId, routine: &ast::Routine) {
        let (heading, first) = (&routine.heading, &self.ir.routines[id]);
        let (declared, signature) = (first.name, first.signature);
        self.index.uses.push((declared, heading.name.at));
        let agrees = if heading.parameters.is_empty() && heading.result.is_none() {
            heading.is_function == first.result.is_some()
        } else {
            let resolved = self.resolve_heading(heading);
            let keys = resolved.parameters.iter().map(|(name, ..)| name.key);
            resolved.signature == signature
                && keys.eq(self.forwards[&id].iter().map(|name| name.key))
        };
        if matches!(routine.body, Body::Forward) {
            self.declared_twice(heading.name.at, declared);
        } else if !agrees {
            let problem =
                Problem::new(heading.name.at, "this heading differs from the `forward` one");
            self.report(problem.related(declared, "declared `forward` here"));
        }
    }

    fn routine_block(&mut self, id: RoutineId, names: &[Name], block: &ast::Block) {
        let outer = std::mem::replace(&mut self.routine, id);
        self.scopes.open();
        for (&name, &variable) in names.iter().zip(&self.ir.routines[id].parameters) {
            self.scopes.bind(name, Entity::Variable(variable));
        }
        let problems = self.problems.len();
        self.block(block);
        self.scopes.close();
        self.routine = outer;

        let is_assigned = self.results_assigned.remove(&id);
        let routine = &self.ir.routines[id];
        if routine.result.is_some() && !is_assigned && problems == self.problems.len() {
            let name = self.tokens.quote(routine.name);
            let problem = Problem::new(routine.name, format!("`{name}` never gives its result"));
            let help = format!("a function needs an assignment `{name}:=...`");
            self.report(problem.help(help).missing(Missing::Statement));
        }
    }

    fn resolve_heading(&mut self, heading: &Heading) -> ResolvedHeading {
        let mut parameters = Vec::new();
        for parameter in &heading.parameters {
            match parameter {
                Parameter::Routine(inner) => {
                    let signature = self.resolve_heading(inner).signature;
                    parameters.push((inner.name, Role::ValueParameter, signature.into()));
                }
                Parameter::Variables { names, by_reference, ty } => {
                    let mut denoter = self.denoter(ty, names[0].at);
                    if !by_reference && self.ir.types[denoter.ty].has_file {
                        self.error(ty.at, "a file must be a `var` parameter");
                        denoter = TypeId::ERROR.into();
                    }
                    let role =
                        if *by_reference { Role::VarParameter } else { Role::ValueParameter };
                    parameters.extend(names.iter().map(|&name| (name, role, denoter)));
                }
            }
        }
        let result = heading.is_function.then(|| self.result_type(heading));
        let formal = |&(_, role, denoter): &(Name, Role, Denoter)| Formal {
            ty: denoter.ty,
            by_reference: role == Role::VarParameter,
        };
        let signature = Signature {
            parameters: parameters.iter().map(formal).collect(),
            result: result.map_or(TypeId::NOTHING, |result| result.ty),
        };
        let types = &mut self.ir.types;
        let signature = *self.signatures.entry(signature).or_insert_with_key(|signature| {
            types.add(TypeKind::Routine(signature.clone()), false, Some(heading.name.at))
        });
        ResolvedHeading { parameters, result, signature }
    }

    fn result_type(&mut self, heading: &Heading) -> Denoter {
        let Some(name) = heading.result else {
            self.error(heading.name.at, "a function needs the type of its result");
            return TypeId::ERROR.into();
        };
        let (denoter, types) = (self.named_type(name), &self.ir.types);
        if types.is_structure(denoter.ty) || types.is_file(denoter.ty) || types.is_set(denoter.ty) {
            self.error(name.at, "a function's result must be an ordinal, a real or a pointer");
            return TypeId::ERROR.into();
        }
        denoter
    }
}
