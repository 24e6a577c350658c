//! The space between the parts of a formula or of a Pascal expression.
//!
//! Browsers space operators by a dictionary. We space by class, as TeX does, since that is what the
//! author saw.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Class {
    Ordinary,
    Operator,
    Binary,
    Relation,
    Open,
    Close,
    Punctuation,
    Inner,
    /// Space, which its neighbours look past.
    Glue,
}

impl Class {
    pub fn may_end_line(self) -> bool {
        matches!(self, Class::Relation | Class::Binary | Class::Punctuation)
    }
}

/// What an ASCII character stands for in a formula.
pub(super) fn by_char(c: char) -> (char, Class) {
    match c {
        '+' => (c, Class::Binary),
        '-' => ('−', Class::Binary),
        '*' => ('∗', Class::Binary),
        '=' | '<' | '>' | ':' => (c, Class::Relation),
        '(' | '[' => (c, Class::Open),
        ')' | ']' | '!' | '?' => (c, Class::Close),
        ',' | ';' => (c, Class::Punctuation),
        _ => (c, Class::Ordinary),
    }
}

/// The space after each of a row of atoms, in eighteenths of an em.
pub(super) fn gaps(row: impl ExactSizeIterator<Item = Class>, in_script: bool) -> Vec<i32> {
    let mut gaps = vec![0; row.len()];
    let mut solid = row.enumerate().filter(|&(_, class)| class != Class::Glue).peekable();
    let mut previous: Option<(usize, Class)> = None;
    while let Some((at, mut class)) = solid.next() {
        let (left, right) = (previous.map(|left| left.1), solid.peek().map(|right| right.1));
        if class == Class::Binary && !has_operands(left, right) {
            class = Class::Ordinary;
        }
        if let Some((before, left)) = previous {
            gaps[before] = gap(left, class, in_script);
        }
        previous = Some((at, class));
    }
    gaps
}

/// Whether a sign between atoms of these classes is a binary operator, and not as in "−1".
fn has_operands(left: Option<Class>, right: Option<Class>) -> bool {
    use Class::*;
    matches!(left, Some(Ordinary | Close | Inner))
        && !matches!(right, None | Some(Relation | Close | Punctuation))
}

fn gap(left: Class, right: Class, in_script: bool) -> i32 {
    use Class::*;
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
