//! The map as a plain list, for one who walks the whole text.

use std::ops::Range;

use tangle_core::internal::Span;

use super::{Map, Role};

/// A token, a comment, a mark, or the start or end of a code part.
pub struct Step {
    pub role: Role,
    /// Its bytes in the text. A start or an end that has no mark has none.
    pub range: Range<usize>,
    /// What stands for it in a code part: itself, or the name of the macro or module that gave it.
    pub site: Span,
    /// The index of the section that it is in, or that it starts or ends.
    pub section: usize,
}

impl Map {
    /// In the order of the text.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.entries.iter().map(|entry| Step {
            role: entry.role,
            range: entry.range.clone(),
            site: entry.site,
            section: self.instances.get(entry.instance).map_or(0, |it| it.section),
        })
    }
}
