//! Showing a diagnostic as rustc would.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};

use super::message::{Diagnostic, DiagnosticExt, Label, Remark, abridge};
use crate::text::{File, Place, PlaceExt, decode};

/// Bytes of a very long line that are shown on each side of a place.
const CONTEXT: usize = 200;

/// Bytes from the start of an excerpt to its last label. A longer one would fill the screen.
const LONGEST_EXCERPT: usize = 10_000;

impl Diagnostic {
    /// The message with its excerpts, in terminal colours if asked.
    pub fn render(&self, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut title = level.primary_title(printable(self.message()));
        if let Some(code) = self.code() {
            title = title.id(code);
        }
        let primary = self.primary().map(|label| (AnnotationKind::Primary, label));
        let others = self.labels().iter().map(|label| (AnnotationKind::Context, label));
        let labels: Vec<_> = primary.into_iter().chain(others).collect();
        let steps = self.trace().iter().map(|step| format!("{} at {}", step.text, step.place));
        let help = self.help().iter().map(|help| Level::HELP.message(printable(help)));
        let mut group = with_excerpts(Group::with_title(title), &labels)
            .elements(steps.map(|step| Level::NOTE.message(printable(&step))))
            .elements(help);

        let mut groups = Vec::new();
        for remark in self.remarks() {
            let level = if remark.is_help { Level::HELP } else { Level::NOTE };
            let message = printable(&remark.message);
            if remark.labels.is_empty() && remark.suggestions.is_empty() {
                group = group.element(level.message(message));
            } else {
                groups.push(group);
                group = with_places(Group::with_title(level.secondary_title(message)), remark);
            }
        }
        groups.push(group);
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&groups)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}

type Annotated<'a> = (AnnotationKind, &'a Label);

fn with_places<'a>(group: Group<'a>, remark: &Remark) -> Group<'a> {
    let labels: Vec<_> = remark.labels.iter().map(|it| (AnnotationKind::Primary, it)).collect();
    let mut group = with_excerpts(group, &labels);
    // The parts of one suggestion may lie in sections that are far apart.
    for parts in remark.suggestions.iter().flat_map(|it| it.chunk_by(|a, b| are_near(&a.0, &b.0))) {
        group = match mended_lines(parts) {
            Some(snippet) => group.element(snippet),
            None => group.elements(parts.iter().map(|(place, text)| {
                Level::NOTE.message(printable(&format!("`{text}` at {place}")))
            })),
        };
    }
    group
}

fn with_excerpts<'a>(mut group: Group<'a>, labels: &[Annotated<'_>]) -> Group<'a> {
    let mut notes = Vec::new();
    for neighbours in labels.chunk_by(|(_, a), (_, b)| are_near(&a.place, &b.place)) {
        match excerpt(neighbours) {
            Some(snippet) => group = group.element(snippet),
            None => {
                // A snippet would miscount the column of a line that is cut short.
                let (_, Label { place, text }) = neighbours[0];
                let at =
                    annotate_snippets::Origin::path(printable(&place.path().to_string_lossy()));
                group = group.element(at.line(place.line()).char_column(place.column()));
                notes.push(format!("near `{}` {text}", clipped(place)));
            }
        }
    }
    group.elements(notes.iter().map(|note| Level::NOTE.message(printable(note.trim_end()))))
}

/// The lines that hold the labels, unless they are too long to show.
fn excerpt(
    labels: &[Annotated<'_>],
) -> Option<Snippet<'static, annotate_snippets::Annotation<'static>>> {
    let ranges: Vec<_> = labels.iter().map(|(_, label)| first_line(&label.place)).collect();
    let (snippet, ranges) = lines_around(labels[0].1.place.file(), &ranges)?;
    Some(snippet.annotations(labels.iter().zip(ranges).map(|((kind, label), range)| {
        kind.span(range).label((!label.text.is_empty()).then(|| printable(&label.text)))
    })))
}

/// The lines that a suggestion changes, unless they are too long to show.
fn mended_lines(parts: &[(Place, String)]) -> Option<Snippet<'static, Patch<'static>>> {
    let ranges: Vec<_> = parts.iter().map(|(place, _)| place.range()).collect();
    let (snippet, ranges) = lines_around(parts[0].0.file(), &ranges)?;
    let patches = ranges.into_iter().zip(parts);
    Some(snippet.patches(patches.map(|(range, (_, text))| Patch::new(range, printable(text)))))
}

/// The lines of a file that hold some ranges, and where those ranges are in the snippet.
fn lines_around<T: Clone>(
    file: &File,
    ranges: &[Range<usize>],
) -> Option<(Snippet<'static, T>, Vec<Range<usize>>)> {
    let (line, start) = file.line_at(ranges.iter().map(|range| range.start).min()?);
    let last = ranges.iter().map(|range| range.end).max()?;
    if last - start > LONGEST_EXCERPT {
        return None;
    }
    let end = file.line_end(last).min(last + CONTEXT);
    let text = printable(&decode(&file.text[start..end]));
    let offset = |at: usize| {
        let offset = printable(&decode(&file.text[start..at])).len().min(text.len());
        (0..=offset).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
    };
    let in_snippet = |range: &Range<usize>| {
        // Cut inside a character, bytes read as Latin-1, which can put a start after its end.
        let end = offset(range.end);
        offset(range.start).min(end)..end
    };
    let ranges = ranges.iter().map(in_snippet).collect();
    let path = printable(&file.path.to_string_lossy());
    Some((Snippet::source(text).path(path).line_start(line + 1), ranges))
}

fn first_line(place: &Place) -> Range<usize> {
    let range = place.range();
    range.start..range.end.min(place.file().line_end(range.start))
}

fn clipped(place: &Place) -> String {
    let start = place.range().start;
    abridge(&place.file().text[start..place.file().line_end(start)])
}

fn are_near(a: &Place, b: &Place) -> bool {
    Arc::ptr_eq(a.file(), b.file()) && a.range().start.abs_diff(b.range().start) < 2 * CONTEXT
}

/// Replaces control characters, which a terminal might obey, by their Unicode pictures.
fn printable(text: &str) -> String {
    let picture = |character: char| match character {
        '\n' | '\t' => character,
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('?'),
        '\x7f'..='\u{9f}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(picture).collect()
}
