//! A formula under construction, and its MathML.

use super::fonts::{Family, Font};
use super::horizontal::kept_width;
use super::scan::ems;
use super::spacing::{self, AtomClass};
use crate::html::markup::{Html, html, put};

/// An inline formula with more atoms than this may break after a relation.
const UNBROKEN_ATOMS: usize = 12;

/// What sets the two halves of a fraction apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FractionBar {
    Rule,
    None,
    Fences(char, char),
}

pub(super) enum Nucleus {
    /// A letter in math italic.
    Variable(char),
    Word(String, Font),
    Number(String),
    Symbol(char),
    /// A sign like that for a sum.
    Large(char),
    /// One MathML element.
    MathMl(Html),
    /// Ordinary HTML: a box, or code.
    Text(Html),
    /// A box whose middle is on the axis.
    Centred(Html),
    Space(i32),
    Fill,
}

impl Nucleus {
    pub fn of_char(c: char, class: AtomClass, font: Option<Font>) -> Nucleus {
        match (c, font) {
            _ if class == AtomClass::Operator => Nucleus::Large(c),
            ('0'..='9', None) => Nucleus::Number(c.into()),
            ('a'..='z' | 'A'..='Z' | '0'..='9', Some(font))
                if font.family != Family::MathItalic =>
            {
                Nucleus::Word(font.glyph(c as i32).into(), font)
            }
            ('Α'..='Ω', _) => Nucleus::Symbol(c),
            _ if c.is_alphabetic() => Nucleus::Variable(c),
            _ => Nucleus::Symbol(c),
        }
    }
}

pub(super) struct Atom {
    class: AtomClass,
    pub nucleus: Nucleus,
    subscript: Html,
    superscript: Html,
    primes: usize,
    /// Whether scripts go below and above, in a display.
    limits: bool,
}

impl Atom {
    pub fn new(class: AtomClass, nucleus: Nucleus) -> Atom {
        let limits = class == AtomClass::Operator && !matches!(nucleus, Nucleus::Large('∫' | '∮'));
        let (subscript, superscript, primes) = Default::default();
        Atom { class, nucleus, subscript, superscript, primes, limits }
    }

    pub fn empty() -> Atom {
        Atom::new(AtomClass::Ordinary, Nucleus::Text(Html::default()))
    }

    fn has_scripts(&self) -> bool {
        !self.subscript.is_empty() || !self.superscript.is_empty() || self.primes > 0
    }

    /// One MathML element.
    pub fn into_mathml(self) -> Html {
        let limits = self.limits && self.has_scripts();
        let mut base = match self.nucleus {
            Nucleus::Word(word, _) if limits => {
                html!("<mo movablelimits=\"true\" lspace=\"0\" rspace=\"0\">{}</mo>", word)
            }
            Nucleus::Variable(c) if c.is_ascii() => html!("<mi>{}</mi>", c),
            Nucleus::Variable(c) => html!("<mi class=\"symbol\">{}</mi>", c),
            Nucleus::Word(word, font) if font == Font::default() => {
                html!("<mi mathvariant=\"normal\">{}</mi>", word)
            }
            Nucleus::Word(word, font) => {
                let mut text = Html::default();
                font.write(&word, &mut text);
                html!("<mtext>{}</mtext>", text)
            }
            Nucleus::Number(digits) => html!("<mn>{}</mn>", digits),
            Nucleus::Symbol(c) if self.class == AtomClass::Ordinary => {
                html!("<mi mathvariant=\"normal\">{}</mi>", c)
            }
            Nucleus::Symbol(c) => {
                html!("<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">{}</mo>", c)
            }
            Nucleus::Large(c) => html!("<mo lspace=\"0\" rspace=\"0\">{}</mo>", c),
            Nucleus::MathMl(element) => element,
            Nucleus::Centred(text) => {
                html!("<mtable><mtr><mtd><mtext>{}</mtext></mtd></mtr></mtable>", text)
            }
            Nucleus::Text(text) => html!("<mtext><span>{}</span></mtext>", text),
            Nucleus::Space(width) => space(ems(width)),
            Nucleus::Fill => space(0.0),
        };
        // In a text font, a prime is already small and high.
        if self.primes > 0 {
            base = html!("<mrow>{}<mn>{}</mn></mrow>", base, "′".repeat(self.primes));
        }
        let tags =
            if limits { ["munder", "mover", "munderover"] } else { ["msub", "msup", "msubsup"] };
        let row = |script: &Html| html!("<mrow>{}</mrow>", script);
        let (tag, below, above) = match (self.subscript.is_empty(), self.superscript.is_empty()) {
            (true, true) => return base,
            (false, true) => (tags[0], row(&self.subscript), self.superscript),
            (true, false) => (tags[1], self.subscript, row(&self.superscript)),
            (false, false) => (tags[2], row(&self.subscript), row(&self.superscript)),
        };
        html!("<{0}>{1}{2}{3}</{0}>", tag, base, below, above)
    }
}

/// TeX's math list: a row of atoms, each a nucleus with scripts. It stays a list until it ends,
/// since a script changes the atom before it and `\over` changes them all.
pub(super) struct Formula {
    atoms: Vec<Atom>,
    /// What came before `\over`.
    numerator: Option<(Html, FractionBar)>,
    /// Attributes for `\displaystyle` and its like, which we apply to the whole list.
    style: Html,
    in_script: bool,
}

impl Formula {
    pub fn new(in_script: bool) -> Formula {
        Formula { atoms: Vec::new(), numerator: None, style: Html::default(), in_script }
    }

