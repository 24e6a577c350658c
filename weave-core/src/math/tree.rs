//! A formula as a tree.

/// TeX's math list. A [`Switch`] in it holds to its end, and inside all that follows it.
pub(crate) type Row = Vec<Node>;

/// One item of a formula.
///
/// A tree holds characters and numbers but no commands, so nothing that a writer makes of it can
/// run. Its depth is bounded, so writers may recurse.
pub(crate) enum Node {
    /// A run of ASCII letters.
    Letters(String),
    /// ASCII digits, perhaps with full stops among them.
    Number(String),
    Symbol(char, AtomClass),
    /// A symbol with a stroke through it.
    Negated(char, AtomClass),
    /// Words, whose spaces count.
    Text(String, Font),
    /// A width in ems.
    Space(f32),
    Switch(Switch),
    Group(AtomClass, Row),
    Scripts(Box<Scripts>),
    Accent(Accent, Row),
    Decorated(Decoration, Row),
    Fraction {
        numerator: Row,
        denominator: Row,
        has_rule: bool,
    },
    Root {
        radicand: Row,
        index: Option<Row>,
    },
    /// `\left` and `\right`, with what is between them.
    Fenced(Option<char>, Row, Option<char>),
    /// `\middle`, which lies directly in a `Fenced`.
    Middle(char),
    /// A delimiter of size 1 (`\big`) to 4 (`\Bigg`).
    Big(char, u8),
    /// An arrow as long as its labels.
    Arrow {
        arrow: char,
        above: Row,
        below: Row,
    },
    Table(Box<Table>),
    /// An equation's label. A table moves it into a column of its own.
    Tag(Row),
}

impl Node {
    pub fn class(&self) -> AtomClass {
        match self {
            Node::Symbol(_, class) | Node::Negated(_, class) | Node::Group(class, _) => *class,
            Node::Space(_) | Node::Switch(_) => AtomClass::Glue,
            Node::Scripts(scripts) => scripts.base.class(),
            Node::Fenced(..) => AtomClass::Inner,
            Node::Arrow { .. } => AtomClass::Relation,
            _ => AtomClass::Ordinary,
        }
    }

    /// The contents of a pair of braces, or else the node alone.
    pub(super) fn into_row(self) -> Row {
        match self {
            Node::Group(AtomClass::Ordinary, row) => row,
            node => vec![node],
        }
    }
}

/// The classes by which TeX spaces a formula.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AtomClass {
    Ordinary,
    Operator,
    Binary,
    Relation,
    Open,
    Close,
    Punctuation,
    Inner,
    /// Space, which its neighbours look past.
    Glue,
}

pub(crate) struct Scripts {
    pub base: Node,
    pub below: Option<Row>,
    pub above: Option<Row>,
    pub limits: Limits,
}

/// When scripts go under and over their base, and not beside it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Limits {
    Never,
    InDisplay,
    Always,
}

#[derive(Clone, Copy)]
pub(crate) struct Accent {
    pub mark: char,
    pub is_wide: bool,
    pub is_below: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Decoration {
    Overline,
    Underline,
    Boxed,
    Cancelled,
    Phantom,
    /// A phantom with no width.
    Strut,
    /// A phantom with no height.
    Blank,
}

/// An environment. Every row has a cell for every column.
pub(crate) struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<TableRow>,
    pub has_rule_right: bool,
    pub has_rule_below: bool,
    /// The style of its cells. Rows are far apart in `Display`, and close in `Script`.
    pub style: Style,
}

#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub alignment: Alignment,
    /// The space on its left and on its right, in ems.
    pub padding: (f32, f32),
    pub has_rule_left: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Alignment {
    Left,
    Center,
    Right,
}

#[derive(Default)]
pub(crate) struct TableRow {
    pub cells: Vec<Row>,
    pub has_rule_above: bool,
    /// Extra space, in ems.
    pub space_below: f32,
}

#[derive(Clone, Copy)]
pub(crate) enum Switch {
    Face(Face),
    /// `\boldsymbol`, which keeps the face and applies to every symbol.
    Bold,
    Style(Style),
    Color([u8; 3]),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Font {
    pub face: Face,
    pub is_bold: bool,
}

/// An alphabet for ASCII's letters and digits. Those before `Script` have Greek capitals too.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) enum Face {
    /// Italic letters and upright digits.
    #[default]
    Math,
    Roman,
    Italic,
    Bold,
    Sans,
    Typewriter,
    SmallCaps,
    Script,
    Fraktur,
    Blackboard,
}

/// TeX's four sizes of formula.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Style {
    Display,
    Text,
    Script,
    ScriptScript,
}

/// What the switches and the constructs around a node have made of its font, size and colour.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    pub font: Font,
    pub style: Style,
    pub color: Option<[u8; 3]>,
}

impl Context {
    pub fn new(is_display: bool) -> Context {
        let style = if is_display { Style::Display } else { Style::Text };
        Context { font: Font::default(), style, color: None }
    }

    pub fn apply(&mut self, switch: Switch) {
        match switch {
            Switch::Face(face) => self.font.face = face,
            Switch::Bold => self.font.is_bold = true,
            Switch::Style(style) => self.style = style,
            Switch::Color(color) => self.color = Some(color),
        }
    }

    pub fn in_style(self, style: Style) -> Context {
        Context { style, ..self }
    }

    pub fn in_script(self) -> Context {
        self.in_style(if self.style < Style::Script { Style::Script } else { Style::ScriptScript })
    }

    pub fn in_fraction(self) -> Context {
        if self.style == Style::Display { self.in_style(Style::Text) } else { self.in_script() }
    }

    pub fn stacks(self, limits: Limits) -> bool {
        limits == Limits::Always || limits == Limits::InDisplay && self.style == Style::Display
    }
}
