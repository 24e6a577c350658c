//! A bound on the depth of a program's syntax tree, found without building it. Both syn and rustc
//! recurse over that tree, and not only brackets make it deep: so do `- - x` and `a + b + c`.

use super::{Piece, PieceKind, RustProgram};
use crate::diagnostic::{Diagnostic, DiagnosticExt};
use crate::limits::{RUST_BRACKETS, RUST_CHAIN, RUST_PREFIXES};

/// What each construct adds to the depth, where a link in a chain adds one.
const BRACKET: usize = RUST_CHAIN / RUST_BRACKETS;
const PREFIX: usize = RUST_CHAIN / RUST_PREFIXES;

/// What is inside one pair of brackets.
#[derive(Default)]
struct Level {
    /// The depth that the operators of the present statement or element may have.
    operators: usize,
    /// The depth of the deepest brackets in it.
    inner: usize,
    /// The depth of the deepest statement or element before it.
    deepest: usize,
    /// The `<` that may be open, within which a comma ends nothing.
    angles: usize,
    /// How many of those came from a `<<` with no angle since. Before a comma, that was a shift.
    shift: usize,
    /// Whether we are among a closure's parameters, where the same is true.
    in_bars: bool,
    /// Whether the last punctuation mark had an operand on its left.
    after_infix: bool,
    /// Whether the latest brackets are those of an attribute, which is not an operand.
    has_attribute: bool,
    /// The `||` operators so far, in these brackets and directly in those around them.
    ors: usize,
}

/// The depth of a program whose brackets pair up.
///
/// Only a parser can tell that `{} |a, b||a, b| a` is two closures and not a list with an `||` in
/// it. So the result allows a level for each `||`, although these do not count towards the limit.
pub(super) fn measure(program: &RustProgram<'_>) -> Result<usize, Diagnostic> {
    let (mut level, mut outer) = (Level::default(), Vec::new());
    let mut previous: Option<&Piece<'_>> = None;
    let mut most_ors = 0;
    for piece in &program.pieces {
        if !piece.is_token() {
            continue;
        }
        if matches!(previous, Some(it) if it.ends_statement(piece)) {
            level.start_statement();
        }
        match piece.kind {
            PieceKind::Open(_) => {
                level.has_attribute = previous.is_some_and(|it| it.kind == PieceKind::Punct(b'#'));
                level.operators += usize::from(!level.has_attribute);
                let inner = Level { ors: level.ors, ..Level::default() };
                outer.push(std::mem::replace(&mut level, inner));
            }
            PieceKind::Close(_) => {
                let inner = std::mem::replace(&mut level, outer.pop().unwrap_or_default());
                level.inner = level.inner.max(inner.depth() + BRACKET - 1);
            }
            _ => level.count(piece, previous),
        }
        if outer.len() > RUST_BRACKETS || level.operators + level.inner > RUST_CHAIN {
            let message = match outer.len() > RUST_BRACKETS {
                true => format!("brackets nest deeper than the limit of {RUST_BRACKETS}"),
                false => format!(
                    "this code nests deeper than the limit of {RUST_BRACKETS} brackets, \
                     {RUST_PREFIXES} prefixes or {RUST_CHAIN} operators in a chain"
                ),
            };
            return Err(program.error(piece, message).with_help("give parts of it names"));
        }
        if level.ors > most_ors {
            most_ors = level.ors;
        }
        previous = Some(piece);
    }
    Ok(level.depth() + most_ors)
}

impl Level {
    fn depth(&self) -> usize {
        self.deepest.max(self.operators + self.inner)
    }

    fn start_statement(&mut self) {
        *self = Level { deepest: self.depth(), ors: self.ors, ..Level::default() };
    }

    fn count(&mut self, piece: &Piece<'_>, previous: Option<&Piece<'_>>) {
        if !matches!(piece.kind, PieceKind::Punct(_))
            && (!matches!(piece.kind, PieceKind::Word) || piece.ends_operand())
        {
            return;
        }
        let after_attribute =
            self.has_attribute && previous.is_some_and(|it| matches!(it.kind, PieceKind::Close(_)));
        let is_infix = previous.is_some_and(Piece::ends_operand) && !after_attribute;
        // rustc's parser takes more stack for a closure or a `return` that has an attribute.
        let with_attribute = PREFIX + usize::from(after_attribute);
        let PieceKind::Punct(byte) = piece.kind else {
            // It is a keyword.
            self.operators += match () {
                () if previous.is_some_and(|it| it.text == "else") => 0,
                () if is_infix => 1,
                () => with_attribute,
            };
            return;
        };
        let left = match previous {
            Some(&Piece { kind: PieceKind::Punct(left), .. }) if piece.continues_operator() => left,
            _ => b' ',
        };
        let after_infix = std::mem::replace(&mut self.after_infix, is_infix);
        self.operators += match (left, byte) {
            (b'=', b'>') => return self.start_statement(),
            (_, b',') if self.angles == self.shift && !self.in_bars => {
                return self.start_statement();
            }
            (_, b'#' | b',' | b';') | (b'=' | b'!' | b'<' | b'>' | b'.', b'=') => 0,
            (b'|', b'|') if after_infix => {
                self.ors += 1;
                0
            }
            (b'&', b'&') | (b'.', b'.') | (b':', b':') if after_infix => 0,
            (_, b'<') => {
                let after_value = previous
                    .is_some_and(|it| matches!(it.kind, PieceKind::Literal | PieceKind::Close(_)));
                let is_angle = !after_value && (left != b'<' || self.angles > 0);
                self.angles += usize::from(is_angle);
                self.shift = if is_angle && left == b'<' { 2 } else { 0 };
                PREFIX
            }
            (_, b'>') if left != b'-' => {
                (self.angles, self.shift) = (self.angles.saturating_sub(1), 0);
                1
            }
            (_, b'|') if self.in_bars => {
                // In `|a||b| a + b`, the bars in the middle are not an `||`.
                (self.in_bars, self.after_infix) = (false, false);
                0
            }
            (_, b'|') if !is_infix || previous.is_some_and(qualifies_closure) => {
                (self.in_bars, self.after_infix) = (true, false);
                with_attribute
            }
            (_, b'=' | b'@') => PREFIX,
            _ if is_infix => 1,
            _ => PREFIX,
        };
    }
}

/// Whether a `|` after this word begins a closure, although the word looks like an operand.
fn qualifies_closure(word: &Piece<'_>) -> bool {
    matches!(&*word.text, "async" | "const" | "static")
}
