//! Which modules get lines of their own in the tangled text, and which stay in the line of their use.
//!
//! A module with its own lines stands between two comments. rustfmt keeps a comment between
//! statements, items, fields or arms, but it moves one that is inside an expression, or gives up on
//! the statement. So only a module that is a run of such whole phrases has its own lines.

use super::spacing::Spacing;
use super::{Piece, PieceKind, RustProgram};

/// What is known of a module's use when its first section begins.
pub(super) struct Use<'p> {
    /// The token before it.
    pub before: Option<&'p Piece<'p>>,
    /// Whether the innermost bracket around it is a brace, or there is none.
    pub is_in_braces: bool,
    pub starts_line: bool,
}

/// What a module's placement depends on, of the code of one of its sections.
#[derive(Clone, Copy, Default)]
struct Extent {
    /// The index of the `End`.
    end: usize,
    /// The indices of the first token from the `Begin` on, the last before the `End`, and the next.
    first: usize,
    last: usize,
    next: usize,
    has_line_break: bool,
}

/// The extent of each section that a program brings in, in the order in which they begin.
pub(super) struct Placement<'p> {
    pieces: &'p [Piece<'p>],
    extents: Vec<(usize, Extent)>,
}

impl<'p> Placement<'p> {
    /// This takes one pass, since a search from each use would be quadratic in deep modules.
    pub fn of(program: &'p RustProgram<'p>) -> Placement<'p> {
        let pieces = &program.pieces[..];
        let mut extents: Vec<(usize, Extent)> = Vec::new();
        let (mut open, mut awaiting_next) = (Vec::new(), Vec::<usize>::new());
        let (mut last, mut last_break, mut without_first) = (0, 0, 0);
        for (index, piece) in pieces.iter().enumerate() {
            let follows_head = index > 0 && matches!(pieces[index - 1].kind, PieceKind::Begin(_));
            if matches!(piece.spacing, Spacing::Line { .. }) && !follows_head {
                last_break = index;
            }
            if let PieceKind::Begin(_) = piece.kind {
                open.push(extents.len());
                let none = pieces.len();
                extents.push((index, Extent { first: none, next: none, ..Extent::default() }));
            } else if let PieceKind::End(_) = piece.kind
                && let Some(ended) = open.pop()
            {
                let (begin, extent) = &mut extents[ended];
                (extent.end, extent.last) = (index, last);
                extent.has_line_break = last_break > *begin;
                awaiting_next.push(ended);
            } else if piece.is_token() {
                extents[without_first..].iter_mut().for_each(|(_, it)| it.first = index);
                awaiting_next.drain(..).for_each(|ended| extents[ended].1.next = index);
                (last, without_first) = (index, extents.len());
            }
        }
        Placement { pieces, extents }
    }

    /// Whether a module of one section, whose `Begin` has this index, gets lines of its own.
    pub fn has_own_lines(&self, begin: usize, used: &Use<'_>) -> bool {
        use PieceKind::*;
        let (_, extent) = self.extents[self.extents.partition_point(|it| it.0 < begin)];
        let has_no_token = extent.first > extent.end;
        let is_line_comment = |index: usize| self.pieces[index].text.starts_with("//");
        if has_no_token || is_line_comment(begin + 1) || is_line_comment(extent.end - 1) {
            return true;
        }
        let (last, next) = (&self.pieces[extent.last], self.pieces.get(extent.next));
        let starts_phrase = !continues(&self.pieces[extent.first])
            && used.before.is_none_or(|it| may_end_phrase(it) || matches!(it.kind, Open(_)));
        let ends_phrase = match (last.kind, next.map(|it| it.kind)) {
            (Punct(b';' | b','), _) => true,
            _ if !used.is_in_braces => false,
            (_, None | Some(Close(_) | Punct(b';' | b','))) => true,
            _ => may_end_phrase(last) && !next.is_some_and(continues),
        };
        let is_long = used.starts_line || extent.has_line_break || last.kind == Punct(b';');
        starts_phrase && ends_phrase && is_long
    }
}

/// Whether a statement, an item, a field, an arm or an attribute can end with this token.
pub(super) fn may_end_phrase(token: &Piece<'_>) -> bool {
    use PieceKind::*;
    matches!(token.kind, Punct(b';' | b',') | Close(b'}' | b']') | DocComment)
}

/// Whether a token can only go on with a phrase that has begun.
pub(super) fn continues(token: &Piece<'_>) -> bool {
    matches!(&*token.text, "." | "?" | "=" | ";" | "," | "else" | "as" | "in")
}
