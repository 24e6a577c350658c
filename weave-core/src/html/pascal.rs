//! Pascal, set as WEAVE sets it, but in lines that the browser can break to fit.

use tangle_core::internal::Span;

use super::HtmlWriter;
use super::lines::CodeLines;
use super::markup::{Html, html};
use super::prose::TexSource;
use super::tex_interpreter::FragmentKind;
use super::tex_interpreter::spacing::AtomClass;
use crate::format::{Element, MathGroup, Special};

/// How many steps the later lines of a definition are indented.
const DEFINITION_INDENT: i32 = 2;

impl HtmlWriter<'_> {
    pub(super) fn inline_pascal(&mut self, elements: &[Element]) -> Html {
        html!("<span class=\"c\">{}</span>", self.pascal(elements).into_phrase())
    }

    pub(super) fn pascal_block(&mut self, elements: &[Element], has_heading: bool) -> Html {
        self.pascal(elements).into_block(has_heading)
    }

    fn pascal(&mut self, elements: &[Element]) -> CodeLines {
        let mut lines = CodeLines::default();
        let mut elements = elements.iter().copied().peekable();
        while let Some(element) = elements.next() {
            match element {
                Element::MathStart | Element::MathEnd => {
                    lines.set_math(element == Element::MathStart)
                }
                Element::GroupStart(MathGroup::Binary) => lines.begin_group(AtomClass::Binary),
                Element::GroupStart(MathGroup::Relation) => lines.begin_group(AtomClass::Relation),
                Element::GroupStart(MathGroup::Operator) => lines.begin_group(AtomClass::Operator),
                Element::GroupStart(MathGroup::Exponent) => lines.begin_exponent(),
                Element::GroupEnd => lines.end_group(),
                Element::Space => lines.space(),
                Element::Special(Special::NoSpace) => drop(elements.next_if_eq(&Element::Space)),
                Element::Indent => lines.indent(1),
                Element::Outdent => lines.indent(-1),
                Element::Backup => lines.back_up(1),
                Element::Break(strength) => lines.end(strength),
                Element::CommentStart => {
                    let inside = elements.by_ref().take_while(|&it| it != Element::CommentEnd);
                    lines.comment(&self.comment(&inside.collect::<Vec<_>>()));
                }
                Element::TexBox(text) => self.tex_box(text, &mut lines),
                _ => {
                    if let Some((class, atom)) = self.atom(element) {
                        lines.atom(class, atom);
                    }
                    if let Element::Special(Special::Define | Special::Format) = element {
                        lines.indent(DEFINITION_INDENT);
                    }
                }
            }
        }
        lines
    }

    fn atom(&mut self, element: Element) -> Option<(AtomClass, Html)> {
        let as_typed = |span| self.text(span).replace("@@", "@");
        let atom = match element {
            Element::Char(character) => return Some(character_atom(char::from(character))),
            Element::Special(sign) => return Some(sign_atom(sign)),
            Element::Identifier(name) => self.identifier(name),
            Element::Keyword(name) => self.keyword(name),
            Element::Module(module) => self.module(module),
            Element::Number(digits) => Html::text(&self.text(digits)),
            Element::Octal(digits) => html!("<i title=\"octal\">′{}</i>", self.text(digits)),
            Element::Hex(digits) => {
                html!("″<code title=\"hexadecimal\">{}</code>", self.text(digits))
            }
            Element::String(text) => html!("<code>{}</code>", as_typed(text)),
            Element::Verbatim(text) => html!("<code class=\"verbatim\">{}</code>", as_typed(text)),
            _ => return None,
        };
        Some((AtomClass::Ordinary, atom))
    }

    /// Authors use `@t...@>` for the layout codes of webmac as well as for text.
    fn tex_box(&mut self, text: Span, lines: &mut CodeLines) {
        let mut source = TexSource::new(text);
        source.push(&self.text(text), text);
        self.tex.take_layout();
        let contents = self.typeset(source, FragmentKind::Inline).body;
        let (indent, back) = self.tex.take_layout();
        lines.indent(indent);
        lines.back_up(back);
        lines.atom(AtomClass::Ordinary, contents);
    }

    fn comment(&mut self, elements: &[Element]) -> Html {
        let texts = elements
            .iter()
            .filter_map(|it| if let Element::Text(it) = it { Some(*it) } else { None });
        let mut source = TexSource::new(texts.reduce(Span::to).unwrap_or_default());
        let mut elements = elements.iter().copied();
        while let Some(element) = elements.next() {
            match element {
                Element::Text(span) => source.push(&self.text(span).replace('\n', " "), span),
                Element::InlineStart => {
                    let code = elements.by_ref().take_while(|&it| it != Element::InlineEnd);
                    source.fragment.push_code(self.inline_pascal(&code.collect::<Vec<_>>()));
                }
                _ => source.fragment.push_text(" "),
            }
        }
        self.typeset(source, FragmentKind::Inline).body
    }
}

fn character_atom(character: char) -> (AtomClass, Html) {
    let (shown, class) = match character {
        '^' => ('↑', AtomClass::Ordinary),
        '~' => ('\u{A0}', AtomClass::Glue),
        _ => super::tex_interpreter::spacing::by_char(character),
    };
    (class, html!("{}", shown))
}

fn sign_atom(sign: Special) -> (AtomClass, Html) {
    let (class, markup) = match sign {
        Special::Assign => (AtomClass::Relation, "←"),
        Special::NotEqual => (AtomClass::Relation, "≠"),
        Special::LessOrEqual => (AtomClass::Relation, "≤"),
        Special::GreaterOrEqual => (AtomClass::Relation, "≥"),
        Special::Equivalence => (AtomClass::Relation, "≡"),
        Special::In => (AtomClass::Relation, "∈"),
        Special::Range => (AtomClass::Relation, ".."),
        Special::And => (AtomClass::Binary, "∧"),
        Special::Or => (AtomClass::Binary, "∨"),
        Special::Times => (AtomClass::Binary, "∗"),
        Special::Not => (AtomClass::Ordinary, "¬"),
        Special::MetaCommentStart => (AtomClass::Open, "<code>@{</code>"),
        Special::MetaCommentEnd => (AtomClass::Close, "<code>@}</code>"),
        Special::Join => (AtomClass::Ordinary, "<code>@&amp;</code>"),
        Special::CheckSum => (AtomClass::Ordinary, "<code>@$</code>"),
        Special::ForcedLine => (AtomClass::Ordinary, "<code>@\\</code>"),
        Special::Define => (AtomClass::Ordinary, "<b>define</b> "),
        Special::Format => (AtomClass::Ordinary, "<b>format</b> "),
        Special::ThinSpace => (AtomClass::Glue, "&thinsp;"),
        Special::HardSpace => (AtomClass::Glue, " "),
        Special::NoSpace => (AtomClass::Glue, ""),
    };
    (class, Html::literal(markup))
}
