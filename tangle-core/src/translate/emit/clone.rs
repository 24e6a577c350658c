//! `Clone` for the program and its frames. It is not derived, because `Clone` may build a boxed
//! array on the stack first.

use super::Emitter;
use super::rust_expr::{Repr, RustExpr};
use crate::translate::ir::{MAIN, RoutineId, TypeKind};
use crate::translate::plan::Storage;

/// The methods that `Clone` brings with it and that take `&self`. In `program.clone()` Rust would
/// prefer them to a routine of that name, which takes `&mut self`.
const CLONE_METHODS: [&str; 3] = ["clone", "to_owned", "clone_into"];

impl Emitter<'_> {
    /// Nothing, if `Clone` would hide one of the web's routines from its callers in Rust.
    pub(super) fn clone_items(&mut self) -> String {
        let mut routines = self.ir.routines.iter().zip(&self.names.routines);
        if routines.any(|(routine, names)| {
            (routine.parent == Some(MAIN) || routine.is_external)
                && CLONE_METHODS.contains(&names.method.as_str())
        }) {
            return String::new();
        }
        let blank = self.notes.blank_line();
        let (mut frames, mut others) = (String::new(), vec!["host"]);
        for (id, (plan, names)) in self.plan.routines.iter().zip(&self.names.routines).enumerate() {
            if plan.has_frame {
                frames += &blank;
                frames += &clone_item(&names.frame_type, &self.copies(id, Storage::Frame));
                others.push(&names.frame);
            }
            if plan.stacks_frames {
                others.push(&names.activations);
            }
        }
        others.extend(self.heaps.values().chain(&self.names.handles).map(String::as_str));
        let mut fields = self.copies(MAIN, Storage::Global);
        fields.extend(others.iter().map(|name| format!("{name}: self.{name}.clone(),\n")));
        blank + &clone_item("Program", &fields) + &frames
    }

    /// The fields that copy a routine's variables.
    fn copies(&self, owner: RoutineId, storage: Storage) -> String {
        let fields = self.variables_in(owner, storage).into_iter().map(|id| {
            let (name, ty) = (&self.names.variables[id], self.ir.type_of(id));
            let own = format!("self.{name}");
            let copy = match self.ir.types[ty].kind {
                _ if self.is_place_parameter(id) => own,
                // This is one `memcpy`, even in a debug build.
                TypeKind::Array { element, .. }
                    if self.layout.of(ty).is_boxed && self.layout.of(element).is_copy =>
                {
                    format!("boxed({own}.to_vec())")
                }
                _ => self.owned(RustExpr::atom(own, Repr::Other), ty).text,
            };
            format!("{name}: {copy},\n")
        });
        fields.collect()
    }
}

fn clone_item(name: &str, fields: &str) -> String {
    format!("impl Clone for {name} {{\nfn clone(&self) -> Self {{ Self {{\n{fields}}} }}\n}}\n")
}
