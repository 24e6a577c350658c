//! Making a running program name the web's lines, though rustc sees only a listing.
//!
//! Rust has no `#line`. So the module in `runtime.rs` is added to the listing, with a table of
//! places, and the code that asks where it is is [rewritten](super::rewrite) to look in that table.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use tangle_core::Place;
use tangle_core::internal::{Listing, Piece, PieceKind, RustProgram};

use super::rewrite::{Rewrites, Scope};
use super::rustc::{FOLDER_VARIABLE, Input, VARIABLE_PREFIX};

const RUNTIME: &str = include_str!("runtime.rs");

/// The listing with its additions, on the same lines. `None` if it needs none.
pub fn instrument(program: &RustProgram<'_>, listing: &Listing, scope: Scope) -> Option<Input> {
    let mut module = "__litweb".to_owned();
    while listing.text.contains(&module) {
        module.push('x');
    }
    let rewrites = Rewrites::find(program, &module, scope)?;
    let listing = rewrites.apply(program, listing);
    let positions = positions(&listing);
    let place = |index: usize| program.web.source.place(program.site(&program.pieces[index]));

    let mut input = Input::default();
    for &call in &rewrites.literal_calls {
        let ((line, column), place) = (positions[call], place(call));
        let name = |what: &str| format!("{VARIABLE_PREFIX}{what}_{line}_{column}");
        input.variables.extend([
            (name("file"), file_name(&place)),
            (name("line"), place.line().to_string()),
            (name("column"), place.column().to_string()),
        ]);
    }
    if rewrites.needs_locations {
        let pieces = program.pieces.iter().enumerate();
        let starts = pieces.filter(|(_, piece)| may_begin_expression(piece));
        input.files = recorder_files(starts.map(|(index, _)| place(index)));
    }
    let include = |index| {
        format!(
            "let _ = ::std::include!(::std::concat!(::std::env!({FOLDER_VARIABLE:?}), \"/{index}\"));"
        )
    };
    let files = program.web.source.files().iter().map(|file| file.path.to_string_lossy());
    input.source = format!(
        "{}\n#[allow(unused)] mod {module} {{\n{RUNTIME}\
         const FILES: &[&str] = &{:?};\n\
         const PLACES: &[[u32; 5]] = &[{}];\n\
         fn record_all(recorder: &Recorder) {{ {} }}\n}}\n",
        listing.text,
        files.collect::<Vec<_>>(),
        rows(program, &listing, &positions),
        (0..input.files.len()).map(include).collect::<String>(),
    );
    Some(input)
}

/// The line and column of each piece, as rustc counts them.
fn positions(listing: &Listing) -> Vec<(usize, usize)> {
    let (mut line, mut column, mut read) = (1, 1, 0);
    let position = |&start: &u32| {
        for character in listing.text[read..start as usize].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        read = start as usize;
        (line, column)
    };
    listing.starts.iter().map(position).collect()
}

/// The rows of `PLACES`: one for each run of tokens on a line of the listing that are as far apart
/// there as on a line of the web.
fn rows(program: &RustProgram<'_>, listing: &Listing, positions: &[(usize, usize)]) -> String {
    let source = &program.web.source;
    let (mut rows, mut run) = (String::new(), None);
    for (index, piece) in program.pieces.iter().enumerate().filter(|(_, it)| it.is_token()) {
        let (site, (line, column)) = (program.site(piece), positions[index]);
        let this = (line, site.start.wrapping_sub(listing.starts[index]));
        if run.replace(this) != Some(this) {
            let (file, place) = (source.locate(site.start).0, source.place(site));
            let _ = write!(rows, "[{line},{column},{file},{},{}],", place.line(), place.column());
        }
    }
    rows
}

/// A `Location` is the start of an expression or a method's name. Each token that passes this test
/// adds to the time of compilation.
fn may_begin_expression(piece: &Piece<'_>) -> bool {
    match piece.kind {
        PieceKind::Word => {
            !["as", "else", "fn", "impl", "in", "let", "mut", "pub"].contains(&&*piece.text)
        }
        PieceKind::Punct(byte) => b"-!*&<|:".contains(&byte),
        PieceKind::Literal | PieceKind::Open(_) => true,
        _ => false,
    }
}

/// The name and text of each file for the runtime's `Recorder`. A text is an array, with an element
/// such as `!   ! !recorder` for each line that has places.
fn recorder_files(places: impl Iterator<Item = Place>) -> Vec<(String, String)> {
    let mut files = BTreeMap::<_, BTreeMap<_, BTreeSet<_>>>::new();
    for place in places {
        let lines = files.entry(file_name(&place)).or_default();
        lines.entry(place.line()).or_default().insert(place.column());
    }
    let text = |lines: BTreeMap<usize, BTreeSet<usize>>| {
        let (mut text, mut last_line) = ("[".to_owned(), 1);
        for (line, columns) in lines {
            text += &"\n".repeat(line - last_line);
            let mut width = usize::from(line == 1);
            for column in columns.into_iter().skip_while(|&column| line == 1 && column == 1) {
                text += &" ".repeat(column - 1 - width);
                text.push('!');
                width = column;
            }
            text += "recorder,";
            last_line = line;
        }
        text + "]"
    };
    files.into_iter().map(|(name, lines)| (name, text(lines))).collect()
}

fn file_name(place: &Place) -> String {
    place.path().to_string_lossy().into_owned()
}
