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
    Nothing,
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

/// Carries out the instructions among `items`. Code that is `inline`, as all code in a comment
/// is, keeps no layout: its breaks become spaces.
pub(super) fn settle(
    items: impl Iterator<Item = Item>,
    mut inline: bool,
    document: &Document<'_>,
    pieces: &mut Vec<Piece>,
) {
    let mut state = State::Copying;
    for item in items {
        let mut piece = match item {
            Item::Piece(piece) => piece,
            Item::Nothing => continue,
            Item::Cancel | Item::CancelSpace => {
                state = State::Cancelling { spaces: item == Item::CancelSpace };
                continue;
            }
        };

        let absorbs_spaces =
            matches!(state, State::Breaking { .. } | State::Cancelling { spaces: true });
        match (piece, &mut state) {
            (Piece::InlineStart | Piece::InlineEnd, _) => {
                inline = piece == Piece::InlineStart;
                pieces.push(piece);
                continue;
            }
            (Piece::Break(_) | Piece::Backup, State::Cancelling { .. }) => continue,
            (Piece::Break(new), State::Breaking { strongest, .. }) => {
                *strongest = new.max(*strongest);
                continue;
            }
            (Piece::Break(strongest), State::Copying) => {
                state = State::Breaking { strongest, inline };
                continue;
            }
            (Piece::Space, _) if absorbs_spaces => continue,
            // As in WEAVE, a break at the end of `|if a then b|` takes the comment's next space.
            (Piece::Text(span), _) if absorbs_spaces => {
                match after_spaces(span, document.bytes(span)) {
                    Some(rest) => piece = Piece::Text(rest),
                    None => continue,
                }
            }
            _ => {}
        }

        match std::mem::replace(&mut state, State::Copying) {
            State::Breaking { strongest, inline: false } => pieces.push(Piece::Break(strongest)),
            State::Breaking { .. } if inline => pieces.push(Piece::Space),
            _ => {}
        }
        if !(inline && is_layout(piece)) {
            pieces.push(piece);
        }
    }
    if let State::Breaking { strongest, inline: false } = state {
        pieces.push(Piece::Break(strongest));
    }
}

fn is_layout(piece: Piece) -> bool {
    matches!(piece, Piece::Indent | Piece::Outdent | Piece::Backup | Piece::OptionalBreak(_))
}

fn after_spaces(span: Span, text: &[u8]) -> Option<Span> {
    let spaces = text.iter().position(|byte| !matches!(byte, b' ' | b'\n'))?;
    Some(Span { start: span.start + spaces as u32, ..span })
}
