//! Reading a web line by line, through its `@i` lines.

use std::ops::Range;
use std::path::Path;

use super::change_file::{self, same_line};
use super::load::Files;
use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics};
use crate::limits;
use crate::text::{FileRole, Place, PlaceExt, decode, normalize_path};

/// Tells an `@i` line from a line of a string or comment that looks like one, which takes a lexer.
///
/// It is given the text of a file, the region in which that file starts, and the offsets of its
/// lines that begin with `@i`. For each it gives the region in which the included file starts, or
/// `None` if the line includes nothing.
pub type IncludeRule = fn(&[u8], Region, &[usize]) -> Vec<Option<Region>>;

/// The kind of text in which an `@i` line stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Region {
    Prose,
    Code,
}

/// The values of [`Line::file`] in the two kinds of mark.
const CHANGE_MARK: u32 = u32::MAX - 1;
const EDIT_MARK: u32 = u32::MAX;

/// A line of some file, without its line feed.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub file: u32,
    pub start: u32,
    pub end: u32,
    /// The line is an `@i` that is still to be obeyed.
    pub is_include: bool,
    /// What the [`IncludeRule`] said of an `@i`.
    pub region: Region,
    /// A change altered the section that runs up to this line.
    pub after_edit: bool,
}

impl Line {
    pub fn new(file: usize, range: Range<usize>, is_include: bool) -> Line {
        let (file, start, end) = (file as u32, range.start as u32, range.end as u32);
        Line { file, start, end, is_include, region: Region::Prose, after_edit: false }
    }

    /// Stands for no text: it only carries `after_edit` to whatever comes next.
    pub fn edit_mark() -> Line {
        Line { file: EDIT_MARK, after_edit: true, ..Line::new(0, 0..0, false) }
    }

    /// Stands for no text: it holds the place of the applied change with this index.
    pub fn change_mark(index: usize) -> Line {
        Line::new(CHANGE_MARK as usize, index..index, false)
    }

    pub fn is_mark(self) -> bool {
        self.file >= CHANGE_MARK
    }

    /// The index that a [`Line::change_mark`] holds.
    pub fn marked_change(self) -> Option<usize> {
        (self.file == CHANGE_MARK).then_some(self.start as usize)
    }
}

pub(super) fn is_include(line: &[u8]) -> bool {
    matches!(line, [b'@', b'i' | b'I', b' ' | b'\t' | b'"', ..])
}

/// Gives the lines of a web one at a time, from a stack of open files.
///
/// An `@i` is expanded only when the change being applied has not asked for that very line, so a
/// change can replace either the `@i` line or the lines that it brings in.
pub(super) struct Reader<'r, 'l> {
    pub files: &'r mut Files<'l>,
    pub diagnostics: &'r mut Diagnostics,
    pub obeys_includes: bool,
    /// Whether a change has asked for a line that an `@i` brought.
    pub matched_included_line: bool,
    /// The change marks that have been passed and not yet copied.
    marks: Vec<Line>,
    rule: IncludeRule,
    /// The files being read, each with the lines it has left.
    open: Vec<(Option<usize>, std::vec::IntoIter<Line>)>,
    includes: usize,
    bytes: usize,
}

impl<'r, 'l> Reader<'r, 'l> {
    /// A reader of the first of the files.
    pub fn new(
        files: &'r mut Files<'l>,
        rule: IncludeRule,
        diagnostics: &'r mut Diagnostics,
    ) -> Reader<'r, 'l> {
        let bytes = files.all[0].text.len();
        let mut reader = Reader {
            files,
            diagnostics,
            obeys_includes: true,
            matched_included_line: false,
            marks: Vec::new(),
            rule,
            open: Vec::new(),
            includes: 0,
            bytes,
        };
        reader.push_file(0, Region::Prose);
        reader
    }

    /// Makes `lines` the next to be read.
    pub fn put_back(&mut self, lines: Vec<Line>) {
        self.open.push((None, lines.into_iter()));
    }

    /// Copies lines to `copy` up to one that matches `wanted`, and returns that one.
    pub fn copy_until(&mut self, wanted: &[u8], copy: &mut Vec<Line>) -> Option<Line> {
        loop {
            let next = self.next_matching(wanted);
            self.copy_marks(copy);
            match next {
                (true, line) => return line,
                (false, line) => copy.push(line?),
            }
        }
    }

    pub fn copy_rest(&mut self, copy: &mut Vec<Line>) {
        while let Some(line) = self.next(|_| false) {
            self.copy_marks(copy);
            copy.push(line);
        }
        self.copy_marks(copy);
    }

