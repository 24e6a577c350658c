//! Semantic tokens: the colours of one file, line by line, in the protocol's form.
//!
//! Most lines are in the merged text, and have the colours that they have there. A line that a change
//! replaces or quotes has those of the web without changes. Any other is coloured as a fragment.

use std::ops::Range;
use std::sync::Arc;

use lsp_types::{Position, SemanticToken, SemanticTokens, Uri};
use serde_json::{Value, json};
use tangle_core::internal::{File, FileRole, PlaceExt, Span, change_file};

use super::change_blocks::blocks;
use super::colours::{self, Colour, Colours, is_include};
use super::view::View;
use super::workspace::Workspace;

/// Each colour's token type. All are standard ones, so that every theme knows them.
const LEGEND: [(Colour, &str); 13] = [
    (Colour::Keyword, "keyword"),
    (Colour::Module, "namespace"),
    (Colour::Title, "class"),
    (Colour::Macro, "macro"),
    (Colour::Parameter, "parameter"),
    (Colour::String, "string"),
    (Colour::Number, "number"),
    (Colour::Comment, "comment"),
    (Colour::Lifetime, "typeParameter"),
    (Colour::Type, "type"),
    (Colour::Variable, "variable"),
    (Colour::Field, "property"),
    (Colour::Routine, "function"),
];

pub fn capability() -> Value {
    let legend = json!({"tokenTypes": LEGEND.map(|it| it.1), "tokenModifiers": ["readonly"]});
    json!({"legend": legend, "full": true, "range": true})
}

/// The tokens of a file, or those of them that overlap a range.
pub fn tokens(
    workspace: &mut Workspace,
    uri: &Uri,
    wanted: Option<lsp_types::Range>,
) -> Option<SemanticTokens> {
    let views = workspace.variants(uri);
    let own = views.first()?;
    let file = &own.web.source.files()[own.file(uri)?];
    let mut lines = Lines { file, colours: vec![None; file.line_starts().len() - 1] };
    lines.copy_from(own, &colours::of_web(own));
    if let Some(unchanged) =
        views.iter().skip(1).find(|it| it.is_unchanged() && !own.is_unchanged())
    {
        let colours = colours::of_web(unchanged);
        lines.copy_from(unchanged, &colours);
        lines.copy_quoted(unchanged, &colours);
    }
    lines.colour_rest(own);

    let (mut data, mut previous) = (Vec::new(), Position::default());
    for (range, colour) in lines.colours.into_iter().flatten().flatten() {
        let lsp_types::Range { start, end } = own.location_in(file, range)?.range;
        if start < end && wanted.is_none_or(|it| it.start < end && start < it.end) {
            let shown = if colour == Colour::Constant { Colour::Variable } else { colour };
            let origin = if start.line == previous.line { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character - origin,
                length: end.character - start.character,
                token_type: LEGEND.iter().position(|it| it.0 == shown)? as u32,
                token_modifiers_bitset: u32::from(colour == Colour::Constant),
            });
            previous = start;
        }
    }
    Some(SemanticTokens { result_id: None, data })
}

/// The lines of a file. Each keeps the first colours that it is given.
struct Lines<'a> {
    file: &'a Arc<File>,
    colours: Vec<Option<LineColours>>,
}

/// Ranges of the file, in order, within one line.
type LineColours = Vec<(Range<usize>, Colour)>;

