//! Writing the planned program as Rust text.
//!
//! The routines come first. They ask for the items they need, such as bounds, accessors and heaps,
//! and those are written afterwards, so that nothing is there without a use.

mod arithmetic;
mod calls;
mod conditions;
mod constants;
mod expressions;
mod io;
mod layout;
mod loops;
mod names;
pub mod notes;
mod overlays;
mod places;
mod program;
mod references;
mod routines;
mod rust;
mod statements;
mod types;

use std::collections::BTreeMap;

use super::Options;
use super::input::{At, Input};
use super::ir::{MAIN, Program};
use super::plan::Plan;
use super::runtime::{self, Parts};
use super::types::TypeId;
use layout::Layout;
use names::Names;
use notes::Note;

pub struct Emitted {
    /// The program's items. Each [`notes::MARK`] begins or ends the number of a note.
    pub text: String,
    #[cfg_attr(not(feature = "pretty"), expect(dead_code))]
    pub notes: Vec<Note>,
    pub runtime: String,
}

/// The lints that are allowed throughout the generated module.
///
/// A translation keeps the web's own logic and names, which no choice of ours can make suit
/// clippy. rustc's lints here are those that sound Pascal draws: every variable starts at zero,
/// Rust code may use any item or none, and a subrange may be tested against its own bounds.
const ALLOWED_LINTS: &str =
    "#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
#[allow(dead_code, unused_assignments, unused_comparisons, unused_imports, unused_variables)]";

impl Emitted {
    /// Puts the program's `items` and the runtime in a module, and exports its contents.
    ///
    /// The module keeps our names and our allowed lints apart from the code around it. An inner
    /// attribute would not do, because a macro or an `include!` cannot yield one.
    pub fn in_module(&self, items: &str) -> String {
        format!(
            "#[allow(unused_imports)]\npub use self::translated::*;\n\n\
             {ALLOWED_LINTS}\nmod translated {{\n{items}\n{}}}\n",
            self.runtime
        )
    }
}

pub fn emit(input: &Input, program: &Program, plan: &Plan, options: &Options) -> Emitted {
    let layout = Layout::new(program, options.real32);
    let mut emitter = Emitter {
        input,
        program,
        plan,
        options,
        names: Names::new(input, program, plan),
        layout,
        notes: notes::Notes::new(input.code),
        sources: sources(input),
        parts: Parts::default(),
        bounds: BTreeMap::new(),
        heaps: BTreeMap::new(),
        overlays: BTreeMap::new(),
        references: BTreeMap::new(),
        method: routines::Method::new(MAIN),
        variables: vec![routines::Use::default(); program.variables.len()],
    };
    let text = emitter.items();
    let sources: Vec<_> =
        emitter.sources.iter().map(|(name, offset)| (name.as_str(), *offset)).collect();
    Emitted { text, runtime: runtime::source(emitter.parts, &sources), notes: emitter.notes.list }
}

struct Emitter<'a> {
    input: &'a Input<'a>,
    program: &'a Program,
    plan: &'a Plan,
    options: &'a Options,
    names: Names,
    layout: Layout,
    notes: notes::Notes,
    /// Each file's name, and the number that is added to its lines.
    sources: Vec<(String, u32)>,
    parts: Parts,
    /// The names of the constants that hold the bounds of ordinal types.
    bounds: BTreeMap<TypeId, String>,
    /// The names of the heaps, by the type of their variables.
    heaps: BTreeMap<TypeId, String>,
    overlays: BTreeMap<TypeId, overlays::Accessors>,
    references: BTreeMap<TypeId, references::Places>,
    method: routines::Method,
    variables: Vec<routines::Use>,
}

impl Emitter<'_> {
    /// The number by which a fault names a place.
    fn line(&self, at: At) -> u32 {
        let (file, line) = self.input.code.line_of(at as usize);
        self.sources[file].1 + line as u32
    }
}

fn sources(input: &Input) -> Vec<(String, u32)> {
    let mut offset = 0;
    let files = input.code.web.source.files().iter().map(|file| {
        let name = file.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let start = offset;
        offset += (file.line_starts().len() as u32 + 1).next_multiple_of(1000);
        (name, start)
    });
    files.collect()
}
