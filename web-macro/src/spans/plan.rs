//! A Rust web's program, in a form that can wait for its spans.

use std::sync::Arc;

use tangle_core::internal::{File, Piece, PieceKind, RustProgram};

use crate::shadow::text::Shadow;

/// The tokens to give the compiler, each with the place in a file whose span it is to have.
///
/// A plan borrows nothing, so it can be kept from one macro's call to the next. Its brackets balance.
pub struct Plan {
    /// The source's files.
    pub files: Vec<Arc<File>>,
    pub tokens: Vec<Token>,
}

pub struct Token {
    pub kind: Kind,
    /// An index into [`Plan::files`].
    pub file: usize,
    pub offset: usize,
}

pub enum Kind {
    Word(String),
    Lifetime(String),
    Literal(String),
    Punct {
        byte: u8,
        is_joint: bool,
    },
    Documentation {
        is_inner: bool,
        text: String,
    },
    Open(u8),
    Close,
    /// A pair of brackets and all between them, to be taken from the shadow as it is. That saves
    /// work, and only such a group remembers where it had spaces, which `stringify!` shows.
    Group,
    /// The tokens of this text, which also remember their spaces, but have no spans of their own.
    Text(String),
}

impl Plan {
    /// `in_place` is the shadow of the web's own file, if that is included in place of the call.
    pub fn new(program: &RustProgram<'_>, pieces: &[Piece<'_>], in_place: Option<&Shadow>) -> Plan {
        let source = &program.web.source;
        let group_ends = in_place.map(|it| group_ends(program, pieces, it)).unwrap_or_default();
        let (mut tokens, mut index) = (Vec::new(), 0);
        while let Some(piece) = pieces.get(index) {
            let (file, offset) = source.locate(program.site(piece).start);
            let mut push = |kind: Kind| tokens.push(Token { kind, file, offset });
            match piece.kind {
                PieceKind::Word => push(Kind::Word(piece.text.to_string())),
                PieceKind::Lifetime => push(Kind::Lifetime(piece.text[1..].to_owned())),
                PieceKind::Literal => push(Kind::Literal(piece.text.to_string())),
                PieceKind::Punct(byte) => {
                    let is_joint = pieces.get(index + 1).is_some_and(Piece::continues_operator);
                    push(Kind::Punct { byte, is_joint });
                }
                PieceKind::DocComment => {
                    let (is_inner, text) = piece.documentation();
                    push(Kind::Documentation { is_inner, text });
                }
                PieceKind::Open(_) if group_ends.get(index).is_some_and(|&end| end != 0) => {
                    push(Kind::Group);
                    index = group_ends[index];
                }
                PieceKind::Open(bracket) => {
                    push(Kind::Open(bracket));
                    if let Some(argument) = stringified(pieces, index) {
                        push(Kind::Text(text_of(argument)));
                        index += argument.len();
                    }
                }
                PieceKind::Close(_) => push(Kind::Close),
                PieceKind::Comment | PieceKind::Begin(_) | PieceKind::End(_) => {}
            }
            index += 1;
        }
        Plan { files: source.files().to_vec(), tokens }
    }
}

/// For each opening bracket: the index of its partner, if the shadow has exactly the same
/// tokens between the two. Otherwise 0.
fn group_ends(program: &RustProgram<'_>, pieces: &[Piece<'_>], shadow: &Shadow) -> Vec<usize> {
    let source = &program.web.source;
    let (mut ends, mut open) = (vec![0; pieces.len()], Vec::new());
    // The pieces from `run_start` on are neighbours in the shadow. The last is at `previous`.
    let (mut run_start, mut previous) = (0, None);
    for (index, piece) in pieces.iter().enumerate() {
        let (file, offset) = source.locate(piece.origin.span.start);
        let is_as_typed = std::ptr::eq(piece.text.as_bytes(), source.bytes(piece.origin.span));
        // In a shadow's group, `/** ... */` has become an attribute that keeps its stars.
        let is_block = piece.kind == PieceKind::DocComment && piece.text.starts_with("/*");
        let offset = if file == 0 && is_as_typed && !is_block { Some(offset) } else { None };
        if !matches!((previous, offset), (Some(a), Some(b)) if shadow.are_neighbours(a, b)) {
            run_start = index;
        }
        previous = offset;
        match piece.kind {
            PieceKind::Open(_) => open.push(index),
            PieceKind::Close(_) => match open.pop() {
                Some(start) if start >= run_start => ends[start] = index,
                _ => {}
            },
            _ => {}
        }
    }
    ends
}

/// What is inside the brackets that open at `open`, if they follow `stringify!`. A macro's `$name`
/// needs its own span to be found, so an argument that has one does not count.
fn stringified<'p, 'w>(pieces: &'p [Piece<'w>], open: usize) -> Option<&'p [Piece<'w>]> {
    let ([.., name, bang], [_, rest @ ..]) = pieces.split_at(open) else { return None };
    if bang.kind != PieceKind::Punct(b'!') || name.text != "stringify" {
        return None;
    }
    let mut depth = 0;
    let length = rest.iter().position(|piece| {
        depth += i32::from(matches!(piece.kind, PieceKind::Open(_)));
        depth -= i32::from(matches!(piece.kind, PieceKind::Close(_)));
        depth < 0 || piece.kind == PieceKind::Punct(b'$')
    })?;
    (depth < 0).then(|| &rest[..length])
}

fn text_of(pieces: &[Piece<'_>]) -> String {
    let mut text = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        text.extend((index > 0 && piece.is_spaced_from(&pieces[index - 1])).then_some(' '));
        text += &piece.text;
        text.extend((piece.kind == PieceKind::DocComment).then_some('\n'));
    }
    text
}
