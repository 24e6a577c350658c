//! Calls, and routines as values.

use super::Emitter;
use super::places::{Access, Place};
use super::rust::{Repr, Rust, Span};
use crate::translate::ir::{Callee, Expr, RoutineId};
use crate::translate::plan::Home;
use crate::translate::types::{Formal, TypeId};

impl Emitter<'_> {
    pub(super) fn call(&mut self, expr: &Expr, callee: Callee, arguments: &[Expr]) -> Rust {
        let (result, line) = (expr.ty, self.line(expr.at));
        let formals = &self.program.signature_of(callee).parameters;
        let (texts, lent) = self.arguments(callee, formals, arguments);
        let (mut afterwards, texts) = self.lend(lent, texts);
        let mut call = match callee {
            Callee::Routine(id) => {
                let call = format!("self.{}({})", self.names.routines[id].method, texts.join(", "));
                match self.program.routines[id].is_external {
                    true => {
                        format!("supplied::<{}>({call}, {line})", self.type_name(result, false))
                    }
                    false => call,
                }
            }
            Callee::Parameter(id) => {
                let mut code = self.variable(id);
                let mut texts = texts;
                if !self.plan.enclosing.is_empty() {
                    // The arguments and the routine are those of the present activations.
                    let values = texts.into_iter().map(|text| Rust::atom(text, Repr::Other));
                    texts = values.map(|value| self.hoist("argument", value).text).collect();
                    let (routine, around) = (self.temporary("routine"), self.temporary("around"));
                    let switch = self.switch_method();
                    self.method.prelude.push(format!("let ({routine}, {around}) = {code};\n"));
                    self.method.prelude.push(format!("let {around} = self.{switch}({around});\n"));
                    afterwards.push(format!("self.{switch}({around});\n"));
                    code = routine;
                } else if self.plan.homes[id] == Home::Frame {
                    code = format!("({code})");
                }
                texts.insert(0, "self".to_owned());
                format!("{code}({})", texts.join(", "))
            }
        };
        if !afterwards.is_empty() {
            call = self.hoist("outcome", Rust::atom(call, Repr::Other)).text;
            self.method.prelude.append(&mut afterwards);
        }
        let types = &self.program.types;
        let value = Rust::atom(call + "?", self.layout.stored(types, result, false));
        let declared = types.range(result).map(|(low, high)| Span::of((low.min(0), high.max(0))));
        Rust { declared: declared.unwrap_or(value.sure), ..value }
    }

    /// A routine as an argument. It takes along the activations that it may need to see.
    pub(super) fn routine_value(&mut self, routine: RoutineId) -> Rust {
        let code = format!("Self::{}", self.names.routines[routine].method);
        if self.plan.enclosing.is_empty() {
            return Rust::atom(code, Repr::Other);
        }
        let ty = self.code_type(self.program.routines[routine].signature);
        let around = self
            .plan
            .enclosing
            .iter()
            .map(|&id| format!("self.{}.present()", self.names.routines[id].activations));
        Rust::atom(
            format!("({code} as {ty}, [{}])", around.collect::<Vec<_>>().join(", ")),
            Repr::Other,
        )
    }

    /// A value of its own, from one that may still be in its place.
    pub(super) fn owned(&self, value: Rust, ty: TypeId) -> Rust {
        match self.layout.of(ty).is_copy {
            true => value,
            false => Rust::atom(value.receiver() + ".duplicate()", Repr::Other),
        }
    }

    /// The method that makes some activations the present ones.
    pub(super) fn switch_method(&mut self) -> String {
        let claim = || self.names.methods.claim("switch_activations".to_owned(), "");
        self.names.switch.get_or_insert_with(claim).clone()
    }

    /// The texts of the arguments, but for the places that must be lent as copies.
    fn arguments(
        &mut self,
        callee: Callee,
        formals: &[Formal],
        arguments: &[Expr],
    ) -> (Vec<String>, Vec<(usize, Place)>) {
        let types = &self.program.types;
        let takes_places = match callee {
            Callee::Routine(id) => self.plan.routines[id].takes_places,
            Callee::Parameter(_) => true,
        };
        let is_indirect = |formal: &Formal| formal.by_reference && !types.is_file(formal.ty);
        let borrowed = arguments
            .iter()
            .zip(formals)
            .filter(|(_, formal)| !takes_places && is_indirect(formal));
        let borrowed: Vec<_> =
            borrowed.filter_map(|(argument, _)| argument.root_variable()).collect();

        let (mut texts, mut lent) = (Vec::with_capacity(arguments.len()), Vec::new());
        for (position, (argument, formal)) in arguments.iter().zip(formals).enumerate() {
            let repr = self.layout.stored(types, formal.ty, false);
            let entangled = borrowed.iter().filter(|&&id| argument.mentions(id)).count();
            let text = if !is_indirect(formal) {
                let value = self.stored(argument, formal.ty, repr);
                self.hoist_if(argument.calls || entangled > 0, "value", value).text
            } else if takes_places {
                let reference = self.reference(argument);
                let is_overtaken = arguments[position + 1..].iter().any(|later| later.calls);
                self.hoist_if(is_overtaken && !self.is_private(argument), "place", reference).text
            } else {
                let is_own =
                    |id: &usize| self.plan.homes[*id] == Home::Local && !self.is_reference(*id);
                let is_alone = argument.root_variable().filter(is_own).is_some_and(|root| {
                    borrowed.iter().filter(|&&other| other == root).count() == 1
                });
                let is_direct = is_alone
                    && self.is_addressable(argument)
                    && self.repr_of_designator(argument) == repr;
                let place = self.place(
                    argument,
                    if is_direct && entangled == 1 { Access::Write } else { Access::Repeated },
                );
                if is_direct {
                    self.borrow(&place)
                } else {
                    lent.push((position, place));
                    String::new()
                }
            };
            texts.push(text);
        }
        (texts, lent)
    }

    /// Copies places into variables for the call. Returns the statements that copy them back.
    fn lend(
        &mut self,
        lent: Vec<(usize, Place)>,
        mut texts: Vec<String>,
    ) -> (Vec<String>, Vec<String>) {
        let mut afterwards = Vec::new();
        for (position, place) in lent {
            let repr = self.layout.stored(&self.program.types, place.ty, false);
            let (name, value) = (self.temporary("lent"), self.read(&place).converted(repr));
            self.method
                .prelude
                .push(format!("let mut {name} = {};\n", self.owned(value, place.ty).text));
            texts[position] = format!("&mut {name}");
            let value = Rust::atom(name, repr).converted(self.repr_of(&place));
            afterwards.push(self.write(&place, &value.text));
        }
        (afterwards, texts)
    }
}
