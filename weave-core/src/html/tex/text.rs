//! The main loop outside formulas.

use super::Tex;
use super::boxes::Material;
use super::galley::{Galley, Mode, Opening, Shape};
use super::input::ELEMENT_STEPS;
use super::lexer::{Category, Token};
use super::line::Line;
use super::meaning::{Layout, Make, Meaning, Quantity};
use crate::html::markup::{Html, html};

impl Tex {
    /// Sets the rest of the input. A brace that closes nothing is passed over.
    pub(super) fn set_all(&mut self, mut galley: Galley) -> Galley {
        while self.set_group(&mut galley) {}
        self.end_paragraph(&mut galley);
        galley
    }

    /// Sets some tokens as one line, in a group.
    pub(super) fn line_of(&mut self, tokens: &[Token]) -> Line {
        self.reading(tokens, |tex| tex.in_text(|tex| tex.set_all(Galley::new(Mode::Line))))
            .into_line()
    }

    /// Sets the contents of a box, whose `{` has been read.
    pub(super) fn set_box(&mut self, mode: Mode) -> Galley {
        self.in_text(|tex| {
            let mut galley = Galley::new(mode);
            if mode == Mode::Stack {
                tex.end_paragraph(&mut galley);
            }
            tex.set_group(&mut galley);
            tex.end_paragraph(&mut galley);
            galley
        })
    }

    fn in_text<T>(&mut self, read: impl FnOnce(&mut Tex) -> T) -> T {
        self.grouped(|tex| {
            tex.state.local.in_math = false;
            read(tex)
        })
    }

    /// Sets text up to the end of the current group, or, returning false, of the input.
    fn set_group(&mut self, galley: &mut Galley) -> bool {
        let level = self.state.level();
        while let Some((token, meaning)) = self.next() {
            let font = self.state.local.font;
            if let Meaning::Char(c, Category::Letter | Category::Other) = meaning {
                galley.line().letter(c, font);
                continue;
            }
            galley.current().break_ligature();
            match meaning {
                Meaning::Char(_, Category::Space) if galley.ignores_spaces() => {}
                Meaning::Char(_, Category::Space) => galley.line().glyph(' ', font),
                Meaning::Char(_, Category::Open) | Meaning::Layout(Layout::BeginGroup) => {
                    self.begin_group()
                }
                Meaning::Char(_, Category::Close) | Meaning::Layout(Layout::EndGroup) => {
                    if self.state.level() == level {
                        return true;
                    }
                    self.state.end_groups(self.state.level() - 1);
                }
                Meaning::Char(_, Category::Math) => self.set_formula(galley),
                // TeX would stop at a stray `&`, `#` or `_`. We show it.
                Meaning::Char(c, _) => galley.line().glyph(c, font),
                Meaning::Layout(command) => self.lay_out(token, command, galley),
                Meaning::Make(Make::HAlign) if galley.mode != Mode::Line => {
                    self.end_paragraph(galley);
                    let material = self.material(token, &meaning);
                    galley.block("scroll", &material.into_html());
                }
                _ if self.assign(&meaning, false) => {}
                _ => {
                    let material = self.material(token, &meaning);
                    self.place(material, galley);
                }
            }
        }
        false
    }

    fn place(&mut self, material: Material, galley: &mut Galley) {
        let font = self.state.local.font;
        match material {
            Material::Glyph(c) | Material::Symbol(c, _) => galley.line().glyph(c, font),
            Material::Skip(_) if galley.is_vertical() && galley.mode == Mode::Stack => {}
            Material::Skip(width) => galley.line().skip(width),
            Material::Fill => galley.line().fill(),
            Material::FullLine(html) if galley.is_vertical() => galley.block("line", &html),
            Material::Box(html) if galley.is_vertical() && galley.mode == Mode::Stack => {
                galley.block("line", &html);
            }
            material => galley.line().element(&material.into_html()),
        }
    }

    fn lay_out(&mut self, token: Token, command: Layout, galley: &mut Galley) {
        match command {
            Layout::Par => self.end_paragraph(galley),
            Layout::Indent(true) if galley.is_vertical() => {
                galley.begin_paragraph(Opening::Indented)
            }
            Layout::Indent(true) => galley.line().skip(self.state.parameter("parindent")),
            Layout::Indent(false) => galley.begin_paragraph(Opening::Flush),
            Layout::Break => galley.current().new_line(),
            Layout::Unskip => galley.current().unskip(),
            // The style sheet spaces paragraphs.
            Layout::VSkip => {
                self.value(Quantity::Glue);
                self.end_paragraph(galley);
            }
            Layout::HRule => {
                self.rule_size();
                self.end_paragraph(galley);
                galley.block("rule", &html!("<hr>"));
            }
            _ => galley.line().element(&self.show_source(token)),
        }
    }

    /// Sets a formula whose first `$` has been read.
    fn set_formula(&mut self, galley: &mut Galley) {
        let next = self.next_raw();
        let display =
            galley.mode != Mode::Line && matches!(next, Some(Token::Char(_, Category::Math)));
        if !display {
            self.input.insert(next.as_slice());
        }
        let formula = self.formula(display);
        if display {
            galley.end_paragraph(self.shape());
            galley.block("display", &formula.into_html(true));
            galley.begin_paragraph(Opening::AfterDisplay);
            return;
        }
        let (line, fills) = (galley.line(), formula.fills());
        if fills.0 {
            line.fill();
        }
        line.element(&formula.into_html(false));
        if fills.1 {
            line.fill();
        }
    }

    fn end_paragraph(&mut self, galley: &mut Galley) {
        if galley.mode != Mode::Line {
            self.input.spend(ELEMENT_STEPS);
            galley.end_paragraph(self.shape());
            let slot = self.state.names.slot("hangindent");
            self.state.define(slot, Meaning::Number(0), false);
        }
    }

    fn shape(&mut self) -> Shape {
        Shape {
            left: self.state.parameter("leftskip"),
            hang: self.state.parameter("hangindent").max(0),
            indent: self.state.parameter("parindent"),
        }
    }

    /// Sets a command's argument as text or as a formula, whichever is around it.
    pub(super) fn set_argument(&mut self) -> Html {
        let tokens = self.argument();
        match self.state.local.in_math {
            true => self.reading(&tokens, |tex| tex.formula(false)).into_html(false),
            false => self.line_of(&tokens).finish(),
        }
    }
}
