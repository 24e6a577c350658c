//! The files that a web's code names in `include_str!` and its like.

use std::path::{MAIN_SEPARATOR, Path, is_separator};

use super::literal::string_value;
use super::{Piece, PieceKind};
use crate::syntax::ParsedWeb;

/// Makes each such path absolute. The compiler would look beside the file that it is reading,
/// which is not the web, but the author means a file beside the web.
///
/// `absolute` is given the name of the macro, such as `include_str`, and a path. If it returns
/// `None`, that call stays as it is.
pub fn anchor_paths(
    web: &ParsedWeb,
    pieces: &mut Vec<Piece<'_>>,
    absolute: impl Fn(&Piece<'_>, &Path) -> Option<String>,
) {
    let mut folders = Vec::new();
    for reader in 0..pieces.len() {
        if let PieceKind::Word = pieces[reader].kind
            && let "include" | "include_str" | "include_bytes" = &*pieces[reader].text
            && let Some((name, argument)) = macro_call(pieces, reader)
            && name == pieces[reader].text
            && let Some(start) = relative_start(pieces, argument)
            && let Some(folder) = web.source.place(pieces[start].origin.span).path().parent()
        {
            if start != argument {
                let folder = absolute(&pieces[reader], &folder.join("."));
                folders.extend(folder.map(|folder| (start, folder)));
            } else if let Some(path) = string_value(&pieces[start].text)
                && let Some(path) = absolute(&pieces[reader], &folder.join(path))
            {
                pieces[start].text = format!("{path:?}").into();
            }
        }
    }
    if !folders.is_empty() {
        insert_folders(pieces, folders);
    }
}

/// The token that supplies the start of the path at `argument`, if that path is surely relative.
/// In `concat!("", "data", ".txt")` it is `"data"`. What `env!` or `$name` gives may be absolute.
fn relative_start(pieces: &[Piece<'_>], argument: usize) -> Option<usize> {
    let mut at = argument;
    loop {
        at = match (macro_call(pieces, at), string_value(&pieces[at].text)) {
            (Some(("concat", first)), _) => first,
            (Some((name, _)), _) => return (name == "stringify").then_some(at),
            (_, Some(text)) if text.is_empty() => next_token(pieces, next_token(pieces, at)?)?,
            (_, Some(text)) => return (!Path::new(&text).has_root()).then_some(at),
            _ => {
                let is_relative = pieces[at].kind == PieceKind::Literal && pieces[at].text != "'/'";
                return is_relative.then_some(at);
            }
        };
    }
}

/// If `name!(` or `std::name!(` starts at `start`: the name, and where the first argument starts.
fn macro_call<'p>(pieces: &'p [Piece<'_>], start: usize) -> Option<(&'p str, usize)> {
    let (mut name, mut at) = ("", start);
    while let PieceKind::Word | PieceKind::Punct(b':') = pieces[at].kind {
        if pieces[at].kind == PieceKind::Word && !matches!(name, "" | ":") {
            return None;
        }
        (name, at) = (&pieces[at].text, next_token(pieces, at)?);
    }
    let open = next_token(pieces, at).filter(|_| pieces[at].kind == PieceKind::Punct(b'!'))?;
    let first = next_token(pieces, open)?;
    matches!(pieces[open].kind, PieceKind::Open(_)).then_some((name, first))
}

fn next_token(pieces: &[Piece<'_>], at: usize) -> Option<usize> {
    (at + 1..pieces.len()).find(|&it| pieces[it].is_token())
}

/// Puts `"folder/",` before each of the given arguments of `concat!`, which are in order.
fn insert_folders(pieces: &mut Vec<Piece<'_>>, folders: Vec<(usize, String)>) {
    let mut folders = folders.into_iter().peekable();
    for (index, piece) in std::mem::take(pieces).into_iter().enumerate() {
        if let Some((_, mut folder)) = folders.next_if(|(start, _)| *start == index) {
            folder.extend((!folder.ends_with(is_separator)).then_some(MAIN_SEPARATOR));
            let text = format!("{folder:?}").into();
            pieces.push(Piece { kind: PieceKind::Literal, text, ..piece.clone() });
            pieces.push(Piece { kind: PieceKind::Punct(b','), text: ",".into(), ..piece.clone() });
        }
        pieces.push(piece);
    }
}
