//! Making a Rust web's panics name the web's lines, though rustc sees only a listing.

use std::fmt::Write;

use tangle_core::internal::{Listing, PieceKind, RustProgram};

/// The module that is added to the program, without its tables `FILES` and `PLACES`.
const HOOK: &str = include_str!("panic_hook.rs");

/// The program's listing, and a source that starts with it and sets a panic hook in `main`.
pub fn list_with_hook(program: &mut RustProgram<'_>) -> (String, Listing) {
    let Some(body) = body_of_main(program) else {
        let listing = program.listing();
        return (listing.text.clone(), listing);
    };
    program.pieces[body].text = "{ crate::__litweb::set_hook();".into();
    let listing = program.listing();
    let files = program.web.source.files().iter().map(|file| file.path.to_string_lossy());
    let source = format!(
        "{}\n#[doc(hidden)] mod __litweb {{\n{HOOK}\nconst FILES: &[&str] = &{:?};\nconst PLACES: &[[u32; 5]] = &[{}];\n}}\n",
        listing.text,
        files.collect::<Vec<_>>(),
        places(program, &listing),
    );
    (source, listing)
}

/// The index of the brace that opens `main`. `None` if an inner attribute or doc comment follows
/// it, since no statement may come before those.
fn body_of_main(program: &RustProgram<'_>) -> Option<usize> {
    let (mut depth, mut words) = (0, ["", ""]);
    let mut tokens = program.pieces.iter().enumerate().filter(|(_, piece)| piece.is_token());
    let (body, _) = tokens.find(|(_, piece)| {
        match piece.kind {
            PieceKind::Open(b'{') if depth == 0 && words == ["fn", "main"] => return true,
            PieceKind::Open(_) => depth += 1,
            PieceKind::Close(_) => depth -= 1,
            PieceKind::Word if depth == 0 && words != ["fn", "main"] => {
                words = [words[1], &piece.text]
            }
            _ => {}
        }
        false
    })?;
    let start: String = tokens.take(2).map(|(_, piece)| &*piece.text).collect();
    (!["#!", "//!", "/*!"].iter().any(|inner| start.starts_with(inner))).then_some(body)
}

/// The rows of `PLACES`: one for each run of tokens on a line of the listing that are as far apart
/// there as in the web.
fn places(program: &RustProgram<'_>, listing: &Listing) -> String {
    let source = &program.web.source;
    let (mut rows, mut line, mut column, mut read, mut run) = (String::new(), 1, 1, 0, None);
    for (piece, &start) in program.pieces.iter().zip(&listing.starts) {
        for character in listing.text[read..start as usize].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        read = start as usize;
        let site = program.site(piece);
        let this = (line, site.start.wrapping_sub(start));
        if piece.is_token() && run.replace(this) != Some(this) {
            let (file, place) = (source.locate(site.start).0, source.place(site));
            let _ = write!(rows, "[{line},{column},{file},{},{}],", place.line(), place.column());
        }
    }
    rows
}
