//! The main loop inside formulas.

use super::Tex;
use super::boxes::Material;
use super::formula::{Atom, Formula, Nucleus};
use super::input::ELEMENT_STEPS;
use super::lexer::{Category, Token};
use super::meaning::{Layout, Make, Math, Meaning, Quantity, VCENTER};
use super::scan::EM;
use super::symbols;
use crate::html::markup::{Html, html, put};
use crate::html::spacing::Class;

impl Tex {
    /// Reads a formula up to its closing `$` or `$$`.
    pub(super) fn formula(&mut self, display: bool) -> Formula {
        let formula = self.grouped(|tex| {
            tex.state.local.in_math = true;
            tex.state.local.math_font = None;
            tex.math_list()
        });
        for _ in 0..1 + usize::from(display) {
            let token = self.next_raw();
            if !token.is_some_and(|token| {
                matches!(self.state.meaning_of(token), Meaning::Char(_, Category::Math))
            }) {
                self.input.insert(token.as_slice());
            }
        }
        formula
    }

    /// Reads atoms up to whatever ends a list, and leaves that to be read.
    fn math_list(&mut self) -> Formula {
        let mut formula = Formula::new(self.state.local.in_script);
        while let Some((token, meaning)) = self.next_solid() {
            match meaning {
                Meaning::Char(_, Category::Close | Category::Math)
                | Meaning::Layout(Layout::Par | Layout::EndGroup)
                | Meaning::Math(Math::Right) => {
                    self.input.put_back(token);
                    break;
                }
                Meaning::Char(_, Category::Superscript) => formula.superscript(&self.script()),
                Meaning::Char(_, Category::Subscript) => formula.subscript(&self.script()),
                Meaning::Char('\'', _) if self.input.spend(ELEMENT_STEPS) => formula.prime(),
                Meaning::Math(Math::Fraction(bar)) => formula.divide(bar),
                Meaning::Math(Math::Limits(limits)) => formula.set_limits(limits),
                Meaning::Math(Math::Style { display }) => formula.set_style(display),
                Meaning::Math(Math::ScriptStyle) => formula.set_script_style(),
                Meaning::Layout(Layout::VSkip) => drop(self.value(Quantity::Glue)),
                Meaning::Layout(Layout::Break | Layout::Unskip | Layout::Indent(_)) => {}
                _ if self.assign(&meaning, false) => {}
                _ => formula.push(self.atom(token, &meaning)),
            }
        }
        formula
    }

    fn atom(&mut self, token: Token, meaning: &Meaning) -> Atom {
        let atom = self.nested(|tex| tex.read_atom(token, meaning));
        self.input.spend(ELEMENT_STEPS);
        match &atom.nucleus {
            Nucleus::MathMl(html) | Nucleus::Text(html) | Nucleus::Centred(html)
                if !self.input.spend_on(html) =>
            {
                Atom::empty()
            }
            _ => atom,
        }
    }

    fn read_atom(&mut self, token: Token, meaning: &Meaning) -> Atom {
        let font = self.state.local.math_font;
        let symbol = |(c, class)| Atom::new(class, Nucleus::of_char(c, class, font));
        match *meaning {
            Meaning::Char(_, Category::Open) | Meaning::Layout(Layout::BeginGroup) => {
                let group = self.grouped(Tex::math_list);
                self.next_if(|end| {
                    matches!(
                        end,
                        Meaning::Char(_, Category::Close) | Meaning::Layout(Layout::EndGroup)
                    )
                });
                Atom::new(Class::Ordinary, group.into_nucleus())
            }
            Meaning::Char(c, _) => symbol(symbols::by_char(c)),
            Meaning::Math(command) => self.compound(token, command),
            _ => match self.material(token, meaning) {
                Material::Glyph(' ' | '\u{A0}') => Atom::new(Class::Glue, Nucleus::Space(EM / 3)),
                Material::Glyph(c) => symbol((c, Class::Ordinary)),
                Material::Symbol(c, class) => symbol((c, class)),
                Material::Skip(width) => Atom::new(Class::Glue, Nucleus::Space(width)),
                Material::Fill => Atom::new(Class::Glue, Nucleus::Fill),
                Material::Box(html) if *meaning == Meaning::Make(Make::VBox(VCENTER)) => {
                    Atom::new(Class::Ordinary, Nucleus::Centred(html))
                }
                other => Atom::new(Class::Ordinary, Nucleus::Text(other.into_html())),
            },
        }
    }

    fn compound(&mut self, token: Token, command: Math) -> Atom {
        let ordinary = |mathml| Atom::new(Class::Ordinary, Nucleus::MathMl(mathml));
        match command {
            Math::Class(class) => Atom::new(class, self.field().nucleus),
            Math::Root => ordinary(html!("<msqrt>{}</msqrt>", self.field().into_mathml())),
            Math::Accent(accent) => {
                let base = self.field().into_mathml();
                ordinary(html!(
                    "<mover accent=\"true\">{}<mo stretchy=\"false\">{}</mo></mover>",
                    base,
                    accent
                ))
            }
            Math::Big(tenths) => {
                let size = f32::from(tenths) / 10.0;
                let size = html!(" minsize=\"{0}em\" maxsize=\"{0}em\"", size);
                ordinary(html!("<mrow>{}</mrow>", self.delimiter(&size)))
            }
            Math::Left => {
                let mut row = self.delimiter(&Html::default());
                row.push(&self.grouped(Tex::math_list).into_mathml());
                if self.next_if(|meaning| *meaning == Meaning::Math(Math::Right)) {
                    row.push(&self.delimiter(&Html::default()));
                }
                Atom::new(Class::Inner, Nucleus::MathMl(html!("<mrow>{}</mrow>", row)))
            }
            _ => Atom::new(Class::Ordinary, Nucleus::Text(self.show_source(token))),
        }
    }

    /// The one symbol or group that a command applies to.
    fn field(&mut self) -> Atom {
        while let Some((token, meaning)) = self.next_solid() {
            if let Meaning::Char(_, Category::Close | Category::Math) = meaning {
                self.input.put_back(token);
                break;
            }
            if !self.assign(&meaning, false) {
                return self.atom(token, &meaning);
            }
        }
        Atom::empty()
    }

    fn script(&mut self) -> Html {
        let outside = std::mem::replace(&mut self.state.local.in_script, true);
        let script = self.field().into_mathml();
        self.state.local.in_script = outside;
        script
    }

    fn delimiter(&mut self, size: &Html) -> Html {
        let c = match self.field().nucleus {
            Nucleus::Symbol('.') => return Html::default(),
            Nucleus::Symbol('<') => '⟨',
            Nucleus::Symbol('>') => '⟩',
            Nucleus::Symbol(c) => c,
            other => return Atom::new(Class::Ordinary, other).into_mathml(),
        };
        let mut fence = html!("<mo stretchy=\"true\" symmetric=\"true\" lspace=\"0\" rspace=\"0\"");
        put!(fence, "{}>{}</mo>", size, c);
        fence
    }
}
