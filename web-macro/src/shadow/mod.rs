//! Which shadows a call has, and whether the web's own is included in place of the call.

pub mod location;
mod mask;
pub mod text;

use proc_macro2::{Ident, Span};
use tangle_core::internal::{File, Piece, PieceKind, RustProgram};

use crate::call::Call;
use crate::system::caller::{Caller, Position};
use crate::system::compiler;
use location::Location;
use text::{Shadow, code_by_file};

/// Each shadow takes one of the 128 levels to which the compiler lets macros nest.
const MAX_SHADOWS: usize = 64;

/// What a shadow in a hidden module calls. `W!{` may have to cover the file's first characters.
pub const CAPTURE: &str = "W";

/// What a shadow in place of the call calls. `_web!{(` is as long as the line `@l rust`.
pub const START: &str = "_web";

/// The shadows of a call, written to the disk. There is at least one.
pub struct Shadows {
    /// What the calling crate calls this one.
    pub library: Ident,
    /// By the index of a file.
    pub contents: Vec<Option<Shadow>>,
    /// By the index of a file.
    pub locations: Vec<Option<Location>>,
}

impl Shadows {
    /// `None` where the build directory is unknown or cannot be written.
    pub fn write(
        call: &Call,
        caller: Option<&Caller>,
        program: &RustProgram<'_>,
        pieces: &[Piece<'_>],
    ) -> Option<Shadows> {
        let library = Ident::new_raw(compiler::own_library()?.0, Span::call_site());
        let files = program.web.source.files().iter();
        let (mut contents, mut locations): (Vec<_>, Vec<_>) = files.map(|_| (None, None)).unzip();
        for code in code_by_file(program).into_iter().take(MAX_SHADOWS) {
            let write = |callee: &'static str| {
                let shadow = code.shadow(callee);
                Some((location::write(call, caller, &library, code.file, &shadow)?, shadow))
            };
            let in_place = caller.filter(|_| code.index == 0 && code.has_room_for(START));
            let in_place =
                in_place.and_then(|it| write_in_place(it, code.file, pieces, || write(START)));
            (locations[code.index], contents[code.index]) =
                Some(in_place.or_else(|| write(CAPTURE))?).unzip();
        }
        contents.iter().any(Option::is_some).then_some(Shadows { library, contents, locations })
    }

    /// The shadow of the web's own file, if it is included in place of the call.
    pub fn in_place(&self) -> Option<&Shadow> {
        self.contents[0].as_ref().filter(|shadow| shadow.callee == START)
    }
}

/// Writes the shadow that stands in place of the call, unless that would change the web's meaning.
/// In a function, `include!` reads an expression and not items. And in what it includes, `mod name;`
/// looks beside the included file, where a web's is to look as it would at the call.
fn write_in_place(
    caller: &Caller,
    web: &File,
    pieces: &[Piece<'_>],
    write: impl Fn() -> Option<(Location, Shadow)>,
) -> Option<(Location, Shadow)> {
    let owns_folder = caller.is_crate_root()
        || caller.position == Position::TopLevel && caller.file.ends_with("mod.rs");
    match caller.position {
        Position::Other => None,
        _ if !may_declare_module_file(pieces) => write(),
        _ if owns_folder && web.path.parent() == caller.file.parent() => {
            write().filter(|(location, _)| location.is_real)
        }
        _ => None,
    }
}

/// Whether there is a `mod name;`, or a macro's `mod $name`, or among a module's items the call of
/// a macro from outside the web, which may give one.
fn may_declare_module_file(pieces: &[Piece<'_>]) -> bool {
    let mut known_macros = vec!["compile_error", "include", "thread_local"];
    // For each open bracket, whether it is that of a module.
    let mut is_module = vec![true];
    for (index, piece) in pieces.iter().enumerate() {
        let before = |back: usize| index.checked_sub(back).map_or("", |it| &pieces[it].text);
        match piece.kind {
            PieceKind::Punct(b';') if before(2) == "mod" => return true,
            PieceKind::Punct(b'$') if before(1) == "mod" => return true,
            PieceKind::Open(_) => {
                if before(3) == "macro_rules" {
                    known_macros.push(before(1));
                }
                // `#![...]` is an attribute, and `= name!(...)` is a value.
                let is_call =
                    before(1) == "!" && !matches!(before(2), "#" | "=") && before(3) != "=";
                if is_call && is_module.last() == Some(&true) && !known_macros.contains(&before(2))
                {
                    return true;
                }
                is_module.push(before(2) == "mod");
            }
            PieceKind::Close(_) => _ = is_module.pop(),
            _ => {}
        }
    }
    false
}
