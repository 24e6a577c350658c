//! Calls, and routines as values.

use super::Emitter;
use super::lvalues::{Access, Lvalue};
use super::rust_expr::RustExpr;
use crate::translate::ir::{Callee, Expr, Formal, RoutineId, TypeId};
use crate::translate::plan::Storage;

impl Emitter<'_> {
    pub(super) fn call(&mut self, expr: &Expr, callee: Callee, arguments: &[Expr]) -> RustExpr {
        let (result, line) = (expr.ty, self.line(expr.at));
        let (mut texts, copied) = self.arguments(callee, arguments);
        let mut afterwards = String::new();
        for (position, lvalue) in copied {
            let (name, copy_back) = self.copy_in(&lvalue);
            texts[position] = format!("&mut {name}");
            afterwards += &copy_back;
        }
        let mut call = match callee {
            Callee::Routine(id) => {
                let call = format!("self.{}({})", self.names.routines[id].method, texts.join(", "));
                if self.ir.routines[id].is_external {
                    format!("supplied::<{}>({call}, {line})", self.type_name(result, false))
                } else {
                    call
                }
            }
            Callee::Parameter(id) => {
                let mut code = self.variable(id);
                if !self.plan.closure_frames.is_empty() {
                    // Evaluate the arguments and the routine before switching to its activations.
                    let values = texts.into_iter().map(RustExpr::other);
                    texts = values.map(|value| self.hoist("argument", value).text).collect();
                    let [routine, saved] = ["routine", "activations"].map(|it| self.temporary(it));
                    let switch = format!("self.{}({saved});\n", self.switch_method());
                    self.method.prelude += &format!("let ({routine}, {saved}) = {code};\n");
                    self.method.prelude += &format!("let {saved} = {switch}");
                    afterwards += &switch;
                    code = routine;
                } else if self.plan.storage[id] == Storage::Frame {
                    code = format!("({code})");
                }
                texts.insert(0, "self".to_owned());
                format!("{code}({})", texts.join(", "))
            }
        };
        if !afterwards.is_empty() {
            call = self.hoist("outcome", RustExpr::other(call)).text;
            self.method.prelude += &afterwards;
        }
        let value = RustExpr::atom(call + "?", self.layout.stored(result, false));
        RustExpr { declared: self.declared_interval(result).unwrap_or(value.proven), ..value }
    }

    /// A routine as an argument: a function pointer, and the activations whose variables it may
    /// use.
    pub(super) fn routine_value(&mut self, routine: RoutineId) -> RustExpr {
        let code = format!("Self::{}", self.names.routines[routine].method);
        if self.plan.closure_frames.is_empty() {
            return RustExpr::other(code);
        }
        let ty = self.fn_pointer_type(self.ir.routines[routine].signature);
        let current =
            |&id: &RoutineId| format!("self.{}.current()", self.names.routines[id].activations);
        let activations: Vec<_> = self.plan.closure_frames.iter().map(current).collect();
        RustExpr::other(format!("({code} as {ty}, [{}])", activations.join(", ")))
    }

    /// An owned value from an lvalue's: the same text if the type is `Copy`, or else a duplicate.
    pub(super) fn owned(&self, value: RustExpr, ty: TypeId) -> RustExpr {
        match self.layout.of(ty).is_copy {
            true => value,
            false => RustExpr::other(value.receiver() + ".duplicate()"),
        }
    }

    /// The method that makes some activations the current ones.
    fn switch_method(&mut self) -> String {
        let claim = || self.names.methods.claim("switch_activations".to_owned(), "");
        self.names.switch.get_or_insert_with(claim).clone()
    }

    /// The text of each argument. It is empty for the `var` arguments that must be copied in and
    /// out, which are returned with their positions.
    fn arguments(&mut self, callee: Callee, all: &[Expr]) -> (Vec<String>, Vec<(usize, Lvalue)>) {
        let (types, formals) = (&self.ir.types, &self.ir.signature_of(callee).parameters);
        let takes_places = match callee {
            Callee::Routine(id) => self.plan.routines[id].takes_places,
            Callee::Parameter(_) => true,
        };
        let is_indirect = |formal: &Formal| formal.by_reference && !types.is_file(formal.ty);
        let borrowed = all.iter().zip(formals).filter(|(_, it)| !takes_places && is_indirect(it));
        let borrowed: Vec<_> = borrowed.filter_map(|(it, _)| it.root_variable()).collect();

        let (mut texts, mut copied) = (Vec::with_capacity(all.len()), Vec::new());
        for (position, (argument, formal)) in all.iter().zip(formals).enumerate() {
            let repr = self.layout.stored(formal.ty, false);
            let borrows_mentioned = borrowed.iter().filter(|&&id| argument.mentions(id)).count();
            let text = if !is_indirect(formal) {
                let value = self.stored(argument, formal.ty, repr);
                self.hoist_if(argument.calls || borrows_mentioned > 0, "value", value).text
            } else if takes_places {
                let place = self.place(argument);
                let has_later_call = all[position + 1..].iter().any(|later| later.calls);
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

    /// Copies a `var` argument to a temporary. Returns its name, and the statement that copies it
    /// back.
    fn copy_in(&mut self, lvalue: &Lvalue) -> (String, String) {
        let repr = self.layout.stored(lvalue.ty, false);
        let (name, value) = (self.temporary("copy"), self.read(lvalue).converted(repr));
        let value = self.owned(value, lvalue.ty).text;
        self.method.prelude += &format!("let mut {name} = {value};\n");
        let copy = RustExpr::atom(&name, repr).converted(self.repr_of(lvalue));
        (name, self.write(lvalue, &copy.text))
    }
}
