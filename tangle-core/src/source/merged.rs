//! The merged text of a web, and the way back from it to the files.

use std::borrow::Cow;
use std::sync::Arc;

use super::input::Input;
use super::lines::{IncludeRule, Line};
use super::load::{Files, Loader};
use super::patch::{AppliedChange, Includes, merge_lines};
use super::span::Span;
use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::text::{File, FileRole, Place, PlaceExt, decode};

/// A stretch of the merged text that is a copy of one stretch of one file. It ends where the next
/// begins.
struct Segment {
    start: u32,
    file: u32,
    offset_in_file: u32,
}

/// A web as one text, with its changes applied and its includes expanded.
///
/// The text is a sequence of whole lines taken from the files, each ended by a line feed, followed
/// by one line for each definition given from outside. It never changes, so a [`Span`] stays valid.
/// The segments map any offset back to its file. A web with no change and no include is not copied.
pub struct Source {
    files: Vec<Arc<File>>,
    /// `None` when the text is just the first file's.
    merged: Option<Vec<u8>>,
    /// In order, and the first starts at zero.
    segments: Vec<Segment>,
    web_end: usize,
    defines: Vec<Span>,
    /// In order, the offsets at which a change took lines out or put them in.
    edits: Vec<u32>,
    changes: Vec<AppliedChange>,
}

impl Source {
    /// Reads and merges the files of a web. `rule_for` is given the web's own file, and says how to
    /// tell an `@i` line in its language.
    ///
    /// Fails only when the web or a change file cannot be read at all.
    pub(crate) fn read(
        input: &Input,
        loader: &mut dyn Loader,
        includes: Includes,
        rule_for: fn(&[u8]) -> IncludeRule,
        diagnostics: &mut Diagnostics,
    ) -> Result<Source, Diagnostic> {
        let mut files = Files::new(loader);
        files.open(&input.web, FileRole::Web)?;
        let changes = input.changes.iter().map(|path| files.open(path, FileRole::Change));
        let changes = changes.collect::<Result<Vec<_>, _>>()?;
        let lines = (!changes.is_empty() || may_include(&files.all[0].text)).then(|| {
            let rule = rule_for(&files.all[0].text);
            merge_lines(&mut files, &changes, includes, rule, diagnostics)
        });

        let mut source = Source {
            web_end: files.all[0].text.len(),
            files: files.all,
            merged: None,
            segments: vec![Segment { start: 0, file: 0, offset_in_file: 0 }],
            defines: Vec::new(),
            edits: Vec::new(),
            changes: Vec::new(),
        };
        if let Some((lines, changes)) = lines {
            source.changes = changes;
            source.assemble(&lines);
        }
        for (name, text) in &input.defines {
            source.append_define(name, text);
        }
        Ok(source)
    }

    /// The web, followed by the text of each definition given from outside.
    #[inline]
    pub fn text(&self) -> &[u8] {
        match &self.merged {
            Some(merged) => merged,
            None => &self.files[0].text,
        }
    }

    /// The part of the text that is the web.
    pub fn web_span(&self) -> Span {
        Span::new(0, self.web_end)
    }

    /// The `NAME=TEXT` of each definition given from outside.
    pub fn define_spans(&self) -> &[Span] {
        &self.defines
    }

    /// The text of a span.
    #[inline]
    pub fn bytes(&self, span: Span) -> &[u8] {
        &self.text()[span.range()]
    }

    /// The text of a span, [decoded](decode).
    pub fn decoded(&self, span: Span) -> Cow<'_, str> {
        decode(self.bytes(span))
    }

    /// Everything that was read, the web first.
    pub fn files(&self) -> &[Arc<File>] {
        &self.files
    }

    /// The index in [`Source::files`] and the offset there of an offset in the text.
    pub fn locate(&self, offset: u32) -> (usize, usize) {
        let segment = &self.segments[self.segment_at(offset)];
        (segment.file as usize, (segment.offset_in_file + offset - segment.start) as usize)
    }

    /// Each offset in the text at which an offset of a file appears.
    pub fn offsets_of(&self, file: usize, offset: usize) -> impl Iterator<Item = u32> {
        self.segments.iter().enumerate().filter_map(move |(index, segment)| {
            let merged = (offset as u32).checked_sub(segment.offset_in_file)? + segment.start;
            (segment.file as usize == file && merged < self.segment_end(index)).then_some(merged)
        })
    }

    /// The place of a span. One that runs on into another file is cut short.
    pub fn place(&self, span: Span) -> Place {
        let (file, start) = self.locate(span.start);
        let end = span.end.min(self.segment_end(self.segment_at(span.start)));
        Place::new(&self.files[file], start..start + end.saturating_sub(span.start) as usize)
    }

    /// An error at a span.
    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.place(span))
    }

    /// A warning at a span.
    pub fn warning(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(self.place(span))
    }

    /// Whether a change file supplied the start of this text or altered something inside it.
    pub fn is_changed(&self, span: Span) -> bool {
        let next_edit = self.edits.partition_point(|&edit| edit <= span.start);
        self.edits.get(next_edit).is_some_and(|&edit| edit <= span.end)
            || self.files[self.locate(span.start).0].role == FileRole::Change
    }

    /// The changes that were made, in the order in which they were.
    pub fn changes(&self) -> &[AppliedChange] {
        &self.changes
    }

    fn segment_at(&self, offset: u32) -> usize {
        self.segments.partition_point(|segment| segment.start <= offset) - 1
    }

    fn segment_end(&self, index: usize) -> u32 {
        self.segments.get(index + 1).map_or(self.text().len() as u32, |next| next.start)
    }

    fn assemble(&mut self, lines: &[Line]) {
        let mut text = Vec::with_capacity(self.files.iter().map(|file| file.text.len()).sum());
        let continues =
            |a: &Line, b: &Line| (a.file, a.end + 1) == (b.file, b.start) && !b.after_edit;
        for segment in lines.chunk_by(continues) {
            let (first, last, start) = (segment[0], segment[segment.len() - 1], text.len() as u32);
            self.edits.extend(first.after_edit.then_some(start));
            for change in segment.iter().map_while(|line| line.marked_change()) {
                self.changes[change].offset = start;
            }
            if !first.is_mark() {
                self.segments.push(Segment {
                    start,
                    file: first.file,
                    offset_in_file: first.start,
                });
                text.extend(
                    &self.files[first.file as usize].text[first.start as usize..=last.end as usize],
                );
            }
        }
        self.web_end = text.len();
        self.merged = Some(text);
    }

    fn append_define(&mut self, name: &str, text: &str) {
        let line = format!("{name}={text}\n").into_bytes();
        let merged = self.merged.get_or_insert_with(|| self.files[0].text.clone());
        self.segments.push(Segment {
            start: merged.len() as u32,
            file: self.files.len() as u32,
            offset_in_file: 0,
        });
        self.defines.push(Span::new(merged.len(), merged.len() + line.len()));
        merged.extend(&line);
        self.files.push(File::new("<define>".into(), FileRole::Define, line));
    }
}

/// A quick test that spares most webs from being split into lines.
fn may_include(text: &[u8]) -> bool {
    [b"@i", b"@I"].iter().any(|mark| {
        memchr::memmem::find_iter(text, *mark).any(|at| at == 0 || text[at - 1] == b'\n')
    })
}