    /// Adds an atom. Digits join into numbers, upright letters into words, and spaces into one.
    pub fn push(&mut self, atom: Atom) {
        let joins = |last: &&mut Atom| !last.has_scripts() && last.class == atom.class;
        match (self.atoms.last_mut().filter(joins).map(|last| &mut last.nucleus), &atom.nucleus) {
            (Some(Nucleus::Number(number)), Nucleus::Number(digit)) => number.push_str(digit),
            (Some(Nucleus::Word(word, font)), Nucleus::Word(more, same))
                if font == same && atom.class == AtomClass::Ordinary =>
            {
                word.push_str(more);
            }
            (Some(Nucleus::Space(room)), &Nucleus::Space(width))
                if atom.class == AtomClass::Glue =>
            {
                *room = room.saturating_add(kept_width(width, *room));
            }
            (_, &Nucleus::Space(width)) => {
                self.atoms.push(Atom { nucleus: Nucleus::Space(kept_width(width, 0)), ..atom })
            }
            _ => self.atoms.push(atom),
        }
    }

    pub fn subscript(&mut self, script: &Html) {
        self.base().subscript.push(script);
    }

    pub fn superscript(&mut self, script: &Html) {
        let (base, text) = (self.base(), script.plain_text());
        match base.superscript.is_empty() && text.chars().all(|c| c == '′') {
            true => base.primes += text.chars().count(),
            false => base.superscript.push(script),
        }
    }

    pub fn prime(&mut self) {
        self.base().primes += 1;
    }

    pub fn set_limits(&mut self, limits: bool) {
        self.base().limits = limits;
    }

    pub fn set_style(&mut self, display: bool) {
        self.style = html!(" displaystyle=\"{}\"", display.to_string());
    }

    pub fn set_script_style(&mut self) {
        self.style = html!(" displaystyle=\"false\" scriptlevel=\"1\"");
        self.in_script = true;
    }

    /// Makes what we have so far the numerator of a fraction. TeX allows a list only one.
    pub fn divide(&mut self, bar: FractionBar) {
        if self.numerator.is_some() {
            return self.push(Atom::new(AtomClass::Ordinary, Nucleus::Symbol('/')));
        }
        self.numerator = Some((self.take_row(), bar));
    }

    /// Whether infinite glue begins the formula, and whether it ends it.
    pub fn fills(&self) -> (bool, bool) {
        let is_glue = |atom: &&Atom| atom.class == AtomClass::Glue;
        let is_fill = |atom: &Atom| matches!(atom.nucleus, Nucleus::Fill);
        let atoms = self.atoms.iter();
        (
            atoms.clone().take_while(is_glue).any(is_fill),
            atoms.rev().take_while(is_glue).any(is_fill),
        )
    }

