//! Applying a change file to the lines of a web.

use std::ops::Range;
use std::sync::Arc;

use super::change_file::{self, Change, begins_section, same_line, trim};
use super::lines::{IncludeRule, Line, Reader};
use super::load::Files;
use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::text::{File, Place, PlaceExt, decode};

/// Changes that match nothing, after which a change file is given up. Each one costs a search of the
/// rest of the web.
const MAX_FAILURES: usize = 20;

/// Bounds on the search for the line that a failed change meant, which is only a hint: the lines
/// searched, the bytes compared of each, and the candidates whose edit distance is worked out.
const HINT_LINES: usize = 200_000;
const HINT_BYTES: usize = 200;
const HINT_CANDIDATES: usize = 20;

/// Further lines that a failed change's error points at. More would bury the first.
const DIFFERENCES_SHOWN: usize = 2;

/// What to do with the `@i` lines of a web.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Includes {
    /// Replace each by the file that it names.
    Expand,
    /// Leave them as they are, as TIE does. They are expanded all the same if a change reaches
    /// into an included file, since it could not be applied otherwise.
    Keep,
}

/// A change that has been made to a web.
pub struct AppliedChange {
    /// The index of its file in [`Source::files`](super::Source::files).
    pub file: usize,
    /// Its lines in that file.
    pub change: Change,
    /// Where it begins in the merged text. If a later change replaced the lines around it, this is
    /// where that one begins.
    pub offset: u32,
}

/// The lines of the first of the files with the changes applied, and those changes. The lines have
/// a mark for each, from which its offset is still to be set.
pub(super) fn merge_lines(
    files: &mut Files<'_>,
    changes: &[usize],
    includes: Includes,
    rule: IncludeRule,
    diagnostics: &mut Diagnostics,
) -> (Vec<Line>, Vec<AppliedChange>) {
    let mut errors = Diagnostics::default();
    let mut reader = Reader::new(files, rule, &mut errors);
    let flattened = apply_all(&mut reader, changes);
    if includes == Includes::Keep && !reader.matched_included_line {
        let mut errors = Diagnostics::default();
        let mut reader = Reader::new(files, rule, &mut errors);
        reader.obeys_includes = false;
        let lines = apply_all(&mut reader, changes);
        if !errors.has_errors() {
            return lines;
        }
    }
    diagnostics.extend(errors.into_vec());
    flattened
}

fn apply_all(reader: &mut Reader<'_, '_>, changes: &[usize]) -> (Vec<Line>, Vec<AppliedChange>) {
    let mut applied = Vec::new();
    for &change in changes {
        let changed = apply(reader, change, &mut applied);
        reader.put_back(changed);
    }
    let mut lines = Vec::new();
    reader.copy_rest(&mut lines);
    (lines, applied)
}

/// The lines of `reader`, changed by the change file with the given index.
///
/// As in TANGLE, changes are taken in order, and each applies at the first line that matches its
/// own first line: the rest must then match too.
fn apply(reader: &mut Reader<'_, '_>, index: usize, applied: &mut Vec<AppliedChange>) -> Vec<Line> {
    let file = Arc::clone(&reader.files.all[index]);
    let mut merged = Vec::new();
    let mut failures = 0;
    for change in change_file::parse(&file, reader.diagnostics) {
        let old: Vec<_> = change_file::lines(&file.text, change.old.clone()).collect();
        let search_start = merged.len();
        let Some(first) = reader.copy_until(&file.text[old[0].clone()], &mut merged) else {
            let error = not_found(reader, &file, &old, &merged, search_start);
            reader.diagnostics.push(error);
            failures += 1;
            if failures == MAX_FAILURES {
                break;
            }
            reader.put_back(merged.split_off(search_start));
            continue;
        };
        let mut alters_section = first.after_edit || !replaces_whole_sections(&file, &change);
        let mut mismatch = None;
        for expected in &old[1..] {
            let (matched, found) = reader.next_matching(&file.text[expected.clone()]);
            alters_section |= found.is_some_and(|line| line.after_edit);
            if !matched && mismatch.is_none() {
                mismatch = Some(differs(reader, Place::new(&file, expected.clone()), first, found));
            }
        }
        reader.diagnostics.extend(mismatch);
        reader.copy_marks(&mut merged);
        merged.push(Line::change_mark(applied.len()));
        merged.extend(alters_section.then(Line::edit_mark));
        merged.extend(change_file::lines(&file.text, change.new.clone()).map(|range| {
            let is_include = super::lines::is_include(&file.text[range.clone()]);
            Line::new(index, range, is_include)
        }));
        applied.push(AppliedChange { file: index, change, offset: 0 });
    }
    reader.copy_rest(&mut merged);
    merged
}

