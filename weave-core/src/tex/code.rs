//! The TeX of each piece of code.

use std::ops::Range;

use tangle_core::Language;

use super::escape;
use super::lines::{Lines, without_final_spaces};
use super::names::Names;
use crate::document::Document;
use crate::format::{Break, Group, Medium, Piece, Sign};

#[derive(Clone, Copy)]
pub(super) struct Printer<'d> {
    pub document: &'d Document<'d>,
    pub names: &'d Names,
}

impl Printer<'_> {
    #[inline(never)]
    pub fn pieces(&self, out: &mut Lines, pieces: &[Piece]) {
        pieces.iter().for_each(|&piece| self.put(out, piece));
    }
}

impl Medium for Printer<'_> {
    type Text = Lines;

    /// Where the kind of piece is known, this comes down to a few instructions.
    #[inline(always)]
    fn put(&self, out: &mut Lines, piece: Piece) {
        let Printer { document, names } = *self;
        match piece {
            Piece::Identifier(name) => names.put_identifier(out, name),
            Piece::Keyword(name) => names.put_keyword(out, name),
            Piece::Char(special @ (b'#' | b'$' | b'%' | b'^' | b'_')) => out.put([b'\\', special]),
            Piece::Char(character) => out.put_byte(character),
            Piece::Sign(sign) => put_sign(out, sign),
            Piece::Number(digits) => escape::underscores(out, document.bytes(digits)),
            Piece::MathStart | Piece::MathEnd => out.put("$"),
            Piece::CommentStart => out.put("\\C{"),
            Piece::GroupEnd | Piece::CommentEnd => out.put("}"),
            Piece::InlineStart | Piece::InlineEnd => {}
            Piece::Space => out.put(" "),
            Piece::Indent => out.put("\\1"),
            Piece::Outdent => out.put("\\2"),
            Piece::OptionalBreak(badness) => out.put([b'\\', b'3', b'0' + badness]),
            Piece::Backup => out.put("\\4"),
            Piece::Break(strength) => {
                if put_break(out, strength) {
                    out.end_line();
                }
            }
            Piece::Module(module) => {
                out.put("\\X");
                match document.web.syntax.modules[module].sections.first() {
                    Some(&first) => names.put_section(out, first),
                    None => out.put("0"),
                }
                out.put(":");
                out.put(names.module(module));
                out.put("\\X");
            }
            Piece::Octal(digits) => out.put_argument("\\O{", document.bytes(digits)),
            Piece::Hex(digits) => out.put_argument("\\H{", document.bytes(digits)),
            Piece::TexBox(text) => out.put_argument("\\hbox{", document.bytes(text)),
            Piece::Verbatim(text) => escape::boxed(out, "\\={", document.bytes(text)),
            Piece::GroupStart(Group::Binary) => out.put("\\mathbin{"),
            Piece::GroupStart(Group::Relation) => out.put("\\mathrel{"),
            Piece::GroupStart(Group::Operator) => out.put("\\mathop{"),
            Piece::GroupStart(Group::Exponent) => out.put("\\E{"),
            Piece::Text(text) => comment_text(out, document.bytes(text)),
            Piece::String(text) if document.web.language() == Language::Pascal => {
                escape::pascal_string(out, document.bytes(text));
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

    #[inline(always)]
    fn length(text: &Lines) -> u32 {
        text.written().len() as u32
    }

    #[inline(always)]
    fn copy(from: &Lines, part: Range<u32>, to: &mut Lines) {
        to.put_prefix(&from.written()[part.start as usize..], part.len());
    }

    fn clear(text: &mut Lines) {
        text.drain(|_| {});
    }
}

/// Writes a break, unless the code is only beginning. Tells whether it did.
#[inline(always)]
pub(super) fn put_break(out: &mut Lines, strength: Break) -> bool {
    let is_wanted = !out.ends_with(b"\\Y\\P");
    if is_wanted {
        out.put([b'\\', b'5' + strength as u8]);
    }
    is_wanted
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
