//! Editing a file that people keep, in the form in which they saved it.

use std::ops::Range;

use tangle_core::internal::{File, normalize, utf16_order};

use super::{Failure, disk};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// What old systems put after a file's last line.
const CONTROL_Z: u8 = 0x1a;

/// The bytes that a file of a web is to have after some edits. It is an error if the file on the
/// disk is not as it was read, since the edits would then damage it.
pub fn edited_file(file: &File, edits: &[(Range<usize>, String)]) -> Result<Vec<u8>, Failure> {
    let is_as_read = |bytes: &Vec<u8>| normalize(bytes.clone()).as_ref() == Some(&file.text);
    // To read a pipe again could block.
    match file.path.is_file().then(|| disk::read(&file.path).ok()).flatten().filter(is_as_read) {
        Some(bytes) => Ok(apply_edits(&bytes, edits)),
        None => {
            Err(Failure::new(format!("`{}` has changed since it was read", file.path.display())))
        }
    }
}

/// A file's bytes after some edits, which are in order and do not overlap.
///
/// The ranges are of the file's [normalised](tangle_core::internal::normalize) text. All bytes
/// outside them are kept, and new text gets the file's encoding and the line ends around it.
pub fn apply_edits(bytes: &[u8], edits: &[(Range<usize>, String)]) -> Vec<u8> {
    let Some(unit) = utf16_order(bytes) else { return edit_bytes(bytes, edits) };
    let (pairs, odd) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).collect();
    let edited = edit_bytes(String::from_utf16_lossy(&units).as_bytes(), edits);
    let pair = if unit([1, 0]) == 1 { u16::to_le_bytes } else { u16::to_be_bytes };
    String::from_utf8_lossy(&edited).encode_utf16().flat_map(pair).chain(odd.to_vec()).collect()
}

/// The same, for UTF-8 or Latin-1.
fn edit_bytes(bytes: &[u8], edits: &[(Range<usize>, String)]) -> Vec<u8> {
    let (head, body, tail) = split(bytes);
    // The normalised text ends its last line even if the file does not.
    let (last_end, lacks_end) =
        (line_end(bytes, bytes.len()), !matches!(body, [] | [.., b'\n' | b'\r']));
    let body = [body, if lacks_end { last_end } else { b"" }].concat();
    let is_latin1 = head.is_empty()
        && !body.is_ascii()
        && body.utf8_chunks().all(|chunk| chunk.valid().is_ascii());

    let (mut in_body, mut in_text) = (0, 0);
    let mut advance_to = |offset: usize| {
        while in_text < offset && in_body < body.len() {
            in_body += if body[in_body..].starts_with(b"\r\n") { 2 } else { 1 };
            in_text += 1;
        }
        in_body
    };
    let (mut edited, mut read) = (head.to_vec(), 0);
    for (range, text) in edits {
        let start = advance_to(range.start);
        edited.extend(&body[read..start]);
        let lines: Vec<_> = text.split('\n').map(|line| encoded(line, is_latin1)).collect();
        edited.extend(lines.join(line_end(&body, start)));
        read = advance_to(range.end);
    }
    edited.extend(&body[read..]);
    if lacks_end && edited.ends_with(last_end) {
        edited.truncate(edited.len() - last_end.len());
    }
    edited.extend(tail);
    edited
}

/// The byte-order mark, the text, and a final Ctrl-Z with what follows it.
fn split(bytes: &[u8]) -> (&[u8], &[u8], &[u8]) {
    let rest = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    let line = rest.strip_suffix(line_end(rest, rest.len())).unwrap_or(rest);
    let marks = line.iter().rev().position(|&byte| byte != CONTROL_Z).filter(|&count| count > 0);
    let (body, tail) = rest.split_at(marks.map_or(rest.len(), |count| line.len() - count));
    (&bytes[..bytes.len() - rest.len()], body, tail)
}

/// How the line at an offset ends, or failing that the line before.
fn line_end(bytes: &[u8], offset: usize) -> &'static [u8] {
    let next = memchr::memchr2(b'\r', b'\n', &bytes[offset..]).map(|length| offset + length);
    match next.or_else(|| memchr::memrchr2(b'\r', b'\n', bytes)).map(|at| bytes.split_at(at)) {
        Some((_, [b'\r', b'\n', ..]) | ([.., b'\r'], [b'\n', ..])) => b"\r\n",
        Some((_, [b'\r', ..])) => b"\r",
        _ => b"\n",
    }
}

/// A character that Latin-1 lacks stays UTF-8, which is read rightly in any file.
fn encoded(text: &str, is_latin1: bool) -> Vec<u8> {
    let bytes = |it: char| match u8::try_from(it) {
        Ok(byte) if is_latin1 => vec![byte],
        _ => it.to_string().into_bytes(),
    };
    text.chars().flat_map(bytes).collect()
}

#[cfg(test)]
mod tests {
    use super::apply_edits;

    #[track_caller]
    fn check(bytes: &[u8], range: std::ops::Range<usize>, text: &str, expected: &[u8]) {
        let edited = apply_edits(bytes, &[(range, text.to_owned())]);
        assert_eq!(edited.escape_ascii().to_string(), expected.escape_ascii().to_string());
    }

    #[test]
    fn line_ends_are_kept_and_copied() {
        check(b"a\r\nb\r\nc\n", 2..3, "x\ny", b"a\r\nx\r\ny\r\nc\n");
        check(b"a\r\nb\r\nc\n", 5..5, "\nd", b"a\r\nb\r\nc\nd\n");
        check(b"a\rb\r", 1..3, "", b"a\r");
        check(b"a\r\nb", 4..4, "c\n", b"a\r\nb\r\nc");
        check(b"a\r\nb\r\n\x1a", 3..3, "\nc", b"a\r\nb\r\nc\r\n\x1a");
    }

    #[test]
    fn encodings_are_kept() {
        check(b"\xef\xbb\xbfa\n", 0..1, "\u{e9}", b"\xef\xbb\xbf\xc3\xa9\n");
        check(b"\xe9 a\n", 2..3, "\u{e8}\u{3b1}", b"\xe9 \xe8\xce\xb1\n");
        check(b"\xff\xfe\xe9\0a\0\r\0\n\0", 2..3, "\n", b"\xff\xfe\xe9\0\r\0\n\0\r\0\n\0");
        check(b"\xfe\xff\0a\0\n", 1..1, "\u{3b1}", b"\xfe\xff\0a\x03\xb1\0\n");
    }
}
