//! The map between a web and a text that was tangled from it, in both directions.
//!
//! `program` builds it. `places` carries positions across. An edit to the text is narrowed to what
//! it changes by `diff`, turned into an edit of the web by `carry`, and tried out by `verify`.

mod carry;
mod diff;
mod places;
mod program;
mod rust;
mod verify;

use std::ops::Range;

use tangle_core::internal::Span;

pub use diff::{Edit, apply};

/// A tangled text, and where each piece of it came from.
///
/// The text is a sequence of [entries](Entry) with white space between them. Each entry belongs to
/// an [instance](Instance) of a code part. The instances form a tree, as modules use one another,
/// and a module that is used twice has two instances of each of its parts.
///
/// Ranges are bytes of the text, and [`Span`]s are bytes of the web's merged text. A map borrows
/// nothing, so it can be cached; a method that takes a web must be given the one that was mapped.
pub struct Map {
    /// What `tangle` writes.
    pub text: String,
    /// In the order of the text. They do not overlap.
    entries: Vec<Entry>,
    /// In the order in which they begin.
    instances: Vec<Instance>,
}

/// A token, a comment or a section mark.
struct Entry {
    role: Role,
    range: Range<usize>,
    /// Where it was typed, which may be in a macro's definition.
    typed: Span,
    /// What stands for it in a code part: itself, or the name of the macro or module that gave it.
    site: Span,
    /// The site, or if that is in a macro's call, the whole of the outermost call.
    call: Span,
    /// An index into [`Map::instances`].
    instance: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The author typed it in a code part, perhaps as a macro's argument.
    Typed,
    /// It is a copy of a token in a macro's definition.
    Supplied,
    /// Nobody typed it: it is a numeric macro's value, or what `@&` joined.
    Computed,
    /// The mark with which its instance begins.
    Begin,
    /// Where its instance ends. The range is the mark that says so, or is empty.
    End,
    /// The mark of an end, where it is put off until after a `;` or a comment of the outer part.
    LateMark,
}

/// One appearance of a code part in the text.
struct Instance {
    /// An index into the web's sections.
    section: usize,
    /// The part from its first token to its last.
    code: Span,
    /// The instance that uses this one. The parts of the program itself have none.
    parent: Option<usize>,
    /// The use in the parent, or with no parent the part's own `@p`.
    site: Span,
}

impl Map {
    /// The indices of the entries that share a byte with a range, or lie strictly inside it.
    fn overlapping(&self, range: &Range<usize>) -> Range<usize> {
        let first = self.entries.partition_point(|it| it.range.end <= range.start);
        first..self.entries.partition_point(|it| it.range.start < range.end).max(first)
    }

    fn text_of(&self, entry: &Entry) -> &str {
        &self.text[entry.range.clone()]
    }
}

impl Entry {
    fn is_code(&self) -> bool {
        matches!(self.role, Role::Typed | Role::Supplied | Role::Computed)
    }

    /// Whether its bytes are those that were typed. `@@` and Latin-1 text have other lengths.
    fn is_verbatim(&self) -> bool {
        matches!(self.role, Role::Typed | Role::Supplied)
            && self.range.len() == self.typed.range().len()
    }

    /// What a range of the text covers of this entry's site.
    fn site_of(&self, range: &Range<usize>) -> Span {
        if self.role != Role::Typed || !self.is_verbatim() {
            return self.site;
        }
        let moved = |offset: usize| {
            self.site.start as usize + offset.clamp(self.range.start, self.range.end)
                - self.range.start
        };
        Span::new(moved(range.start), moved(range.end))
    }
}

/// The empty span at an offset.
fn point(offset: u32) -> Span {
    Span { start: offset, end: offset }
}
