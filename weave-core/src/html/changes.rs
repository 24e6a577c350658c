//! What change files did to a section: each change's remark, and its lines as a diff.

use std::collections::HashMap;
use std::iter::zip;
use std::ops::Range;

use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices};
use tangle_core::internal::change_file::{Change, begins_section, lines, trim};
use tangle_core::internal::{AppliedChange, File, FileRole, ParsedWeb, Source, decode};

use super::markup::{Html, html, put};

/// Comparing unlike texts takes quadratic time. So a change with more lines than this, old and new
/// together, shows all its old lines as removed, though it may repeat some.
const MAX_COMPARED_LINES: usize = 4_000;

/// The changes of a web, cut up by section.
///
/// Each change is shown as its file has it. So if a second change file alters lines that the first
/// supplied, the section shows both steps, in order.
#[derive(Default)]
pub(super) struct Changes<'w> {
    /// For each change: where it is, and its remark.
    headings: Vec<Html>,
    /// The key is a section's index, or `None` for limbo.
    rows: HashMap<Option<u32>, Vec<Row<'w>>>,
}

/// A line of a diff.
struct Row<'w> {
    /// An index into the headings.
    change: usize,
    fate: Fate,
    text: &'w [u8],
}

#[derive(Clone, Copy)]
enum Fate {
    Kept,
    Removed,
    Added,
}

