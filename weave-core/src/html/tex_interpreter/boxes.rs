//! Characters, spaces, boxes and rules: what can stand in a line and in a formula alike.

use super::Interpreter;
use super::horizontal::Overlap;
use super::input::ELEMENT_STEPS;
use super::lexer::{Catcode, TexToken};
use super::meaning::{Make, Meaning};
use super::scan::{EM, POINT, ems};
use super::spacing::AtomClass;
use super::symbols;
use super::vertical::ListMode;
use crate::html::markup::{Html, html};

/// A box this wide was meant to fill the line, however wide the reader's is.
const FULL_WIDTH: i32 = 340 * POINT;

/// Something that a command adds to the current list.
pub(super) enum Material {
    Glyph(char),
    Symbol(char, AtomClass),
    Skip(i32),
    Fill,
    Box(Html),
    FullLine(Html),
    Overlapping(Overlap, Html),
    /// Something that begins a paragraph where a box would be a line of its own.
    Inline(Html),
}

impl Material {
    pub fn into_html(self) -> Html {
        match self {
            Material::Glyph(c) | Material::Symbol(c, _) => html!("{}", c),
            Material::Skip(_) | Material::Fill => Html::default(),
            Material::Box(html)
            | Material::FullLine(html)
            | Material::Overlapping(_, html)
            | Material::Inline(html) => html,
        }
    }
}

impl Interpreter<'_> {
    /// Executes a command that makes material. Any other is shown as source.
    pub(super) fn material(&mut self, token: TexToken, meaning: &Meaning) -> Material {
        let made = match *meaning {
            Meaning::Code(index) => Some(Material::Inline(self.copy_code(index))),
            Meaning::Glyph(code) => Some(Material::Glyph(self.env.local.font.glyph(code))),
            Meaning::Symbol(c, class) => Some(Material::Symbol(c, class)),
            Meaning::Make(command) => self.nested(|tex| tex.make(command)),
            _ => None,
        };
        let material = made.unwrap_or_else(|| Material::Inline(self.show_source(token)));
        self.input.charge(ELEMENT_STEPS);
        match &material {
            Material::Box(html)
            | Material::FullLine(html)
            | Material::Overlapping(_, html)
            | Material::Inline(html)
                if !self.input.charge_for_copy(html) =>
            {
                Material::Skip(0)
            }
            _ => material,
        }
    }

    fn make(&mut self, command: Make) -> Option<Material> {
        Some(match command {
            Make::Char => {
                let code = self.number();
                Material::Glyph(self.env.local.font.glyph(code))
            }
            Make::MathChar => match symbols::by_code(self.number()) {
                Meaning::Symbol(c, class) => Material::Symbol(c, class),
                _ => return None,
            },
            Make::Accent => {
                let mark = symbols::accent(self.number())?;
                let letter = self.argument();
                self.input.put_back(TexToken::Char(mark, Catcode::Other));
                self.input.insert(&letter);
                Material::Skip(0)
            }
            Make::Space => Material::Glyph(' '),
            Make::Skip(quantity) => Material::Skip(self.value(quantity)),
            Make::Fill => Material::Fill,
            Make::HBox => self.horizontal_box()?,
            Make::VBox(class) => {
                self.box_opening()?;
                let contents = self.set_box(ListMode::VBox).finish();
                Material::Box(html!("<div class=\"{}\">{}</div>", class, contents))
            }
            Make::Copy => {
                let slot = self.slot_in("box");
                match self.env.meaning(slot) {
                    Meaning::Box(html) if self.input.charge_for_copy(html) => {
                        Material::Box(Html::clone(html))
                    }
                    _ => Material::Box(Html::default()),
                }
            }
            Make::Raise { up } => {
                let height = self.dimension().saturating_mul(if up { 1 } else { -1 });
                let contents = self.next_box()?;
                // A letter of a logo fits between the lines. For more, they must move apart.
                let property =
                    if height.saturating_abs() <= EM / 2 { "bottom" } else { "vertical-align" };
                Material::Box(html!(
                    "<span class=\"raised\" style=\"{}:{}em\">{}</span>",
                    property,
                    ems(height),
                    contents
                ))
            }
            Make::VRule => {
                let [width, height, depth] = self.rule_size();
                let (height, depth) = (height.unwrap_or(8 * POINT), depth.unwrap_or(3 * POINT));
                Material::Inline(html!(
                    "<span class=\"vrule\" \
                     style=\"width:{}em;height:{}em;vertical-align:{}em\"></span>",
                    ems(width.unwrap_or(POINT * 2 / 3)),
                    ems(height.saturating_add(depth)),
                    ems(depth.saturating_neg()),
                ))
            }
            Make::Styled(class) => {
                Material::Inline(html!("<span class=\"{}\">{}</span>", class, self.set_argument()))
            }
            Make::Phantom => {
                Material::Overlapping(Overlap::Phantom, self.set_argument().invisible())
            }
            Make::HAlign => {
                self.box_opening()?;
                Material::Box(self.grouped(Interpreter::alignment))
            }
        })
    }

    fn horizontal_box(&mut self) -> Option<Material> {
        let width = self.box_opening()?;
        let line = self.set_box(ListMode::HBox).into_line();
        let Some(width) = width else { return Some(Material::Box(line.finish())) };
        let (alignment, backs_up, parts) =
            (line.alignment(), line.backs_up(), line.finish_in_parts());
        Some(match width {
            FULL_WIDTH.. => Material::FullLine(html!(
                "<span class=\"hbox full {}\">{}</span>",
                alignment,
                parts
            )),
            // Our fonts are not TeX's, so a box grows to hold its text.
            1.. => Material::Box(html!(
                "<span class=\"hbox {}\" style=\"min-width:{}em\">{}</span>",
                alignment,
                ems(width),
                parts
            )),
            _ => {
                let side = if backs_up || alignment == "right" { "llap" } else { "rlap" };
                Material::Overlapping(
                    Overlap::Lap,
                    html!("<span class=\"hbox {}\">{}</span>", side, parts),
                )
            }
        })
    }

    /// Reads up to a box's `{`, and gives the size that it is set `to`.
    fn box_opening(&mut self) -> Option<Option<i32>> {
        let size = self.keyword("to").then(|| self.dimension());
        if self.keyword("spread") {
            self.dimension();
        }
        self.open_brace().then_some(())?;
        self.input.insert(self.after_assignment.take().as_slice());
        Some(size)
    }

    /// Reads the box that a command such as `\raise` requires.
    pub(super) fn next_box(&mut self) -> Option<Html> {
        let (token, meaning) = self.next_non_blank()?;
        if !matches!(meaning, Meaning::Make(_)) {
            self.input.put_back(token);
            return None;
        }
        Some(self.material(token, &meaning).into_html())
    }

    /// A rule's width, height and depth, as far as they are given.
    pub(super) fn rule_size(&mut self) -> [Option<i32>; 3] {
        let mut size = [None; 3];
        while let Some(side) =
            ["width", "height", "depth"].iter().position(|side| self.keyword(side))
        {
            size[side] = Some(self.dimension());
        }
        size
    }
}
