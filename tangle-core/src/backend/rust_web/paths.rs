//! The files that a web's code names in `include_str!` and its like.

use std::path::Path;

use super::{Piece, PieceKind};
use crate::syntax::ParsedWeb;

const READERS: [&str; 3] = ["include", "include_str", "include_bytes"];

/// Makes each such path absolute. The compiler would look beside the file that it is reading,
/// which is not the web, but the author means a file beside the web.
pub fn anchor_paths(
    web: &ParsedWeb,
    pieces: &mut [Piece<'_>],
    absolute: impl Fn(&Path) -> Option<String>,
) {
    let mut tokens: Vec<_> = pieces.iter_mut().filter(|piece| piece.is_token()).collect();
    for end in 4..=tokens.len() {
        if let [.., reader, bang, open, name] = &mut tokens[..end]
            && bang.kind == PieceKind::Punct(b'!')
            && matches!(open.kind, PieceKind::Open(_))
            && READERS.contains(&&*reader.text)
            && let Some(path) = string_value(&name.text)
            && let Some(folder) = web.source.place(name.origin.span).path().parent()
            && let Some(path) = absolute(&folder.join(path))
        {
            name.text = format!("{path:?}").into();
        }
    }
}

/// What a literal stands for, if it is a string.
fn string_value(literal: &str) -> Option<String> {
    syn::parse_str::<syn::LitStr>(literal).ok().map(|string| string.value())
}
