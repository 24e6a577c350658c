//! Pascal, set as WEAVE sets it, but in lines that the browser can break to fit.

use tangle_core::internal::Span;

use super::Writer;
use super::lines::Lines;
use super::markup::{Html, html};
use super::prose::Passage;
use super::spacing::Class;
use super::tex::Setting;
use crate::format::{Group, Piece, Sign};

/// The steps by which the later lines of a definition stand in.
const DEFINITION_INDENT: i32 = 2;

impl Writer<'_> {
    pub(super) fn inline_pascal(&mut self, pieces: &[Piece]) -> Html {
        html!("<span class=\"c\">{}</span>", self.pascal(pieces).into_phrase())
    }

    pub(super) fn pascal_block(&mut self, pieces: &[Piece], has_heading: bool) -> Html {
        self.pascal(pieces).into_block(has_heading)
    }

    fn pascal(&mut self, pieces: &[Piece]) -> Lines {
        let mut lines = Lines::default();
        let mut pieces = pieces.iter().copied().peekable();
        while let Some(piece) = pieces.next() {
            match piece {
                Piece::MathStart | Piece::MathEnd => lines.set_math(piece == Piece::MathStart),
                Piece::GroupStart(Group::Binary) => lines.begin_group(Class::Binary),
                Piece::GroupStart(Group::Relation) => lines.begin_group(Class::Relation),
                Piece::GroupStart(Group::Operator) => lines.begin_group(Class::Operator),
                Piece::GroupStart(Group::Exponent) => lines.begin_exponent(),
                Piece::GroupEnd => lines.end_group(),
                Piece::Space => lines.space(),
                Piece::Sign(Sign::NoSpace) => drop(pieces.next_if_eq(&Piece::Space)),
                Piece::Indent => lines.indent(1),
                Piece::Outdent => lines.indent(-1),
                Piece::Backup => lines.back_up(1),
                Piece::Break(strength) => lines.end(strength),
                Piece::CommentStart => {
                    let inside = pieces.by_ref().take_while(|&it| it != Piece::CommentEnd);
                    lines.comment(&self.comment(&inside.collect::<Vec<_>>()));
                }
                Piece::TexBox(text) => self.tex_box(text, &mut lines),
                _ => {
                    if let Some((class, atom)) = self.atom(piece) {
                        lines.atom(class, atom);
                    }
                    if let Piece::Sign(Sign::Define | Sign::Format) = piece {
                        lines.indent(DEFINITION_INDENT);
                    }
                }
            }
        }
        lines
    }

    fn atom(&mut self, piece: Piece) -> Option<(Class, Html)> {
        let as_typed = |span| self.text(span).replace("@@", "@");
        let atom = match piece {
            Piece::Char(character) => return Some(character_atom(char::from(character))),
            Piece::Sign(sign) => return Some(sign_atom(sign)),
            Piece::Identifier(name) => self.identifier(name),
            Piece::Keyword(name) => self.keyword(name),
            Piece::Module(module) => self.module(module),
            Piece::Number(digits) => Html::text(&self.text(digits)),
            Piece::Octal(digits) => html!("<i title=\"octal\">′{}</i>", self.text(digits)),
            Piece::Hex(digits) => {
                html!("″<code title=\"hexadecimal\">{}</code>", self.text(digits))
            }
            Piece::String(text) => html!("<code>{}</code>", as_typed(text)),
            Piece::Verbatim(text) => html!("<code class=\"verbatim\">{}</code>", as_typed(text)),
            _ => return None,
        };
        Some((Class::Ordinary, atom))
    }

    /// Authors use `@t...@>` for the layout codes of webmac as well as for text.
    fn tex_box(&mut self, text: Span, lines: &mut Lines) {
        let mut passage = Passage::new(text);
        passage.push(&self.text(text), text);
        self.tex.take_layout();
        let contents = self.typeset(passage, Setting::Phrase).body;
        let (indent, back) = self.tex.take_layout();
        lines.indent(indent);
        lines.back_up(back);
        lines.atom(Class::Ordinary, contents);
    }

    fn comment(&mut self, pieces: &[Piece]) -> Html {
        let texts =
            pieces.iter().filter_map(|it| if let Piece::Text(it) = it { Some(*it) } else { None });
        let mut passage = Passage::new(texts.reduce(Span::to).unwrap_or_default());
        let mut pieces = pieces.iter().copied();
        while let Some(piece) = pieces.next() {
            match piece {
                Piece::Text(span) => passage.push(&self.text(span).replace('\n', " "), span),
                Piece::InlineStart => {
                    let code = pieces.by_ref().take_while(|&it| it != Piece::InlineEnd);
                    passage.fragment.push_code(self.inline_pascal(&code.collect::<Vec<_>>()));
                }
                _ => passage.fragment.push_text(" "),
            }
        }
        self.typeset(passage, Setting::Phrase).body
    }
}

fn character_atom(character: char) -> (Class, Html) {
    let (shown, class) = match character {
        '^' => ('↑', Class::Ordinary),
        '~' => ('\u{A0}', Class::Glue),
        _ => super::spacing::by_char(character),
    };
    (class, html!("{}", shown))
}

fn sign_atom(sign: Sign) -> (Class, Html) {
    let (class, markup) = match sign {
        Sign::Assign => (Class::Relation, "←"),
        Sign::NotEqual => (Class::Relation, "≠"),
        Sign::LessOrEqual => (Class::Relation, "≤"),
        Sign::GreaterOrEqual => (Class::Relation, "≥"),
        Sign::Equivalence => (Class::Relation, "≡"),
        Sign::In => (Class::Relation, "∈"),
        Sign::Range => (Class::Relation, ".."),
        Sign::And => (Class::Binary, "∧"),
        Sign::Or => (Class::Binary, "∨"),
        Sign::Times => (Class::Binary, "∗"),
        Sign::Not => (Class::Ordinary, "¬"),
        Sign::MetaCommentStart => (Class::Open, "<code>@{</code>"),
        Sign::MetaCommentEnd => (Class::Close, "<code>@}</code>"),
        Sign::Join => (Class::Ordinary, "<code>@&amp;</code>"),
        Sign::CheckSum => (Class::Ordinary, "<code>@$</code>"),
        Sign::ForcedLine => (Class::Ordinary, "<code>@\\</code>"),
        Sign::Define => (Class::Ordinary, "<b>define</b> "),
        Sign::Format => (Class::Ordinary, "<b>format</b> "),
        Sign::ThinSpace => (Class::Glue, "&thinsp;"),
        Sign::HardSpace => (Class::Glue, " "),
        Sign::NoSpace => (Class::Glue, ""),
    };
    (class, Html::literal(markup))
}
