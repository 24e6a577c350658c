//! Files as text: their encodings, their paths, and places in them. Nothing here knows of WEB.

mod decimal;
mod encoding;
mod file;
mod path;

pub use decimal::write_decimal;
pub use encoding::{decode, first_char, normalize, utf16_order};
pub use file::{File, FileRole, Place, PlaceExt};
pub use path::normalize_path;

/// The offset of the line feed that ends the line at `offset`, or the end of the text.
#[inline]
pub fn line_end(text: &[u8], offset: usize) -> usize {
    memchr::memchr(b'\n', &text[offset..]).map_or(text.len(), |length| offset + length)
}