    /// The formula as part of another.
    pub fn into_nucleus(mut self) -> Nucleus {
        if self.is_plain() && self.atoms.len() <= 1 && !self.atoms.iter().any(Atom::has_scripts) {
            return self.atoms.pop().unwrap_or_else(Atom::empty).nucleus;
        }
        Nucleus::MathMl(self.into_mathml())
    }

    /// One MathML element.
    pub fn into_mathml(mut self) -> Html {
        let mut row = self.take_row();
        if let Some((numerator, bar)) = self.numerator {
            let is_ruled = bar == FractionBar::Rule;
            let rule = Html::literal(if is_ruled { "" } else { " linethickness=\"0\"" });
            row = html!("<mfrac{}><mrow>{}</mrow><mrow>{}</mrow></mfrac>", rule, numerator, row);
            if let FractionBar::Fences(open, close) = bar {
                row = html!("<mo>{}</mo>{}<mo>{}</mo>", open, row, close);
            }
        }
        html!("<mrow{}>{}</mrow>", self.style, row)
    }

    /// The formula as part of a paragraph, or as the contents of a display.
    pub fn into_html(mut self, display: bool) -> Html {
        if let Some(text) = self.as_text() {
            // A display lays its children side by side, and would drop the spaces between them.
            return if display && !text.is_empty() { html!("<div>{}</div>", text) } else { text };
        }
        if display {
            return html!("<math display=\"block\">{}</math>", self.into_mathml());
        }
        if !self.is_plain() {
            return html!("<math>{}</math>", self.into_mathml());
        }
        // Browsers do not break a formula, so a long one is written as several.
        let is_long = self.atoms.len() > UNBROKEN_ATOMS;
        let mut html = html!("<math>");
        for (element, may_break) in self.take_elements() {
            html.push(&element);
            if is_long && may_break {
                put!(html, "</math><wbr><math>");
            }
        }
        put!(html, "</math>");
        html
    }

    /// Authors use displays to centre tables and text. Those need no MathML.
    fn as_text(&self) -> Option<Html> {
        let mut text = Html::default();
        for atom in &self.atoms {
            match &atom.nucleus {
                _ if atom.has_scripts() => return None,
                Nucleus::Text(html) | Nucleus::Centred(html)
                    if atom.class == AtomClass::Ordinary =>
                {
                    text.push(html)
                }
                Nucleus::Space(width) => {
                    put!(text, "<span style=\"margin-left:{}em\"></span>", ems(*width))
                }
                Nucleus::Symbol(c @ ('.' | ',' | ';')) => put!(text, "{}", c),
                Nucleus::Fill => {}
                _ => return None,
            }
        }
        self.numerator.is_none().then_some(text)
    }

    fn is_plain(&self) -> bool {
        self.numerator.is_none() && self.style.is_empty()
    }

    /// The atom that a script belongs to.
    fn base(&mut self) -> &mut Atom {
        if self.atoms.last().is_none_or(|atom| atom.class == AtomClass::Glue) {
            self.atoms.push(Atom::empty());
        }
        let last = self.atoms.len() - 1;
        &mut self.atoms[last]
    }

    fn take_row(&mut self) -> Html {
        let mut row = Html::default();
        self.take_elements().for_each(|(element, _)| row.push(&element));
        row
    }

    /// Each atom with the space after it, and whether a line may end there.
    fn take_elements(&mut self) -> impl Iterator<Item = (Html, bool)> {
        let atoms = std::mem::take(&mut self.atoms);
        let gaps = spacing::gaps(atoms.iter().map(|atom| atom.class), self.in_script);
        atoms.into_iter().zip(gaps).map(|(atom, gap)| {
            let may_break = gap > 0 && atom.class.may_end_line();
            let mut element = atom.into_mathml();
            if gap > 0 {
                element.push(&space(ems(gap * super::scan::EM / 18)));
            }
            (element, may_break)
        })
    }
}

fn space(ems: f32) -> Html {
    // MathML has no negative widths.
    match ems < 0.0 {
        true => html!("<mspace style=\"margin-left:{}em\"/>", ems),
        false => html!("<mspace width=\"{}em\"/>", ems),
    }
}
