//! Hiding a web's text from the compiler's lexer, without moving what comes after it.
//!
//! Text becomes a comment where it can, and not white space. The compiler quotes a shadow in its
//! excerpts and suggestions, and stretches some suggestions over any white space beside them.

/// The characters that change the direction of writing. The compiler refuses them in comments.
const DIRECTION_MARKS: [char; 9] = [
    '\u{202a}', '\u{202b}', '\u{202c}', '\u{202d}', '\u{202e}', '\u{2066}', '\u{2067}', '\u{2068}',
    '\u{2069}',
];

/// White space to Rust, of two and of three bytes.
const TWO_BYTE_BLANK: char = '\u{85}';
const THREE_BYTE_BLANK: &str = "\u{200e}";

/// Appends comments and blanks that have the lines and bytes of `text`, and end at its column.
pub fn prose(text: &str, shadow: &mut String) {
    let mut lines = text.split('\n');
    let last = lines.next_back().unwrap_or("");
    for line in lines {
        line_comment(line, shadow);
        shadow.push('\n');
    }
    block_comment(last, shadow);
}

/// A name of plain words stays as it is, since `@<Sum up@>` is a row of tokens to Rust.
pub fn module_name(name: &str, shadow: &mut String) {
    let is_plain = |pair: &[u8]| match pair[0] {
        b'0'..=b'9' => matches!(pair[1], b'0'..=b'9' | b' ' | b',' | b'@'),
        byte => byte.is_ascii_alphabetic() || b" \n@<>,.-_:;+=?!".contains(&byte),
    };
    match name.as_bytes().windows(2).all(is_plain) {
        true => *shadow += name,
        false => prose(name, shadow),
    }
}

/// `//` takes the place of the first two bytes.
fn line_comment(line: &str, shadow: &mut String) {
    let words = line.trim_ascii_start();
    *shadow += &line[..line.len() - words.len()];
    if words.len() < 2 || shadow.ends_with('/') {
        return blank(words, shadow);
    }
    // `///` and `//!` would be documentation.
    let is_cut = |&at: &usize| words.is_char_boundary(at) && !words[at..].starts_with(['/', '!']);
    let cut = (2..words.len()).find(is_cut).unwrap_or(words.len());
    *shadow += "//";
    shadow.extend((2..cut).map(|_| ' '));
    comment_text(&words[cut..], shadow);
}

/// `/*` and `*/` take the place of the first and last two characters, if those are ASCII.
fn block_comment(line: &str, shadow: &mut String) {
    let words = line.trim_ascii();
    let (before, after) = line.split_at(line.len() - line.trim_ascii_start().len());
    *shadow += before;
    match words.as_bytes() {
        &[a, b, .., y, z] if [a, b, y, z].is_ascii() && !shadow.ends_with('/') => {
            *shadow += "/*";
            comment_text(&words[2..words.len() - 2].replace(['*', '/', '!'], "?"), shadow);
            *shadow += "*/";
        }
        _ => blank(words, shadow),
    }
    *shadow += &after[words.len()..];
}

fn comment_text(text: &str, shadow: &mut String) {
    match text.is_ascii() {
        true => *shadow += text,
        false => *shadow += &text.replace(DIRECTION_MARKS, THREE_BYTE_BLANK),
    }
}

/// Rust has no white space of four bytes, so such a character does move the offsets after it.
fn blank(text: &str, shadow: &mut String) {
    for character in text.chars() {
        match character.len_utf8() {
            1 => shadow.push(if character == '\t' { '\t' } else { ' ' }),
            2 => shadow.push(TWO_BYTE_BLANK),
            _ => *shadow += THREE_BYTE_BLANK,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn masked(mask: fn(&str, &mut String), before: &str, text: &str) -> String {
        let mut shadow = before.to_owned();
        mask(text, &mut shadow);
        assert_eq!(shadow.len(), before.len() + text.len());
        shadow
    }

    #[test]
    fn prose_becomes_comments_that_are_not_documentation() {
        assert_eq!(masked(prose, "", "@ It's\n@\n  €1\n@ /!x\n"), "//It's\n \n  // 1\n//  x\n");
        assert_eq!(masked(prose, "", "@ */é. @p "), "/*??é. */ ");
        assert_eq!(masked(prose, "", "é @p "), "\u{85}    ");
        assert_eq!(masked(prose, "a /", "@^x@>\n"), "a /     \n");
        assert_eq!(masked(prose, "", "@ \u{202e}\n"), "//\u{200e}\n");
    }

    #[test]
    fn a_name_stays_if_it_lexes() {
        assert_eq!(masked(module_name, "", "@<Step 2, again...@>"), "@<Step 2, again...@>");
        assert_eq!(masked(module_name, "", "@<Skip 0x@>"), "/*Skip 0x*/");
        assert_eq!(masked(module_name, "", "@<Print `n`@>"), "/*Print `n`*/");
    }
}
