//! The space between the parts of a formula or of a Pascal expression.
//!
//! Browsers space operators by a dictionary. We space by class, as TeX does, since that is what the
//! author saw.

pub use crate::math::AtomClass;

impl AtomClass {
    pub fn may_end_line(self) -> bool {
        matches!(self, AtomClass::Relation | AtomClass::Binary | AtomClass::Punctuation)
    }
}

/// What an ASCII character stands for in a formula.
pub fn by_char(c: char) -> (char, AtomClass) {
    match c {
        '+' => (c, AtomClass::Binary),
        '-' => ('−', AtomClass::Binary),
        '*' => ('∗', AtomClass::Binary),
        '=' | '<' | '>' | ':' => (c, AtomClass::Relation),
        '(' | '[' => (c, AtomClass::Open),
        ')' | ']' | '!' | '?' => (c, AtomClass::Close),
        ',' | ';' => (c, AtomClass::Punctuation),
        _ => (c, AtomClass::Ordinary),
    }
}

/// The space after each of a row of atoms, in eighteenths of an em.
pub fn gaps(row: impl ExactSizeIterator<Item = AtomClass>, in_script: bool) -> Vec<i32> {
    let mut gaps = vec![0; row.len()];
    let mut atoms = row.enumerate().filter(|&(_, class)| class != AtomClass::Glue).peekable();
    let mut previous: Option<(usize, AtomClass)> = None;
    while let Some((at, mut class)) = atoms.next() {
        let (left, right) = (previous.map(|left| left.1), atoms.peek().map(|right| right.1));
        if class == AtomClass::Binary && !has_operands(left, right) {
            class = AtomClass::Ordinary;
        }
        if let Some((before, left)) = previous {
            gaps[before] = gap(left, class, in_script);
        }
        previous = Some((at, class));
    }
    gaps
}

/// Whether a sign between atoms of these classes is a binary operator, and not as in "−1".
fn has_operands(left: Option<AtomClass>, right: Option<AtomClass>) -> bool {
    use AtomClass::*;
    matches!(left, Some(Ordinary | Close | Inner))
        && !matches!(right, None | Some(Relation | Close | Punctuation))
}

fn gap(left: AtomClass, right: AtomClass, in_script: bool) -> i32 {
    use AtomClass::*;
    match (left, right) {
        (Ordinary | Operator | Close | Inner, Operator) | (Operator, Ordinary) => 3,
        _ if in_script => 0,
        (Punctuation, _) => 3,
        (Open, _) | (_, Close) | (Relation, Relation | Punctuation) => 0,
        (Relation, _) | (_, Relation) => 5,
        (Binary, _) | (_, Binary) => 4,
        (Inner, _) | (_, Inner) => 3,
        _ => 0,
    }
}
