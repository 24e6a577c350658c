//! Calls, and routines as values.

use super::Emitter;
use super::lvalues::{Access, Lvalue};
use super::rust_expr::{Interval, Repr, RustExpr};
use crate::translate::ir::{Callee, Expr, Formal, RoutineId, TypeId};
use crate::translate::plan::Storage;

impl Emitter<'_> {
    pub(super) fn call(&mut self, expr: &Expr, callee: Callee, arguments: &[Expr]) -> RustExpr {
        let (result, line) = (expr.ty, self.line(expr.at));
        let formals = &self.ir.signature_of(callee).parameters;
        let (texts, copied) = self.arguments(callee, formals, arguments);
        let (mut afterwards, texts) = self.copy_in(copied, texts);
        let mut call = match callee {
            Callee::Routine(id) => {
                let call = format!("self.{}({})", self.names.routines[id].method, texts.join(", "));
                match self.ir.routines[id].is_external {
                    true => {
                        format!("supplied::<{}>({call}, {line})", self.type_name(result, false))
                    }
                    false => call,
                }
            }
            Callee::Parameter(id) => {
                let mut code = self.variable(id);
                let mut texts = texts;
                if !self.plan.closure_frames.is_empty() {
                    // Evaluate the arguments and the routine before switching to its activations.
                    let values = texts.into_iter().map(|text| RustExpr::atom(text, Repr::Other));
                    texts = values.map(|value| self.hoist("argument", value).text).collect();
                    let [routine, saved] = ["routine", "activations"].map(|it| self.temporary(it));
                    let switch = format!("self.{}({saved});\n", self.switch_method());
                    self.method.prelude.push(format!("let ({routine}, {saved}) = {code};\n"));
                    self.method.prelude.push(format!("let {saved} = {switch}"));
                    afterwards.push(switch);
                    code = routine;
                } else if self.plan.storage[id] == Storage::Frame {
                    code = format!("({code})");
                }
                texts.insert(0, "self".to_owned());
                format!("{code}({})", texts.join(", "))
            }
        };
        if !afterwards.is_empty() {
            call = self.hoist("outcome", RustExpr::atom(call, Repr::Other)).text;
            self.method.prelude.append(&mut afterwards);
        }
        let types = &self.ir.types;
        let value = RustExpr::atom(call + "?", self.layout.stored(types, result, false));
        let declared =
            types.range(result).map(|(low, high)| Interval::of((low.min(0), high.max(0))));
        RustExpr { declared: declared.unwrap_or(value.proven), ..value }
    }

    /// A routine as an argument: a function pointer, and the activations whose variables it may
    /// use.
    pub(super) fn routine_value(&mut self, routine: RoutineId) -> RustExpr {
        let code = format!("Self::{}", self.names.routines[routine].method);
        if self.plan.closure_frames.is_empty() {
            return RustExpr::atom(code, Repr::Other);
        }
        let ty = self.fn_pointer_type(self.ir.routines[routine].signature);
        let current =
            |&id: &RoutineId| format!("self.{}.current()", self.names.routines[id].activations);
        let activations: Vec<_> = self.plan.closure_frames.iter().map(current).collect();
        RustExpr::atom(format!("({code} as {ty}, [{}])", activations.join(", ")), Repr::Other)
    }

    /// An owned value from an lvalue's: the same text if the type is `Copy`, or else a duplicate.
    pub(super) fn owned(&self, value: RustExpr, ty: TypeId) -> RustExpr {
        match self.layout.of(ty).is_copy {
            true => value,
            false => RustExpr::atom(value.receiver() + ".duplicate()", Repr::Other),
        }
    }

    /// The method that makes some activations the current ones.
    pub(super) fn switch_method(&mut self) -> String {
        let claim = || self.names.methods.claim("switch_activations".to_owned(), "");
        self.names.switch.get_or_insert_with(claim).clone()
    }

    /// The text of each argument, and the `var` arguments that must be copied in and out, whose
    /// texts [`Self::copy_in`] supplies.
    fn arguments(
        &mut self,
        callee: Callee,
        formals: &[Formal],
        arguments: &[Expr],
    ) -> (Vec<String>, Vec<(usize, Lvalue)>) {
        let types = &self.ir.types;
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

        let (mut texts, mut copied) = (Vec::with_capacity(arguments.len()), Vec::new());
        for (position, (argument, formal)) in arguments.iter().zip(formals).enumerate() {
            let repr = self.layout.stored(types, formal.ty, false);
            let borrows_mentioned = borrowed.iter().filter(|&&id| argument.mentions(id)).count();
            let text = if !is_indirect(formal) {
                let value = self.stored(argument, formal.ty, repr);
                self.hoist_if(argument.calls || borrows_mentioned > 0, "value", value).text
            } else if takes_places {
                let place = self.place(argument);
                let has_later_call = arguments[position + 1..].iter().any(|later| later.calls);
                self.hoist_if(has_later_call && !self.is_local_only(argument), "place", place).text
            } else {
                // A local that no other argument borrows is passed directly. The rest are copied.
                let is_own = |id: &usize| {
                    self.plan.storage[*id] == Storage::Local && !self.is_place_parameter(*id)
                };
                let is_alone = argument.root_variable().filter(is_own).is_some_and(|root| {
                    borrowed.iter().filter(|&&other| other == root).count() == 1
                });
                let is_direct = is_alone
                    && self.is_addressable(argument)
                    && self.repr_of_designator(argument) == repr;
                let is_used_once = is_direct && borrows_mentioned == 1;
                let access = if is_used_once { Access::Write } else { Access::Repeated };
                let lvalue = self.lvalue(argument, access);
                if is_direct {
                    self.borrow(&lvalue)
                } else {
                    copied.push((position, lvalue));
                    String::new()
                }
            };
            texts.push(text);
        }
        (texts, copied)
    }

    /// Copies `var` arguments into temporaries. Returns the statements that copy them back, and the
    /// completed texts of the arguments.
    fn copy_in(
        &mut self,
        copied: Vec<(usize, Lvalue)>,
        mut texts: Vec<String>,
    ) -> (Vec<String>, Vec<String>) {
        let mut afterwards = Vec::new();
        for (position, lvalue) in copied {
            let repr = self.layout.stored(&self.ir.types, lvalue.ty, false);
            let (name, value) = (self.temporary("copy"), self.read(&lvalue).converted(repr));
            self.method
                .prelude
                .push(format!("let mut {name} = {};\n", self.owned(value, lvalue.ty).text));
            texts[position] = format!("&mut {name}");
            let value = RustExpr::atom(name, repr).converted(self.repr_of(&lvalue));
            afterwards.push(self.write(&lvalue, &value.text));
        }
        (afterwards, texts)
    }
}
