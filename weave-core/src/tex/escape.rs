//! Writes text that is not TeX so that TeX shows it as it is.

use super::lines::LineBuffer;

pub(super) fn underscores(out: &mut LineBuffer, text: &[u8]) {
    for &byte in text {
        match byte {
            b'_' => out.put("\\_"),
            _ => out.put_byte(byte),
        }
    }
}

/// Writes an identifier in braces. In Rust it may begin with `r#`, which is no part of the name.
pub(super) fn name(out: &mut LineBuffer, name: &[u8]) {
    out.put("{");
    underscores(out, name.strip_prefix(b"r#").unwrap_or(name));
    out.put("}");
}

/// To WEAVE, a doubled quote ends one string and begins another.
pub(super) fn pascal_string(out: &mut LineBuffer, mut string: &[u8]) {
    while let [quote, rest @ ..] = string {
        let length = rest.iter().position(|byte| byte == quote).map_or(string.len(), |at| at + 2);
        pascal_verbatim(out, "\\.{", &string[..length]);
        string = &string[length..];
    }
}

/// Writes Pascal as typed, for one of the macros in which `webmac.tex` redefines the escapes.
pub(super) fn pascal_verbatim(out: &mut LineBuffer, opening: &str, text: &[u8]) {
    out.put(opening);
    let mut bytes = text.iter().peekable();
    while let Some(&byte) = bytes.next() {
        match byte {
            b' ' | b'\\' | b'#' | b'%' | b'$' | b'^' | b'\'' | b'`' | b'{' | b'}' | b'~' | b'&'
            | b'_' => out.put_byte(b'\\'),
            b'@' => drop(bytes.next_if_eq(&&b'@')),
            _ => {}
        }
        out.put_byte(byte);
    }
    out.put("}");
}

/// Writes text for a typewriter font, which has a glyph for all of ASCII.
pub(super) fn typed(out: &mut LineBuffer, text: &[u8]) {
    for &byte in text {
        match byte {
            b' ' | b'\t' | b'\n' => out.put("\\ "),
            b'\'' => out.put("\\upquote "),
            b'`' => out.put("\\LQ "),
            b'\\' | b'{' | b'}' | b'$' | b'&' | b'#' | b'^' | b'_' | b'%' | b'~' => {
                char_code(out, byte)
            }
            _ if byte.is_ascii_control() => char_code(out, byte),
            _ => out.put_byte(byte),
        }
    }
}

/// Writes text for a roman font. A quotation mark opens or closes according to what it follows.
pub(super) fn roman(out: &mut LineBuffer, text: &[u8]) {
    let mut before = out.last_byte().unwrap_or(b' ');
    for &byte in text {
        let opens = matches!(before, b' ' | b'\t' | b'\n' | b'(' | b'[' | b'-' | b'{');
        match byte {
            b'"' => out.put(if opens { "``" } else { "''" }),
            b'\'' if opens => out.put("`"),
            b'\\' => out.put("$\\backslash$"),
            b'{' => out.put("$\\{$"),
            b'}' => out.put("$\\}$"),
            b'<' => out.put("$<$"),
            b'>' => out.put("$>$"),
            b'|' => out.put("$\\vert$"),
            b'~' => out.put("$\\sim$"),
            b'&' => out.put("\\AM{}"),
            b'#' | b'$' | b'%' | b'_' => out.put([b'\\', byte]),
            b'^' | b'`' => in_typewriter(out, &[byte]),
            _ if byte.is_ascii_control() => out.put(" "),
            _ => out.put_byte(byte),
        }
        before = byte;
    }
}

/// Writes text as typed, in a typewriter font.
pub(super) fn in_typewriter(out: &mut LineBuffer, text: &[u8]) {
    out.put("\\typed{");
    typed(out, text);
    out.put("}");
}

fn char_code(out: &mut LineBuffer, byte: u8) {
    out.put("\\char");
    out.put_number(byte.into());
    out.put(" ");
}