impl Lines<'_> {
    /// Colours the lines that are in a web's merged text.
    fn copy_from(&mut self, view: &View<'_>, colours: &Colours) {
        let Some(index) = view.file_at(&self.file.path) else { return };
        let (source, mut offset) = (&view.web.source, 0);
        for place in view.places(source.web_span()) {
            // The texts differ if the file changed on the disk between the reading of two webs.
            if Arc::ptr_eq(place.file(), &source.files()[index])
                && self.file.text.get(place.range()) == place.file().text.get(place.range())
            {
                self.copy(place.range(), colours, offset);
            }
            offset += place.range().len();
        }
    }

    /// Colours the old lines of each change as the lines that they match.
    fn copy_quoted(&mut self, unchanged: &View<'_>, colours: &Colours) {
        let (file, text) = (self.file, unchanged.web.source.text());
        if file.role != FileRole::Change {
            return;
        }
        let web: Vec<_> = change_file::lines(text, 0..text.len()).collect();
        let mut rest = &web[..];
        for block in blocks(file).into_iter().filter(|block| block.letter == b'x') {
            let quoted = |line: &Range<usize>| file.text[line.clone()].trim_ascii_end();
            let old = change_file::lines(&file.text, block.lines);
            let old: Vec<_> = old.skip_while(|line| quoted(line).is_empty()).collect();
            let matches = |lines: &[Range<usize>]| {
                old.iter().zip(lines).all(|(a, b)| quoted(a) == text[b.clone()].trim_ascii_end())
            };
            let Some(at) = rest.windows(old.len().max(1)).position(matches) else { continue };
            for (line, original) in old.iter().zip(&rest[at..]) {
                self.copy(line.start..line.end + 1, colours, original.start);
            }
            rest = &rest[at + old.len()..];
        }
    }

    /// Colours the `@i` lines, a change file's marks and comments, and changes that do not apply.
    fn colour_rest(&mut self, view: &View<'_>) {
        let text = &self.file.text;
        let marked = |rest: Colour| {
            vec![(Span::new(0, 2), Colour::Keyword), (Span::new(2, text.len()), rest)]
        };
        let comment = vec![(Span::new(0, text.len()), Colour::Comment)];
        let blocks =
            if self.file.role == FileRole::Change { blocks(self.file) } else { Vec::new() };
        if self.file.role == FileRole::Change {
            self.copy(0..blocks.first().map_or(text.len(), |it| it.marker.start), &comment, 0);
        }
        for block in &blocks {
            self.copy(block.marker.start..block.lines.start, &marked(Colour::Comment), 0);
            if block.letter == b'z' {
                self.copy(block.lines.clone(), &comment, 0);
            }
        }
        for line in change_file::lines(text, 0..text.len()) {
            if is_include(&text[line.clone()]) {
                self.copy(line.start..line.end + 1, &marked(Colour::String), 0);
            }
        }
        for Range { start, end } in blocks.into_iter().map(|block| block.lines) {
            if self.colours[self.file.line_at(start).0..self.file.line_at(end).0].contains(&None) {
                let lines = &text[start..end];
                self.copy(start..end, &colours::of_fragment(view, lines, seems_code(lines)), 0);
            }
        }
    }

    /// Gives whole lines the colours that start at an offset of some other text.
    fn copy(&mut self, lines: Range<usize>, colours: &Colours, offset: usize) {
        let (text, first) = (&self.file.text, self.file.line_at(lines.start).0);
        for (line, slot) in change_file::lines(text, lines.clone()).zip(&mut self.colours[first..])
        {
            let start = offset + (line.start - lines.start);
            let end = start + text[line.clone()].trim_ascii_end().len();
            let from = &colours[colours.partition_point(|it| it.0.end as usize <= start)..];
            let in_line = from.iter().take_while(|it| (it.0.start as usize) < end);
            let in_file = |at: u32| line.start + ((at as usize).clamp(start, end) - start);
            slot.get_or_insert_with(|| {
                in_line
                    .map(|&(span, colour)| (in_file(span.start)..in_file(span.end), colour))
                    .collect()
            });
        }
    }
}

/// Whether lines seem to begin in code: before any section or part starts, one ends with `;` or `{`.
fn seems_code(text: &[u8]) -> bool {
    let starts_part = |line: &[u8]| {
        matches!(
            line,
            [b'@'] | [b'@', b' ' | b'*' | b'd' | b'f' | b'p', ..] | [.., b'@', b'>', b'=']
        )
    };
    let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
    lines.take_while(|line| !starts_part(line)).any(|line| matches!(line, [.., b';' | b'{']))
}
