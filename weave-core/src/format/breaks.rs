//! Settles which of the breaks that the grammar asks for are made.

use tangle_core::source::Span;

use super::piece::{Break, Piece};
use crate::document::Document;

/// A piece of code, or an instruction about the pieces around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Item {
    Piece(Piece),
    /// Removes the breaks on both sides, and any `Backup` after it.
    Cancel,
    /// Also removes the spaces after it.
    CancelSpace,
}

/// What is being done to the items that come next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Copying,
    /// Breaks and spaces in a row make one break, the strongest of them.
    Breaking {
        strongest: Break,
        inline: bool,
    },
    Cancelling {
        spaces: bool,
    },
}

/// Carries out the instructions among some runs of items. Code that is `inline`, as all code in a
/// comment is, keeps no layout: its breaks become spaces.
pub(super) fn settle<'i>(
    runs: impl Iterator<Item = &'i [Item]>,
    inline: bool,
    document: &Document<'_>,
    pieces: &mut Vec<Piece>,
) {
    let mut settler = Settler { state: State::Copying, inline, document, pieces };
    for run in runs {
        for &item in run {
            match item {
                Item::Piece(piece) if !is_layout(piece) && settler.state == State::Copying => {
                    settler.pieces.push(piece);
                }
                Item::Piece(piece) => settler.piece(piece),
                _ => settler.state = State::Cancelling { spaces: item == Item::CancelSpace },
            }
        }
    }
    if let State::Breaking { strongest, inline: false } = settler.state {
        settler.pieces.push(Piece::Break(strongest));
    }
}

struct Settler<'a> {
    state: State,
    inline: bool,
    document: &'a Document<'a>,
    pieces: &'a mut Vec<Piece>,
}

impl Settler<'_> {
    #[inline(always)]
    fn piece(&mut self, mut piece: Piece) {
        let absorbs_spaces =
            matches!(self.state, State::Breaking { .. } | State::Cancelling { spaces: true });
        match (piece, &mut self.state) {
            (Piece::InlineStart | Piece::InlineEnd, _) => {
                self.inline = piece == Piece::InlineStart;
                return self.pieces.push(piece);
            }
            (Piece::Break(_) | Piece::Backup, State::Cancelling { .. }) => return,
            (Piece::Break(new), State::Breaking { strongest, .. }) => {
                return *strongest = new.max(*strongest);
            }
            (Piece::Break(strongest), State::Copying) => {
                return self.state = State::Breaking { strongest, inline: self.inline };
            }
            (Piece::Space, _) if absorbs_spaces => return,
            // As in WEAVE, a break at the end of `|if a then b|` takes the comment's next space.
            (Piece::Text(span), _) if absorbs_spaces => match self.after_spaces(span) {
                Some(rest) => piece = Piece::Text(rest),
                None => return,
            },
            _ => {}
        }

        match std::mem::replace(&mut self.state, State::Copying) {
            State::Breaking { strongest, inline: false } => {
                self.pieces.push(Piece::Break(strongest));
            }
            State::Breaking { .. } if self.inline => self.pieces.push(Piece::Space),
            _ => {}
        }
        if !(self.inline && is_layout(piece)) {
            self.pieces.push(piece);
        }
    }

    fn after_spaces(&self, span: Span) -> Option<Span> {
        let text = self.document.bytes(span);
        let spaces = text.iter().position(|byte| !matches!(byte, b' ' | b'\n'))?;
        Some(Span { start: span.start + spaces as u32, ..span })
    }
}

#[inline(always)]
fn is_layout(piece: Piece) -> bool {
    use Piece::*;
    matches!(
        piece,
        InlineStart | InlineEnd | Indent | Outdent | Backup | OptionalBreak(_) | Break(_)
    )
}
