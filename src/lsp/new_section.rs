//! Where a new section can go.
//!
//! It must stand between two sections in every variant of the web, that is, with each known set of
//! changes. It belongs with the code that uses it: a module for a change's new lines goes in that
//! change file, and one for the web's own lines goes in none.

use std::sync::Arc;

use tangle_core::internal::{File, FileRole, PlaceExt, Section, Span};

use super::change_blocks::blocks;
use super::edits::FileEdit;
use super::view::View;

/// How many places are offered. The caller tries each by reading the web again, and if the first few
/// fail then the place is not the cause.
const MAX_PLACES: usize = 3;

/// Edits that each add a section after the one that holds `user`, nearest first. `views` are the
/// variants, and `user` is an offset in the first. `text` has no line feed at its end.
pub fn insertions(views: &[View<'_>], user: u32, text: &[u8]) -> Vec<FileEdit> {
    let (view, source) = (&views[0], &views[0].web.source);
    let home = &source.files()[source.locate(user).0];
    let unchanged = views.iter().find(|it| it.is_unchanged()).unwrap_or(view);
    let is_original = |file: &File| unchanged.file_at(&file.path).is_some();
    let belongs = |file: &Arc<File>| match home.role {
        FileRole::Change => Arc::ptr_eq(file, home),
        _ => Arc::ptr_eq(file, home) || is_original(file) == is_original(home),
    };
    let insertion = |offset: usize, before: &str, after: &str| {
        let (index, at) = source.locate(offset as u32);
        let file = Arc::clone(&source.files()[index]);
        let fits = belongs(&file) && views.iter().all(|it| is_between_sections(it, &file, at));
        let text = [before.as_bytes(), text, after.as_bytes()].concat();
        fits.then_some(FileEdit { file, range: at..at, text })
    };
    let after = |section: &Section| {
        let (all, next) = (source.text(), section.span.end as usize);
        let end = section.span.start as usize + source.bytes(section.span).trim_ascii_end().len();
        let Some(line_end) = memchr::memchr(b'\n', &all[end..next]) else {
            // In Pascal the next section may start on the same line.
            return insertion(next, "\n\n", "\n\n");
        };
        let is_last = section.span.end == source.web_span().end;
        insertion(end + line_end, "\n\n", "")
            .or_else(|| if is_last { None } else { insertion(next, "", "\n\n") })
            .or_else(|| new_change(view, home, section, text))
    };
    let first = view.web.syntax.section_at(user).unwrap_or_default();
    view.web.syntax.sections[first..].iter().filter_map(after).take(MAX_PLACES).collect()
}

/// Whether a byte of a file is in a web's text, with only blanks from it to a section or to the end.
/// It is also true if the web does not read the file.
fn is_between_sections(view: &View<'_>, file: &File, at: usize) -> bool {
    let Some(index) = view.file_at(&file.path) else { return true };
    let (source, sections) = (&view.web.source, &view.web.syntax.sections);
    source.offsets_of(index, at).next().is_some_and(|start| {
        let next = sections.get(sections.partition_point(|it| it.span.start < start));
        let end = next.map_or(source.web_span().end, |it| it.span.start);
        source.bytes(Span { start, end }).trim_ascii().is_empty()
    })
}

/// A change of its own that adds the text after a section, for when no change reaches that far. It
/// quotes the next section's first line or, at the end of the web, all since the last change.
fn new_change(
    view: &View<'_>,
    home: &Arc<File>,
    section: &Section,
    text: &[u8],
) -> Option<FileEdit> {
    let source = &view.web.source;
    if home.role != FileRole::Change {
        return None;
    }
    let earlier: Vec<_> = view.places(Span { start: 0, end: section.span.end }).collect();
    let rest = &source.text()[section.span.end as usize..source.web_span().end as usize];
    let (old, new) = match memchr::memchr(b'\n', rest) {
        Some(length) => (&rest[..=length], [text, b"\n\n", &rest[..=length]].concat()),
        None => {
            let last = earlier.last()?;
            let old = &last.file().text[last.range()];
            let blank = old.len() - old.trim_ascii_start().len();
            let old = &old[memchr::memrchr(b'\n', &old[..blank]).map_or(0, |at| at + 1)..];
            (old, [old, b"\n", text, b"\n"].concat())
        }
    };
    let previous = earlier.iter().rfind(|place| Arc::ptr_eq(place.file(), home))?.range().end;
    let at = blocks(home).into_iter().find(|block| block.marker.start >= previous)?.marker.end;
    let text = [b"\n\n@x\n", old, b"@y\n", &new, b"@z"].concat();
    Some(FileEdit { file: Arc::clone(home), range: at..at, text })
}
