//! Giving changes the context that they need.
//!
//! A change applies at the first line, after the change before it, that matches its own first
//! line. Further lines of context help nothing, so all depends on where a change starts.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use tangle_core::Diagnostic;
use tangle_core::internal::change_file::trim;
use tangle_core::internal::{DiagnosticExt, File, decode};

use super::{Change, Version, is_marker};

pub struct Anchors<'a> {
    old: &'a Version<'a>,
    /// For each line of the old version, how it would do as the first line of a change.
    fitness: Vec<Fitness>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fitness {
    /// No other line is like it.
    Unique,
    /// It serves if the change before ends at this line or later, past all that are like it.
    From(usize),
    Blank,
    /// It cannot be in a change at all.
    Marker,
}

impl<'a> Anchors<'a> {
    pub fn new(old: &'a Version<'a>, included: &'a [Arc<File>]) -> Anchors<'a> {
        #[derive(Default)]
        struct Twins {
            count: usize,
            end_of_last: usize,
            is_included: bool,
        }
        let mut twins: HashMap<Cow<'_, str>, Twins> = HashMap::new();
        for line in included.iter().flat_map(|file| file.text.split(|&byte| byte == b'\n')) {
            twins.entry(decode(trim(line))).or_default().is_included = true;
        }
        old.lines().for_each(|line| twins.entry(decode(trim(line))).or_default().count += 1);

        let mut end_of_include = 0;
        let fitness = old.lines().enumerate().map(|(index, line)| {
            let twins = twins.entry(decode(trim(line))).or_default();
            let end_of_last = std::mem::replace(&mut twins.end_of_last, index + 1);
            let fitness = match twins {
                _ if is_marker(line) => Fitness::Marker,
                _ if trim(line).is_empty() => Fitness::Blank,
                Twins { is_included: true, .. } => Fitness::From(end_of_last.max(end_of_include)),
                Twins { count: 1, .. } => Fitness::Unique,
                _ => Fitness::From(end_of_last),
            };
            if matches!(line, [b'@', b'i' | b'I', ..]) {
                end_of_include = index + 1;
            }
            fitness
        });
        Anchors { old, fitness: fitness.collect() }
    }

    /// Starts each edit at a line that is unique in the web, so that it would still be right
    /// without the others. Where there is none, it joins the change before it if it can.
    pub fn add_context(
        &self,
        edits: impl Iterator<Item = Change>,
    ) -> Result<Vec<Change>, Diagnostic> {
        let mut changes: Vec<Change> = Vec::new();
        for edit in edits {
            let floor = changes.last().map_or(0, |last| last.old.end);
            let marker = (floor..edit.old.start).rfind(|&at| self.fitness[at] == Fitness::Marker);
            let end = self.fitness.len().min(edit.old.start + 1);
            let mut starts = (marker.map_or(floor, |at| at + 1)..end).rev();
            let unique = starts.clone().find(|&at| self.fitness[at] == Fitness::Unique);
            if let (None, None, Some(last)) = (unique, marker, changes.last_mut()) {
                (last.old.end, last.new.end) = (edit.old.end, edit.new.end);
                continue;
            }
            let serves = |&at: &usize| matches!(self.fitness[at], Fitness::From(it) if it <= floor);
            let start = unique.or_else(|| starts.find(serves)).ok_or_else(|| {
                Diagnostic::error("no change can be made to start at this line")
                    .at(self.old.place(edit.old.start.min(end - 1)))
                    .with_help("a line above that starts with `@x`, `@y` or `@z` is in the way")
            })?;
            // An insertion that starts where it goes must take in the line that follows it.
            let (before, after) = (edit.old.start - start, usize::from(start == edit.old.end));
            let (old, new) =
                (start..edit.old.end + after, edit.new.start - before..edit.new.end + after);
            changes.push(Change { old, new });
        }
        Ok(changes)
    }
}
