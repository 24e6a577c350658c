//! The main loop inside formulas.

use super::Interpreter;
use super::boxes::Material;
use super::formula::{Atom, Formula, Nucleus};
use super::input::ELEMENT_STEPS;
use super::lexer::{Catcode, TexToken};
use super::meaning::{ListCommand, Make, Math, Meaning, Quantity, VCENTER};
use super::scan::EM;
use super::spacing::AtomClass;
use super::symbols;
use crate::html::markup::{Html, html, put};

impl Interpreter<'_> {
    /// Reads a formula up to its closing `$` or `$$`.
    pub(super) fn formula(&mut self, display: bool) -> Formula {
        self.grouped(|tex| {
            tex.env.local.in_math = true;
            tex.env.local.math_font = None;
            let formula = tex.math_list();
            for _ in 0..1 + usize::from(display) {
                let token = tex.next_raw();
                if !token.is_some_and(|token| {
                    matches!(tex.env.meaning_of(token), Meaning::Char(_, Catcode::Math))
                }) {
                    tex.input.insert(token.as_slice());
                }
            }
            formula
        })
    }

    /// Reads atoms up to whatever ends a list, and leaves that to be read.
    fn math_list(&mut self) -> Formula {
        let mut formula = Formula::new(self.env.local.in_script);
        while let Some((token, meaning)) = self.next_non_blank() {
            match meaning {
                Meaning::Char(_, Catcode::Close | Catcode::Math)
                | Meaning::List(ListCommand::Par | ListCommand::EndGroup)
                | Meaning::Math(Math::Right) => {
                    self.input.put_back(token);
                    break;
                }
                Meaning::Char(_, Catcode::Superscript) => formula.superscript(&self.script()),
                Meaning::Char(_, Catcode::Subscript) => formula.subscript(&self.script()),
                Meaning::Char('\'', _) if self.input.charge(ELEMENT_STEPS) => formula.prime(),
                Meaning::Math(Math::Fraction(bar)) => formula.divide(bar),
                Meaning::Math(Math::Limits(limits)) => formula.set_limits(limits),
                Meaning::Math(Math::Style { display }) => formula.set_style(display),
                Meaning::Math(Math::ScriptStyle) => formula.set_script_style(),
                Meaning::List(ListCommand::VSkip) => drop(self.value(Quantity::Glue)),
                Meaning::List(
                    ListCommand::Break | ListCommand::Unskip | ListCommand::Indent(_),
                ) => {}
                _ if self.assign(&meaning, false) => {}
                _ => formula.push(self.atom(token, &meaning)),
            }
        }
        formula
    }

    fn atom(&mut self, token: TexToken, meaning: &Meaning) -> Atom {
        let atom = self.nested(|tex| tex.read_atom(token, meaning));
        self.input.charge(ELEMENT_STEPS);
        match &atom.nucleus {
            Nucleus::MathMl(html) | Nucleus::Text(html) | Nucleus::Centred(html)
                if !self.input.charge_for_copy(html) =>
            {
                Atom::empty()
            }
            _ => atom,
        }
    }

    fn read_atom(&mut self, token: TexToken, meaning: &Meaning) -> Atom {
        let font = self.env.local.math_font;
        let symbol = |(c, class)| Atom::new(class, Nucleus::of_char(c, class, font));
        match *meaning {
            Meaning::Char(_, Catcode::Open) | Meaning::List(ListCommand::BeginGroup) => {
                let group = self.grouped(|tex| {
                    let group = tex.math_list();
                    tex.next_if(|end| {
                        matches!(
                            end,
                            Meaning::Char(_, Catcode::Close) | Meaning::List(ListCommand::EndGroup)
                        )
                    });
                    group
                });
                Atom::new(AtomClass::Ordinary, group.into_nucleus())
            }
            Meaning::Char(c, _) => symbol(symbols::by_char(c)),
            Meaning::Math(command) => self.compound(token, command),
            _ => match self.material(token, meaning) {
                Material::Glyph(' ' | '\u{A0}') => {
                    Atom::new(AtomClass::Glue, Nucleus::Space(EM / 3))
                }
                Material::Glyph(c) => symbol((c, AtomClass::Ordinary)),
                Material::Symbol(c, class) => symbol((c, class)),
                Material::Skip(width) => Atom::new(AtomClass::Glue, Nucleus::Space(width)),
                Material::Fill => Atom::new(AtomClass::Glue, Nucleus::Fill),
                Material::Box(html) if *meaning == Meaning::Make(Make::VBox(VCENTER)) => {
                    Atom::new(AtomClass::Ordinary, Nucleus::Centred(html))
                }
                other => Atom::new(
                    AtomClass::Ordinary,
                    Nucleus::Text(other.into_html().with_hard_ends()),
                ),
            },
        }
    }

    fn compound(&mut self, token: TexToken, command: Math) -> Atom {
        let ordinary = |mathml| Atom::new(AtomClass::Ordinary, Nucleus::MathMl(mathml));
        match command {
            Math::Class(class) => Atom::new(class, self.field().nucleus),
            Math::Root => ordinary(html!("<msqrt>{}</msqrt>", self.field().into_mathml())),
            Math::Negated => {
                let struck = match self.field().nucleus {
                    Nucleus::Symbol(c) => html!("<mo lspace=\"0\" rspace=\"0\">{}\u{338}</mo>", c),
                    other => {
                        let base = Atom::new(AtomClass::Ordinary, other).into_mathml();
                        html!("<mrow class=\"struck\">{}</mrow>", base)
                    }
                };
                Atom::new(AtomClass::Relation, Nucleus::MathMl(struck))
            }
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
                row.push(&self.grouped(Interpreter::math_list).into_mathml());
                if self.next_if(|meaning| *meaning == Meaning::Math(Math::Right)) {
                    row.push(&self.delimiter(&Html::default()));
                }
                Atom::new(AtomClass::Inner, Nucleus::MathMl(html!("<mrow>{}</mrow>", row)))
            }
            _ => Atom::new(AtomClass::Ordinary, Nucleus::Text(self.show_source(token))),
        }
    }

    /// The one symbol or group that a command applies to.
    fn field(&mut self) -> Atom {
        while let Some((token, meaning)) = self.next_non_blank() {
            if let Meaning::Char(_, Catcode::Close | Catcode::Math) = meaning {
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
        let outside = std::mem::replace(&mut self.env.local.in_script, true);
        let script = self.field().into_mathml();
        self.env.local.in_script = outside;
        script
    }

    fn delimiter(&mut self, size: &Html) -> Html {
        let c = match self.field().nucleus {
            Nucleus::Symbol('.') => return Html::default(),
            Nucleus::Symbol('<') => '⟨',
            Nucleus::Symbol('>') => '⟩',
            Nucleus::Symbol(c) => c,
            other => return Atom::new(AtomClass::Ordinary, other).into_mathml(),
        };
        let mut fence = html!("<mo stretchy=\"true\" symmetric=\"true\" lspace=\"0\" rspace=\"0\"");
        put!(fence, "{}>{}</mo>", size, c);
        fence
    }
}
