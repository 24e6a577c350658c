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
mod lints;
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

use std::collections::{BTreeMap, BTreeSet};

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
        used: BTreeSet::new(),
        bounds: BTreeMap::new(),
        heaps: BTreeMap::new(),
        overlays: BTreeMap::new(),
        references: BTreeMap::new(),
        lints: BTreeSet::new(),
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
    used: BTreeSet<Item>,
    /// The names of the constants that hold the bounds of ordinal types.
    bounds: BTreeMap<TypeId, String>,
    /// The names of the heaps, by the type of their variables.
    heaps: BTreeMap<TypeId, String>,
    overlays: BTreeMap<TypeId, overlays::Accessors>,
    references: BTreeMap<TypeId, references::Places>,
    /// What the item being written must allow.
    lints: BTreeSet<&'static str>,
    method: routines::Method,
    variables: Vec<routines::Use>,
}

/// An item that the web declares, and that the program may have no use for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    Macro(usize),
    Constant(usize),
    Definition(usize),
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
