//! Code that keeps its author's lines, for the macros of `typed.tex`.

use super::code::TexEncoder;
use super::lines::LineBuffer;
use crate::format::{Break, Element, Special};

/// Writes a definition or a code part. If it comes first in its section, it begins on the line of
/// the section's number.
pub(super) fn write(
    encoder: TexEncoder,
    out: &mut LineBuffer,
    elements: &[Element],
    is_first: bool,
) {
    out.put("\\code ");
    let mut margin = 0;
    for (place, line) in elements.chunk_by(|_, next| !matches!(next, Element::Break(_))).enumerate()
    {
        let (before, mut line) = match line {
            [Element::Break(before), rest @ ..] => (Some(*before), rest),
            _ => (None, line),
        };
        let mut columns = margin;
        if let [Element::Blanks(blanks), rest @ ..] = line {
            (columns, line) = (margin + blanks, rest);
        }
        if before == Some(Break::Paragraph) {
            out.put("\\codegap");
        }
        let heading = line.strip_suffix(&[Element::Indent]);
        match heading {
            _ if place == 0 && is_first => {}
            Some(_) => out.put("\\codehead "),
            None => {
                out.put("\\codeline{");
                out.put_number(columns);
                out.put("}");
            }
        }
        line = heading.unwrap_or(line);
        if let [Element::Special(word @ (Special::Define | Special::Format)), rest @ ..] = line {
            out.put(if *word == Special::Define { "\\&{define}\\ " } else { "\\&{format}\\ " });
            (margin, line) = (2, rest);
        }
        encoder.elements(out, line);
        out.put("%");
        out.end_line();
    }
    out.put("\\par");
    out.end_line();
}
