//! Showing a diagnostic as rustc would.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::message::{Diagnostic, Label, abridge};
use crate::text::{Place, PlaceExt, decode};

/// Bytes of a very long line that are shown on each side of a place.
const CONTEXT: usize = 200;

/// Bytes from the start of an excerpt to its last label. A longer one would fill the screen.
const LONGEST_EXCERPT: usize = 10_000;

impl Diagnostic {
    /// The message with its excerpts, in terminal colours if asked.
    pub fn render(&self, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(printable(self.message())));
        let mut notes = Vec::new();

        let primary = self.primary().map(|label| (AnnotationKind::Primary, label));
        let others = self.labels().iter().map(|label| (AnnotationKind::Context, label));
        let labels: Vec<_> = primary.into_iter().chain(others).collect();
        for neighbours in labels.chunk_by(|(_, a), (_, b)| are_near(&a.place, &b.place)) {
            match excerpt(neighbours) {
                Some(snippet) => group = group.element(snippet),
                None => {
                    // A snippet would miscount the column of a line that is cut short.
                    let (_, label) = neighbours[0];
                    let at = annotate_snippets::Origin::path(printable(
                        &label.place.path().to_string_lossy(),
                    ));
                    group = group
                        .element(at.line(label.place.line()).char_column(label.place.column()));
                    notes.push(format!("near `{}` {}", clipped(&label.place), label.text));
                }
            }
        }
        notes.extend(self.trace().iter().map(|step| format!("{} at {}", step.text, step.place)));
        let notes = notes.iter().map(|note| Level::NOTE.message(printable(note.trim_end())));
        let help = self.help().iter().map(|help| Level::HELP.message(printable(help)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(notes).elements(help)])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}

type Annotated<'a> = (AnnotationKind, &'a Label);

/// The lines that hold the labels, unless they are too long to show.
fn excerpt(
    labels: &[Annotated<'_>],
) -> Option<Snippet<'static, annotate_snippets::Annotation<'static>>> {
    let file = labels[0].1.place.file();
    let ranges = || labels.iter().map(|(_, label)| first_line(&label.place));
    let (line, start) = file.line_at(ranges().map(|range| range.start).min()?);
    let last = ranges().map(|range| range.end).max()?;
    if last - start > LONGEST_EXCERPT {
        return None;
    }
    let end = file.line_end(last).min(last + CONTEXT);
    let text = printable(&decode(&file.text[start..end]));
    let offset = |at: usize| {
        let offset = printable(&decode(&file.text[start..at])).len().min(text.len());
        (0..=offset).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
    };
    let annotations: Vec<_> = labels
        .iter()
        .zip(ranges())
        .map(|((kind, label), range)| {
            let words = (!label.text.is_empty()).then(|| printable(&label.text));
            // Cut inside a character, bytes read as Latin-1, which can put a start after its end.
            let end = offset(range.end);
            kind.span(offset(range.start).min(end)..end).label(words)
        })
        .collect();
    let path = printable(&file.path.to_string_lossy());
    Some(Snippet::source(text).path(path).line_start(line + 1).annotations(annotations))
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