/// WEAVE does not mark the section before a change whose old and new text both begin a section.
fn replaces_whole_sections(file: &File, change: &Change) -> bool {
    [&change.old, &change.new].into_iter().all(|range| begins_section(&file.text[range.clone()]))
}

fn differs(
    reader: &Reader<'_, '_>,
    expected: Place,
    first: Line,
    found: Option<Line>,
) -> Diagnostic {
    let error = Diagnostic::error("this change does not match the web")
        .at(expected)
        .labelled("expected this line")
        .with_label(reader.place(first), "the change's first line matches here");
    match found {
        Some(line) => error.with_label(reader.place(line), "but this line differs"),
        None => error.with_help("the web ends before this line"),
    }
}

fn not_found(
    reader: &Reader<'_, '_>,
    file: &Arc<File>,
    old: &[Range<usize>],
    web: &[Line],
    search_start: usize,
) -> Diagnostic {
    let wanted = &file.text[old[0].clone()];
    let error = Diagnostic::error("this change does not match the web")
        .at(Place::new(file, old[0].clone()))
        .labelled("no line is the same as this one");
    let (passed, searched) = web.split_at(search_start);
    if let Some(&line) = passed.iter().rfind(|&&line| same_line(reader.text(line), wanted)) {
        return error
            .labelled("no line after the previous change is the same as this one")
            .with_label(reader.place(line), "this one comes too early")
            .with_help("changes must be in the order of the web");
    }
    match closest(reader, wanted, searched) {
        Some(at) => {
            let mut error = error.with_label(reader.place(searched[at]), "the closest line");
            let pairs =
                old.iter().zip(searched[at..].iter().filter(|line| !line.is_mark())).skip(1);
            let differing = pairs
                .filter(|(old, line)| !same_line(&file.text[(*old).clone()], reader.text(**line)));
            for (_, &line) in differing.take(DIFFERENCES_SHOWN) {
                error = error.with_label(reader.place(line), "this one differs too");
            }
            error
        }
        None => error,
    }
}

/// The line most like `wanted`: a cheap count of shared pairs of bytes picks a few candidates,
/// and edit distance decides among them.
fn closest(reader: &Reader<'_, '_>, wanted: &[u8], lines: &[Line]) -> Option<usize> {
    fn head(line: &[u8]) -> &[u8] {
        let line = trim(line);
        &line[..line.len().min(HINT_BYTES)]
    }
    let pair_index = |pair: &[u8]| usize::from(pair[0]) << 8 | usize::from(pair[1]);
    let wanted = head(wanted);
    let mut in_wanted = vec![false; 1 << 16];
    wanted.windows(2).for_each(|pair| in_wanted[pair_index(pair)] = true);
    let mut candidates: Vec<(usize, usize)> = Vec::new();
    for (at, &line) in lines.iter().enumerate().take(HINT_LINES) {
        let text = head(reader.text(line));
        let shared = text.windows(2).filter(|pair| in_wanted[pair_index(pair)]).count();
        if shared > 0 {
            candidates.push((text.len().max(wanted.len()) - shared, at));
        }
    }
    candidates.sort_unstable();
    let distance =
        |at: usize| strsim::levenshtein(&decode(wanted), &decode(head(reader.text(lines[at]))));
    candidates.iter().take(HINT_CANDIDATES).map(|&(_, at)| at).min_by_key(|&at| distance(at))
}
