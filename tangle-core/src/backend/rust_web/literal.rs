//! The value of a Rust string literal.

/// What a token stands for, if it is a well-formed string, raw or not.
pub fn string_value(token: &str) -> Option<String> {
    if let Some(raw) = token.strip_prefix('r') {
        return Some(raw.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?.to_owned());
    }
    let mut rest = token.strip_prefix('"')?.strip_suffix('"')?;
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, after) = unescape(escape)?;
        value.push_str(plain);
        value.extend(character);
        rest = after;
    }
    Some(value + rest)
}

/// Reads what follows a backslash: the character that it stands for, if any, and the rest.
fn unescape(text: &str) -> Option<(Option<char>, &str)> {
    let hex = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    let (letter, rest) = text.split_at_checked(1)?;
    let (character, rest) = match letter {
        "\n" | "\r" => return Some((None, rest.trim_ascii_start())),
        "n" => ('\n', rest),
        "r" => ('\r', rest),
        "t" => ('\t', rest),
        "0" => ('\0', rest),
        "\\" | "'" | "\"" => (letter.chars().next()?, rest),
        "x" => (hex(rest.get(..2)?).filter(char::is_ascii)?, &rest[2..]),
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            (hex(&digits.replace('_', ""))?, rest)
        }
        _ => return None,
    };
    Some((Some(character), rest))
}
