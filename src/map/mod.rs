//! The map between a web and a text that was tangled from it, in both directions.
//!
//! | File | Job |
//! |---|---|
//! | `program`, `files` | build the map of a Rust web's program, and of each `@(` file |
//! | `places` | carries positions across |
//! | `steps` | lists the whole map, for `fmt` |
//! | `diff` | narrows an edit of the text to the hunks that really change |
//! | `move_rust`, `move_text` | turn one hunk into an edit of the web, or refuse it |
//! | `carry` | does that for all hunks, and checks that they agree |
//! | `suggest` | places a compiler's suggestion, which is only shown |
//! | `verify` | tangles the edited web, to see that it gives the edited text |

mod carry;
mod diff;
mod files;
mod move_rust;
mod move_text;
mod places;
mod program;
mod steps;
mod suggest;
#[cfg(test)]
mod tests;
mod verify;

use std::collections::HashMap;
use std::ops::Range;

use tangle_core::internal::Span;

pub use carry::WebEdits;
pub use diff::{Edit, apply, common_items, hunks, is_mark, rust_tokens};
pub use steps::Step;
pub use verify::{by_file, edited_web};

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
    syntax: Syntax,
    /// In the order of the text. They do not overlap.
    entries: Vec<Entry>,
    /// In the order in which they begin.
    instances: Vec<Instance>,
}

/// How a text was tangled, and so what an edit to it means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Syntax {
    /// As tokens, laid out anew and with section marks.
    Rust,
    /// As it was typed, with each module indented like its use. There are no marks and no macros.
    Text,
}

/// A token, a comment or a section mark of Rust, or up to a line of an `@(` file.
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
pub enum Role {
    /// The author typed it in a code part, perhaps as a macro's argument.
    Typed,
    /// It is a copy of a token in a macro's definition.
    Supplied,
    /// Nobody typed it: it is a numeric macro's value, or what `@&` joined.
    Computed,
    /// Where its instance begins. The range is the mark that says so, or is empty.
    Begin,
    /// Where its instance ends. The range is the mark that says so, or is empty.
    End,
    /// A mark that stands apart from what it marks: `// with §2` above a statement, or the mark of
    /// an end that is put off until after a `;`.
    Note,
}

/// One appearance of a code part in the text.
struct Instance {
    /// An index into the web's sections.
    section: usize,
    /// The part without the blanks around it.
    code: Span,
    /// The instance that uses this one. The parts of the program itself have none.
    parent: Option<usize>,
    /// The use in the parent, or with no parent the part's own `@p` or name.
    site: Span,
    /// How many instances the part has in this text.
    count: usize,
    /// Whether it has another instance, here or in another file.
    is_shared: bool,
}

impl Map {
    fn new(text: String, syntax: Syntax) -> Map {
        Map { text, syntax, entries: Vec::new(), instances: Vec::new() }
    }

    /// Adds an instance, and gives its index.
    fn add_instance(
        &mut self,
        section: usize,
        code: Span,
        parent: Option<usize>,
        site: Span,
    ) -> usize {
        self.instances.push(Instance { section, code, parent, site, count: 1, is_shared: false });
        self.instances.len() - 1
    }

    /// Sets [`Instance::count`] once all instances are known.
    fn count_instances(&mut self) {
        let mut counts = HashMap::<usize, usize>::new();
        self.instances.iter().for_each(|it| *counts.entry(it.section).or_default() += 1);
        for instance in &mut self.instances {
            instance.count = counts[&instance.section];
            instance.is_shared = instance.count > 1;
        }
    }

    /// The indices of the entries that share a byte with a range, or lie strictly inside it.
    fn overlapping(&self, range: &Range<usize>) -> Range<usize> {
        let first = self.entries.partition_point(|it| it.range.end <= range.start);
        first..self.entries.partition_point(|it| it.range.start < range.end).max(first)
    }

    fn text_of(&self, entry: &Entry) -> &str {
        &self.text[entry.range.clone()]
    }
}

impl Role {
    pub fn is_code(self) -> bool {
        matches!(self, Role::Typed | Role::Supplied | Role::Computed)
    }
}

impl Entry {
    fn is_code(&self) -> bool {
        self.role.is_code()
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
