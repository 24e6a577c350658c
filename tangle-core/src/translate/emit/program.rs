//! The generated `Program`: its struct, its constructor, and the order of all items.

use super::Emitter;
use crate::translate::ir::{MAIN, RoutineId, VariableId};
use crate::translate::plan::Storage;
use crate::translate::runtime::Description;

impl Emitter<'_> {
    pub(super) fn items(&mut self) -> String {
        let (routines, order) = (&self.ir.routines, self.ir.routines_in_order());
        let mut methods: String = order.into_iter().map(|id| self.routine(id)).collect();
        methods += &self.switch_item();
        methods += &self.macro_method_items();
        self.method = Default::default();

        let constructor = self.constructor();
        let frames: String = (0..routines.len()).map(|id| self.frame_item(id)).collect();
        for ty in self.ir.types.ids() {
            // A routine parameter's type may be the only user of an enum of places.
            if self.names.anonymous[ty.index()].is_some() && self.ir.types.signature(ty).is_some() {
                self.fn_pointer_type(ty);
            }
        }
        let (places, accessors) = self.place_items();
        let structure = self.program_struct();
        let clones = self.clone_items();
        let types = self.type_items();
        let bounds = self.bounds_items();
        let constants = self.constant_items();
        let (blank, main_block) = (self.notes.blank_line(), &self.names.routines[MAIN].method);
        [
            "pub use self::runtime::{Fault, Host};\nuse self::runtime::*;\n",
            &blank,
            &constants,
            &blank,
            &types,
            &blank,
            &bounds,
            &blank,
            &structure,
            &frames,
            &places,
            &blank,
            "impl Program {\n",
            &constructor,
            &blank,
            "/// Runs the main block, and writes out the files.\n\
             pub fn run(&mut self) -> Result { run(self, |program| &mut program.host, Self::",
            main_block,
            ") }\n",
            &methods,
            &accessors,
            "}\n",
            &clones,
            &blank,
            "/// Runs the program on the real system.\n\
             pub fn main() -> std::process::ExitCode {\n\
             let mut program = Program::new(Host::system());\n\
             exit_code(program.run(), program.host.status())\n}\n",
        ]
        .concat()
    }

    pub(super) fn description(&self) -> Description<'_> {
        let spelling = |&id: &VariableId| self.tokens.spelling(self.ir.variables[id].name);
        let pool = self.tokens.pool.as_deref();
        Description {
            pool: pool.unwrap_or_default(),
            pool_name: pool.and(self.ir.name).map_or("", |at| self.tokens.spelling(at)),
            sources: &self.sources,
            parameters: self.ir.parameters.iter().map(spelling).collect(),
            areas: &self.options.areas,
            terminal_files: self.other_files().0.len(),
        }
    }

    /// The global variables with files that are not in the heading: those that mean the terminal,
    /// and the rest. A text file with no name that is never read can only be meant for the terminal.
    fn other_files(&self) -> (Vec<VariableId>, Vec<VariableId>) {
        let globals = self.variables_in(MAIN, Storage::Global).into_iter();
        globals
            .filter(|&id| self.ir.owns_files(id) && !self.ir.parameters.contains(&id))
            .partition(|&id| self.ir.types.is_text(self.ir.type_of(id)) && !self.plan.is_read[id])
    }

    fn program_struct(&mut self) -> String {
        let mut fields = "/// The system that the program runs on.\npub host: Host,\n".to_owned();
        fields += &self.variable_fields(MAIN, Storage::Global, "pub ");
        for (plan, names) in self.plan.routines.iter().zip(&self.names.routines) {
            if plan.has_frame {
                fields += &format!("{}: {},\n", names.frame, names.frame_type);
            }
            if plan.stacks_frames {
                fields += &format!("{}: Activations<{}>,\n", names.activations, names.frame_type);
            }
        }
        for (ty, name) in self.heaps.clone() {
            fields += &format!("{name}: Heap<{}>,\n", self.type_name(ty, false));
        }
        fields.extend(self.names.handles.iter().map(|name| format!("{name}: runtime::Handles,\n")));
        format!("/// The program, with its global variables.\npub struct Program {{\n{fields}}}\n")
    }

    fn frame_item(&mut self, id: RoutineId) -> String {
        if !self.plan.routines[id].has_frame {
            return String::new();
        }
        let fields = self.variable_fields(id, Storage::Frame, "");
        let (blank, names) = (self.notes.blank_line(), &self.names.routines[id]);
        format!(
            "{blank}/// The variables of `{}` that live outside its method.\nstruct {} {{\n{fields}}}\n",
            names.method, names.frame_type,
        )
    }

    fn variable_fields(&mut self, owner: RoutineId, storage: Storage, visibility: &str) -> String {
        let fields = self.variables_in(owner, storage).into_iter().map(|id| {
            let ty = self.variable_type(id);
            let declaration = format!("{visibility}{}: {ty}", self.names.variables[id]);
            self.field(&self.ir.variables[id].notes, &declaration)
        });
        fields.collect()
    }

    fn constructor(&mut self) -> String {
        let mut fields = String::new();
        for id in self.variables_in(MAIN, Storage::Global) {
            let (zero, name) = (self.variable_zero(id), &self.names.variables[id]);
            fields += &format!("{name}: {zero},\n");
        }
        for id in (0..self.plan.routines.len()).filter(|&id| self.plan.routines[id].has_frame) {
            let (frame, names) = (self.frame_value(id, false), &self.names.routines[id]);
            fields += &format!("{}: {frame},\n", names.frame);
            if self.plan.routines[id].stacks_frames {
                fields += &format!("{}: Activations::default(),\n", names.activations);
            }
        }
        fields.extend(self.heaps.values().map(|name| format!("{name}: Heap::default(),\n")));
        let kept = self.names.handles.iter();
        fields.extend(kept.map(|name| format!("{name}: runtime::Handles::default(),\n")));
        let handles = match &self.names.handles {
            Some(name) => format!("&mut program.{name}"),
            None => "&mut runtime::Handles::default()".to_owned(),
        };
        // In the order of the slots that `Description` gives.
        let (terminal_files, rest) = self.other_files();
        let files = self.ir.parameters.iter().chain(&terminal_files).chain(&rest);
        let attach = |&id: &VariableId| {
            format!("handles.attach_all(&mut program.{});\n", self.names.variables[id])
        };
        let (program, files) =
            (format!("Self {{ host, {fields} }}"), files.map(attach).collect::<String>());
        let text = match files.is_empty() {
            true => program,
            false => {
                format!("let mut program = {program};\nlet handles = {handles};\n{files}program")
            }
        };
        format!(
            "/// The program before it has run, with every variable at zero.\npub fn new(mut host: Host) -> Self {{\nhost.begin();\n{text}\n}}\n"
        )
    }

    /// The method that a call through a routine parameter uses, to give the callee the activations
    /// that were current when it was passed.
    fn switch_item(&mut self) -> String {
        let Some(name) = self.names.switch.clone() else { return String::new() };
        let switches = self.plan.closure_frames.iter().enumerate().map(|(position, &id)| {
            let names = &self.names.routines[id];
            format!("self.{}.switch(&mut self.{}, to[{position}]),", names.activations, names.frame)
        });
        let (count, switches) = (self.plan.closure_frames.len(), switches.collect::<String>());
        format!(
            "{}/// Makes some activations the current ones, and returns those that were.\n\
             fn {name}(&mut self, to: [usize; {count}]) -> [usize; {count}] {{ [{switches}] }}\n",
            self.notes.blank_line(),
        )
    }
}
