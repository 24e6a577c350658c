//! Writing change files: from two versions of a web, or from changes that have been applied.

mod align;
mod anchor;
mod version;

use std::ops::Range;
use std::sync::Arc;

use tangle_core::Diagnostic;
use tangle_core::internal::change_file::trim;
use tangle_core::internal::{DiagnosticExt, File, FileRole, Source, decode};

pub use version::Version;

/// Lines of the old version, and the lines of the new one that take their place.
struct Change {
    old: Range<usize>,
    new: Range<usize>,
}

/// The change file that turns `old` into `new`. `included` are the files that `old` includes.
pub fn between(
    old: &Version<'_>,
    new: &Version<'_>,
    included: &[Arc<File>],
) -> Result<Vec<u8>, Diagnostic> {
    let [before, after] = [old, new]
        .map(|it| it.lines().map(|line| decode(new.significant(line))).collect::<Vec<_>>());
    // A change starts at a line with text, so nothing before the first such line can be changed.
    let fixed = old.lines().take_while(|line| trim(line).is_empty()).count();
    if before != after && (fixed == before.len() || !after.starts_with(&before[..fixed])) {
        let error = Diagnostic::error("a change file cannot alter what comes before any text");
        let help = "a change begins at a line that is not blank; start both webs alike";
        return Err(error.at(old.place(0)).with_help(help));
    }
    let shift = |range: Range<usize>| fixed + range.start..fixed + range.end;
    let edits = align::edits(&before[fixed..], &after[fixed..]).into_iter();
    let edits = edits.map(|edit| Change { old: shift(edit.old), new: shift(edit.new) });
    write(&anchor::add_context(edits, old, included)?, old, new)
}

/// One change file with the effect of all that were applied to a web. It has a change for each run
/// of lines that they replaced. `None` if the merged text has lines of an included file.
pub fn combined(merged: &Source) -> Option<Result<Vec<u8>, Diagnostic>> {
    let web = &merged.files()[0];
    let (old, new) = (Version::of(web), Version::merged(merged));
    let mut kept = Vec::new();
    for (index, start) in new.line_starts().enumerate() {
        let (file, offset) = merged.locate(start as u32);
        match merged.files()[file].role {
            FileRole::Web => kept.push((web.line_at(offset).0, index)),
            FileRole::Included => return None,
            FileRole::Change | FileRole::Define => {}
        }
    }
    kept.push((old.lines().len(), new.lines().len()));
    let mut changes = Vec::new();
    let mut next = (0, 0);
    for (in_old, in_new) in kept {
        if in_old > next.0 {
            changes.push(Change { old: next.0..in_old, new: next.1..in_new });
        }
        next = (in_old + 1, in_new + 1);
    }
    Some(write(&changes, &old, &new))
}

fn write(changes: &[Change], old: &Version<'_>, new: &Version<'_>) -> Result<Vec<u8>, Diagnostic> {
    let mut text = Vec::new();
    for change in changes {
        for (marker, version, lines) in [(b"@x\n", old, &change.old), (b"@y\n", new, &change.new)] {
            text.extend(marker);
            for index in lines.clone() {
                if is_marker(version.line(index)) {
                    let error = Diagnostic::error("a change file cannot hold this line");
                    let help = "there, a line that starts with `@x`, `@y` or `@z` is a marker";
                    return Err(error.at(version.place(index)).with_help(help));
                }
                text.extend(new.significant(version.line(index)));
                text.push(b'\n');
            }
        }
        text.extend(b"@z\n\n");
    }
    Ok(text)
}

fn is_marker(line: &[u8]) -> bool {
    matches!(line, [b'@', b'x'..=b'z' | b'X'..=b'Z', ..])
}