impl<'w> Changes<'w> {
    pub fn of(web: &'w ParsedWeb) -> Changes<'w> {
        let mut changes = Changes::default();
        if web.source.changes().is_empty() {
            return changes;
        }
        let offsets = supplied_lines(&web.source);
        for applied in web.source.changes() {
            changes.add(web, applied, &offsets);
        }
        changes
    }

    /// What unfolds under a section, or under limbo. Nothing, if no change touched it.
    pub fn details(&self, section: Option<u32>) -> Html {
        let Some(rows) = self.rows.get(&section) else { return Html::default() };
        let mut out = html!("<details class=\"edits\"><summary>What changed</summary>\n");
        for rows in rows.chunk_by(|a, b| a.change == b.change) {
            put!(out, "{}<pre>", self.headings[rows[0].change]);
            for row in rows {
                let tag = match row.fate {
                    Fate::Kept => "span",
                    Fate::Removed => "del",
                    Fate::Added => "ins",
                };
                put!(out, "<{0}>{1}\n</{0}>", tag, decode(row.text));
            }
            put!(out, "</pre>\n");
        }
        put!(out, "</details>\n");
        out
    }

    fn add(
        &mut self,
        web: &'w ParsedWeb,
        applied: &AppliedChange,
        offsets: &HashMap<(usize, usize), u32>,
    ) {
        let file = &web.source.files()[applied.file];
        let change = self.headings.len();
        self.headings.push(heading(file, &applied.change));
        let text = |line: &Range<usize>| trim(&file.text[line.clone()]);
        let old: Vec<_> =
            lines(&file.text, applied.change.old.clone()).map(|it| text(&it)).collect();
        // Blank lines before a section's beginning would go to the section before, which has no star.
        let skips_blanks = begins_section(&file.text[applied.change.new.clone()]);
        let new_lines = lines(&file.text, applied.change.new.clone());
        let new_lines: Vec<_> =
            new_lines.skip_while(|it| skips_blanks && text(it).is_empty()).collect();
        let new: Vec<_> = new_lines.iter().map(text).collect();

        // How far into the web's text the rows have got, and the section of the last new line.
        let mut offset = applied.offset;
        let mut current = section_near(web, offset);
        let mut push = |section, fate, text| {
            self.rows.entry(section).or_default().push(Row { change, fate, text })
        };
        for (removed, supplied, fate) in hunks(&old, &new) {
            let mut sections = Vec::new();
            for line in &new_lines[supplied.clone()] {
                let start = offsets.get(&(applied.file, line.start));
                let indent = line.len() - file.text[line.clone()].trim_ascii_start().len();
                current = match start {
                    Some(&start) => section_at(web, start + indent as u32),
                    // A later change file has replaced this line.
                    None if begins_section(text(line)) => section_at(web, offset),
                    None => current,
                };
                sections.push(current);
                offset = start.map_or(offset, |start| start + line.len() as u32 + 1);
            }
            let section = sections.first().copied().unwrap_or(current);
            old[removed].iter().for_each(|text| push(section, Fate::Removed, *text));
            zip(sections, &new[supplied]).for_each(|(section, text)| push(section, fate, *text));
        }
    }
}

/// The offset in the web's text of each line from a change file, by its file and its offset there.
fn supplied_lines(source: &Source) -> HashMap<(usize, usize), u32> {
    let starts = lines(source.text(), source.web_span().range()).map(|line| line.start as u32);
    let located = starts.map(|start| (source.locate(start), start));
    located.filter(|&((file, _), _)| source.files()[file].role == FileRole::Change).collect()
}

/// A diff: old lines that are removed, the new lines that come next, and what those are. A hunk
/// ends where a section begins, so that old lines stay with the section that replaces theirs.
fn hunks(old: &[&[u8]], new: &[&[u8]]) -> Vec<(Range<usize>, Range<usize>, Fate)> {
    let mut hunks = Vec::new();
    let steps = match old.len() + new.len() <= MAX_COMPARED_LINES {
        true => capture_diff_slices(Algorithm::Myers, old, new),
        false => vec![DiffOp::Replace {
            old_index: 0,
            old_len: old.len(),
            new_index: 0,
            new_len: new.len(),
        }],
    };
    for step in steps {
        let (tag, removed, supplied) = step.as_tag_tuple();
        if tag == DiffTag::Equal {
            hunks.push((0..0, supplied, Fate::Kept));
            continue;
        }
        let (removed, supplied) =
            (split_at_sections(old, removed), split_at_sections(new, supplied));
        for part in 0..removed.len().max(supplied.len()) {
            let [removed, supplied] = [&removed, &supplied].map(|it| it.get(part).cloned());
            hunks.push((removed.unwrap_or_default(), supplied.unwrap_or_default(), Fate::Added));
        }
    }
    hunks
}

/// The lines before the first that begins a section, and then those of each section.
fn split_at_sections(lines: &[&[u8]], range: Range<usize>) -> Vec<Range<usize>> {
    let ends = range.clone().filter(|&line| begins_section(lines[line])).chain([range.end]);
    let mut start = range.start;
    ends.map(|end| std::mem::replace(&mut start, end)..end).collect()
}

fn section_at(web: &ParsedWeb, offset: u32) -> Option<u32> {
    let begun = web.syntax.sections.partition_point(|section| section.span.start <= offset);
    (begun as u32).checked_sub(1)
}

/// The section of a change that begins at an offset. Between two, it is the one with a star.
fn section_near(web: &ParsedWeb, offset: u32) -> Option<u32> {
    let before = offset.checked_sub(1).and_then(|last| section_at(web, last));
    let span = before.map_or(web.syntax.limbo, |it| web.syntax.sections[it as usize].span);
    if web.source.is_changed(span) { before } else { section_at(web, offset) }
}

/// Where a change is, and what its author said of it: the last paragraph of the comments before
/// it, and the rest of the lines of its `@x` and its `@y`.
fn heading(file: &File, change: &Change) -> Html {
    let is_blank = |line: &&[u8]| line.iter().all(|byte| b"% \t".contains(byte));
    let backwards = file.text[..change.start].rsplit(|&byte| byte == b'\n').skip_while(is_blank);
    let comments =
        backwards.take_while(|line| !is_blank(line) && !matches!(line, [b'@', b'z' | b'Z', ..]));
    let mut remarks: Vec<_> = comments.collect();
    remarks.reverse();
    remarks.extend([change.start, change.old.end].map(|at| &file.text[at + 2..file.line_end(at)]));

    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    let mut heading =
        html!("<p><small>{}, line {}</small>", name, file.line_at(change.start).0 + 1);
    for remark in remarks.into_iter().map(decode) {
        let remark = remark.trim().trim_start_matches('%').trim_start();
        if !remark.is_empty() {
            put!(heading, "\n{}", remark);
        }
    }
    put!(heading, "</p>\n");
    heading
}
