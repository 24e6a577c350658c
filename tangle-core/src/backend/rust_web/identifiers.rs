//! Words that the lexer lets pass, but of which a macro cannot make a token without a panic.

use super::{PieceKind, RustProgram};
use crate::diagnostic::{Diagnostic, abridge};

/// Reports the first, such as `r#self` or `'1a`.
pub(super) fn check(program: &RustProgram<'_>) -> Result<(), Diagnostic> {
    for piece in &program.pieces {
        let name = match piece.kind {
            PieceKind::Word => &*piece.text,
            PieceKind::Lifetime => &piece.text[1..],
            _ => continue,
        };
        if !is_identifier(name) {
            let text = abridge(piece.text.as_bytes());
            return Err(
                program.error(piece, format!("this is not Rust: `{text}` cannot be a name"))
            );
        }
    }
    Ok(())
}

fn is_identifier(word: &str) -> bool {
    match word.as_bytes() {
        b"r#_" | b"r#self" | b"r#Self" | b"r#super" | b"r#crate" => false,
        [b'r', b'#', ..] => is_identifier(&word[2..]),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => true,
        _ => word.starts_with(unicode_ident::is_xid_start),
    }
}
