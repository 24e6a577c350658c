//! Lines and columns as the protocol counts them.

use std::cell::Cell;
use std::ops::Range;

use lsp_types::Position;
use serde_json::Value;
use tangle_core::internal::{File, decode, first_char};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The unit of a column.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that the editor offers, or else the one that all editors know.
    pub fn choose(offered: &Value) -> Encoding {
        let all = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];
        let known = |name: &Value| all.into_iter().find(|encoding| name == encoding.name());
        offered.as_array().into_iter().flatten().find_map(known).unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    /// The columns that a text takes. An editor has decoded a Latin-1 file, so this does too.
    pub fn width(self, text: &[u8]) -> u32 {
        decode(text).chars().map(|character| self.units(character)).sum()
    }

    /// The offset of a column in a line. A column past the end stands for the end.
    pub fn offset_in(self, line: &[u8], column: u32) -> usize {
        let (mut offset, mut reached) = (0, 0);
        while let Some((character, length)) = first_char(&line[offset..]) {
            reached += self.units(character);
            if reached > column {
                break;
            }
            offset += length;
        }
        offset
    }

    fn units(self, character: char) -> u32 {
        match self {
            Encoding::Utf8 => character.len_utf8() as u32,
            Encoding::Utf16 => character.len_utf16() as u32,
            Encoding::Utf32 => 1,
        }
    }
}

/// Converts between the offsets of one file and positions. It counts columns from its previous
/// answer, since counting from the start of the line would take quadratic time on a very long one.
pub struct PositionFinder {
    encoding: Encoding,
    /// The column at which the engine's text starts. The engine drops a byte-order mark, but an
    /// editor that keeps one in its buffer counts it.
    first_column: u32,
    /// The previous offset and its position.
    last: Cell<(usize, Position)>,
}

impl PositionFinder {
    /// `buffer` is the editor's text of the file, if it is open.
    pub fn new(encoding: Encoding, buffer: Option<&str>) -> PositionFinder {
        let has_mark = buffer.is_some_and(|text| text.starts_with(BYTE_ORDER_MARK));
        let first_column = if has_mark { encoding.units(BYTE_ORDER_MARK) } else { 0 };
        let last = Cell::new((0, Position::new(0, first_column)));
        PositionFinder { encoding, first_column, last }
    }

    pub fn offset(&self, file: &File, position: Position) -> usize {
        let Some(&start) = file.line_starts().get(position.line as usize) else {
            return file.text.len();
        };
        let column = position.character.saturating_sub(self.margin(position.line as usize));
        let line = start as usize..file.line_end(start as usize);
        line.start + self.encoding.offset_in(&file.text[line], column)
    }

    pub fn range(&self, file: &File, range: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(file, range.start), self.position(file, range.end))
    }

    fn position(&self, file: &File, offset: usize) -> Position {
        // A place may end inside a character: the control code `@é` is two bytes long.
        let offset = character_start(&file.text, offset);
        let (line, line_start) = file.line_at(offset);
        let width = |range: Range<usize>| self.encoding.width(&file.text[range]);
        let column = match self.last.get() {
            (_, last) if last.line as usize != line => {
                self.margin(line) + width(line_start..offset)
            }
            (from, last) if from <= offset => last.character + width(from..offset),
            (from, last) => last.character - width(offset..from),
        };
        let position = Position::new(line as u32, column);
        self.last.set((offset, position));
        position
    }

    /// The columns of a line that come before the engine's text.
    fn margin(&self, line: usize) -> u32 {
        if line == 0 { self.first_column } else { 0 }
    }
}

/// The start of the character that holds an offset. In UTF-8 it is at most three bytes back.
fn character_start(text: &[u8], offset: usize) -> usize {
    let reaches =
        |&start: &usize| first_char(&text[start..]).is_some_and(|it| start + it.1 > offset);
    (offset.saturating_sub(3)..offset).find(reaches).unwrap_or(offset)
}
