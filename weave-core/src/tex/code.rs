//! Formatted code in TeX.

use std::ops::Range;

use tangle_core::Language;
use tangle_core::syntax::{ModuleId, Symbol};

use super::lines::{Lines, without_final_spaces};
use super::{Writer, escape, put_section_number};
use crate::document::Document;
use crate::format::{Break, Group, Piece, Sign};

/// The TeX of each identifier and of each module's name, made once.
#[derive(Default)]
pub(super) struct Names {
    text: Vec<u8>,
    identifiers: Vec<Range<u32>>,
    modules: Vec<Range<u32>>,
}

impl Names {
    pub fn new(document: &Document) -> Names {
        let mut names = Names::default();
        let mut out = Lines::default();
        for symbol in document.symbols.all() {
            match document.symbols.name(symbol) {
                &[letter] => out.put([b'\\', b'|', letter]),
                name => {
                    out.put("\\\\");
                    escape::name(&mut out, name);
                }
            }
            let range = out.move_unbroken(&mut names.text);
            names.identifiers.push(range);
        }

        // A module's name can hold identifiers, but no other module's name.
        let (mut text, mut modules) = (Vec::new(), Vec::new());
        let mut writer = Writer::new(document, &names, 0);
        for module in &document.modules {
            document.phrases(&module.name).iter().for_each(|&phrase| writer.phrase(phrase));
            modules.push(writer.out.move_unbroken(&mut text));
        }
        let offset = names.text.len() as u32;
        names.text.append(&mut text);
        names.modules = modules.iter().map(|name| offset + name.start..offset + name.end).collect();
        names
    }

    #[inline]
    pub fn identifier(&self, name: Symbol) -> &[u8] {
        self.slice(&self.identifiers[name.index()])
    }

    pub fn module(&self, module: ModuleId) -> &[u8] {
        self.slice(&self.modules[module.index()])
    }

    #[inline]
    fn slice(&self, range: &Range<u32>) -> &[u8] {
        &self.text[range.start as usize..range.end as usize]
    }
}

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
        if !self.out.take_back("\\6") && self.out.take_back("\\7") {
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
            if let [heading @ .., Piece::Indent] = line {
                (margin, line) = (2, heading);
            }
            if before == Some(Break::Paragraph) {
                self.out.put("\\codegap");
            }
            if place > 0 || !continues_line {
                self.out.put("\\codeline{");
                self.out.put_number(columns);
                self.out.put("}");
            }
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
        let Printer { document, names, out } = self;
        let is_pascal = document.web.language() == Language::Pascal;
        for (place, &piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Identifier(name) => out.put(names.identifier(name)),
                Piece::Keyword(name) => {
                    out.put("\\&");
                    out.put(&names.identifier(name)[2..]);
                }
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
                Piece::Sign(sign) => out.put(tex_of(sign)),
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
                Piece::Break(_) if out.ends_with("\\Y\\P") => {}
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

fn tex_of(sign: Sign) -> &'static str {
    match sign {
        Sign::Assign => "\\K",
        Sign::NotEqual => "\\I",
        Sign::LessOrEqual => "\\L",
        Sign::GreaterOrEqual => "\\G",
        Sign::Equivalence => "\\S",
        Sign::And => "\\W",
        Sign::Or => "\\V",
        Sign::Not => "\\R",
        Sign::In => "\\in",
        Sign::Range => "\\to",
        Sign::Times => "\\ast",
        Sign::MetaCommentStart => "\\B",
        Sign::MetaCommentEnd => "\\T",
        Sign::Join => "\\J",
        Sign::CheckSum => "\\)",
        Sign::ForcedLine => "\\]",
        Sign::ThinSpace => "\\,",
        Sign::HardSpace => "\\ ",
        Sign::NoSpace => "\\~",
        Sign::Define => "\\D",
        Sign::Format => "\\F",
    }
}