    pub fn copy_marks(&mut self, copy: &mut Vec<Line>) {
        if !self.marks.is_empty() {
            copy.append(&mut self.marks);
        }
    }

    /// The next line, and whether it matches `wanted`.
    pub fn next_matching(&mut self, wanted: &[u8]) -> (bool, Option<Line>) {
        let line = self.next(|include| same_line(include, wanted));
        let matching = line.filter(|&line| same_line(self.text(line), wanted));
        let file = matching.and_then(|line| self.files.all.get(line.file as usize));
        self.matched_included_line |= file.is_some_and(|file| file.role == FileRole::Included);
        (matching.is_some(), line)
    }

    pub fn text(&self, line: Line) -> &[u8] {
        let file = self.files.all.get(line.file as usize);
        file.map_or(&[], |file| &file.text[line.start as usize..line.end as usize])
    }

    pub fn place(&self, line: Line) -> Place {
        let file = self.files.all.get(line.file as usize).unwrap_or(&self.files.all[0]);
        Place::new(file, line.start as usize..line.end as usize)
    }

    fn next(&mut self, keeps_include: impl Fn(&[u8]) -> bool) -> Option<Line> {
        let mut after_edit = false;
        loop {
            let Some((_, lines)) = self.open.last_mut() else {
                return after_edit.then(Line::edit_mark);
            };
            let Some(line) = lines.next() else {
                self.open.pop();
                continue;
            };
            after_edit |= line.after_edit;
            if line.is_include && self.obeys_includes && !keeps_include(self.text(line)) {
                if let Err(error) = self.include(line) {
                    self.diagnostics.push(error.at(self.place(line)));
                }
            } else if !line.is_mark() {
                return Some(Line { after_edit, ..line });
            } else if line.marked_change().is_some() {
                self.marks.push(line);
            }
        }
    }

    fn include(&mut self, line: Line) -> Result<(), Diagnostic> {
        let name = decode(self.text(line)[2..].trim_ascii()).into_owned();
        let name = name.strip_prefix('"').and_then(|rest| rest.split('"').next()).unwrap_or(&name);
        if name.is_empty() {
            return Err(Diagnostic::error("expected a file's name after `@i`"));
        }
        self.includes += 1;
        if self.includes > limits::INCLUDES {
            return Err(self.give_up(format!("{} included files", limits::INCLUDES)));
        }
        if self.open_files().count() > limits::INCLUDE_DEPTH {
            return Err(
                self.give_up(format!("{} files that include one another", limits::INCLUDE_DEPTH))
            );
        }
        let folder = self.files.all[line.file as usize].path.parent().unwrap_or(Path::new(""));
        let file = self.files.open(&folder.join(name), FileRole::Included)?;
        // One file can go by many paths. By any of them, a cycle meets the same text again.
        let text = |file: usize| &self.files.all[file].text;
        let path = |file: usize| normalize_path(&self.files.all[file].path);
        let is_same = |open: usize| text(open) == text(file) && path(open) == path(file);
        if let Some(first) = self.open_files().position(is_same) {
            let cycle = self.open_files().skip(first).chain([file]);
            let names: Vec<_> =
                cycle.map(|file| self.files.all[file].path.display().to_string()).collect();
            return Err(Diagnostic::error(format!("`{name}` includes itself"))
                .with_help(format!("the cycle is {}", names.join(" -> "))));
        }
        self.bytes += text(file).len();
        if self.bytes > limits::INPUT_BYTES {
            return Err(self.give_up(format!("{} MiB of text", limits::INPUT_BYTES >> 20)));
        }
        self.push_file(file, line.region);
        Ok(())
    }

    fn open_files(&self) -> impl Iterator<Item = usize> {
        self.open.iter().filter_map(|(file, _)| *file)
    }

    /// Stops all reading, and gives the error for a limit.
    fn give_up(&mut self, limit: String) -> Diagnostic {
        self.open.clear();
        Diagnostic::error(format!("the web exceeds the limit of {limit}"))
    }

    fn push_file(&mut self, file: usize, start: Region) {
        let text = &self.files.all[file].text;
        let ranges = change_file::lines(text, 0..text.len());
        let mut lines: Vec<_> =
            ranges.map(|range| Line::new(file, range.clone(), is_include(&text[range]))).collect();
        let candidates: Vec<_> = lines.iter_mut().filter(|line| line.is_include).collect();
        let offsets: Vec<_> = candidates.iter().map(|line| line.start as usize).collect();
        for (line, region) in candidates.into_iter().zip((self.rule)(text, start, &offsets)) {
            (line.is_include, line.region) = (region.is_some(), region.unwrap_or(Region::Prose));
        }
        self.open.push((Some(file), lines.into_iter()));
    }
}
