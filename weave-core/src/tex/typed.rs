//! Code that keeps its author's lines, for the macros of `typed.tex`.

use super::code::Printer;
use super::lines::Lines;
use crate::format::{Break, Piece, Sign};

/// Writes a definition or a code part. Its first line may go on with an open line.
pub(super) fn write(printer: Printer, out: &mut Lines, pieces: &[Piece], continues_line: bool) {
    out.put("\\code ");
    let mut margin = 0;
    for (place, line) in pieces.chunk_by(|_, next| !matches!(next, Piece::Break(_))).enumerate() {
        let (before, mut line) = match line {
            [Piece::Break(before), rest @ ..] => (Some(*before), rest),
            _ => (None, line),
        };
        let mut columns = margin;
        if let [Piece::Blanks(blanks), rest @ ..] = line {
            (columns, line) = (margin + blanks, rest);
        }
        if before == Some(Break::Paragraph) {
            out.put("\\codegap");
        }
        let heading = line.strip_suffix(&[Piece::Indent]);
        match heading {
            _ if place == 0 && continues_line => {}
            Some(_) => out.put("\\codehead "),
            None => {
                out.put("\\codeline{");
                out.put_number(columns);
                out.put("}");
            }
        }
        line = heading.unwrap_or(line);
        if let [Piece::Sign(word @ (Sign::Define | Sign::Format)), rest @ ..] = line {
            out.put(if *word == Sign::Define { "\\&{define}\\ " } else { "\\&{format}\\ " });
            (margin, line) = (2, rest);
        }
        printer.pieces(out, line);
        out.put("%");
        out.end_line();
    }
    out.put("\\par");
    out.end_line();
}
