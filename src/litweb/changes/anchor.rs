//! Giving changes the context that they need.
//!
//! A change applies at the first line, after the change before it, that matches its own first
//! line. Its other lines play no part in the search, so only the choice of the first line matters.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use tangle_core::Diagnostic;
use tangle_core::internal::change_file::trim;
use tangle_core::internal::{DiagnosticExt, File, decode};

use super::{Change, Version, is_marker};

/// Whether a change can start at a line, without matching an earlier line by mistake.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AsStart {
    /// No other line is like it.
    Unique,
    /// It can if the previous change ends at this line or later, past all earlier copies of it.
    UsableFrom(usize),
    /// It cannot, since blank lines after `@x` are skipped.
    Blank,
    /// It starts with `@x`, `@y` or `@z`, so it cannot be in a change at all.
    Marker,
}

/// Extends each edit back to a line that is unique in the web, so that the change would apply
/// even without the others. An edit with no such line is merged into the previous change, or
/// failing that starts at a line which is unique in what remains of the web.
pub fn add_context(
    edits: impl Iterator<Item = Change>,
    old: &Version<'_>,
    included: &[Arc<File>],
) -> Result<Vec<Change>, Diagnostic> {
    let as_start = classify_lines(old, included);
    let mut changes: Vec<Change> = Vec::new();
    for edit in edits {
        let floor = changes.last().map_or(0, |last| last.old.end);
        let marker = (floor..edit.old.start).rfind(|&at| as_start[at] == AsStart::Marker);
        let end = as_start.len().min(edit.old.start + 1);
        let mut starts = (marker.map_or(floor, |at| at + 1)..end).rev();
        let unique = starts.clone().find(|&at| as_start[at] == AsStart::Unique);
        if let (None, None, Some(last)) = (unique, marker, changes.last_mut()) {
            (last.old.end, last.new.end) = (edit.old.end, edit.new.end);
            continue;
        }
        let is_usable =
            |&at: &usize| matches!(as_start[at], AsStart::UsableFrom(it) if it <= floor);
        let start = unique.or_else(|| starts.find(is_usable)).ok_or_else(|| {
            Diagnostic::error("no change can be made to start at this line")
                .at(old.place(edit.old.start.min(end - 1)))
                .with_help("a line above that starts with `@x`, `@y` or `@z` is in the way")
        })?;
        // A change must quote a line. An insertion with none before it quotes the one after.
        let (before, after) = (edit.old.start - start, usize::from(start == edit.old.end));
        let (old, new) =
            (start..edit.old.end + after, edit.new.start - before..edit.new.end + after);
        changes.push(Change { old, new });
    }
    Ok(changes)
}

fn classify_lines(old: &Version<'_>, included: &[Arc<File>]) -> Vec<AsStart> {
    #[derive(Default)]
    struct Occurrences {
        count: usize,
        end_of_last: usize,
        is_included: bool,
    }
    let mut occurrences: HashMap<Cow<'_, str>, Occurrences> = HashMap::new();
    for line in included.iter().flat_map(|file| file.text.split(|&byte| byte == b'\n')) {
        occurrences.entry(decode(trim(line))).or_default().is_included = true;
    }
    old.lines().for_each(|line| occurrences.entry(decode(trim(line))).or_default().count += 1);

    let mut end_of_include = 0;
    let as_start = old.lines().enumerate().map(|(index, line)| {
        let occurrences = occurrences.entry(decode(trim(line))).or_default();
        let end_of_last = std::mem::replace(&mut occurrences.end_of_last, index + 1);
        let as_start = match occurrences {
            _ if is_marker(line) => AsStart::Marker,
            _ if trim(line).is_empty() => AsStart::Blank,
            Occurrences { is_included: true, .. } => {
                AsStart::UsableFrom(end_of_last.max(end_of_include))
            }
            Occurrences { count: 1, .. } => AsStart::Unique,
            _ => AsStart::UsableFrom(end_of_last),
        };
        if matches!(line, [b'@', b'i' | b'I', ..]) {
            end_of_include = index + 1;
        }
        as_start
    });
    as_start.collect()
}
