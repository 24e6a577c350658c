//! A web's files as the passes edit them in memory, and the lines that change files quote.

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use tangle_core::internal::{
    Diagnostics, Includes, ParsedWeb, PlaceExt, Span, decode, read_source,
};
use tangle_core::{Diagnostic, Input, Place, Web};

use crate::map::by_file;
use crate::system::disk::real_path;

/// Reads a file from the disk or an editor's buffer.
pub type Load<'l> = &'l dyn Fn(&Path) -> io::Result<Vec<u8>>;

/// New texts for ranges of a file's normalised text, in order.
pub type FileEdits = Vec<(Range<usize>, String)>;

/// The files that have been edited, by their real paths, in front of those that `load` gives.
pub struct Files<'l> {
    load: Load<'l>,
    edited: BTreeMap<PathBuf, Edited>,
}

/// A file's normalised text after some passes.
struct Edited {
    text: Vec<u8>,
    /// For each byte, and for the end, its offset before the first pass. A new byte has none.
    origins: Vec<Option<u32>>,
}

/// The lines that change files replace: each one's range in its file, and the change file.
#[derive(Default)]
pub struct Quoted(BTreeMap<PathBuf, Vec<(Range<usize>, PathBuf)>>);

impl<'l> Files<'l> {
    pub fn new(load: Load<'l>) -> Files<'l> {
        Files { load, edited: BTreeMap::new() }
    }

    pub fn read(&self, input: &Input) -> Result<Web, Diagnostic> {
        Web::read(input, &mut |path: &Path| self.load(path))
    }

    fn load(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.edited
            .get(&real_path(path))
            .map_or_else(|| (self.load)(path), |it| Ok(it.text.clone()))
    }

    /// Makes edits of the merged text. `web` must have been read from these files as they are.
    pub fn edit(&mut self, web: &ParsedWeb, edits: &[(Span, String)]) {
        for (index, edits) in by_file(web, edits) {
            let file = &web.source.files()[index];
            let old = self.edited.remove(&real_path(&file.path)).map(|it| it.origins);
            let old = old.unwrap_or_else(|| (0..=file.text.len() as u32).map(Some).collect());
            let (mut text, mut origins, mut read) = (Vec::new(), Vec::new(), 0);
            for (range, new) in edits {
                text.extend(file.text[read..range.start].iter().chain(new.as_bytes()));
                origins.extend(&old[read..range.start]);
                origins.resize(text.len(), None);
                read = range.end;
            }
            text.extend(&file.text[read..]);
            origins.extend(&old[read..]);
            self.edited.insert(real_path(&file.path), Edited { text, origins });
        }
    }

    /// All the passes' edits of a file as one list. `original` is its text before them.
    pub fn edits(&self, path: &Path, original: &[u8]) -> FileEdits {
        let Some(Edited { text, origins }) = self.edited.get(&real_path(path)) else {
            return Vec::new();
        };
        let (mut edits, mut old, mut new) = (Vec::new(), 0, 0);
        for (offset, origin) in origins.iter().enumerate() {
            let Some(origin) = origin.map(|it| it as usize) else { continue };
            if original[old..origin] != text[new..offset] {
                edits.push((old..origin, decode(&text[new..offset]).into_owned()));
            }
            (old, new) = (origin + 1, offset + 1);
        }
        edits
    }

    /// Where a place of an edited file was in `original`, the web as it was first read.
    pub fn place_before(&self, place: &Place, original: &ParsedWeb) -> Option<Place> {
        let origins = &self.edited.get(&real_path(place.path()))?.origins[place.range().start..];
        let start = *origins.iter().flatten().next()? as usize;
        let file = original.source.files().iter().find(|it| it.path == place.path())?;
        Some(Place::new(file, start..start + place.range().len()))
    }

    /// The lines that the changes of some inputs replace. They are those that the merged text lacks.
    pub fn quoted(&self, inputs: &[Input]) -> Quoted {
        let mut quoted = Quoted::default();
        for input in inputs {
            let Some(change) = input.changes.last() else { continue };
            let (mut load, mut ignored) = (|path: &Path| self.load(path), Diagnostics::default());
            let Ok(source) = read_source(input, &mut load, Includes::Expand, &mut ignored) else {
                continue;
            };
            for (index, file) in source.files().iter().enumerate() {
                let lines = file.line_starts().windows(2).map(|it| it[0] as usize..it[1] as usize);
                let is_gone =
                    |line: &Range<usize>| source.offsets_of(index, line.start).next().is_none();
                let lines = lines.filter(is_gone).map(|it| (it, change.clone()));
                quoted.0.entry(real_path(&file.path)).or_default().extend(lines);
            }
        }
        quoted
    }

    /// The quoted lines by where they ended before the first pass, to compare one pass with another.
    pub fn identify(&self, quoted: &Quoted) -> Vec<(PathBuf, Option<u32>)> {
        let lines =
            quoted.0.iter().flat_map(|(path, lines)| lines.iter().map(move |it| (path, it)));
        let identity = |(path, (line, change)): (&PathBuf, &(Range<usize>, PathBuf))| {
            let end = line.end - 1;
            (change.clone(), self.edited.get(path).map_or(Some(end as u32), |it| it.origins[end]))
        };
        lines.map(identity).collect()
    }
}

impl Quoted {
    /// A change file that quotes a line which an edit would alter. The path must be a real one.
    pub fn by(&self, path: &Path, edit: Range<usize>) -> Option<&Path> {
        let mut lines = self.0.get(path)?.iter();
        let touched = lines.find(|(line, _)| line.start <= edit.end && edit.start < line.end);
        touched.map(|(_, change)| change.as_path())
    }
}
