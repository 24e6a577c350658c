//! Formatted code in TeX.

use tangle_core::Language;

use super::lines::{Lines, without_final_spaces};
use super::names::Names;
use super::{escape, put_section_number};
use crate::document::Document;
use crate::format::{Break, Group, Piece, Sign};

pub(super) struct Printer<'a> {
    document: &'a Document<'a>,
    names: &'a Names,
    out: &'a mut Lines,
}

impl<'a> Printer<'a> {
    pub fn new(document: &'a Document<'a>, names: &'a Names, out: &'a mut Lines) -> Printer<'a> {
        Printer { document, names, out }
    }

    /// A definition or a code part in Pascal. A heading that `stands_out` begins in the margin.
    pub fn pascal(&mut self, mut pieces: &[Piece], stands_out: bool) {
        self.out.put("\\P");
        if let (true, [Piece::MathStart, rest @ ..]) = (stands_out, pieces) {
            self.pieces(&[Piece::MathStart, Piece::Backup]);
            pieces = rest;
        }
        self.pieces(pieces);
        // The end of the paragraph is the last break.
        if !self.out.take_back(b"\\6") && self.out.take_back(b"\\7") {
            self.out.put("\\Y");
        }
        self.out.put("\\par");
        self.out.end_line();
    }

    /// A definition or a code part that keeps its lines. The first may go on with an open line.
    pub fn typed(&mut self, pieces: &[Piece], continues_line: bool) {
        self.out.put("\\code ");
        let mut margin = 0;
        for (place, line) in pieces.chunk_by(|_, next| !matches!(next, Piece::Break(_))).enumerate()
        {
            let (before, mut line) = match line {
                [Piece::Break(before), rest @ ..] => (Some(*before), rest),
                _ => (None, line),
            };
            let mut columns = margin;
            if let [Piece::Blanks(blanks), rest @ ..] = line {
                (columns, line) = (margin + blanks, rest);
            }
            if before == Some(Break::Paragraph) {
                self.out.put("\\codegap");
            }
            let heading = line.strip_suffix(&[Piece::Indent]);
            match heading {
                _ if place == 0 && continues_line => {}
                Some(_) => self.out.put("\\codehead "),
                None => self.out.put(format!("\\codeline{{{columns}}}")),
            }
            line = heading.unwrap_or(line);
            if let [Piece::Sign(word @ (Sign::Define | Sign::Format)), rest @ ..] = line {
                self.out.put(if *word == Sign::Define {
                    "\\&{define}\\ "
                } else {
                    "\\&{format}\\ "
                });
                (margin, line) = (2, rest);
            }
            self.pieces(line);
            self.out.put("%");
            self.out.end_line();
        }
        self.out.put("\\par");
        self.out.end_line();
    }

    pub fn pieces(&mut self, pieces: &[Piece]) {
        let (document, names, out) = (self.document, self.names, &mut *self.out);
        let is_pascal = document.web.language() == Language::Pascal;
        for (place, &piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Identifier(name) => names.put_identifier(out, name),
                Piece::Keyword(name) => names.put_keyword(out, name),
                Piece::Module(module) => {
                    out.put("\\X");
                    match document.web.syntax.modules[module].sections.first() {
                        Some(&first) => put_section_number(out, document, first),
                        None => out.put("0"),
                    }
                    out.put(":");
                    out.put(names.module(module));
                    out.put("\\X");
                }
                Piece::Char(special @ (b'#' | b'$' | b'%' | b'^' | b'_')) => {
                    out.put([b'\\', special])
                }
                Piece::Char(character) => out.put_byte(character),
                Piece::Sign(sign) => put_sign(out, sign),
                Piece::Number(digits) => escape::underscores(out, document.bytes(digits)),
                Piece::Octal(digits) => out.put_argument("\\O{", document.bytes(digits)),
                Piece::Hex(digits) => out.put_argument("\\H{", document.bytes(digits)),
                Piece::TexBox(text) => out.put_argument("\\hbox{", document.bytes(text)),
                Piece::String(text) if is_pascal => {
                    escape::pascal_string(out, document.bytes(text))
                }
                Piece::Verbatim(text) => escape::boxed(out, "\\={", document.bytes(text)),
                Piece::MathStart | Piece::MathEnd => out.put("$"),
                Piece::GroupStart(Group::Binary) => out.put("\\mathbin{"),
                Piece::GroupStart(Group::Relation) => out.put("\\mathrel{"),
                Piece::GroupStart(Group::Operator) => out.put("\\mathop{"),
                Piece::GroupStart(Group::Exponent) => out.put("\\E{"),
                Piece::CommentStart => out.put("\\C{"),
                Piece::GroupEnd | Piece::CommentEnd => out.put("}"),
                Piece::Text(text) => comment_text(out, document.bytes(text)),
                Piece::InlineStart | Piece::InlineEnd => {}
                Piece::Space => out.put(" "),
                Piece::Indent => out.put("\\1"),
                Piece::Outdent => out.put("\\2"),
                Piece::OptionalBreak(badness) => out.put([b'\\', b'3', b'0' + badness]),
                Piece::Backup => out.put("\\4"),
                Piece::Break(_) if out.ends_with(b"\\Y\\P") => {}
                Piece::Break(strength) => {
                    out.put([b'\\', b'5' + strength as u8]);
                    if place + 1 < pieces.len() {
                        out.end_line();
                    }
                }
                Piece::String(text) | Piece::Punctuation(text) | Piece::Typed(text) => {
                    escape::in_typewriter(out, document.bytes(text));
                }
                Piece::Lifetime(text) => {
                    out.put("\\upquote\\\\");
                    escape::name(out, &document.bytes(text)[1..]);
                }
                Piece::Remark(text) => {
                    out.put("\\remark{");
                    escape::typed(out, document.bytes(text));
                    out.put("}");
                }
                Piece::Blanks(1) => out.put("\\ "),
                Piece::Blanks(_) => out.put("\\quad\\ "),
            }
        }
    }
}

fn comment_text(out: &mut Lines, mut text: &[u8]) {
    while let Some(end) = memchr::memchr(b'\n', text) {
        out.put(without_final_spaces(&text[..end]));
        out.put(" ");
        text = &text[end + 1..];
    }
    out.put(text);
}

#[inline(always)]
fn put_sign(out: &mut Lines, sign: Sign) {
    let letter = match sign {
        Sign::In => return out.put("\\in"),
        Sign::Range => return out.put("\\to"),
        Sign::Times => return out.put("\\ast"),
        Sign::Assign => b'K',
        Sign::NotEqual => b'I',
        Sign::LessOrEqual => b'L',
        Sign::GreaterOrEqual => b'G',
        Sign::Equivalence => b'S',
        Sign::And => b'W',
        Sign::Or => b'V',
        Sign::Not => b'R',
        Sign::MetaCommentStart => b'B',
        Sign::MetaCommentEnd => b'T',
        Sign::Join => b'J',
        Sign::CheckSum => b')',
        Sign::ForcedLine => b']',
        Sign::ThinSpace => b',',
        Sign::HardSpace => b' ',
        Sign::NoSpace => b'~',
        Sign::Define => b'D',
        Sign::Format => b'F',
    };
    out.put([b'\\', letter]);
}
