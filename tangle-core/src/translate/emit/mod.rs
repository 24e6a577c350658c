//! Writing the planned program as Rust text.

mod arithmetic;
mod calls;
mod clone;
mod conditions;
mod constants;
mod expressions;
mod io;
mod layout;
mod loops;
mod lvalues;
mod macros;
mod names;
mod notes;
pub(crate) mod options;
mod overlays;
mod places;
#[cfg(feature = "pretty")]
pub(crate) mod pretty;
mod program;
mod routines;
mod rust_expr;
mod statements;
mod stray_comments;
mod types;

use std::collections::BTreeMap;
use std::fmt;

use crate::translate::ir::{Ir, TypeId};
use crate::translate::plan::Plan;
use crate::translate::runtime::{self, Features};
use crate::translate::tokens::{TokenId, Tokens};
use layout::Layout;
use names::Names;
use notes::Note;
use options::Options;

pub(crate) fn emit(tokens: &Tokens, ir: &Ir, plan: &Plan, options: &Options) -> Emitted {
    let mut emitter = Emitter {
        tokens,
        ir,
        plan,
        options,
        names: Names::new(tokens, ir, plan),
        layout: Layout::new(ir, options.real32),
        notes: notes::NoteTable::new(tokens, ir),
        sources: sources(tokens),
        features: Features::default(),
        bounds: BTreeMap::new(),
        heaps: BTreeMap::new(),
        overlays: BTreeMap::new(),
        place_enums: BTreeMap::new(),
        macros: ir.macros.iter().map(|_| Default::default()).collect(),
        method: routines::MethodState::default(),
        variables: vec![routines::Usage::default(); ir.variables.len()],
    };
    let text = emitter.items();
    let runtime = runtime::source(emitter.features, &emitter.description());
    Emitted { text, runtime, notes: emitter.notes.list }
}

/// A translation, before it is given one of its two forms.
pub(crate) struct Emitted {
    /// The program's items. A note is in it as its number, between two [`notes::MARK`]s.
    text: String,
    #[cfg_attr(not(feature = "pretty"), expect(dead_code))]
    notes: Vec<Note>,
    runtime: String,
}

/// The lints that are allowed throughout the generated module.
///
/// A translation keeps the web's own logic and names, so clippy would find fault with the web, not
/// with us. The rustc lints are those that correct Pascal can draw: every variable starts at zero,
/// Rust code may use any item or none, and a subrange may be tested against its own bounds.
///
/// `clippy::restriction` is left out: its lints are off by default, and a crate that has
/// `#![forbid(clippy::unwrap_used)]` would reject an `allow` of the group.
const ALLOWED_LINTS: &str = "#[allow(clippy::all, clippy::pedantic, clippy::nursery)]
#[allow(dead_code, unused_assignments, unused_comparisons, unused_imports, unused_variables)]";

impl Emitted {
    /// The translation without its notes, for the macro.
    pub(crate) fn items(&self) -> String {
        let code: String = self.text.split(notes::MARK).step_by(2).collect();
        self.in_module(&code.replace(macros::MARK, macros::HIDDEN_PREFIX))
    }

    /// Puts the program's `items` and the runtime in a module, and exports its contents.
    ///
    /// The module keeps our names and our allowed lints apart from the code around it. An inner
    /// attribute would not do, because a macro or an `include!` cannot yield one.
    fn in_module(&self, items: &str) -> String {
        format!(
            "#[allow(unused_imports)]\npub use self::translated::*;\n\n\
             {ALLOWED_LINTS}\nmod translated {{\n{items}\n{}}}\n",
            self.runtime
        )
    }
}

/// Writes Rust for an [`Ir`] and its [`Plan`]. It cannot fail: the checker has found all errors.
///
/// Its methods return text, and never look into text that has been written. What a later step must
/// know is carried beside the text, in a [`RustExpr`](rust_expr::RustExpr) or in a field here.
///
/// The routines are written first. They record the helpers that they use, in `features`, `bounds`,
/// `heaps`, `overlays`, `place_enums` and `macros`, and only those are written afterwards.
struct Emitter<'a> {
    tokens: &'a Tokens<'a>,
    ir: &'a Ir,
    plan: &'a Plan,
    options: &'a Options,
    names: Names,
    layout: Layout<'a>,
    notes: notes::NoteTable,
    /// Each file's name, and the number that is added to its lines.
    sources: Vec<(String, u32)>,
    /// The optional parts of the runtime that are needed.
    features: Features,
    /// The names of the constants that hold the bounds of ordinal types.
    bounds: BTreeMap<TypeId, String>,
    /// The names of the heaps, by the type of their variables.
    heaps: BTreeMap<TypeId, String>,
    /// The accessors of each record type that has variants.
    overlays: BTreeMap<TypeId, overlays::Accessors>,
    /// The enum of places of each type that is passed as one.
    place_enums: BTreeMap<TypeId, places::PlaceEnum>,
    macros: Vec<macros::MacroMethods>,
    method: routines::MethodState,
    variables: Vec<routines::Usage>,
}

impl Emitter<'_> {
    /// What a fault at a token reports.
    fn line(&self, at: TokenId) -> Line {
        if self.method.macro_parameters.is_some() {
            self.method.uses_line.set(true);
            return Line::OfUse;
        }
        let (file, line) = self.tokens.line_of(at);
        Line::Number(self.sources[file].1 + line as u32)
    }
}

/// The place of a fault, as an argument.
#[derive(Clone, Copy)]
pub(crate) enum Line {
    /// A line, plus the offset of its file.
    Number(u32),
    /// In a macro's method, the line that its caller passes.
    OfUse,
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::OfUse => out.write_str("line"),
        }
    }
}

/// Each file's offset is a multiple of this, so that a reader can still make out the line: after a
/// web of 800 lines, line 42 of the change file is 1042.
const LINE_OFFSET_STEP: u32 = 1000;

fn sources(tokens: &Tokens) -> Vec<(String, u32)> {
    let mut offset = 0;
    let files = tokens.web.source.files().iter().map(|file| {
        let name = file.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let start = offset;
        offset += (file.line_starts().len() as u32 + 1).next_multiple_of(LINE_OFFSET_STEP);
        (name, start)
    });
    files.collect()
}
