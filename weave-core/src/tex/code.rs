//! The TeX of each element of formatted code.

use std::ops::Range;

use tangle_core::Language;

use super::escape;
use super::lines::{LineBuffer, without_final_spaces};
use super::names::NameCache;
use crate::document::Document;
use crate::format::{Break, Element, Encoder, MathGroup, Special};

#[derive(Clone, Copy)]
pub(super) struct TexEncoder<'d> {
    pub document: &'d Document<'d>,
    pub names: &'d NameCache,
}

impl TexEncoder<'_> {
    #[inline(never)]
    pub fn elements(&self, out: &mut LineBuffer, elements: &[Element]) {
        elements.iter().for_each(|&element| self.put(out, element));
    }
}

impl Encoder for TexEncoder<'_> {
    type Buffer = LineBuffer;

    /// Inlined, so that the match vanishes wherever the caller knows the variant.
    #[inline(always)]
    fn put(&self, out: &mut LineBuffer, element: Element) {
        let TexEncoder { document, names } = *self;
        match element {
            Element::Identifier(name) | Element::RustName(name, _) => {
                names.put_identifier(out, name)
            }
            Element::Keyword(name) => names.put_keyword(out, name),
            Element::Char(special @ (b'#' | b'$' | b'%' | b'^' | b'_')) => {
                out.put([b'\\', special])
            }
            Element::Char(character) => out.put_byte(character),
            Element::Special(sign) => put_special(out, sign),
            Element::Number(digits) => escape::underscores(out, document.bytes(digits)),
            Element::MathStart | Element::MathEnd => out.put("$"),
            Element::CommentStart => out.put("\\C{"),
            Element::GroupEnd | Element::CommentEnd => out.put("}"),
            Element::InlineStart | Element::InlineEnd => {}
            Element::Space => out.put(" "),
            Element::Indent => out.put("\\1"),
            Element::Outdent => out.put("\\2"),
            Element::OptionalBreak(badness) => out.put([b'\\', b'3', b'0' + badness]),
            Element::Backup => out.put("\\4"),
            Element::Break(strength) => {
                if put_break(out, strength) {
                    out.end_line();
                }
            }
            Element::Module(module) => {
                out.put("\\X");
                match document.web.syntax.modules[module].sections.first() {
                    Some(&first) => names.put_section(out, first),
                    None => out.put("0"),
                }
                out.put(":");
                out.put(names.module(module));
                out.put("\\X");
            }
            Element::Octal(digits) => out.put_argument("\\O{", document.bytes(digits)),
            Element::Hex(digits) => out.put_argument("\\H{", document.bytes(digits)),
            Element::TexBox(text) => out.put_argument("\\hbox{", document.bytes(text)),
            Element::Verbatim(text) => escape::pascal_verbatim(out, "\\={", document.bytes(text)),
            Element::GroupStart(MathGroup::Binary) => out.put("\\mathbin{"),
            Element::GroupStart(MathGroup::Relation) => out.put("\\mathrel{"),
            Element::GroupStart(MathGroup::Operator) => out.put("\\mathop{"),
            Element::GroupStart(MathGroup::Exponent) => out.put("\\E{"),
            Element::Text(text) => comment_text(out, document.bytes(text)),
            Element::String(text) if document.web.language() == Language::Pascal => {
                escape::pascal_string(out, document.bytes(text));
            }
            Element::String(text) | Element::Punctuation(text) | Element::Typed(text) => {
                escape::in_typewriter(out, document.bytes(text));
            }
            Element::Lifetime(text) => {
                out.put("\\upquote\\\\");
                escape::name(out, &document.bytes(text)[1..]);
            }
            Element::RustComment(text) => {
                out.put("\\remark{");
                escape::typed(out, document.bytes(text));
                out.put("}");
            }
            Element::Blanks(1) => out.put("\\ "),
            Element::Blanks(_) => out.put("\\quad\\ "),
        }
    }

    #[inline(always)]
    fn length(text: &LineBuffer) -> u32 {
        text.written().len() as u32
    }

    #[inline(always)]
    fn copy(from: &LineBuffer, part: Range<u32>, to: &mut LineBuffer) {
        to.put_prefix(&from.written()[part.start as usize..], part.len());
    }

    fn clear(text: &mut LineBuffer) {
        text.clear();
    }
}

/// Writes a break, unless it would be the first thing in a paragraph of code. Returns whether it
/// did.
#[inline(always)]
pub(super) fn put_break(out: &mut LineBuffer, strength: Break) -> bool {
    let is_wanted = !out.ends_with(b"\\Y\\P");
    if is_wanted {
        out.put([b'\\', b'5' + strength as u8]);
    }
    is_wanted
}

fn comment_text(out: &mut LineBuffer, mut text: &[u8]) {
    while let Some(end) = memchr::memchr(b'\n', text) {
        out.put(without_final_spaces(&text[..end]));
        out.put(" ");
        text = &text[end + 1..];
    }
    out.put(text);
}

#[inline(always)]
fn put_special(out: &mut LineBuffer, sign: Special) {
    let letter = match sign {
        Special::In => return out.put("\\in"),
        Special::Range => return out.put("\\to"),
        Special::Times => return out.put("\\ast"),
        Special::Assign => b'K',
        Special::NotEqual => b'I',
        Special::LessOrEqual => b'L',
        Special::GreaterOrEqual => b'G',
        Special::Equivalence => b'S',
        Special::And => b'W',
        Special::Or => b'V',
        Special::Not => b'R',
        Special::MetaCommentStart => b'B',
        Special::MetaCommentEnd => b'T',
        Special::Join => b'J',
        Special::CheckSum => b')',
        Special::ForcedLine => b']',
        Special::ThinSpace => b',',
        Special::HardSpace => b' ',
        Special::NoSpace => b'~',
        Special::Define => b'D',
        Special::Format => b'F',
    };
    out.put([b'\\', letter]);
}
