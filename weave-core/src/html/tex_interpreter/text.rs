//! The main loop outside formulas.

use super::Interpreter;
use super::boxes::Material;
use super::horizontal::{HorizontalList, Overlap};
use super::input::ELEMENT_STEPS;
use super::lexer::{Catcode, TexToken};
use super::meaning::{ListCommand, Make, Meaning, Quantity};
use super::vertical::{ListMode, ParagraphShape, ParagraphStart, VerticalList};
use crate::html::markup::{Html, html};

impl Interpreter<'_> {
    /// Sets the rest of the input. A brace that closes nothing is passed over.
    pub(super) fn set_all(&mut self, mut list: VerticalList) -> VerticalList {
        while self.set_group(&mut list) {}
        self.end_paragraph(&mut list);
        list
    }

    /// Sets some tokens as one line, in a group.
    pub(super) fn line_of(&mut self, tokens: &[TexToken]) -> HorizontalList {
        let list = VerticalList::new(ListMode::HBox);
        self.with_input(tokens, |tex| tex.in_text(|tex| tex.set_all(list))).into_line()
    }

    /// Sets the contents of a box, whose `{` has been read.
    pub(super) fn set_box(&mut self, mode: ListMode) -> VerticalList {
        self.in_text(|tex| {
            let mut list = VerticalList::new(mode);
            if mode == ListMode::VBox {
                tex.end_paragraph(&mut list);
            }
            tex.set_group(&mut list);
            tex.end_paragraph(&mut list);
            list
        })
    }

    fn in_text<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.grouped(|tex| {
            tex.env.local.in_math = false;
            read(tex)
        })
    }

    /// Sets text up to the end of the current group, or, returning false, of the input.
    fn set_group(&mut self, list: &mut VerticalList) -> bool {
        let level = self.env.level();
        while let Some((token, meaning)) = self.next() {
            let font = self.env.local.font;
            if let Meaning::Char(c, Catcode::Letter | Catcode::Other) = meaning {
                list.line().letter(c, font);
                continue;
            }
            list.current().break_ligature();
            match meaning {
                Meaning::Char(_, Catcode::Space) if list.ignores_spaces() => {}
                Meaning::Char(_, Catcode::Space) => list.line().glyph(' ', font),
                Meaning::Char(_, Catcode::Open) | Meaning::List(ListCommand::BeginGroup) => {
                    self.begin_group()
                }
                Meaning::Char(_, Catcode::Close) | Meaning::List(ListCommand::EndGroup) => {
                    if self.env.level() == level {
                        return true;
                    }
                    self.end_groups(self.env.level() - 1);
                }
                Meaning::Char(_, Catcode::Math) => self.set_formula(list),
                // TeX would stop at a stray `&`, `#` or `_`. We show it.
                Meaning::Char(c, _) => list.line().glyph(c, font),
                Meaning::List(command) => self.lay_out(token, command, list),
                Meaning::Make(Make::HAlign) if list.mode != ListMode::HBox => {
                    self.end_paragraph(list);
                    let material = self.material(token, &meaning);
                    list.block("scroll", &material.into_html());
                }
                _ if self.assign(&meaning, false) => {}
                _ => {
                    let material = self.material(token, &meaning);
                    self.place(material, list);
                }
            }
        }
        false
    }

    fn place(&mut self, material: Material, list: &mut VerticalList) {
        let font = self.env.local.font;
        match material {
            Material::Glyph(c) | Material::Symbol(c, _) => list.line().glyph(c, font),
            Material::Skip(_) if list.is_vertical() && list.mode == ListMode::VBox => {}
            Material::Skip(width) => list.line().skip(width),
            Material::Fill => list.line().fill(),
            Material::FullLine(html) if list.is_vertical() => list.block("line", &html),
            // In a title, lines are run together.
            Material::FullLine(html) => {
                list.line().element(&html);
                list.line().glyph(' ', font);
            }
            Material::Box(html) | Material::Overlapping(Overlap::Lap, html)
                if list.is_vertical() && list.mode == ListMode::VBox =>
            {
                list.block("line", &html);
            }
            Material::Overlapping(kind, html) => list.line().overlap(kind, html),
            material => list.line().element(&material.into_html()),
        }
    }

    fn lay_out(&mut self, token: TexToken, command: ListCommand, list: &mut VerticalList) {
        match command {
            ListCommand::Par => self.end_paragraph(list),
            ListCommand::Indent(true) if list.is_vertical() => {
                list.begin_paragraph(ParagraphStart::Indented)
            }
            ListCommand::Indent(true) => list.line().skip(self.env.parameter("parindent")),
            ListCommand::Indent(false) => list.begin_paragraph(ParagraphStart::Flush),
            ListCommand::Break => list.current().new_line(),
            ListCommand::Unskip => list.current().unskip(),
            // The style sheet spaces paragraphs.
            ListCommand::VSkip => {
                self.value(Quantity::Glue);
                self.end_paragraph(list);
            }
            ListCommand::HRule => {
                self.rule_size();
                self.end_paragraph(list);
                list.block("rule", &html!("<hr>"));
            }
            _ => list.line().element(&self.show_source(token)),
        }
    }

    /// Sets a formula whose first `$` has been read.
    fn set_formula(&mut self, list: &mut VerticalList) {
        let next = self.next_raw();
        let display =
            list.mode != ListMode::HBox && matches!(next, Some(TexToken::Char(_, Catcode::Math)));
        if !display {
            self.input.insert(next.as_slice());
        }
        let formula = self.formula(display);
        if display {
            list.end_paragraph(self.shape());
            list.block("display", &formula.into_html(true));
            list.begin_paragraph(ParagraphStart::AfterDisplay);
            return;
        }
        let (line, fills) = (list.line(), formula.fills());
        if fills.0 {
            line.fill();
        }
        line.element(&formula.into_html(false));
        if fills.1 {
            line.fill();
        }
    }

    fn end_paragraph(&mut self, list: &mut VerticalList) {
        if list.mode != ListMode::HBox {
            self.input.charge(ELEMENT_STEPS);
            list.end_paragraph(self.shape());
            let slot = self.env.names.slot("hangindent");
            self.env.define(slot, Meaning::Number(0), false);
        }
    }

    fn shape(&mut self) -> ParagraphShape {
        ParagraphShape {
            left: self.env.parameter("leftskip").max(0),
            hang: self.env.parameter("hangindent").max(0),
            indent: self.env.parameter("parindent").max(0),
        }
    }

    /// Sets a command's argument as text or as a formula, whichever is around it.
    pub(super) fn set_argument(&mut self) -> Html {
        let tokens = self.argument();
        match self.env.local.in_math {
            true => self.with_input(&tokens, |tex| tex.formula(false)).into_html(false),
            false => self.line_of(&tokens).finish(),
        }
    }
}
