//! Files as people save them: encodings, byte-order marks and line ends.

use std::borrow::Cow;

/// Gives a file the one form that the rest of the engine reads: no byte-order mark or final
/// Ctrl-Z, UTF-8 in place of UTF-16, and a line feed after every line. Other bytes stay, so
/// Latin-1 passes through. `None` means that the file is not text.
pub fn normalize(mut bytes: Vec<u8>) -> Option<Vec<u8>> {
    if let Some(unit) = utf16_order(&bytes) {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        let text: String = char::decode_utf16(units).collect::<Result<_, _>>().ok()?;
        bytes = text.into_bytes();
    }
    if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.drain(..3);
    }
    if memchr::memchr2(0, b'\r', &bytes).is_some() {
        if is_binary(&bytes) {
            return None;
        }
        unify_line_ends(&mut bytes);
    }
    let last_line = bytes.strip_suffix(b"\n").unwrap_or(&bytes);
    if let Some(marks) = last_line.iter().rev().position(|&byte| byte != 0x1a).filter(|&n| n > 0) {
        bytes.truncate(last_line.len() - marks);
    }
    if !bytes.ends_with(b"\n") && !bytes.is_empty() {
        bytes.push(b'\n');
    }
    Some(bytes)
}

/// Reads bytes as UTF-8, and as Latin-1 wherever they are not UTF-8.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let mut text = String::with_capacity(bytes.len() + 8);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    Cow::Owned(text)
}

/// The character that [`decode`] finds first, and its length in `bytes`.
pub fn first_char(bytes: &[u8]) -> Option<(char, usize)> {
    let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next()?;
    Some(match chunk.valid().chars().next() {
        Some(character) => (character, character.len_utf8()),
        None => (char::from(bytes[0]), 1),
    })
}

/// How to read a pair of bytes, if the file is UTF-16. Without a mark, the sign of UTF-16 is
/// that most high bytes are zero and hardly any low ones.
pub fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    /// Enough of a file to tell by: a few lines.
    const SAMPLE: usize = 512;
    let sample = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>().0;
    let zeros = |side: usize| sample.iter().filter(|pair| pair[side] == 0).count();
    let is_high = |side: usize| 2 * zeros(side) > sample.len() && 8 * zeros(1 - side) < zeros(side);
    match bytes {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ if is_high(1) => Some(u16::from_le_bytes),
        _ if is_high(0) => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn is_binary(bytes: &[u8]) -> bool {
    memchr::memchr(0, bytes).is_some()
}

fn unify_line_ends(bytes: &mut Vec<u8>) {
    let mut after_return = false;
    bytes.retain_mut(|byte| {
        let ends_pair = after_return && *byte == b'\n';
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        !ends_pair
    });
}
