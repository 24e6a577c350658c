//! The text of a web: its files decoded, its changes applied and its includes obeyed.
//!
//! Later stages read one run of bytes, [`Source::text`], and name parts of it by [`Span`]. Only a
//! diagnostic needs to know which file a span came from.

pub mod change_file;
mod lines;
mod load;
mod merge;

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use lines::{IncludeRule, Region};
pub use load::{Loader, load, read_bounded};

use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::text::{File, FileRole, Place, PlaceExt, decode};
use lines::Line;
use load::Files;
pub use merge::Includes;
use merge::merge_lines;

/// What to read: a web, the change files to apply to it, and the names to define.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// The web's file.
    pub web: PathBuf,
    /// Change files, applied in this order.
    pub changes: Vec<PathBuf>,
    /// Names and texts. Each replaces the text of a macro or the value of a Pascal constant, or
    /// else adds a macro.
    pub defines: Vec<(String, String)>,
}

impl Input {
    /// The web at `path`, unchanged.
    pub fn new(path: impl AsRef<Path>) -> Input {
        Input { web: path.as_ref().to_owned(), changes: Vec::new(), defines: Vec::new() }
    }

    /// Adds a change file.
    pub fn change(mut self, path: impl AsRef<Path>) -> Input {
        self.changes.push(path.as_ref().to_owned());
        self
    }

    /// Adds a definition, as `--define NAME=TEXT` does.
    pub fn define(mut self, name: impl Into<String>, text: impl Into<String>) -> Input {
        self.defines.push((name.into(), text.into()));
        self
    }
}

/// A range of [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, later: Span) -> Span {
        Span { start: self.start, end: later.end.max(self.end) }
    }
}

/// Where a stretch of the merged text came from. It runs up to the next one.
struct Run {
    start: u32,
    file: u32,
    offset_in_file: u32,
}

/// The merged text. Every line ends with a line feed; blanks before it are kept.
pub struct Source {
    files: Vec<Arc<File>>,
    /// `None` when the text is just the first file's.
    merged: Option<Vec<u8>>,
    runs: Vec<Run>,
    web_end: usize,
    defines: Vec<Span>,
    edits: Vec<u32>,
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
            runs: vec![Run { start: 0, file: 0, offset_in_file: 0 }],
            defines: Vec::new(),
            edits: Vec::new(),
        };
        if let Some(lines) = lines {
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
        self.merged.as_deref().unwrap_or(&self.files[0].text)
    }

    /// The part of the text that is the web.
    pub fn web_span(&self) -> Span {
        Span::new(0, self.web_end)
    }

    /// The `NAME=TEXT` of each definition given from outside.
    pub fn define_spans(&self) -> &[Span] {
        &self.defines
    }

    #[inline]
    pub fn bytes(&self, span: Span) -> &[u8] {
        &self.text()[span.range()]
    }

    pub fn decoded(&self, span: Span) -> Cow<'_, str> {
        decode(self.bytes(span))
    }

    /// Everything that was read, the web first.
    pub fn files(&self) -> &[Arc<File>] {
        &self.files
    }

    /// The index in [`Source::files`] and the offset there of an offset in the text.
    pub fn locate(&self, offset: u32) -> (usize, usize) {
        let run = &self.runs[self.run_at(offset)];
        (run.file as usize, (run.offset_in_file + offset - run.start) as usize)
    }

    /// Each offset in the text at which an offset of a file appears.
    pub fn offsets_of(&self, file: usize, offset: usize) -> impl Iterator<Item = u32> {
        self.runs.iter().enumerate().filter_map(move |(index, run)| {
            let merged = (offset as u32).checked_sub(run.offset_in_file)? + run.start;
            (run.file as usize == file && merged < self.run_end(index)).then_some(merged)
        })
    }

    /// The place of a span. One that runs on into another file is cut short.
    pub fn place(&self, span: Span) -> Place {
        let (file, start) = self.locate(span.start);
        let end = span.end.min(self.run_end(self.run_at(span.start)));
        Place::new(&self.files[file], start..start + end.saturating_sub(span.start) as usize)
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.place(span))
    }

    pub fn warning(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(self.place(span))
    }

    /// Whether a change file supplied the start of this text or altered something inside it.
    pub fn is_changed(&self, span: Span) -> bool {
        let next_edit = self.edits.partition_point(|&edit| edit <= span.start);
        self.edits.get(next_edit).is_some_and(|&edit| edit <= span.end)
            || self.files[self.locate(span.start).0].role == FileRole::Change
    }

    fn run_at(&self, offset: u32) -> usize {
        self.runs.partition_point(|run| run.start <= offset) - 1
    }

    fn run_end(&self, index: usize) -> u32 {
        self.runs.get(index + 1).map_or(self.text().len() as u32, |next| next.start)
    }

    fn assemble(&mut self, lines: &[Line]) {
        let mut text = Vec::with_capacity(self.files.iter().map(|file| file.text.len()).sum());
        let continues =
            |a: &Line, b: &Line| (a.file, a.end + 1) == (b.file, b.start) && !b.after_edit;
        for run in lines.chunk_by(continues) {
            let (first, last, start) = (run[0], run[run.len() - 1], text.len() as u32);
            self.edits.extend(first.after_edit.then_some(start));
            if !first.is_edit_mark() {
                self.runs.push(Run { start, file: first.file, offset_in_file: first.start });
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
        self.runs.push(Run {
            start: merged.len() as u32,
            file: self.files.len() as u32,
            offset_in_file: 0,
        });
        self.defines.push(Span::new(merged.len(), merged.len() + line.len()));
        merged.extend(&line);
        self.files.push(File::new("<define>".into(), FileRole::Define, line));
    }
}

fn may_include(text: &[u8]) -> bool {
    [b"@i", b"@I"].iter().any(|mark| {
        memchr::memmem::find_iter(text, *mark).any(|at| at == 0 || text[at - 1] == b'\n')
    })
}
