//! A change file cut at its `@x`, `@y` and `@z` lines. The engine's parser gives only the changes
//! that are whole, and an editor must also show the one that is being typed.

use std::ops::Range;

use tangle_core::internal::{File, change_file};

/// An `@x`, `@y` or `@z` line, and the lines up to the next.
pub struct Block {
    /// `x`, `y` or `z`.
    pub letter: u8,
    /// The line that has the letter, without its line feed.
    pub marker: Range<usize>,
    pub lines: Range<usize>,
}

pub fn blocks(file: &File) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    for marker in change_file::lines(&file.text, 0..file.text.len()) {
        if let [b'@', letter @ (b'x'..=b'z' | b'X'..=b'Z'), ..] = file.text[marker.clone()] {
            if let Some(previous) = blocks.last_mut() {
                previous.lines.end = marker.start;
            }
            let lines = marker.end + 1..file.text.len();
            blocks.push(Block { letter: letter.to_ascii_lowercase(), marker, lines });
        }
    }
    blocks
}
