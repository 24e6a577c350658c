//! Everything that litweb's other crates use of the engine, layer by layer.
//!
//! This is not a stable interface: it may change in any release, which is why those crates pin the
//! engine's exact version and rustdoc leaves this module out. `missing_docs` applies to each item.

pub use crate::stack::has_room_for_threads;

pub use crate::text::{File, FileRole, PlaceExt};
pub use crate::text::{decode, first_char, normalize, normalize_path, utf16_order, write_decimal};

pub use crate::diagnostic::{DiagnosticExt, Diagnostics, abridge, nearest};
pub use crate::diagnostic::{Remark, Suggestion};

pub use crate::source::{AppliedChange, Includes, Source, Span, load, read_bounded};

pub use crate::syntax::{Boundary, Hint, Kind, Lexer, Mode, Operator, Token, TokenRange};
pub use crate::syntax::{CodePart, Definition, DefinitionKind, Form, Macro, Markup, Section};
pub use crate::syntax::{
    Define, Module, ModuleId, Modules, ParsedWeb, Symbol, Symbols, Syntax, TokenList,
};
pub use crate::syntax::{FencedBlock, fenced_blocks};
pub use crate::syntax::{UnusedModule, unused_modules};
pub use crate::syntax::{closing_bracket, language_of, normalize_name, read_source};

pub use crate::macros::Macros;

pub use crate::expand::{Call, Event, Excerpt, Expander, Origin, Step, Trace, Traces};
pub use crate::expand::{Watcher, resolve_macros};

pub use crate::fold::{Gap, Glyph, GlyphRun, Item, Sign, Sink, SinkError};
pub use crate::fold::{Spellings, Term, TermKind, fold};

pub use crate::backend::output_files::{Copied, copy_text, logged_files};
#[cfg(feature = "for-macro")]
pub use crate::backend::rust_web::{
    Listing, Piece, PieceKind, RustProgram, anchor_paths, string_value,
};

#[cfg(feature = "for-macro")]
pub use crate::translate::analysis::{Analysis, DeclaredName, NameKind};
#[cfg(feature = "for-macro")]
pub use crate::translate::pipeline::{RUSTC_FLAGS, Translation, analyze, translate, translate_web};
#[cfg(feature = "for-macro")]
pub use crate::translate::tokens::Tokens;

pub use crate::api::parsed;

/// The form of a change file, and how its lines are matched.
pub mod change_file {
    pub use crate::source::change_file::{Change, begins_section, lines, parse, trim};
}

/// The limits of the engine that other crates must keep too.
pub mod limits {
    pub use crate::limits::{
        DIAGNOSTICS, INPUT_BYTES, NAMES, OUTPUT_BYTES, PROGRAM_TOKENS, RUST_BRACKETS,
    };
}
